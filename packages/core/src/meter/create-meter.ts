import { createNotes } from "../idempotency/notes.ts";
import { checkClient, configError, timerOption } from "../input/validation.ts";
import { type OptionNames, warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { subscriptionsOf } from "../subscriptions/create-subscriptions.ts";
import { LOG, type WithLog } from "../subscriptions/guard.ts";
import { subjectOf } from "../subscriptions/subject.ts";
import { receiverOf } from "../webhooks/feature.ts";
import { type Action, createAllowances, NO_ACCESS } from "./allowances.ts";
import { createAsker } from "./ask-unibee.ts";
import { createCounterStore } from "./counter-store.ts";
import { createCounters } from "./counters.ts";
import { createHolds } from "./holds.ts";
import { createIdKeys } from "./id-keys.ts";
import { checkClock, checkFree, checkUse, type Input } from "./inputs.ts";
import { type MeterFeature, meterOf } from "./meter-feature.ts";
import { attachMetering } from "./metering.ts";
import { createMetrics } from "./metrics.ts";
import { createUsageReader } from "./read-usage.ts";
import { createRecentAccess } from "./recent-access.ts";
import { createReservations } from "./reservations.ts";
import { createSendNow } from "./send-now.ts";
import { createSender } from "./sender.ts";
import { createTurns } from "./turn.ts";
import type { Meter, MeterOptions } from "./types.ts";
import { createUndelivered, dismissOldUnbilled } from "./undelivered.ts";
import { createUsageOf } from "./usage-of.ts";

const OPTIONS: OptionNames<MeterOptions> = {
  client: true,
  webhooks: true,
  subscriptions: true,
  free: true,
  flushMs: true,
  now: true,
};

/** A longer backlog is left to the reconciler, so that a deploy does not wait for it. */
const LAST_SENDING_MS = 20_000;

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
  if (meterOf(receiver))
    throw configError("These webhooks have a meter already. Create it once, and share the object.");
  warnOfUnknownOptions("createMeter", options, OPTIONS, settings.log);
  const free = checkFree(options.free);
  const flushMs = timerOption("flushMs", options.flushMs ?? 10_000);
  const now = checkClock(options.now);

  const notes = createNotes(settings.store, settings);
  const holds = createHolds(now);
  const idKeys = createIdKeys(notes, settings.retentionMs);
  const counters = createCounters(createCounterStore(notes), holds, idKeys);
  const metrics = createMetrics(client, notes, receiver);
  const readUsage = createUsageReader(client, metrics, now);

  const takeTurn = createTurns({ client, counters, idKeys, metrics, readUsage, free, now });
  const sender = createSender(takeTurn, counters, receiver, flushMs);
  const sendNow = createSendNow(takeTurn, counters);

  const recentAccess = createRecentAccess(subscriptions);
  const reservations = createReservations(counters, holds, receiver);
  const ask = createAllowances({
    recentAccess,
    metrics,
    counters,
    holds,
    askUniBee: createAsker(readUsage),
    free,
    now,
    refresh: sender.refresh,
    repairHolds: reservations.repair,
  });
  attachMetering({ subscriptions, receiver, metrics, counters, sendNow, reservations, ask });

  /** The receiver waits `graceMs` for this, and nothing may run on after that. */
  async function close(): Promise<void> {
    sender.stop();
    await reservations.close(settings.graceMs / 2);

    const lastSending = new AbortController();
    const timer = setTimeout(
      () => lastSending.abort(new Error("There was more usage than there was time for.")),
      Math.min(LAST_SENDING_MS, settings.graceMs / 4),
    );
    try {
      const pacing = { lane: "bulk" as const, signal: lastSending.signal };
      await sendNow.send(sender.unsent(), { pacing, insists: true });
    } catch (err) {
      settings.log.warn("Usage could not be sent before closing. The reconciler sends it.", {
        err,
      });
    } finally {
      clearTimeout(timer);
    }
  }

  const undelivered = createUndelivered(counters);
  const feature: MeterFeature = {
    kind: "meter",
    events: [],
    usageOf: createUsageOf(recentAccess, metrics, counters, ask),
    undelivered,
    async reconcile(pass) {
      await sendNow.reconcile(pass);
      await dismissOldUnbilled(counters, undelivered, now(), pass.signal);
    },
    close,
  };
  receiver.attach(feature);

  function checkAndAsk(action: Action, user: unknown, input: Input) {
    const subject = subjectOf(action, user);
    checkUse(action, input, action === "reserve" ? "eventId" : "holdMs");
    return ask(action, subject, input);
  }

  const meter: Meter & WithLog = {
    check: async (user, use) => (await checkAndAsk("check", user, use))?.allowance ?? NO_ACCESS,
    record: async (user, use) => (await checkAndAsk("record", user, use))?.allowance ?? NO_ACCESS,
    async reserve(user, use) {
      const decided = await checkAndAsk("reserve", user, use);
      return reservations.toHold(decided?.allowance ?? NO_ACCESS, decided);
    },
    flush: sendNow.flush,
    [LOG]: settings.log,
  };
  return meter;
}
