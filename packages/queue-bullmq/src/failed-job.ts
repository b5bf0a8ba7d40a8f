import type { QueueJob } from "@unibee-kit/core/internal";
import type { Job } from "bullmq";

/** A job that ran out of tries, or that UniBee refused for good. It is kept until it succeeds. */
export interface FailedJob {
  /** For `retry`. */
  id: string;
  kind: "event" | "payment" | "refund";
  /** The event, payment or refund id. */
  subjectId: string;
  /** The event's type, or the status that was to be reported. */
  detail: string;
  attempts: number;
  reason: string;
  failedAt: Date;
}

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
