import { httpUrl } from "../client/fields.ts";
import { type Origin, originsOf } from "../client/origin.ts";
import type { Lock } from "../idempotency/lock.ts";
import { createNotes, type Notes, TEN_YEARS_MS } from "../idempotency/notes.ts";
import type { Store } from "../idempotency/store.ts";
import { checkClient, configError, timerOption, wholeNumberOption } from "../input/validation.ts";
import { trace } from "../logging/diagnostics.ts";
import { observe } from "../logging/log.ts";
import { type OptionNames, warnOfUnknownOptions } from "../logging/unknown-options.ts";
import type { LogPosition } from "../recovery/delivery-log.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS, sleep, waitAtMost } from "../runtime/timing.ts";
import {
  type Feature,
  featuresOf,
  type Pass,
  type Receiver,
  receiverOf,
} from "../webhooks/feature.ts";
import { createFailedEvents } from "./failed-events.ts";
import { RECONCILER_KEY } from "./keys.ts";
import { createPass, describePass, newReport } from "./pass.ts";
import { createRegistration } from "./register-endpoint.ts";
import { firstPosition, REPLAY_MS, replayNewEvents, retryFailedEvents } from "./replay-events.ts";
import type { ReconcileReport, Reconciler, ReconcilerOptions } from "./types.ts";

/** What one pass leaves for the next, on whichever server. */
interface Saved {
  endpointId?: number | undefined;
  position?: LogPosition | undefined;
  origin?: Origin | undefined;
  /** The event types that any server listens to, and when one last said so. */
  wanted?: Record<string, number> | undefined;
  /**
   * When the last pass of version 0.3.0 or later began. A pass of 0.2.0 cannot stand in for one,
   * because it does not see the store's own schedule.
   */
  lastPassAt?: number | undefined;
  report?: Omit<ReconcileReport, "startedAt"> & { startedAt: string };
}

export interface ReconcilerFeature extends Feature {
  kind: "reconciler";
  reconciler: Reconciler;
  url: string;
  intervalMs: number;
  olderThanMs: number;
  lastPass(): Promise<Omit<Saved, "report"> & { report?: ReconcileReport | undefined }>;
}

/** A gateway can keep its records in another store than the receiver's. */
interface StoreUser {
  kind: "gateway";
  records: { store: Store };
}

export const reconcilerOf = (receiver: Receiver): ReconcilerFeature | undefined =>
  featuresOf<ReconcilerFeature>(receiver, "reconciler")[0];

const OPTIONS: OptionNames<ReconcilerOptions> = {
  client: true,
  webhooks: true,
  url: true,
  intervalMs: true,
  olderThanMs: true,
  onReport: true,
};

/** A pass that hangs must not keep every other server from making one. */
const MAX_PASS_MS = 2 * HOUR_MS;
/** How long a listener counts as existing after its last server has gone. */
const WANTED_MS = 7 * DAY_MS;

/**
 * Repairs what webhooks alone leave behind: missed events, stranded payments and refunds, unsent
 * reports and stale access. Start it on every server; one at a time does the work.
 *
 * @example
 * createReconciler({ client, webhooks, url: "https://app.example.com/webhooks/unibee" }).start();
 */
