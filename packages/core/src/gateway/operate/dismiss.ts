import { isUnknownId } from "../../client/envelope.ts";
import type { GatewayErrorCode } from "../../errors.ts";
import type { Parts } from "../parts.ts";

/** Closes a problem. That settles nothing: a ledger that is in doubt still holds its invoice. */
export async function dismiss(
  {
    flow,
    problems,
    history,
    outstanding,
    inquiries,
  }: Pick<Parts, "flow" | "problems" | "history" | "outstanding" | "inquiries">,
  id: string,
  { code, raisedAt }: { code: GatewayErrorCode; raisedAt: number | undefined },
): Promise<void> {
  const isOpen = (await problems.open(id)).some((problem) => problem.code === code);
  await problems.dismiss(id, code, raisedAt);
  if (!isOpen) return;
  await history.add(id, { step: "dismissed", status: code });

  // A result for an id that UniBee does not know can never be sent, and would be tried for ever.
  if (
    (await outstanding.timeOf(id)) === undefined &&
    (await inquiries.waiting.timeOf(id)) === undefined
  )
    return;
  const isUnknown = await flow.read(id).then(() => false, isUnknownId);
  if (!isUnknown) return;
  await outstanding.remove(id);
  await inquiries.waiting.remove(id);
}
