// Turns a finding into a problem, with the ids that a person needs in order to act on it.
import { GatewayError, type GatewayErrorDetails } from "../errors.ts";
import { printable } from "../logging/redact.ts";
import type { Flow, UniBeeRecord } from "./flow.ts";
import type { History, SavedHistory } from "./records/history.ts";
import type { DescribedProblem, NewProblem } from "./records/problems.ts";

/** The ids for a log line: the payment, its invoice, and any refund. */
export async function idsForLog(
  flow: Flow,
  history: History,
  id: string,
  atUniBee?: UniBeeRecord,
): Promise<GatewayErrorDetails> {
  const { ids } = atUniBee ?? (await history.readIfPossible(id));
  return { ...ids, ...flow.ids(id) };
}

export async function describeProblem(
  flow: Flow,
  history: History,
  id: string,
  problem: NewProblem,
): Promise<DescribedProblem> {
  const { code, summary, advice, newerPaymentId, atUniBee, result, cause } = problem;
  let known: Omit<SavedHistory, "steps"> = atUniBee ?? (await history.readIfPossible(id));
  // A refund can wait for longer than its history is kept, and a person needs its payment.
  if (flow.kind === "refund" && !known.ids && cause === undefined)
    known = await flow.read(id).catch(() => known);

  const details: GatewayErrorDetails & ErrorOptions = { ...known.ids, ...flow.ids(id, result) };
  if (cause !== undefined) details.cause = cause;
  return {
    error: new GatewayError(code, `${summary} ${advice}`, details),
    context: {
      summary: printable(summary),
      newerPaymentId,
      userId: known.userId,
      amount: known.money?.amount,
      currency: known.money?.currency,
    },
  };
}
