// An upgrade is priced for what is left of a period. If the renewal is paid first, at the old price,
// the upgrade's invoice stays open, and paying it would bill the new period wrongly.
import type { Client } from "../../client/create-client.ts";
import type { InvoiceDetail, Subscription } from "../../events/models/index.ts";
import type { PendingCharges } from "../../gateway/pending-charges.ts";
import type { Log } from "../../logging/log.ts";
import { closeInvoice, isPayable } from "../invoices.ts";

export function isForEarlierPeriod(invoice: InvoiceDetail, subscription: Subscription): boolean {
  const { periodStart } = invoice;
  return Boolean(periodStart && periodStart < (subscription.currentPeriodStart ?? 0));
}

/** Runs after a renewal has been paid. The customer can ask for the upgrade again. */
export async function closeOutdatedUpgrade(
  { client, charges, log }: { client: Client; charges: PendingCharges; log: Log },
  subscriptionId: string,
): Promise<void> {
  const row = await client.subscriptions.get({ subscriptionId });
  const { subscription, unfinishedSubscriptionPendingUpdate: change } = row;
  if (!subscription || change?.effectImmediate !== 1 || !change.invoiceId) return;
  const { invoiceId } = change;
  const { invoice } = await client.invoices.get({ invoiceId });
  if (!isPayable(invoice) || !isForEarlierPeriod(invoice, subscription)) return;

  const pause = await charges.pause(invoiceId);
  if (pause.pending) {
    const message =
      "A renewal was paid while the money for an older upgrade is on its way. Once that has arrived, check the subscription's period and invoices in UniBee.";
    log.error(message, { subscriptionId, invoiceId });
    return;
  }
  await closeInvoice(client, invoiceId).finally(pause.resume);
}
