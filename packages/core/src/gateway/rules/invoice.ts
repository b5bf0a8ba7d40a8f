// One charge for each invoice. UniBee replaces an invoice's pending payment when the customer
// opens its link, and again every 12 hours, so guarding each payment is not enough.
import { holdsInvoice, type State } from "./ledger.ts";

/** A payment is entered on its invoice before `charge` is called. */
export interface Entry {
  paymentId: string;
  gatewayId: number;
  amount: number;
  /** Its number within a split invoice, or 0. */
  part: number;
  /** The transaction that UniBee has booked on it, if the kit did not report that one. */
  paidAs?: string | undefined;
  /** It was entered from UniBee's list, which does not say at which gateway it was charged. */
  isFromList?: true | undefined;
}

export type Standing = Entry & { state: State };

/** An entry with no record may be about to be charged, or be from before the store. */
export const isHolding = ({ state }: Standing): boolean =>
  state === "untouched" || holdsInvoice(state);

/** Those of `others` that, together with `own`, would pay one part twice or exceed the total. */
export function inTheWay<E extends Entry>(own: Entry, others: E[], total: number): E[] {
  const samePart = others.filter(({ part }) => part > 0 && part === own.part);
  if (samePart.length > 0) return samePart;
  return others.reduce((sum, { amount }) => sum + amount, own.amount) > total ? others : [];
}

const URGENCY: State[] = ["paid", "running", "unfinished", "untouched", "unknown", "pending"];

/** The entry that keeps `own` from being charged, if any. */
export function holderOf(own: Entry, entries: Standing[], total: number): Standing | undefined {
  const self = entries.find(({ paymentId }) => paymentId === own.paymentId);
  // Its key means nothing to another gateway's provider.
  if (self && self.gatewayId !== own.gatewayId) return self;
  const holding = entries.filter((entry) => entry !== self && isHolding(entry));
  return inTheWay(own, holding, total).sort(
    (a, b) => URGENCY.indexOf(a.state) - URGENCY.indexOf(b.state),
  )[0];
}

/** The attempt before this one. A retry must not be told of the payment that has replaced it. */
export function previousOf<E extends Standing>(own: Entry, entries: E[]): E | undefined {
  const index = entries.findIndex(({ paymentId }) => paymentId === own.paymentId);
  const earlier = index < 0 ? entries : entries.slice(0, index);
  return earlier.findLast((entry) => entry.part === own.part && !isHolding(entry));
}
