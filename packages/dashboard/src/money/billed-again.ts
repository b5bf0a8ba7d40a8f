// A period was paid on one invoice, and UniBee has billed it again on another that the kit could
// not book the money on. Only the newer payment renews the subscription. UniBee keeps replacing
// that payment, and an operator may refund the earlier one, so both are read anew each time.
import { InvoiceStatus, type PaymentDetail, type Problem, RefundStatus } from "@unibee-kit/core";
import type { UniBeeRecord } from "@unibee-kit/core/internal";
import type { Kit } from "../kit.ts";
import { briefly } from "../reading.ts";
import { readPayment, targetOf, toolsFor } from "./target.ts";

type LivePayment = UniBeeRecord<PaymentDetail>;

/** `held`: the earlier money is still with the merchant, and pays for nothing. */
export type Stage = "held" | "refunding" | "refunded" | "renewed";

export interface BilledAgain {
  stage: Stage;
  /** Absent if a refund has freed the period, and the problem does not name that payment. */
  earlier: LivePayment | undefined;
  newer: LivePayment;
}

async function knownPayment(kit: Kit, id: string): Promise<LivePayment> {
  const live = await readPayment(kit, id);
  if (!live) throw new Error(`It does not know payment ${id}.`);
  return live;
}

/** UniBee replaces an unpaid payment every 12 hours, and its invoice after three days. */
async function newestPayment(kit: Kit, id: string): Promise<LivePayment> {
  const named = await knownPayment(kit, id);
  const { invoice } = named.detail;
  if (named.status === "pending" || named.status === "succeeded" || !invoice) return named;

  let newestId = invoice.paymentId;
  const invoiceId = invoice.subscription?.latestInvoiceId;
  if (invoiceId && invoiceId !== invoice.invoiceId) {
    const { invoice: latest } = await kit.client.invoices.get({ invoiceId }, briefly(kit));
    if (latest.periodStart === invoice.periodStart) newestId = latest.paymentId || newestId;
  }
  return newestId && newestId !== id ? knownPayment(kit, newestId) : named;
}

/** The problem is the earlier payment's, unless that was made at a gateway of another app. */
async function earlierPayment(
  kit: Kit,
  problem: Problem,
  newer: LivePayment,
): Promise<LivePayment | undefined> {
  const target = targetOf(problem);
  if (target.id !== problem.newerPaymentId) return knownPayment(kit, target.id);
  const { waitingFor } = await toolsFor(kit, target).assess(newer.id, newer);
  return waitingFor ? knownPayment(kit, waitingFor) : undefined;
}

/** How much of a payment has not been refunded. */
export const amountHeld = ({ detail: { payment } }: LivePayment): number =>
  payment.totalAmount - (payment.refundAmount ?? 0);

/** Whether the subscription has ended for lack of the newer payment. */
export const hasLapsed = ({ detail: { invoice } }: LivePayment): boolean =>
  invoice?.status === InvoiceStatus.Cancelled || invoice?.status === InvoiceStatus.Failed;

async function stageOf(
  kit: Kit,
  earlier: LivePayment | undefined,
  newer: LivePayment,
): Promise<Stage> {
  if (newer.detail.invoice?.status === InvoiceStatus.Paid) return "renewed";
  if (!earlier || amountHeld(earlier) <= 0) return "refunded";
  const pending = { paymentId: earlier.id, userId: earlier.userId, status: RefundStatus.Pending };
  const { total } = await kit.client.refunds.list(pending, briefly(kit));
  return total > 0 ? "refunding" : "held";
}

/** Gives nothing for any other kind of problem, and rejects if UniBee cannot be read. */
export async function readBilledAgain(
  kit: Kit,
  problem: Problem,
): Promise<BilledAgain | undefined> {
  if (!problem.newerPaymentId) return undefined;
  const newer = await newestPayment(kit, problem.newerPaymentId);
  const earlier = await earlierPayment(kit, problem, newer);
  return { stage: await stageOf(kit, earlier, newer), earlier, newer };
}
