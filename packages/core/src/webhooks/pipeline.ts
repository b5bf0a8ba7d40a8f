import type { AnyWebhookEvent } from "../events/event.ts";
import { parseEvent } from "../events/parse-event.ts";
import { type Log, observe } from "../logging/log.ts";
import { ANSWERS, type Verdict } from "./answers.ts";
import type { Outcome } from "./types.ts";

type Handle = (event: AnyWebhookEvent, text: string) => Promise<Verdict>;

/** The part that deliveries, queued jobs and recovered events share: parse, handle, tell. */
export interface Pipeline {
  /** `admitted` is an authentic body, or the verdict that refused the request. */
  settle(
    source: Outcome["source"],
    admitted: string | Verdict | Promise<string | Verdict>,
    handle: Handle,
  ): Promise<Outcome>;
  onOutcome(observer: (outcome: Outcome) => unknown): () => void;
}

export function createPipeline(log: Log): Pipeline {
  const observers = new Set<(outcome: Outcome) => unknown>();

  function invalid(problem: string): Verdict {
    const message = `Refused an authentic body that is not a UniBee event: ${problem}.`;
    log.throttled("error", "invalid", message);
    return { result: "invalid" };
  }

  return {
    async settle(source, admitted, handle) {
      const startedAt = performance.now();
      const text = await admitted;
      let event: AnyWebhookEvent | undefined;
      let verdict: Verdict;
      if (typeof text === "string") {
        const parsed = parseEvent(text);
        event = parsed.event;
        verdict = parsed.event ? await handle(parsed.event, text) : invalid(parsed.problem);
      } else {
        verdict = text;
      }

      const outcome: Outcome = {
        result: verdict.result,
        status: ANSWERS[verdict.result].status,
        source,
        type: event?.type,
        id: event?.id,
        durationMs: performance.now() - startedAt,
        error: verdict.error,
      };
      // Each gets a copy, so that none can change the answer.
      for (const observer of observers) observe(log, "onOutcome", observer, { ...outcome });
      return outcome;
    },
    onOutcome(observer) {
      observers.add(observer);
      return () => void observers.delete(observer);
    },
  };
}
