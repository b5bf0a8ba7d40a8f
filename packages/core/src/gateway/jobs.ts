// How a queue's worker sends the gateway's reports.
import { GatewayError } from "../errors.ts";
import { messageOf } from "../logging/describe-error.ts";
import type { Log } from "../logging/log.ts";
import { checkFormat, type QueueConsumer, type ReportJob } from "../queue/queue.ts";
import { idsForLog } from "./describe-problem.ts";
import type { Flow } from "./flow.ts";
import type { History, SavedStep } from "./records/history.ts";
import type { Reporter } from "./report.ts";

interface Needs {
  flow: Flow;
  history: History;
  reporter: Reporter;
}

export function reportConsumer(
  payments: Needs,
  refunds: Needs,
  log: Log,
): QueueConsumer<ReportJob> {
  const needsOf = ({ kind }: ReportJob): Needs => (kind === "payment" ? payments : refunds);

  return {
    async run(job) {
      const { flow, history, reporter } = needsOf(job);
      try {
        checkFormat("job", job);
        await reporter.reportQueued(job);
        return { done: true };
      } catch (err) {
        // A `GatewayError` has been raised as a problem, and a retry would only meet it again.
        const retry = !(err instanceof GatewayError);
        if (retry) {
          const ids = await idsForLog(flow, history, job.id);
          log.throttled("warn", "report-job", "A queued report will be retried.", { ...ids, err });
        }
        return { done: false, retry, reason: messageOf(err) };
      }
    },

    async isDone(job) {
      const { id, result, at = 0 } = job;
      const { steps } = await needsOf(job).history.read(id);
      const isSame = (step: SavedStep): boolean =>
        step.status === result.status && Object.values(result).includes(String(step.externalId));
      return steps.some((step) => step.step === "sent" && step.at >= at && isSame(step));
    },

    onTrouble: log.error,
  };
}
