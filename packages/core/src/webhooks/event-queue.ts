import { hasCode } from "../errors.ts";
import { type AnyWebhookEvent, paymentDetailOf } from "../events/event.ts";
import { isExternalPayment } from "../events/statuses.ts";
import type { Claims } from "../idempotency/claims.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import { messageOf } from "../logging/describe-error.ts";
import { checkFormat, type EventJob, type JobResult, type Queue } from "../queue/queue.ts";
import { isAcknowledged, type Verdict } from "./answers.ts";
import { eventKey, queuedKey } from "./keys.ts";

/** Stores an event for the workers. It throws if the store or the queue is down. */
export async function enqueue(
  event: AnyWebhookEvent,
  fields: Pick<EventJob, "body" | "listeners" | "isAutomatic" | "isOptional" | "sentAt">,
  { queue, claims }: { queue: Queue; claims: Claims },
): Promise<Verdict> {
  const record = await claims.read(eventKey(event.id));
  if (record?.state === "completed") return { result: "duplicate" };
  const ids = { eventId: event.id, eventType: event.type };
  const job: EventJob = { v: 1, kind: "event", ...ids, ...fields, queuedAt: Date.now() };
  if (event.type === "payment.created" && isExternalPayment(paymentDetailOf(event))) {
    // Or the audit would call it unseen, though a worker is about to charge it.
    const mark = await claims.claim(queuedKey(paymentDetailOf(event).payment.paymentId));
    if (mark.state === "claimed") await mark.complete();
  }
  await withDeadline("queue", () => queue.add(job));
  return { result: "queued" };
}

export async function runJob(
  job: EventJob,
  deliver: (job: EventJob) => Promise<Verdict>,
): Promise<JobResult> {
  checkFormat("job", job);
  const { result, error } = await deliver(job);
  if (isAcknowledged(result)) return { done: true };
  const retry = result !== "invalid" && !hasCode(error, "unknown_record");
  return { done: false, retry, reason: messageOf(error ?? result) };
}
