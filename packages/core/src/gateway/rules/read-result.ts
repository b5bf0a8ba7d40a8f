// Turns what a handler returned, or the app reported, into a result that can be saved.
import { describeIssues } from "../../input/validation.ts";
import { type Finding, type Flow, idempotencyKeyOf, type Result } from "../flow.ts";
import type { AmountPaid } from "../types.ts";
import type { Money } from "./amounts.ts";

/** With a `result`, `flaw` describes optional fields that were left out. */
export interface Reading<R> {
  result?: R | undefined;
  flaw?: string;
}

/** The handler has run, so a flaw in what it returned must never make it run again. */
export function readReturned<R extends Result, D>(flow: Flow<R, D>, returned: unknown): Reading<R> {
  const parsed = flow.schema.safeParse(returned);
  if (parsed.success) return { result: parsed.data };
  const flaw = describeIssues(parsed.error);
  const flawed = parsed.error.issues.map(({ path }) => String(path[0]));
  if (!flawed.every((field) => flow.optionalFields.includes(field))) return { flaw };
  const kept = Object.entries(returned as object).filter(([field]) => !flawed.includes(field));
  return { result: flow.schema.safeParse(Object.fromEntries(kept)).data, flaw };
}

export const statesAmount = (result: Result & AmountPaid): boolean =>
  result.amount !== undefined || result.currency !== undefined;

/** Gives the result as it is saved. `asked` is needed only for one that states an amount. */
export function toSaved<R extends Result, D>(
  flow: Flow<R, D>,
  id: string,
  given: R & AmountPaid,
  asked: Money | undefined,
): { result: R; mismatch?: Finding & { isShort: boolean } } {
  const { amount = asked?.amount, currency = asked?.currency, ...fields } = given;
  const result = fields as unknown as R;
  const externalId = flow.externalId(result);
  // UniBee wants an id even where the provider was never asked, as with no saved card.
  if (result.status === "failed" && externalId === undefined)
    return { result: flow.withExternalId(result, idempotencyKeyOf(flow.kind, id)) };

  const isSameCurrency = currency?.toUpperCase() === asked?.currency.toUpperCase();
  if (!asked || (amount === asked.amount && isSameCurrency)) return { result };

  // UniBee would book the full amount, which cannot be undone. As pending, it is not charged again.
  const isShort = !isSameCurrency || Number(amount) < asked.amount;
  const advice = isShort
    ? `It is not reported. To accept it, call ${flow.names.report} again without an amount. Otherwise refund it at the provider and report it failed.`
    : "It is reported as paid. Refund the difference at the provider.";
  const message = `Payment ${id} asked for ${asked.amount} ${asked.currency}, but ${amount} ${currency} was paid. ${advice}`;
  return {
    result: isShort ? flow.withExternalId({ status: "pending" } as R, String(externalId)) : result,
    mismatch: { code: "amount_mismatch", message, isShort },
  };
}
