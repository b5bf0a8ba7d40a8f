// Turns what a handler returned, or the app reported, into a result that can be saved.
import { describeIssues } from "../../input/validation.ts";
import { type Finding, type Flow, idempotencyKeyOf, type Result } from "../flow.ts";
import type { AmountPaid } from "../types.ts";
import { forProvider, fromDecimal, type Money, toDecimal } from "./amounts.ts";

/** With a `result`, `flaw` describes optional fields that were left out. */
export interface Reading {
  result?: Result | undefined;
  flaw?: string;
}

export const statesAmount = ({ amount, amountDecimal, currency }: Result & AmountPaid): boolean =>
  amount !== undefined || amountDecimal !== undefined || currency !== undefined;

/** Says what is wrong with an `amountDecimal`. It can be judged only once its currency is known. */
export function amountFlaw(
  paid: AmountPaid,
  askedCurrency: string | undefined,
): string | undefined {
  const { amount, amountDecimal, currency = askedCurrency } = paid;
  if (amountDecimal === undefined || currency === undefined) return undefined;
  const minorUnits = fromDecimal(amountDecimal, currency);
  if (minorUnits === undefined)
    return `amountDecimal: must be an amount in ${currency}, written like "${toDecimal(4900, currency)}"`;
  if (amount === undefined || amount === minorUnits) return undefined;
  return `amount is ${toDecimal(amount, currency)} ${currency}, but amountDecimal is ${amountDecimal}: give only one of them`;
}

function readFields(flow: Flow, returned: unknown): Reading {
  const parsed = flow.schema.safeParse(returned);
  if (parsed.success) return { result: parsed.data };
  const flaw = describeIssues(parsed.error);
  const flawed = parsed.error.issues.map(({ path }) => String(path[0]));
  if (!flawed.every((field) => flow.optionalFields.includes(field))) return { flaw };
  const kept = Object.entries(returned as object).filter(([field]) => !flawed.includes(field));
  return { result: flow.schema.safeParse(Object.fromEntries(kept)).data, flaw };
}

/** The handler has run, so a flaw in what it returned must never make it run again. */
export function readReturned(flow: Flow, returned: unknown, asked: Money | undefined): Reading {
  const reading = readFields(flow, returned);
  const flaw = reading.result && amountFlaw(reading.result as AmountPaid, asked?.currency);
  return flaw ? { flaw } : reading;
}

export type Mismatch = Finding & { isShort: boolean };

function mismatchOf(paymentId: string, stated: AmountPaid, asked: Money): Mismatch | undefined {
  const due = forProvider(asked);
  const { amountDecimal, currency = due.currency } = stated;
  const fromText = amountDecimal === undefined ? undefined : fromDecimal(amountDecimal, currency);
  const amount = stated.amount ?? fromText ?? due.amount;
  const isSameCurrency = currency.toUpperCase() === due.currency.toUpperCase();
  if (isSameCurrency && amount === due.amount) return undefined;

  const isShort = !isSameCurrency || amount < due.amount;
  return {
    code: "amount_mismatch",
    summary: `Payment ${paymentId} asked for ${due.amountDecimal} ${due.currency}, but ${toDecimal(amount, currency)} ${currency} was paid.`,
    advice: isShort
      ? "It is not reported. To accept it, call reportPayment again without an amount. Otherwise refund it at the provider and report it failed."
      : "It is reported as paid. Refund the difference at the provider.",
    isShort,
  };
}

/** Gives the result as it is saved. `asked` is needed only for one that states an amount. */
export function toSaved(
  flow: Flow,
  id: string,
  given: Result & AmountPaid,
  asked: Money | undefined,
): { result: Result; mismatch?: Mismatch } {
  const { amount, amountDecimal, currency, ...fields } = given;
  const result = fields as unknown as Result;
  const externalId = flow.externalId(result);
  // UniBee wants an id even where the provider was never asked, as with no saved card.
  if (result.status === "failed" && externalId === undefined)
    return { result: flow.withExternalId(result, idempotencyKeyOf(flow.kind, id)) };

  const mismatch = asked && mismatchOf(id, { amount, amountDecimal, currency }, asked);
  if (!mismatch) return { result };
  if (!mismatch.isShort) return { result, mismatch };
  // UniBee would book the full amount, which cannot be undone. As pending, it is not charged again.
  return {
    result: flow.withExternalId({ status: "pending" } as Result, String(externalId)),
    mismatch,
  };
}
