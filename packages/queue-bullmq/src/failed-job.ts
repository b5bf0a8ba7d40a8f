import type { FailedJob, QueueJob } from "@unibee-kit/core/internal";
import type { Job } from "bullmq";

export type { FailedJob };

export function toFailedJob(lane: string, job: Job<QueueJob>): FailedJob {
  const { data } = job;
  return {
    id: `${lane}:${job.id}`,
    kind: data.kind,
    subjectId: data.kind === "event" ? data.eventId : data.id,
    detail: data.kind === "event" ? data.eventType : data.result?.status,
    attempts: job.attemptsMade,
    reason: job.failedReason ?? "",
    failedAt: new Date(job.finishedOn ?? Date.now()),
  };
}
