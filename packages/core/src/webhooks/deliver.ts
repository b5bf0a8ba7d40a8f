// The path of every event: authenticate, parse, claim, run, complete, answer.

import { UniBeeKitError } from "../errors.ts";
import { type AnyWebhookEvent, idsIn } from "../events/event.ts";
import { parseEvent } from "../events/parse-event.ts";
import type { Claim, Claims } from "../idempotency/claims.ts";
import { messageOf } from "../logging/describe-error.ts";
import { isTraced, trace } from "../logging/diagnostics.ts";
import type { EventJob } from "../queue/queue.ts";
import { ANSWERS, type Verdict } from "./answers.ts";
import type { Emitter } from "./emitter.ts";
import { enqueue } from "./event-queue.ts";
import type { InFlight } from "./in-flight.ts";
import { eventKey, FAILED_WITH, ONLY_MONEY_LEFT } from "./keys.ts";
import { isRawBody, readBody, textOf } from "./read-body.ts";
import type { Router } from "./router.ts";
import { runListeners } from "./run-listeners.ts";
import type { Settings } from "./settings.ts";
import type { Delivery, Outcome } from "./types.ts";
import { failure, invalid, unauthorized, unreadable } from "./verdicts.ts";

/** Only a delivery comes from outside, and has to prove itself. */
export type Arrival =
  | { source: "delivery"; delivery: Delivery }
  | { source: "recovery"; body: string; isAutomatic?: boolean | undefined }
  | { source: "queue"; body: string; job: EventJob; isAutomatic: boolean | undefined };

/** Never rejects. It resolves early with `timed_out` if the listeners are slow. */
export type Deliver = (arrival: Arrival) => Promise<Outcome>;

interface Parts {
  settings: Settings;
  claims: Claims;
  inFlight: InFlight;
  route: Router;
  isClosing(): boolean;
  emitter: Emitter;
}

/** One arrival on its way. */
interface Passage {
  event: AnyWebhookEvent | undefined;
  answer(verdict: Verdict): void;
}

function unibeeNowAt(arrival: Arrival, event: AnyWebhookEvent): number | undefined {
  if (arrival.source === "delivery") return event.sentAt?.getTime();
  if (arrival.source === "recovery" || arrival.job.sentAt === undefined) return undefined;
  return arrival.job.sentAt + (Date.now() - arrival.job.queuedAt);
}

/** Keeps the error for the dashboard, unless the note has to say that the listeners are done. */
function noteOfFailure({ result, error }: Verdict, claim: Claim): string | undefined {
  if (result !== "failed" || claim.note === ONLY_MONEY_LEFT) return undefined;
  return FAILED_WITH + messageOf(error).slice(0, 500);
}

