import { hasCode, UniBeeKitError } from "../errors.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import { eventKey, listenerKey } from "../idempotency/keys.ts";
import { LazyAbort } from "../idempotency/lazy-abort.ts";
import type { Once } from "../idempotency/once.ts";
import type { Log } from "../logging/log.ts";
import type { Verdict } from "./answers.ts";
import type { InFlight } from "./in-flight.ts";
import type { Subscriber } from "./listeners.ts";

/** Runs an event's listeners once. It never rejects. */
export type Dispatch = (event: AnyWebhookEvent, subscribers: Subscriber[]) => Promise<Verdict>;

interface DispatchSettings {
  once: Once;
  timeoutMs: number;
  inFlight: InFlight;
  log: Log;
}

export function createDispatch({ once, timeoutMs, inFlight, log }: DispatchSettings): Dispatch {
  async function runOne(
    { name, run }: Subscriber,
    event: AnyWebhookEvent,
    attempt: number,
    abort: LazyAbort,
  ): Promise<void> {
    try {
      if (name === undefined) await run(event, attempt, abort);
      else {
        await once.finish(listenerKey(name, event.id), abort, async (ownAttempt) => {
          await run(event, ownAttempt, abort);
          return undefined;
        });
      }
    } catch (err) {
      if (resultFor(err) === "failed") {
        const fields = { eventId: event.id, eventType: event.type, listener: name, attempt, err };
        log.error("A listener threw, so the event stays open for a retry.", fields);
      }
      throw err;
    }
  }

  return (event, subscribers) =>
    new Promise((resolve) => {
      const abort = new LazyAbort();
      let timer: NodeJS.Timeout | undefined;

      function timeOut(): void {
        const message = `Listeners took more than ${timeoutMs} ms. Raise timeoutMs or use a queue.`;
        const error = new UniBeeKitError("listener_timeout", message);
        log.error(message, { eventId: event.id, eventType: event.type });
        resolve({ result: "timed_out", error });
        abort.abort(error);
      }

      async function runAll(attempt: number): Promise<undefined> {
        timer = setTimeout(timeOut, timeoutMs);
        // Wait for all, or the claim would be released while some still run.
        const results = await Promise.allSettled(
          subscribers.map((subscriber) => runOne(subscriber, event, attempt, abort)),
        );
        clearTimeout(timer);
        const errors = results.flatMap((one) => (one.status === "rejected" ? [one.reason] : []));
        if (errors.length === 0) return;
        throw errors.find((error) => resultFor(error) === "failed") ?? errors[0];
      }

      inFlight.enter();
      once
        .run(eventKey(event.id), abort, runAll)
        .then(
          ({ state }) => resolve({ result: RESULTS[state] }),
          (error) => resolve(failure(error, log)),
        )
        .finally(inFlight.leave);
    });
}

const RESULTS = { ran: "handled", completed: "duplicate", running: "in_progress" } as const;

function resultFor(error: unknown): "in_progress" | "unavailable" | "failed" {
  if (hasCode(error, "in_progress")) return "in_progress";
  const down = hasCode(error, "store_unavailable") || hasCode(error, "queue_unavailable");
  return down ? "unavailable" : "failed";
}

export function failure(error: unknown, log: Log): Verdict {
  const result = resultFor(error);
  if (result === "unavailable") {
    const message = "Events are being put off because the store or the queue is unavailable.";
    log.throttled("error", result, message, { err: error });
  }
  return { result, error };
}
