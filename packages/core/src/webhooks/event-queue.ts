import { UniBeeKitError } from "../errors.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import { eventKey } from "../idempotency/keys.ts";
import type { Once } from "../idempotency/once.ts";
import type { Log } from "../logging/log.ts";
import { messageOf } from "../logging/redact.ts";
import { checkFormat, type EventJob, type Queue } from "../queue/queue.ts";
import { ANSWERS, type Verdict } from "./answers.ts";
import { type Dispatch, failure } from "./dispatch.ts";
import type { Internals } from "./internals.ts";
import type { Listeners } from "./listeners.ts";
import type { Pipeline } from "./pipeline.ts";

/** How long a worker with fewer listeners than the receiver had is taken to be starting up. */
const START_UP_MS = 10 * 60_000;

export async function enqueueEvent(
  event: AnyWebhookEvent,
  { body, listeners }: Pick<EventJob, "body" | "listeners">,
  { queue, once, log }: { queue: Queue; once: Once; log: Log },
): Promise<Verdict> {
  try {
    const record = await once.read(eventKey(event.id));
    if (record?.state === "completed") return { result: "duplicate" };
    const ids = { eventId: event.id, eventType: event.type };
    const job: EventJob = { v: 1, kind: "event", ...ids, body, listeners, queuedAt: Date.now() };
    await withDeadline("queue", () => queue.add(job));
    return { result: "queued" };
  } catch (error) {
    return failure(error, log);
  }
}

interface Worker {
  queue: Queue;
  listeners: Listeners;
  dispatch: Dispatch;
  settle: Pipeline["settle"];
  internals: Internals;
}

export function consumeEvents({ queue, listeners, dispatch, settle, internals }: Worker): void {
  const { log } = internals.settings;
  const startedAt = Date.now();

  async function runListeners(job: EventJob, event: AnyWebhookEvent): Promise<Verdict> {
    const untaken = await internals.checkUntaken(event);
    const subscribers = listeners.matching(event);
    const incomplete = untaken || subscribers.length < job.listeners;
    const startingUp = Date.now() - Math.max(startedAt, job.queuedAt) < START_UP_MS;

    if (subscribers.length > 0 && !(incomplete && startingUp)) return dispatch(event, subscribers);
    // Only gateways listen, and this is a built-in provider's payment or refund.
    if (!incomplete && listeners.has(event.type)) return { result: "ignored" };

    const message = `This worker lacks a listener for ${event.type}, so the job waits. Register the same listeners in every worker.`;
    log.throttled("warn", "listener_missing", message);
    return { result: "failed", error: new UniBeeKitError("listener_missing", message) };
  }

  queue.consumeEvents({
    async run(job) {
      checkFormat("job", job);
      const outcome = await settle("queue", job.body, (event) => runListeners(job, event));
      if (outcome.status === ANSWERS.handled.status) return { done: true };
      const reason = messageOf(outcome.error ?? outcome.result);
      return { done: false, retry: outcome.result !== "invalid", reason };
    },
    onTrouble: log.error,
  });
}
