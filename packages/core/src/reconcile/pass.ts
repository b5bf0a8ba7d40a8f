import { messageOf } from "../logging/describe-error.ts";
import type { ChannelContexts } from "../logging/diagnostics.ts";
import type { Pass, Receiver } from "../webhooks/feature.ts";
import type { ReconcileReport } from "./types.ts";

const MAX_ERRORS = 20;

export function newReport(): ReconcileReport {
  const counts = {
    replayed: 0,
    failedEvents: 0,
    collected: 0,
    paidOut: 0,
    reported: 0,
    waiting: 0,
    problems: 0,
    synced: 0,
  };
  return { ran: false, startedAt: new Date(), durationMs: 0, ...counts, errors: [] };
}

export function createPass(
  receiver: Receiver,
  report: ReconcileReport,
  { signal, olderThanMs }: Pick<Pass, "signal" | "olderThanMs">,
): Pass {
  const { log } = receiver.settings;
  const fail: Pass["fail"] = (step, err, fields) => {
    if (signal.aborted) return;
    if (report.errors.length < MAX_ERRORS) report.errors.push({ step, message: messageOf(err) });
    const message = `The reconciler failed at ${step}. Its next pass tries again.`;
    log.throttled("error", "reconciler", message, { ...fields, err });
  };

  return {
    report,
    signal,
    olderThanMs,
    track: receiver.track,
    fail,
    async within(name, budgetMs, work) {
      if (signal.aborted) return;
      const budget = new AbortController();
      const end = (): void => budget.abort(new Error("The step is out of time."));
      const timer = setTimeout(end, budgetMs);
      signal.addEventListener("abort", end);
      const part = createPass(receiver, report, { signal: budget.signal, olderThanMs });
      await part.step(name, () => work(part));
      signal.removeEventListener("abort", end);
      clearTimeout(timer);
    },
    async step(name, work, fields) {
      if (signal.aborted) return false;
      try {
        await work();
        return true;
      } catch (error) {
        fail(name, error, fields);
        return false;
      }
    },
  };
}

export function describePass(report: ReconcileReport): ChannelContexts["reconcile"] {
  const { ran, errors, startedAt: _, durationMs: __, ...counts } = report;
  if (errors.length > 0) return { ...counts, outcome: "errors" };
  return { ...counts, outcome: ran ? "done" : "skipped" };
}
