// How a queue's worker sends the gateway's reports.
import { GatewayError } from "../errors.ts";
import { messageOf } from "../logging/describe-error.ts";
import { checkFormat, type JobResult, type QueueConsumer, type ReportJob } from "../queue/queue.ts";
import type { Assembly } from "./assemble.ts";
import type { Parts } from "./parts.ts";
import { runJob } from "./publish.ts";
import { idsFor } from "./raise.ts";
import type { SavedStep } from "./records/history.ts";

async function run(parts: Parts, job: ReportJob): Promise<JobResult> {
  try {
    checkFormat("job", job);
    await runJob(parts, job);
    return { done: true };
  } catch (err) {
    const retry = !(err instanceof GatewayError);
    const fields = { ...(await idsFor(parts, job.id)), err };
    if (retry)
      parts.log.throttled("warn", "report-job", "A queued report will be retried.", fields);
    return { done: false, retry, reason: messageOf(err) };
  }
}

export function reportConsumer({
  payments,
  refunds,
}: Pick<Assembly, "payments" | "refunds">): QueueConsumer<ReportJob> {
  return {
    run: (job) => (job.kind === "payment" ? run(payments, job) : run(refunds, job)),
    async isDone({ kind, id, result, at = 0 }) {
      const { steps } = await (kind === "payment" ? payments : refunds).history.read(id);
      const isSame = (step: SavedStep): boolean =>
        step.status === result.status && Object.values(result).includes(String(step.externalId));
      return steps.some((step) => step.step === "sent" && step.at >= at && isSame(step));
    },
    onTrouble: payments.log.error,
  };
}
