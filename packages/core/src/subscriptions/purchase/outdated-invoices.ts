// UniBee leaves some invoices open after what they would buy has gone. The kit closes them, so that
// the customer cannot pay for nothing.
import type { Client } from "../../client/create-client.ts";
import type { AnyWebhookEvent } from "../../events/event.ts";
import type { InvoiceDetail, Subscription, SubscriptionDetail } from "../../events/models/index.ts";
import type { PendingCharges } from "../../gateway/pending-charges.ts";
import { closeInvoice, isPayable, listOpenInvoices } from "../invoices.ts";
import { givesAccess, hasBegun } from "../state.ts";

/** Any other one-time invoice was made by the merchant, and is still owed after the ending. */
const TOP_UP_INVOICE_NAME = "OneTimeAddonPurchase-Subscription";

export function isForEarlierPeriod(invoice: InvoiceDetail, subscription: Subscription): boolean {
  const { periodStart } = invoice;
  return Boolean(periodStart && periodStart < (subscription.currentPeriodStart ?? 0));
}

/**
 * Closes the invoice even if a debit is on its way for it. The debit cannot be stopped, but the
 * gateway raises a problem for money that arrives on a closed invoice, so a person hears of it.
 */
async function close(client: Client, charges: PendingCharges, invoiceId: string): Promise<void> {
  const pause = await charges.pause(invoiceId);
  try {
    await closeInvoice(client, invoiceId);
  } finally {
    if (!pause.pending) await pause.resume();
  }
}

/**
 * An upgrade is priced for what is left of a period. If the renewal is paid first, at the old price,
 * paying for the upgrade would bill the new period wrongly. The customer can ask for it again.
 */
async function outdatedUpgrade(client: Client, subscriptionId: string): Promise<string[]> {
  const row = await client.subscriptions.get({ subscriptionId });
  const { subscription, unfinishedSubscriptionPendingUpdate: change } = row;
  if (!subscription || change?.effectImmediate !== 1 || !change.invoiceId) return [];
  const { invoice } = await client.invoices.get({ invoiceId: change.invoiceId });
  return isPayable(invoice) && isForEarlierPeriod(invoice, subscription) ? [change.invoiceId] : [];
}

/** A top-up raises the limits of one subscription, and so is worthless once that has ended. */
async function outdatedTopUps(client: Client, { userId, subscriptionId }: Subscription) {
  const unpaid = (await listOpenInvoices(client, userId)).filter(
    (invoice) =>
      invoice.subscriptionId === subscriptionId && invoice.invoiceName === TOP_UP_INVOICE_NAME,
  );
  if (unpaid.length === 0) return [];
  // The event may be old, and a late payment brings a subscription back.
  if (givesAccess(await client.subscriptions.get({ subscriptionId }))) return [];
  return unpaid.map(({ invoiceId }) => invoiceId);
}

async function outdatedBy(client: Client, { type, data }: AnyWebhookEvent): Promise<string[]> {
  const row = data as SubscriptionDetail;
  const { subscription } = row;
  if (!subscription?.userId) return [];
  if (type === "subscription.auto_renew.success" && subscription.pendingUpdateId)
    return outdatedUpgrade(client, subscription.subscriptionId);
  const isEnding = type === "subscription.cancelled" || type === "subscription.expired";
  return isEnding && hasBegun(row) ? outdatedTopUps(client, subscription) : [];
}

/** Closes the invoices that this event has made pointless, if there are any. */
export async function closeOutdatedInvoices(
  client: Client,
  charges: PendingCharges,
  event: AnyWebhookEvent,
): Promise<void> {
  for (const invoiceId of await outdatedBy(client, event)) await close(client, charges, invoiceId);
}
