import type { AnyWebhookEvent } from "../events/event.ts";
import type { Claims } from "../idempotency/claims.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import { eventKey } from "../idempotency/keys.ts";
import { messageOf } from "../logging/redact.ts";
import { checkFormat, type EventJob, type JobResult, type Queue } from "../queue/queue.ts";
import { isAcknowledged, type Verdict } from "./answers.ts";

/** Stores an event for the workers. It throws if the store or the queue is down. */
export async function enqueue(
  event: AnyWebhookEvent,
  body: string,
  listeners: number,
  { queue, claims }: { queue: Queue; claims: Claims },
): Promise<Verdict> {
  const record = await claims.read(eventKey(event.id));
  if (record?.state === "completed") return { result: "duplicate" };
  const ids = { eventId: event.id, eventType: event.type };
  const job: EventJob = { v: 1, kind: "event", ...ids, body, listeners, queuedAt: Date.now() };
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
  return { done: false, retry: result !== "invalid", reason: messageOf(error ?? result) };
}
