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
  /** Gives what the listener threw, so that one failure does not end the wait for the others. */
  async function runOne(
    { name, run }: Subscriber,
    event: AnyWebhookEvent,
    attempt: number,
    abort: LazyAbort,
  ): Promise<Verdict | undefined> {
    try {
      if (name === undefined) await run(event, attempt, abort);
      else {
        await once.finish(listenerKey(name, event.id), abort, async (ownAttempt) => {
          await run(event, ownAttempt, abort);
          return undefined;
        });
      }
      return undefined;
    } catch (err) {
      const result = resultFor(err);
      if (result === "failed") {
        const fields = { eventId: event.id, eventType: event.type, listener: name, attempt, err };
        log.error("A listener threw, so the event stays open for a retry.", fields);
      }
      return { result, error: err };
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
        const failures = await Promise.all(
          subscribers.map((subscriber) => runOne(subscriber, event, attempt, abort)),
        );
        clearTimeout(timer);
        const worst = failures.find((one) => one?.result === "failed") ?? failures.find(Boolean);
        if (worst) throw worst.error;
      }

      function end(verdict: Verdict): void {
        resolve(verdict);
        inFlight.leave();
      }

      inFlight.enter();
      once.run(eventKey(event.id), abort, runAll).then(
        ({ state }) => end({ result: RESULTS[state] }),
        (error) => end(failure(error, log)),
      );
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
