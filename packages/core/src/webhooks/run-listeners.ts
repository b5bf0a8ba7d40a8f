import { type AnyWebhookEvent, idsIn } from "../events/event.ts";
import type { Claim, Claims } from "../idempotency/claims.ts";
import { listenerKey } from "../idempotency/keys.ts";
import type { Log } from "../logging/log.ts";
import type { Verdict } from "./answers.ts";
import type { Run, Subscriber } from "./listeners.ts";
import { failure } from "./verdicts.ts";

const HANDLED: Verdict = { result: "handled" };

/** Runs an event's listeners side by side, and waits for all even if one throws. */
export async function runListeners(
  event: AnyWebhookEvent,
  subscribers: Subscriber[],
  context: Run,
  { claims, log }: { claims: Claims; log: Log },
): Promise<Verdict> {
  const { attempt, abort } = context;

  async function runOne({ name, run }: Subscriber): Promise<Verdict> {
    try {
      if (name === undefined) await run(event, context);
      else {
        const work = async (own: Claim) =>
          void (await run(event, { ...context, attempt: own.attempt }));
        await claims.once(listenerKey(name, event.id), work, { abort });
      }
      return HANDLED;
    } catch (err) {
      const verdict = failure(err, log);
      if (verdict.result === "failed") {
        const fields = { ...idsIn(event), listener: name, attempt, err };
        log.error("A listener threw, so the event stays open for a retry.", fields);
      }
      return verdict;
    }
  }

  const verdicts = await Promise.all(subscribers.map(runOne));
  const failed = verdicts.filter((verdict) => verdict !== HANDLED);
  return failed.find(({ result }) => result === "failed") ?? failed[0] ?? HANDLED;
}
