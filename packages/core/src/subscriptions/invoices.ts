// What kind of invoice UniBee means, and how one is closed.
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import { toArray } from "../client/lists.ts";
import type { InvoiceDetail } from "../events/models/index.ts";
import { InvoiceStatus, isCreditNote } from "../events/statuses.ts";

const ONE_TIME = 1;

export const isPayable = (invoice: { status?: number } | null | undefined): boolean =>
  invoice?.status === InvoiceStatus.Processing;

/** UniBee treats a reversed invoice as paid. */
export const isPaid = (invoice: { status?: number } | null | undefined): boolean =>
  invoice?.status === InvoiceStatus.Paid || invoice?.status === InvoiceStatus.Reversed;

export const isTopUp = (invoice: Pick<InvoiceDetail, "bizType" | "subscriptionId">): boolean =>
  invoice.bizType === ONE_TIME && Boolean(invoice.subscriptionId);

export async function listOpenInvoices(client: Client, userId: number): Promise<InvoiceDetail[]> {
  const open = await toArray(client.invoices.list({ userId, status: [InvoiceStatus.Processing] }));
  return open.filter((invoice) => !isCreditNote(invoice));
}

/** Cancels an invoice if it is still open. Gives `paid` if the customer was quicker. */
export async function closeInvoice(client: Client, invoiceId: string): Promise<"closed" | "paid"> {
  try {
    await client.invoices.cancel({ invoiceId });
    return "closed";
  } catch (error) {
    if (!isRefusal(error)) throw error;
    const { invoice } = await client.invoices.get({ invoiceId });
    if (isPayable(invoice)) throw error;
    return isPaid(invoice) ? "paid" : "closed";
  }
}
