// What becomes of a call that threw or crashed, once it is no longer safe to repeat.
import { hasCode } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import { encode } from "../idempotency/encoding.ts";
import { TEN_YEARS_MS } from "../idempotency/notes.ts";
import { invalidResult, outcomeUnknown } from "./findings.ts";
import type { Flow, Result, UniBeeRecord } from "./flow.ts";
import { callKey } from "./keys.ts";
import type { FollowUps } from "./records/follow-ups.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Problems } from "./records/problems.ts";
import type { Call } from "./rules/ledger.ts";
import type { Facts, Obstacle } from "./rules/next-step.ts";

export interface UnknownOutcomes {
  /** Completes the handler's claim, so that no server calls it while its outcome is being sought. */
  stopCalling(atUniBee: UniBeeRecord, obstacle: Obstacle): Promise<void>;
  /** Raises `outcome_unknown`. For a flawed result, it raises and throws `invalid_result`. */
  escalate(
    id: string,
    call: Call<Result>,
    by: Facts["by"],
    obstacle: Obstacle | undefined,
  ): Promise<void>;
}

interface Needs {
  flow: Flow;
  claims: Claims;
  problems: Problems;
  outstanding: Outstanding;
  followUps: FollowUps;
}

export function createUnknownOutcomes(needs: Needs): UnknownOutcomes {
  const { flow, claims, problems, outstanding, followUps } = needs;

  return {
    async stopCalling(atUniBee, obstacle) {
      const { id, ids, createdAt } = atUniBee;
      async function markUnknown(): Promise<string> {
        await outstanding.add(id, createdAt);
        // An earlier problem may say to wait for the retries, which is no longer true.
        await problems.cure(id);
        if (!flow.canLookUp)
          await problems.raise(id, { ...outcomeUnknown(flow, id, obstacle), atUniBee });
        return encode({ status: "unknown" });
      }
      const options = { about: ids, retentionMs: TEN_YEARS_MS };
      await claims.once(callKey(flow.kind, id), markUnknown, options).catch((error) => {
        if (!hasCode(error, "in_progress")) throw error;
      });
    },

    async escalate(id, call, by, obstacle) {
      if (flow.canLookUp) await followUps.waiting.add(id);
      if (call.state === "invalid")
        throw await problems.raise(id, invalidResult(flow, id, call.reason));
      // With no lookup, `stopCalling` has raised it already, and an event brings no news.
      const isNews = flow.canLookUp || by !== "event";
      if (isNews && !(await problems.has(id, "outcome_unknown")))
        await problems.raise(id, outcomeUnknown(flow, id, obstacle));
    },
  };
}
