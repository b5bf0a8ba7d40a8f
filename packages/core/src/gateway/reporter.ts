import { GatewayError, UniBeeApiError } from "../errors.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import type { Log } from "../logging/log.ts";
import type { Queue, ReportJob } from "../queue/queue.ts";
import type { Flow, Result } from "./flow.ts";
import { type ResultBook, sameResult } from "./result-book.ts";
import type { ReportReceipt } from "./types.ts";

type Outcome = ReportReceipt["outcome"];

/** Gets results to UniBee. It throws `GatewayError` only after the app has heard of it. */
export interface Reporter<R extends Result> {
  /** `late` marks a saved result, which newer ones may have overtaken. */
  report(id: string, result: R, late: boolean): Promise<Outcome>;
  runJob(job: ReportJob): Promise<Outcome>;
}

export interface ReporterParts<R extends Result> {
  flow: Flow<R>;
  book: ResultBook<R>;
  queue: Queue | undefined;
  /** Tells the app, and gives the problem back. */
  raise(problem: GatewayError): Promise<GatewayError>;
  log: Log;
}

export function createReporter<R extends Result>(parts: ReporterParts<R>): Reporter<R> {
  const { flow, book, queue, raise, log } = parts;
  const isFinal = (result: R): boolean => result.status === flow.finalStatus;

  /** Whether `result` is still worth sending, given the one that stands. */
  async function holds(id: string, result: R, standing: R): Promise<boolean> {
    if (!isFinal(result)) return sameResult(result, standing);
    const [first, second] = [standing, result].map(flow.externalId);
    if (!isFinal(standing) || first === second) return true;
    const message = `The ${flow.kind} ${id} is ${flow.finalStatus} as ${first}, and now again as ${second}. Money may have moved twice: check both at the provider.`;
    throw await raise(new GatewayError("report_conflict", message, flow.ids(id, result)));
  }

  async function send(id: string, result: R): Promise<Outcome> {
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
  function despite(id: string): (err: unknown) => undefined {
    return (err) =>
      void log.error("The store failed, so a result goes out unchecked.", { id, err });
  }

  return {
    async report(id, result, late) {
      if (result.status === "pending") return "pending";
      const standing = await book.enter(id, result, late).catch(despite(id));
      if (standing && !(await holds(id, result, standing))) return "superseded";
      if (!queue) return send(id, result);

      const { kind, gatewayId } = flow;
      const job: ReportJob = { v: 1, kind, gatewayId, id, result, recorded: !!standing };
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
      const lookUp = recorded ? book.read(id) : book.enter(id, result, false);
      // A job can wait for the store, unless money has moved and UniBee does not know yet.
      const standing = await (isFinal(result) ? lookUp.catch(despite(id)) : lookUp);
      if (standing && !(await holds(id, result, standing))) return "superseded";
      return send(id, result);
    },
  };
}