export function createDeliver(parts: Parts): Deliver {
  const { settings, claims, inFlight, route } = parts;
  const { queue, timeoutMs, log } = settings;

  const services = { claims, log };

  async function handle(arrival: Arrival, passage: Passage): Promise<Verdict> {
    // Authenticate.
    let body: string;
    if (arrival.source === "delivery") {
      const bytes = await readBody(arrival.delivery?.body, settings.maxBodyBytes);
      if (!isRawBody(bytes)) return unreadable(bytes, log);
      const refusal = settings.authenticate(arrival.delivery.headers, bytes);
      if (refusal) return unauthorized(refusal, log);
      body = textOf(bytes);
    } else {
      body = arrival.body;
    }

    // Parse.
    const parsed = parseEvent(body);
    if (!parsed.event) return invalid(parsed.problem, log);
    const { event } = parsed;
    passage.event = event;

    // Find who listens. A job that a worker has started is finished even while closing.
    const job = arrival.source === "queue" ? arrival.job : undefined;
    if (!job && parts.isClosing()) return { result: "closed" };
    const routed = job ? await route.job(event, job) : route.arrival(event);
    if (routed.to === "nobody") return routed.verdict;
    const isAutomatic = arrival.source !== "delivery" && arrival.isAutomatic === true;
    const unibeeNow = unibeeNowAt(arrival, event);

    inFlight.enter();
    try {
      if (queue && !job) {
        const listeners = routed.subscribers.filter(({ isPassive }) => !isPassive).length;
        const isOptional =
          listeners === 0 && routed.subscribers.length > 0 && !routed.awaitsGateway;
        const fields = { body, listeners, isAutomatic, sentAt: unibeeNow };
        return await enqueue(event, isOptional ? { ...fields, isOptional } : fields, {
          queue,
          claims,
        });
      }

      // Claim.
      const claim = await claims.claim(eventKey(event.id));
      if (claim.state === "completed") return { result: "duplicate" };
      if (claim.state === "running") return { result: "in_progress" };

      const subscribers =
        claim.note === ONLY_MONEY_LEFT
          ? routed.subscribers.filter(({ listener, isPassive }) => !listener && !isPassive)
          : routed.subscribers;

      // Run. The claim outlasts a timeout, so that a late success still counts.
      const run = { attempt: claim.attempt, abort: claim.abort, isAutomatic, unibeeNow };
      let verdict = runListeners(event, subscribers, run, services);
      if (verdict instanceof Promise) {
        claim.hold();
        verdict = await verdict.finally(startClock(event, claim, passage, job !== undefined));
      }

      // Complete. Money that no gateway took keeps the event open, so that a resend can move it.
      if (verdict.result !== "handled") await claim.release(noteOfFailure(verdict, claim));
      else if (routed.awaitsGateway) await claim.release(ONLY_MONEY_LEFT);
      else await claim.complete();
      if (verdict.result === "handled" && claim.note !== ONLY_MONEY_LEFT && subscribers.length > 0)
        parts.emitter.emit(event.type as "invoice.paid", event as never);
      return subscribers.length > 0 ? verdict : { result: "duplicate" };
    } catch (error) {
      return failure(error, log);
    } finally {
      inFlight.leave();
    }
  }

  /** Aborts the listeners' signal at `timeoutMs`, and answers. Gives a function that stops it. */
  function startClock(event: AnyWebhookEvent, claim: Claim, passage: Passage, isJob: boolean) {
    let timer = setTimeout(() => {
      const message = `Listeners took more than ${timeoutMs} ms. Raise timeoutMs or use a queue.`;
      const error = new UniBeeKitError("listener_timeout", message);
      log.error(message, idsIn(event));
      const answer = (): void => passage.answer({ result: "timed_out", error });
      // A job keeps its worker's slot while it runs on, or `concurrency` would be exceeded.
      if (isJob) timer = setTimeout(answer, settings.holdMs - timeoutMs);
      else answer();
      claim.abort.abort(error);
    }, timeoutMs);
    return (): void => clearTimeout(timer);
  }

  // Answer: once, with whichever verdict comes first.
  const deliver: Deliver = (arrival) =>
    new Promise((resolve) => {
      const startedAt = performance.now();
      let answered = false;
      const passage: Passage = {
        event: undefined,
        answer({ result, error }) {
          if (answered) return;
          answered = true;
          const outcome: Outcome = {
            result,
            status: ANSWERS[result].status,
            source: arrival.source,
            type: passage.event?.type,
            id: passage.event?.id,
            durationMs: performance.now() - startedAt,
            error,
          };
          parts.emitter.emit("outcome", outcome);
          resolve(outcome);
        },
      };
      handle(arrival, passage).then(passage.answer, (error) => passage.answer(failure(error, log)));
    });

  const describe = ({ id, type, result }: Outcome) => ({
    eventId: id,
    eventType: type,
    outcome: result,
  });
  return (arrival) =>
    isTraced("delivery")
      ? trace("delivery", { source: arrival.source }, () => deliver(arrival), describe)
      : deliver(arrival);
}
