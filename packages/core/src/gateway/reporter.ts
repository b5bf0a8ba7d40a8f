import { GatewayError, UniBeeApiError } from "../errors.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import type { Log } from "../logging/log.ts";
import type { Queue, ReportJob } from "../queue/queue.ts";
import type { Flow, Result } from "./flow.ts";
import { type Results, sameResult } from "./results.ts";
import type { ReportReceipt } from "./types.ts";

type ReportOutcome = ReportReceipt["outcome"];

/** Gets results to UniBee. It throws `GatewayError` only after the app has heard of it. */
export interface Reporter<R extends Result> {
  /** `late` marks a saved result, which newer ones may have overtaken. */
  report(id: string, result: R, late: boolean): Promise<ReportOutcome>;
  runJob(job: ReportJob): Promise<ReportOutcome>;
}

export interface ReporterParts<R extends Result> {
  flow: Flow<R>;
  results: Results<R>;
  queue: Queue | undefined;
  /** Tells the app, and gives the problem back. */
  raise(problem: GatewayError): Promise<GatewayError>;
  log: Log;
}

export function createReporter<R extends Result>(parts: ReporterParts<R>): Reporter<R> {
  const { flow, results, queue, raise, log } = parts;
  const isFinal = (result: R): boolean => result.status === flow.finalStatus;

  /** Whether `result` is still worth sending, given the one that stands. */
  async function isWorthSending(id: string, result: R, latest: R): Promise<boolean> {
    if (!isFinal(result)) return sameResult(result, latest);
    const [first, second] = [latest, result].map(flow.externalId);
    if (!isFinal(latest) || first === second) return true;
    const message = `The ${flow.kind} ${id} is ${flow.finalStatus} as ${first}, and now again as ${second}. Money may have moved twice: check both at the provider.`;
    throw await raise(new GatewayError("report_conflict", message, flow.ids(id, result)));
  }

  async function send(id: string, result: R): Promise<ReportOutcome> {
    try {
      // The store may have lost a success, or never have seen it.
      if (!isFinal(result) && (await flow.read(id)).succeeded) return "superseded";
      await flow.send(id, result);
      return "reported";
    } catch (cause) {
      if (!(cause instanceof UniBeeApiError) || cause.retryable) throw cause;
      // Something in front of UniBee answered, such as a maintenance page.
      if (cause.code === "invalid_response") throw cause;
      if (!isFinal(result) && /already success/i.test(cause.unibeeMessage ?? ""))
        return "superseded";
      const message = `UniBee refused to mark ${flow.kind} ${id} ${result.status} as ${flow.externalId(result)}. ${cause.message} Fix the cause, then repeat it with ${flow.reportName}.`;
      throw await raise(
        new GatewayError("report_refused", message, { ...flow.ids(id, result), cause }),
      );
    }
  }

  /** A result is reported even when the store cannot take it. */
  function logStoreFailure(id: string): (err: unknown) => undefined {
    return (err) =>
      void log.error("The store failed, so a result goes out unchecked.", { id, err });
  }

  return {
    async report(id, result, late) {
      if (result.status === "pending") return "pending";
      const latest = await results.save(id, result, late).catch(logStoreFailure(id));
      if (latest && !(await isWorthSending(id, result, latest))) return "superseded";
      if (!queue) return send(id, result);

      const { kind, gatewayId } = flow;
      const job: ReportJob = { v: 1, kind, gatewayId, id, result, recorded: !!latest };
      try {
        await withDeadline("queue", () => queue.add(job));
        return "queued";
      } catch (err) {
        log.throttled("error", "report-queue", "The queue failed, so reports go out directly.", {
          err,
        });
        return send(id, result);
      }
    },

    async runJob({ id, result: stored, recorded }) {
      const result = stored as R;
      const lookUp = recorded ? results.read(id) : results.save(id, result, false);
      // A job can wait for the store, unless money has moved and UniBee does not know yet.
      const latest = await (isFinal(result) ? lookUp.catch(logStoreFailure(id)) : lookUp);
      if (latest && !(await isWorthSending(id, result, latest))) return "superseded";
      return send(id, result);
    },
  };
}
