// UniBee takes no idempotency key for a one-time add-on, and a repeat pays twice. So the order's id
// goes into its metadata, where a repeat finds it, and each attempt is noted before it is sent.

import type { Client } from "../../client/create-client.ts";
import { toArray } from "../../client/lists.ts";
import { type Notes, TEN_YEARS_MS } from "../../idempotency/notes.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import { isTopUp } from "../invoices.ts";
import type { Row } from "../state.ts";
import type { LastPurchase } from "./last-purchase.ts";

/** The field of UniBee's metadata that holds the app's `orderId`. */
export const ORDER_ID = "unibeeKitOrderId";

/** How long a call whose answer was lost may still be running at UniBee. */
const MAY_BE_RUNNING_MS = MINUTE_MS;

/** An order that UniBee has. */
export interface PlacedOrder {
  subscriptionId: string;
  invoiceId: string;
  planId: number;
  externalPlanId: string;
  quantity: number;
  /** The link that UniBee answered with, which leads on to the order's `returnUrl`. */
  firstPayment?: Pick<LastPurchase, "link" | "paymentId" | "at"> | undefined;
}

/** A call that has had no clear answer. */
interface Attempt {
  /** When it was about to be sent, or when it failed. */
  at: number;
  /** The user's newest invoice before the call. */
  afterInvoiceId: string | undefined;
}

/** What the store keeps for an `orderId`. It has neither field if UniBee refused the order. */
export interface TopUpRecord {
  placed?: PlacedOrder;
  attempt?: Attempt;
}

/** Saves `next` only if the record is still `expected`, and gives whether it was. */
export async function replaceRecord(
  notes: Notes,
  key: string,
  expected: TopUpRecord | undefined,
  next: TopUpRecord,
): Promise<boolean> {
  let isUnchanged = false;
  await notes.update<TopUpRecord>(
    key,
    (record) => {
      // They are compared as JSON, because the store drops a field that is undefined.
      isUnchanged = JSON.stringify(record) === JSON.stringify(expected);
      return isUnchanged ? next : undefined;
    },
    TEN_YEARS_MS,
  );
  return isUnchanged;
}

export async function savePlaced(notes: Notes, key: string, placed: PlacedOrder): Promise<void> {
  await notes.update<TopUpRecord>(key, () => ({ placed }), TEN_YEARS_MS);
}

/** Gives the newest order with this id, and the invoices of all the orders that UniBee lists. */
export async function findOrder(
  client: Client,
  userId: number,
  orderId: string,
): Promise<{ placed: PlacedOrder | undefined; invoiceIds: (string | undefined)[] }> {
  const orders = await toArray(client.subscriptions.listOnetimeAddons({ userId }));
  const invoiceIdOf = (order: (typeof orders)[number]) =>
    order.invoice?.invoiceId ?? order.payment?.invoiceId;
  const own = orders.findLast((one) => one.metadata?.[ORDER_ID] === orderId && invoiceIdOf(one));
  const placed: PlacedOrder | undefined = own && {
    subscriptionId: own.subscriptionId,
    invoiceId: invoiceIdOf(own) ?? "",
    planId: own.addonId,
    externalPlanId: own.addon?.externalPlanId ?? "",
    quantity: own.quantity ?? 1,
  };
  return { placed, invoiceIds: orders.map(invoiceIdOf) };
}

/**
 * An empty list of orders may be a database error, so it does not prove that an attempt came to
 * nothing. The invoices do, if the one from before the attempt is there and no unknown one follows.
 */
export async function cameToNothing(
  client: Client,
  userId: number,
  attempt: Attempt,
  knownInvoiceIds: (string | undefined)[],
): Promise<boolean> {
  if (Date.now() - attempt.at < MAY_BE_RUNNING_MS) return false;
  let hasInvoices = false;
  for await (const invoice of client.invoices.list({ userId })) {
    hasInvoices = true;
    if (invoice.invoiceId === attempt.afterInvoiceId) return true;
    if (isTopUp(invoice) && !knownInvoiceIds.includes(invoice.invoiceId)) return false;
  }
  return hasInvoices || attempt.afterInvoiceId === undefined;
}

export async function newestInvoiceId(
  client: Client,
  { subscription }: Row,
): Promise<string | undefined> {
  for await (const invoice of client.invoices.list({ userId: subscription.userId, count: 1 }))
    return invoice.invoiceId;
  return subscription.latestInvoiceId || undefined;
}
