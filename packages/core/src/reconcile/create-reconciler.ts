import { httpUrl } from "../client/fields.ts";
import { trace } from "../diagnostics.ts";
import { createClaims } from "../idempotency/claims.ts";
import { RECONCILER_KEY } from "../idempotency/keys.ts";
import { LazyAbort } from "../idempotency/lazy-abort.ts";
import { createNotes, decode, encode, TEN_YEARS_MS } from "../idempotency/notes.ts";
import { observe } from "../logging/log.ts";
import { type OptionNames, warnOfUnknownOptions } from "../logging/unknown-options.ts";
import type { LogPosition } from "../recovery/delivery-log.ts";
import { HOUR_MS, MINUTE_MS, sleep } from "../timing.ts";
import { checkClient, configError, timerOption, wholeNumberOption } from "../validation.ts";
import {
  type Feature,
  featuresOf,
  type Pass,
  type Receiver,
  receiverOf,
} from "../webhooks/feature.ts";
import { createFailedEvents, type FailedEvents } from "./failed-events.ts";
import { createPass, describePass, newReport } from "./pass.ts";
import { createRegistration } from "./register-endpoint.ts";
import { replayNewEvents, retryFailedEvents } from "./replay-events.ts";
import type { ReconcileReport, Reconciler, ReconcilerOptions } from "./types.ts";

/** What one pass leaves for the next, on whichever server. */
interface Saved {
  endpointId?: number | undefined;
  position?: LogPosition | undefined;
  report?: Omit<ReconcileReport, "startedAt"> & { startedAt: string };
}

export interface ReconcilerFeature extends Feature {
  kind: "reconciler";
  reconciler: Reconciler;
  url: string;
  intervalMs: number;
  olderThanMs: number;
  failedEvents: FailedEvents;
  lastPass(): Promise<Omit<Saved, "report"> & { report?: ReconcileReport | undefined }>;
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
const MAX_PASS_MS = 6 * HOUR_MS;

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

  const locks = createClaims(settings.store, {
    ...settings,
    holdMs: MAX_PASS_MS,
    retentionMs: TEN_YEARS_MS,
  });
  const notes = createNotes(settings.store, settings);
  const failedEvents = createFailedEvents(receiver, notes);
  const register = createRegistration(client, webhooks, url);
  const passes = new Map<LazyAbort, Promise<unknown>>();
  let schedule: AbortController | undefined;

  async function reconcile(pass: Pass, saved: Saved): Promise<void> {
    const parts = { receiver, failedEvents, pass };
    await pass.step("the endpoint", async () => {
      const endpointId = await register(pass.signal);
      if (endpointId !== saved.endpointId)
        Object.assign(saved, { endpointId, position: undefined });
    });
    await pass.step("failed events", () => retryFailedEvents(parts));
    await pass.step("the delivery log", async () => {
      const { endpointId, position } = saved;
      if (endpointId === undefined) return;
      saved.position = await replayNewEvents(
        parts,
        { client, endpointId, signal: pass.signal },
        position,
      );
    });
    const newestLogId = saved.position?.logId;
    for (const feature of receiver.features)
      await pass.step(feature.kind, async () => feature.reconcile?.({ ...pass, newestLogId }));
  }

  async function runUnderLock(abort: LazyAbort, skipWithinMs: number): Promise<ReconcileReport> {
    const report = newReport();
    const pass = createPass(receiver, report, { signal: abort.signal, olderThanMs });
    await pass.step("its lock", async () => {
      const claim = await locks.claim(RECONCILER_KEY, { abort });
      if (claim.state !== "claimed") return;
      claim.hold();
      let note: string | undefined;
      try {
        const saved = decode<Saved>(claim.note) ?? {};
        const sinceLastMs = Date.now() - Date.parse(saved.report?.startedAt ?? "");
        if (sinceLastMs >= 0 && sinceLastMs < skipWithinMs) return;
        await reconcile(pass, saved);
        Object.assign(report, { ran: true, durationMs: Date.now() - report.startedAt.getTime() });
        // A pass that was cut short does not count as the last one.
        note = encode(pass.signal.aborted ? saved : { ...saved, report });
      } finally {
        await claim.release(note);
      }
    });
    return report;
  }

  function run(skipWithinMs: number): Promise<ReconcileReport> {
    if (receiver.isClosing()) return Promise.resolve(newReport());
    const abort = new LazyAbort();
    const traced = trace("reconcile", {}, () => runUnderLock(abort, skipWithinMs), describePass);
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
      await Promise.all(passes.values());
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
    failedEvents,
    async lastPass() {
      const { report, ...saved } = (await notes.read<Saved>(RECONCILER_KEY)) ?? {};
      return { ...saved, report: report && { ...report, startedAt: new Date(report.startedAt) } };
    },
  };
  receiver.attach(feature);
  return reconciler;
}
