// Cancelling an invoice does not stop a debit that is under way for it, and a debit can outlast its
// invoice. If an action went ahead beside one, the customer would pay twice, or pay for what they no
// longer have. The gateways note their charges in the store, so any process can ask.
import { UniBeeKitError } from "../../errors.ts";
import type { InvoiceDetail } from "../../events/models/index.ts";
import { SubscriptionStatus } from "../../events/statuses.ts";
import type { PendingCharges } from "../../gateway/pending-charges.ts";
import { isPaid, isPayable, isTopUp } from "../invoices.ts";
import { givesAccess, type Row } from "../state.ts";
import { isLive } from "./own-subscriptions.ts";

/** What an action could cancel or replace. */
export interface Affected {
  userId: number;
  rows: Row[];
  /** The user's open invoices. A row names only its latest, and that of its pending change. */
  openInvoices: InvoiceDetail[];
  /** Whether the subscriptions end now, which makes their top-ups worthless too. */
  includesTopUps: boolean;
}

export function paymentPending(caller: string, invoiceId: string | undefined): UniBeeKitError {
  const message = `${caller}: a payment for invoice ${invoiceId} is on its way, so nothing was changed. Try again once it has succeeded or failed.`;
  return new UniBeeKitError("payment_pending", message);
}

const idsOf = (rows: Row[]): Set<string | undefined> =>
  new Set(rows.map((row) => row.subscription.subscriptionId));

export function openInvoiceIdsOf({ rows, openInvoices, includesTopUps }: Affected): string[] {
  const subscriptionIds = idsOf(rows);
  const invoiceIds = openInvoices
    .filter((invoice) => subscriptionIds.has(invoice.subscriptionId))
    .filter((invoice) => includesTopUps || !isTopUp(invoice))
    .map((invoice) => invoice.invoiceId);

  // The rows are asked as well, because an empty list of invoices may be a database error.
  for (const row of rows.filter(isLive)) {
    const { latestInvoiceId } = row.subscription;
    const mayBeOpen = !row.latestInvoice || isPayable(row.latestInvoice);
    if (latestInvoiceId && mayBeOpen) invoiceIds.push(latestInvoiceId);
    const changeInvoiceId = row.unfinishedSubscriptionPendingUpdate?.invoiceId;
    if (changeInvoiceId) invoiceIds.push(changeInvoiceId);
  }
  return [...new Set(invoiceIds)];
}

/** UniBee has been told of the money, and has not started the subscription yet. */
const isStarting = (row: Row): boolean =>
  row.subscription.status === SubscriptionStatus.Processing ||
  (isLive(row) && !givesAccess(row) && isPaid(row.latestInvoice));

/** Gives the id of an invoice, open or not, whose money is on its way. */
async function findInvoiceBeingPaid(charges: PendingCharges, affected: Affected) {
  const { userId, rows, includesTopUps } = affected;
  const starting = rows.find(isStarting);
  if (starting) return starting.subscription.latestInvoiceId ?? "";

  const subscriptionIds = idsOf(rows);
  const pending = (await charges.ofUser(userId)).find(
    ({ subscriptionId, purpose }) =>
      subscriptionIds.has(subscriptionId) && (includesTopUps || purpose !== "other"),
  );
  if (pending) return pending.invoiceId;

  // A charge that 0.2.0 began is noted only on its invoice.
  for (const { latestInvoice } of rows) {
    if (!latestInvoice || isPaid(latestInvoice) || isPayable(latestInvoice)) continue;
    const [charge] = await charges.ofInvoice(latestInvoice.invoiceId);
    if (charge) return charge.invoiceId;
  }
  return undefined;
}

/**
 * Runs `work` unless money is on its way for the affected subscriptions. While it runs, no gateway
 * begins a charge for their open invoices.
 */
export async function unlessPaying<Result>(
  caller: string,
  charges: PendingCharges,
  affected: Affected,
  work: () => Promise<Result>,
): Promise<Result> {
  const beingPaid = await findInvoiceBeingPaid(charges, affected);
  if (beingPaid !== undefined) throw paymentPending(caller, beingPaid);

  const resumes: (() => Promise<void>)[] = [];
  try {
    for (const invoiceId of openInvoiceIdsOf(affected)) {
      const pause = await charges.pause(invoiceId);
      if (pause.pending) throw paymentPending(caller, invoiceId);
      resumes.push(pause.resume);
    }
    return await work();
  } finally {
    // A pause that cannot be lifted ends by itself.
    await Promise.allSettled(resumes.map((resume) => resume()));
  }
}