export function createReconciler(options: ReconcilerOptions): Reconciler {
  const receiver = receiverOf(options?.webhooks);
  const { settings } = receiver;
  const { webhooks, url, onReport } = options;
  const client = checkClient(options.client);
  if (!httpUrl.safeParse(url).success)
    throw configError("url must be the public http(s) address of your webhook route.");
  const intervalMs = timerOption("intervalMs", options.intervalMs ?? MINUTE_MS);
  const olderThanMs = wholeNumberOption("olderThanMs", options.olderThanMs ?? 5 * MINUTE_MS, {
    min: 0,
  });
  warnOfUnknownOptions("createReconciler", options, OPTIONS, settings.log);

  if (reconcilerOf(receiver)) {
    settings.log.warn(
      "createReconciler was called twice for one receiver. One reconciler serves every gateway and feature, and the dashboard shows only the first. createUniBee makes one already.",
    );
  }

  const notes = createNotes(settings.store, { ...settings, holdMs: MAX_PASS_MS });
  const failedEvents = createFailedEvents(receiver);
  const register = createRegistration(client, webhooks, url);
  const origins = originsOf(client, settings);
  const passes = new Map<AbortController, Promise<unknown>>();
  let schedule: AbortController | undefined;

  function notesOfEveryStore(): Notes[] {
    const ofGateways = featuresOf<StoreUser>(receiver, "gateway").map(
      ({ records }) => records.store,
    );
    const stores = new Set([settings.store, ...ofGateways]);
    return [...stores].map((store) => createNotes(store, settings));
  }

  async function replay(pass: Pass, saved: Saved): Promise<void> {
    const parts = { receiver, failedEvents, wanted: Object.keys(saved.wanted ?? {}) };
    await pass.within("failed events", REPLAY_MS, (part) =>
      retryFailedEvents({ ...parts, pass: part }),
    );
    const { endpointId, position = firstPosition() } = saved;
    if (endpointId === undefined) return;
    saved.position = position;
    await pass.step("the delivery log", async () => {
      const source = { client, endpointId, signal: pass.signal };
      saved.position = await replayNewEvents({ ...parts, pass }, source, position);
    });
  }

  /** Money goes first, then access, and the app's listeners last. */
  async function reconcile(pass: Pass, saved: Saved): Promise<void> {
    for (const each of notesOfEveryStore())
      await pass.step("the lists of unfinished work", each.migrateSchedules);
    await pass.step("the endpoint", async () => {
      const endpointId = await register(pass.signal);
      // Another merchant's log numbers its rows anew.
      if (endpointId !== saved.endpointId || origins.isUnproven(saved.origin))
        saved.position = undefined;
      saved.endpointId = endpointId;
      saved.origin = origins.own;
    });
    const rank = ({ kind }: Feature): number => (kind === "gateway" ? 0 : 1);
    const features = receiver.features.toSorted((a, b) => rank(a) - rank(b));
    for (const feature of features)
      await pass.step(feature.kind, async () => feature.reconcile?.(pass));
    await replay(pass, saved);
    const newestLogId = saved.position?.logId;
    for (const feature of features) await feature.afterLog?.({ ...pass, newestLogId });
  }

  function withOwnTypes(wanted: Saved["wanted"] = {}): Saved["wanted"] {
    const recent = Object.entries(wanted).filter(([, at]) => Date.now() - at < WANTED_MS);
    return Object.fromEntries([
      ...recent,
      ...webhooks.eventTypes().map((type) => [type, Date.now()]),
    ]);
  }

  async function makePass(
    lock: Lock<Saved>,
    pass: Pass,
    report: ReconcileReport,
    skipWithinMs: number,
  ) {
    const saved = { ...lock.value, wanted: withOwnTypes(lock.value?.wanted) };
    const sinceLastMs = Date.now() - (saved.lastPassAt ?? Number.NEGATIVE_INFINITY);
    const isRecent = sinceLastMs >= 0 && sinceLastMs < skipWithinMs;
    if (!isRecent) {
      await reconcile(pass, saved);
      report.ran = true;
      report.durationMs = Date.now() - report.startedAt.getTime();
      // A pass that was cut short does not count as the last one.
      if (!pass.signal.aborted) {
        saved.lastPassAt = report.startedAt.getTime();
        saved.report = { ...report, startedAt: report.startedAt.toISOString() };
      }
    }
    await lock.save(saved);
  }

  async function runUnderLock(stop: AbortSignal, skipWithinMs: number): Promise<ReconcileReport> {
    const report = newReport();
    const passUntil = (signal: AbortSignal) =>
      createPass(receiver, report, { signal, olderThanMs });
    const lockOptions = {
      leaseMs: settings.leaseMs,
      retentionMs: TEN_YEARS_MS,
      // Another server is making the pass.
      whenBusy() {},
    };
    await passUntil(stop).step("its lock", () =>
      notes.withLock<Saved, void>(RECONCILER_KEY, lockOptions, (lock) =>
        makePass(lock, passUntil(AbortSignal.any([stop, lock.signal])), report, skipWithinMs),
      ),
    );
    return report;
  }

  function run(skipWithinMs: number): Promise<ReconcileReport> {
    if (receiver.isClosing()) return Promise.resolve(newReport());
    const abort = new AbortController();
    const traced = trace(
      "reconcile",
      {},
      () => runUnderLock(abort.signal, skipWithinMs),
      describePass,
    );
    const running = traced.finally(() => passes.delete(abort));
    passes.set(abort, running);
    return receiver.track(running);
  }

  async function repeat(signal: AbortSignal): Promise<void> {
    // Lets the code after `start()` register its listeners and gateways first.
    await sleep(0, { signal });
    for (let skipWithinMs = 0; !signal.aborted; skipWithinMs = 0.9 * intervalMs) {
      const report = await run(skipWithinMs);
      if (report.ran && onReport) observe(settings.log, "onReport", onReport, report);
      await sleep(intervalMs, { signal });
    }
  }

  const reconciler: Reconciler = {
    run: () => run(0),
    start() {
      if (schedule || receiver.isClosing()) return reconciler;
      schedule = new AbortController();
      void repeat(schedule.signal);
      return reconciler;
    },
    async stop() {
      schedule?.abort();
      schedule = undefined;
      for (const abort of passes.keys()) abort.abort(new Error("The reconciler was stopped."));
      // What is still running then has outlasted its own time limit.
      await waitAtMost<unknown>(settings.graceMs, Promise.all(passes.values()), () => {});
    },
    async prepareRollback() {
      // A running pass could still add to the lists while they are copied.
      await reconciler.stop();
      for (const each of notesOfEveryStore()) await each.copySchedulesBack();
    },
  };

  receiver.closing.addEventListener("abort", () => void reconciler.stop());
  const feature: ReconcilerFeature = {
    kind: "reconciler",
    events: [],
    reconciler,
    url,
    intervalMs,
    olderThanMs,
    async lastPass() {
      const { report, ...saved } = (await notes.read<Saved>(RECONCILER_KEY)) ?? {};
      return { ...saved, report: report && { ...report, startedAt: new Date(report.startedAt) } };
    },
  };
  receiver.attach(feature);
  return reconciler;
}
