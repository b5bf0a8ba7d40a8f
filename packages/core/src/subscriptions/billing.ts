// What a billing page shows, read live.
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import { toArray } from "../client/lists.ts";
import type { InvoiceDetail, SubscriptionDetail } from "../events/models/index.ts";
import { InvoiceStatus, isCreditNote } from "../events/statuses.ts";
import { findAccount } from "./accounts.ts";
import { toCustomer } from "./customer.ts";
import { isPaid, isPayable, isTopUp } from "./invoices.ts";
import { toAccess } from "./saved-access.ts";
import { hasBegun, toPendingChange } from "./state.ts";
import type { Subject } from "./subject.ts";
import type { Sync } from "./sync.ts";
import type { ActiveSubscription, BilledSubscription, Billing, BillingInvoice } from "./types.ts";

const MAX_INVOICES = 100;

/** A draft has no entry, and is not shown. */
const STATUSES: Record<number, BillingInvoice["status"]> = {
  [InvoiceStatus.Processing]: "open",
  [InvoiceStatus.Paid]: "paid",
  [InvoiceStatus.Failed]: "failed",
  [InvoiceStatus.Cancelled]: "cancelled",
  [InvoiceStatus.Reversed]: "reversed",
};

function toInvoice(invoice: InvoiceDetail, all: InvoiceDetail[]): BillingInvoice {
  // A credit note carries the id of the payment that it refunds.
  const creditNotes = all.filter(
    (note) =>
      isCreditNote(note) &&
      !isCreditNote(invoice) &&
      (note.originalPaymentInvoice?.invoiceId === invoice.invoiceId ||
        (Boolean(note.paymentId) && note.paymentId === invoice.paymentId)),
  );
  const sumOf = (status: number): number =>
    creditNotes.reduce((sum, note) => (note.status === status ? sum - note.totalAmount : sum), 0);
  return {
    invoiceId: invoice.invoiceId,
    subscriptionId: invoice.subscriptionId || undefined,
    amount: invoice.totalAmount,
    currency: invoice.currency,
    status: STATUSES[invoice.status] as BillingInvoice["status"],
    refundedAmount: sumOf(InvoiceStatus.Paid),
    pendingRefundAmount: sumOf(InvoiceStatus.Processing),
    createdAt: new Date(1000 * (invoice.createTime ?? 0)),
    link: invoice.link || undefined,
    pdf: invoice.sendPdf || undefined,
  };
}

async function readInvoices(client: Client, userId: number): Promise<InvoiceDetail[]> {
  const invoices: InvoiceDetail[] = [];
  for await (const invoice of client.invoices.list({ userId })) {
    if (STATUSES[invoice.status]) invoices.push(invoice);
    if (invoices.length === MAX_INVOICES) break;
  }
  return invoices;
}

/** UniBee opens a renewal's invoice days before the period ends, and it is not due until then. */
function isEarlyRenewal(invoice: InvoiceDetail, subscription: ActiveSubscription): boolean {
  return (
    isPayable(invoice) &&
    invoice.subscriptionId === subscription.subscriptionId &&
    subscription.state !== "past_due" &&
    1000 * (invoice.periodStart ?? 0) >= subscription.periodEnd.getTime()
  );
}

async function withBilling(
  client: Client,
  subscription: ActiveSubscription,
  rows: SubscriptionDetail[],
  invoices: InvoiceDetail[],
): Promise<BilledSubscription> {
  const { subscriptionId, cancelAtPeriodEnd, periodEnd } = subscription;
  const row = rows.find((one) => one.subscription?.subscriptionId === subscriptionId);
  const preview = await client.subscriptions.nextInvoice({ subscriptionId }).catch((error) => {
    if (!isRefusal(error)) throw error;
  });
  const change = toPendingChange(preview?.subscriptionPendingUpdate);
  const opened = invoices.find((invoice) => isEarlyRenewal(invoice, subscription));
  const next = cancelAtPeriodEnd ? undefined : (opened ?? preview?.invoice);
  return {
    ...subscription,
    discountCode: row?.discount?.code || undefined,
    scheduledChange: change?.when === "period_end" ? change : undefined,
    nextInvoice: next
      ? { amount: next.totalAmount, currency: next.currency, date: periodEnd, link: opened?.link }
      : undefined,
  };
}

export async function readBilling(client: Client, sync: Sync, subject: Subject): Promise<Billing> {
  const saved = await sync(subject);
  // Asked for userId 0 or none, UniBee would list everyone's invoices.
  const userId =
    saved.userId ?? (subject.externalUserId && (await findAccount(client, subject))?.id);
  if (!userId)
    return {
      customer: undefined,
      subscriptions: [],
      invoices: [],
      openInvoice: undefined,
      hasSubscribedBefore: false,
    };

  const [{ user }, rows, invoices] = await Promise.all([
    client.users.get({ userId }),
    toArray(client.subscriptions.list({ userId })),
    readInvoices(client, userId),
  ]);
  const { subscriptions } = toAccess(saved);
  const allDue = invoices.filter(
    (invoice) =>
      isPayable(invoice) &&
      invoice.totalAmount > 0 &&
      !subscriptions.some((subscription) => isEarlyRenewal(invoice, subscription)),
  );
  // A customer who is overdue keeps their access only by paying that, so it goes before a top-up.
  const due = allDue.find((invoice) => !isTopUp(invoice)) ?? allDue[0];
  return {
    customer: toCustomer(user),
    subscriptions: await Promise.all(
      subscriptions.map((one) => withBilling(client, one, rows, invoices)),
    ),
    invoices: invoices.map((invoice) => toInvoice(invoice, invoices)),
    openInvoice: due && toInvoice(due, invoices),
    hasSubscribedBefore:
      subscriptions.length > 0 ||
      rows.some(hasBegun) ||
      invoices.some((invoice) => isPaid(invoice) && invoice.subscriptionId),
  };
}
