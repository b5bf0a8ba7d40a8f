// Turns a finding into a problem, with the ids that a person needs in order to act on it.
import { GatewayError, type GatewayErrorDetails } from "../errors.ts";
import { printable } from "../logging/redact.ts";
import type { Finding, Live, Result } from "./flow.ts";
import type { Parts } from "./parts.ts";
import type { Story } from "./records/history.ts";
import type { ProblemContext } from "./records/problems.ts";

interface Context {
  live?: Live | undefined;
  result?: Result | undefined;
  cause?: unknown;
}

/** The fields of a log line or a problem: the payment, its invoice, and any refund. */
export async function idsFor(
  { flow, history }: Pick<Parts, "flow" | "history">,
  id: string,
  { live, result }: Context = {},
): Promise<GatewayErrorDetails> {
  return { ...(live?.ids ?? (await history.readIfPossible(id)).ids), ...flow.ids(id, result) };
}

type Raised = Finding & Context;

async function problemFor(
  { flow, history }: Pick<Parts, "flow" | "history">,
  id: string,
  { code, summary, advice, newerPaymentId, live, result, cause }: Raised,
): Promise<[GatewayError, ProblemContext]> {
  let known: Omit<Story, "steps"> = live ?? (await history.readIfPossible(id));
  // A refund can wait for longer than its history is kept, and a person needs its payment.
  if (flow.kind === "refund" && !known.ids && cause === undefined)
    known = await flow.read(id).catch(() => known);
  const details = { ...known.ids, ...flow.ids(id, result), ...(cause !== undefined && { cause }) };
  const context = {
    summary: printable(summary),
    newerPaymentId,
    userId: known.userId,
    ...known.money,
  };
  return [new GatewayError(code, `${summary} ${advice}`, details), context];
}

type Raiser = Pick<Parts, "flow" | "history" | "problems">;

/** Saves a problem and tells the app. It throws if either has to be redone. */
export async function raise(parts: Raiser, id: string, problem: Raised): Promise<GatewayError> {
  return parts.problems.raise(id, ...(await problemFor(parts, id, problem)));
}

/** Like `raise`, for work that must go on if `onProblem` throws. */
export async function raiseAndContinue(parts: Raiser, id: string, problem: Raised): Promise<void> {
  await parts.problems.raiseAndContinue(id, ...(await problemFor(parts, id, problem)));
}
