import { type AnyWebhookEvent, idsIn } from "../events/event.ts";
import type { Claim, Claims } from "../idempotency/claims.ts";
import type { Log } from "../logging/log.ts";
import type { Verdict } from "./answers.ts";
import { listenerKey } from "./keys.ts";
import type { Run, Subscriber } from "./listeners.ts";
import { failure } from "./verdicts.ts";

const HANDLED: Verdict = { result: "handled" };

/**
 * Runs an event's listeners side by side, and waits for all even if one throws. Listeners that
 * finish at once give a verdict at once, which then needs no timer.
 */
export function runListeners(
  event: AnyWebhookEvent,
  subscribers: readonly Subscriber[],
  context: Run,
  { claims, log }: { claims: Claims; log: Log },
): Verdict | Promise<Verdict> {
  const running: Promise<Verdict>[] = [];
  for (const { name, run } of subscribers) {
    let returned: unknown;
    try {
      if (name === undefined) returned = run(event, context);
      else {
        const work = async ({ attempt }: Claim) => void (await run(event, { ...context, attempt }));
        returned = claims.once(listenerKey(name, event.id), work, { abort: context.abort });
      }
    } catch (error) {
      returned = Promise.reject(error);
    }
    if (returned === undefined) continue;
    const about = { listener: name, attempt: context.attempt };
    running.push(
      Promise.resolve(returned).then(
        () => HANDLED,
        (err) => threw(event, err, about, log),
      ),
    );
  }
  return running.length === 0 ? HANDLED : Promise.all(running).then(worstOf);
}

function threw(event: AnyWebhookEvent, err: unknown, about: object, log: Log): Verdict {
  const verdict = failure(err, log);
  if (verdict.result === "failed")
    log.error("A listener threw, so the event stays open for a retry.", {
      ...idsIn(event),
      ...about,
      err,
    });
  return verdict;
}

function worstOf(verdicts: Verdict[]): Verdict {
  const failed = verdicts.filter((verdict) => verdict !== HANDLED);
  return failed.find(({ result }) => result === "failed") ?? failed[0] ?? HANDLED;
}
