import { isUnknownId } from "../../client/envelope.ts";
import type { GatewayErrorCode } from "../../errors.ts";
import type { Flow } from "../flow.ts";
import type { FollowUps } from "../records/follow-ups.ts";
import type { History } from "../records/history.ts";
import type { Outstanding } from "../records/outstanding.ts";
import type { Problems } from "../records/problems.ts";

/** Closes a problem. That settles nothing: a payment that is in doubt still holds its period. */
export type Dismiss = (id: string, code: GatewayErrorCode, raisedAt?: number) => Promise<void>;

interface Needs {
  flow: Flow;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  followUps: FollowUps;
}

export function createDismiss({ flow, history, problems, outstanding, followUps }: Needs): Dismiss {
  async function isListed(id: string): Promise<boolean> {
    const time = (await outstanding.timeOf(id)) ?? (await followUps.waiting.timeOf(id));
    return time !== undefined;
  }

  return async (id, code, raisedAt) => {
    const wasOpen = (await problems.open(id)).some((problem) => problem.code === code);
    await problems.dismiss(id, code, raisedAt);
    if (!wasOpen) return;
    await history.add(id, { step: "dismissed", status: code });

    // A result for an id that UniBee does not know can never be sent, and would be tried for ever.
    if (!(await isListed(id))) return;
    const isUnknown = await flow.read(id).then(() => false, isUnknownId);
    if (!isUnknown) return;
    await outstanding.remove(id);
    await followUps.waiting.remove(id);
  };
}
