import { newLease } from "../idempotency/lease.ts";
import { createNotes } from "../idempotency/notes.ts";
import { checkClient, configError, timerOption } from "../input/validation.ts";
import { warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { HOUR_MS, MINUTE_MS, sleep } from "../runtime/timing.ts";
import { subscriptionsOf } from "../subscriptions/create-subscriptions.ts";
import { LOG, type WithLog } from "../subscriptions/guard.ts";
import type { SavedAccess } from "../subscriptions/saved-access.ts";
import { type Subject, subjectOf } from "../subscriptions/subject.ts";
import { receiverOf } from "../webhooks/feature.ts";
import { type Counter, follow, isWaiting } from "./counter.ts";
import { createCounters } from "./counters.ts";
import { decide, endHold, idsOf, NO_ACCESS, type Request } from "./decide.ts";
import { checkFree, checkUse, type Input, invalid, isAmount } from "./inputs.ts";
import { createLocator, type Place } from "./locate.ts";
import { meterFeature } from "./meter-feature.ts";
import { createMetrics } from "./metrics.ts";
import { createOutbox } from "./outbox.ts";
import type { Allowance, Hold, Meter, MeterOptions } from "./types.ts";

/** How often a counter that is in use picks up edited limits, and uses that were recorded elsewhere. */
const REFRESH_MS = MINUTE_MS;

const idsAt = ({ account, period }: Place, use: Input) =>
  idsOf(use, account ? undefined : period.id);

/**
 * Holds usage limits in your own store, and sends each use to UniBee in the background.
 *
 * @example
 * const meter = createMeter({ client, webhooks, subscriptions, free: { exports: 3 } });
 * const { allowed } = await meter.record(user.id, { metric: "exports" });
 */
export function createMeter(options: MeterOptions): Meter {
  const receiver = receiverOf(options?.webhooks);
  const { settings } = receiver;
  const client = checkClient(options.client);
  const subscriptions = subscriptionsOf(receiver);
  if (!subscriptions || subscriptions.subscriptions !== options.subscriptions)
    throw configError(
      "subscriptions must be what createSubscriptions() returned for these webhooks.",
    );
  if (receiver.features.some(({ kind }) => kind === "meter"))
    throw configError("These webhooks have a meter already. Create it once, and share the object.");
  const names = {
    client: true,
    webhooks: true,
    subscriptions: true,
    free: true,
    flushMs: true,
  } as const;
  warnOfUnknownOptions("createMeter", options, names, settings.log);

  const counters = createCounters(settings);
  const metrics = createMetrics(client, createNotes(settings.store, settings));
  const locator = createLocator({ client, subscriptions, metrics, free: checkFree(options.free) });
  const flushMs = timerOption("flushMs", options.flushMs ?? 10_000);
  const outbox = createOutbox({ client, counters, receiver, flushMs });

  async function askAt(place: Place, request: Request, first?: Counter): Promise<Allowance> {
    const { name } = place;
    const ids = idsAt(place, request);
    function apply(counter: Counter, known: Set<string>) {
      follow(counter, place.period);
      const answer = decide(counter, request, ids, known);
      if (isWaiting(counter)) outbox.add(name);
      return {
        answer,
        isStale: place.account !== undefined && Date.now() - counter.readAt > REFRESH_MS,
      };
    }
    const looks = request.action === "check" && !ids && !first;
    const saved = looks ? await counters.read(name) : undefined;
    const done = looks
      ? saved && apply(saved, new Set())
      : await counters.change(name, { first, ids, apply });
    if (!done) return askAt(place, request, await locator.load(place));
    if (done.isStale) outbox.refresh(name);
    if (typeof done.answer !== "string") return done.answer;
    throw invalid(request.action, `${request.metric} counts unique things, so give uniqueId`);
  }

  async function ask(
    subject: Subject,
    request: Request,
    recent?: SavedAccess,
  ): Promise<[Allowance, Place?]> {
    const place = locator.placeOf(subject, recent ?? (await locator.read(subject)), request);
    const answer = place ? await askAt(place, request) : NO_ACCESS;
    // The user may have paid a moment ago, through another server.
    if (!answer.allowed && recent) return ask(subject, request);
    if (!place) await metrics.find(request.metric);
    return place ? [answer, place] : [answer];
  }

  function begin(action: Request["action"], user: unknown, use: Input, holdId?: string) {
    const subject = subjectOf(action, user);
    checkUse(action, use, action === "reserve" ? "eventId" : "holdMs");
    return ask(subject, { ...use, action, holdId }, locator.recent(subject));
  }

  /** Never rejects, since the work is done. It goes on trying for an hour. */
  async function end(
    place: Place,
    holdId: string,
    use: Input | undefined,
    failedAt?: number,
  ): Promise<void> {
    const ids = use && idsAt(place, use);
    const isRetry = failedAt !== undefined;
    const apply = (counter: Counter, known: Set<string>) => {
      endHold(counter, { holdId, use, isRetry }, ids, known);
      if (isWaiting(counter)) outbox.add(place.name);
      return true;
    };
    try {
      if (!(await counters.change(place.name, { ids, apply })) && use)
        await counters.change(place.name, { first: await locator.load(place), ids, apply });
    } catch (err) {
      const isOver = receiver.isClosing() || Date.now() - (failedAt ?? Date.now()) > HOUR_MS;
      const message = `The store has not taken the end of a hold. ${isOver ? "It is given up" : "The kit keeps trying"}.`;
      if (!isRetry || isOver)
        settings.log.error(message, { counter: place.name, value: use?.value, err });
      const again = () => end(place, holdId, use, failedAt ?? Date.now());
      if (!isOver)
        void receiver.track(sleep(1000, { signal: receiver.closing, ref: false }).then(again));
    }
  }

  const meter: Meter & WithLog = {
    check: async (user, use) => (await begin("check", user, use))[0],
    record: async (user, use) => (await begin("record", user, use))[0],
    async reserve(user, use): Promise<Hold> {
      const holdId = newLease(0, 0).owner;
      const [answer, place] = await begin("reserve", user, use, holdId);
      let ending: Promise<void> | undefined = answer.allowed ? undefined : Promise.resolve();
      const endWith = (used: Input | undefined) =>
        (ending ??= receiver.track(end(place as Place, holdId, used)));
      return {
        ...answer,
        release: () => endWith(undefined),
        async commit(value = use.value ?? 1) {
          if (isAmount(value)) return endWith({ ...use, value });
          await endWith(use);
          const message =
            "commit was given no whole number of 0 or more, so what was held is counted.";
          settings.log.error(message, { code: "invalid_input", metric: use.metric });
        },
      };
    },
    flush: outbox.flush,
    [LOG]: settings.log,
  };
  receiver.attach(meterFeature({ counters, metrics, outbox }));
  return meter;
}
