// One charge for each period. UniBee replaces an invoice's pending payment when the customer opens
// its link, and again every 12 hours. It also replaces a renewal's invoice that has been unpaid for
// three days. So the payments of all the invoices of one subscription period are judged together.
// An invoice that bills no such period stands alone, under the same rules.
import { holdsPeriod, type State } from "./ledger.ts";

/** A payment is entered in its period's record before `charge` is called. */
export interface Entry {
  paymentId: string;
  invoiceId: string;
  gatewayId: number;
  amount: number;
  /** Its number within a split invoice, or 0. */
  part: number;
  /** The transaction that UniBee has booked on it, if the kit did not report that one. */
  paidAs?: string | undefined;
  /** UniBee has refunded all of it. */
  isRefunded?: true | undefined;
  /** It was entered from UniBee's list, which does not say at which gateway it was charged. */
  isFromList?: true | undefined;
}

export type EntryWithState = Entry & { state: State };

/**
 * An entry with no recorded call holds the period too. Either it has just reserved the period and
 * is about to be charged, or it was charged and the store has lost that.
 */
export const isHolding = ({ state }: EntryWithState): boolean =>
  state === "untouched" || holdsPeriod(state);

/**
 * Whether a payment on another invoice of the period pays for what `own` does. Amounts are not
 * compared, because an invoice that replaces another bills the whole period, whatever its total.
 * Part 0 is a whole invoice, so it overlaps with every part of a split one.
 */
function paysForTheSame(own: Entry, other: Entry): boolean {
  if (other.isRefunded) return false;
  return own.part === other.part || own.part === 0 || other.part === 0;
}

/** Those of `others` that, together with `own`, would pay for something twice. */
export function conflicting<E extends Entry>(own: Entry, others: E[], total: number): E[] {
  const onOwnInvoice = others.filter(({ invoiceId }) => invoiceId === own.invoiceId);
  const onOtherInvoices = others.filter(
    (other) => other.invoiceId !== own.invoiceId && paysForTheSame(own, other),
  );
  const samePart = onOwnInvoice.filter(({ part }) => part > 0 && part === own.part);
  if (samePart.length > 0) return [...samePart, ...onOtherInvoices];
  const sum = onOwnInvoice.reduce((sum, { amount }) => sum + amount, own.amount);
  return sum > total ? [...onOwnInvoice, ...onOtherInvoices] : onOtherInvoices;
}

/** If several payments are in the way, the one that comes first here is dealt with first. */
const URGENCY: State[] = ["paid", "running", "unfinished", "untouched", "unknown", "pending"];

/** The entry that keeps `own` from being charged, if any. */
export function blockingEntry(
  own: Entry,
  entries: EntryWithState[],
  total: number,
): EntryWithState | undefined {
  const self = entries.find(({ paymentId }) => paymentId === own.paymentId);
  // It was charged at another gateway, and its key means nothing to this one's provider.
  if (self && self.gatewayId !== own.gatewayId) return self;
  const holding = entries.filter((entry) => entry !== self && isHolding(entry));
  return conflicting(own, holding, total).sort(
    (a, b) => URGENCY.indexOf(a.state) - URGENCY.indexOf(b.state),
  )[0];
}

/** The attempt before this one. A retry must not be told of the payment that has replaced it. */
export function previousOf<E extends EntryWithState>(own: Entry, entries: E[]): E | undefined {
  const index = entries.findIndex(({ paymentId }) => paymentId === own.paymentId);
  const earlier = index < 0 ? entries : entries.slice(0, index);
  return earlier.findLast((entry) => entry.part === own.part && !isHolding(entry));
}

/** One of a period's payments, as UniBee lists it. */
export interface ListedPayment extends Entry {
  currency: string;
  /** How much of `amount` UniBee has refunded. */
  refunded: number;
  isInvoicePaid: boolean;
  /** The transaction that has paid it according to the store, even if UniBee has not heard. */
  savedAs?: string | undefined;
}

export type Booking =
  | { on: "own" }
  /** UniBee has this transaction on another payment already. */
  | { on: "none"; payment: ListedPayment }
  | { on: "newer"; payment: ListedPayment }
  /** It belongs on a newer payment and cannot go there, so a person has to hear of it. */
  | { on: "own"; payment: ListedPayment; obstacle: "paid" | "total" | "gateway" };

/**
 * Says on which payment UniBee should book a transaction that has paid `own`. Only the newest
 * invoice of a period renews the subscription. `listed` is oldest first, and includes `own`.
 */
export function bookingOf(
  own: ListedPayment,
  transactionId: string,
  listed: ListedPayment[],
): Booking {
  const newest = listed.at(-1) as ListedPayment;
  const newestInvoice = listed.filter(({ invoiceId }) => invoiceId === newest.invoiceId);
  const samePart = newestInvoice.filter(({ part }) => part === own.part);
  const booked = samePart.find(({ paidAs }) => paidAs === transactionId);
  if (booked && booked !== own) return { on: "none", payment: booked };
  if (newest.invoiceId === own.invoiceId || own.isRefunded) return { on: "own" };

  const payment = samePart.at(-1);
  const isPaidOtherwise = samePart.some(
    ({ paidAs, savedAs }) => (paidAs ?? savedAs ?? transactionId) !== transactionId,
  );
  if (newest.isInvoicePaid || isPaidOtherwise)
    return { on: "own", payment: newest, obstacle: "paid" };
  if (payment?.amount !== own.amount - own.refunded || payment.currency !== own.currency)
    return { on: "own", payment: payment ?? newest, obstacle: "total" };
  // A refund goes to the gateway of the payment, whose provider would not know the transaction.
  if (payment.gatewayId !== own.gatewayId) return { on: "own", payment, obstacle: "gateway" };
  return { on: "newer", payment };
}
