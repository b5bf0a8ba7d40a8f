// Cancelling an invoice does not stop a debit that is under way for it. The customer would pay for
// what they no longer have, or pay twice.
import { UniBeeKitError } from "../../errors.ts";
import { InvoiceStatus, SubscriptionStatus } from "../../events/statuses.ts";
import type { Receiver } from "../../webhooks/feature.ts";
import { givesAccess, type Row } from "../state.ts";
import { nameOf, type Subject } from "../subject.ts";

const CLOSED: number[] = [InvoiceStatus.Paid, InvoiceStatus.Cancelled];

export const isPayable = (invoice: { status?: number } | null | undefined): boolean =>
  invoice?.status === InvoiceStatus.Processing;

function paymentPending(caller: string, invoiceId: string | undefined): UniBeeKitError {
  const message = `${caller}: a payment for invoice ${invoiceId} is on its way, so nothing was changed. Try again once it has succeeded or failed.`;
  return new UniBeeKitError("payment_pending", message);
}

function openInvoiceIds({ subscription, latestInvoice, ...row }: Row): string[] {
  const latest = !CLOSED.includes(latestInvoice?.status ?? 0) && subscription.latestInvoiceId;
  return [latest, row.unfinishedSubscriptionPendingUpdate?.invoiceId].flatMap((id) => id || []);
}

/** UniBee has been told of the money, and has not started the subscription yet. */
const isStarting = (row: Row): boolean =>
  row.subscription.status === SubscriptionStatus.Processing ||
  (row.latestInvoice?.status === InvoiceStatus.Paid && !givesAccess(row));

/**
 * Runs `work`, which may cancel the rows' unpaid invoices, unless money is on its way for one.
 * Meanwhile the receiver's gateways begin no charge for them.
 */
export async function unlessPaying<Result>(
  receiver: Receiver,
  { caller, rows, subject }: { caller: string; rows: Row[]; subject: Subject },
  work: () => Promise<Result>,
): Promise<Result> {
  const starting = rows.find(isStarting);
  if (starting) throw paymentPending(caller, starting.subscription.latestInvoiceId);

  for (const { subscription } of rows.filter(givesAccess))
    for (const feature of receiver.features)
      await feature.beforeChange?.(nameOf(subject), subscription.subscriptionId);

  const resumes: (() => Promise<void>)[] = [];
  try {
    for (const invoiceId of rows.flatMap(openInvoiceIds)) {
      for (const feature of receiver.features) {
        const paused = await feature.pauseCharges?.(invoiceId);
        if (paused === "payment_pending") throw paymentPending(caller, invoiceId);
        if (paused) resumes.push(paused.resume);
      }
    }
    return await work();
  } finally {
    // A pause that cannot be lifted ends by itself.
    await Promise.allSettled(resumes.map((resume) => resume()));
  }
}
