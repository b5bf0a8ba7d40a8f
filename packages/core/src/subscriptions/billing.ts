// What a billing page shows, read live.
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import { toArray } from "../client/lists.ts";
import type { InvoiceDetail, SubscriptionDetail } from "../events/models/index.ts";
import { InvoiceStatus } from "../events/statuses.ts";
import { findAccount } from "./accounts.ts";
import { toCustomer } from "./customer.ts";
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

function toInvoice(invoice: InvoiceDetail, status: BillingInvoice["status"]): BillingInvoice {
  return {
    invoiceId: invoice.invoiceId,
    subscriptionId: invoice.subscriptionId || undefined,
    amount: invoice.totalAmount,
    currency: invoice.currency,
    status,
    createdAt: new Date(1000 * (invoice.createTime ?? 0)),
    link: invoice.link || undefined,
    pdf: invoice.sendPdf || undefined,
  };
}

async function readInvoices(client: Client, userId: number): Promise<BillingInvoice[]> {
  const invoices: BillingInvoice[] = [];
  for await (const invoice of client.invoices.list({ userId })) {
    const status = STATUSES[invoice.status];
    if (status && invoices.push(toInvoice(invoice, status)) >= MAX_INVOICES) break;
  }
  return invoices;
}

async function withBilling(
  client: Client,
  subscription: ActiveSubscription,
  rows: SubscriptionDetail[],
): Promise<BilledSubscription> {
  const { subscriptionId, cancelAtPeriodEnd, periodEnd } = subscription;
  const row = rows.find((one) => one.subscription?.subscriptionId === subscriptionId);
  const next = await client.subscriptions.nextInvoice({ subscriptionId }).catch((error) => {
    if (!isRefusal(error)) throw error;
  });
  const change = toPendingChange(next?.subscriptionPendingUpdate);
  const invoice = cancelAtPeriodEnd ? undefined : next?.invoice;
  return {
    ...subscription,
    discountCode: row?.discount?.code || undefined,
    scheduledChange: change?.when === "period_end" ? change : undefined,
    nextInvoice: invoice
      ? { amount: invoice.totalAmount, currency: invoice.currency, date: periodEnd }
      : undefined,
  };
}

export async function readBilling(client: Client, sync: Sync, subject: Subject): Promise<Billing> {
  const saved = await sync(subject);
  // Asked for userId 0 or none, UniBee would list everyone's invoices.
  const userId = saved.userId ?? (subject.externalUserId ? await findAccount(client, subject) : 0);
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
  return {
    customer: toCustomer(user),
    subscriptions: await Promise.all(subscriptions.map((one) => withBilling(client, one, rows))),
    invoices,
    openInvoice: invoices.find(({ status, amount }) => status === "open" && amount > 0),
    hasSubscribedBefore:
      subscriptions.length > 0 ||
      rows.some(hasBegun) ||
      invoices.some(({ status, subscriptionId }) => status === "paid" && subscriptionId),
  };
}
