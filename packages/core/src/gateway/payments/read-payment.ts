// What UniBee's record of a payment means: what it pays for, and whether it is still owed.
import type { Payment, PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus, SubscriptionStatus } from "../../events/statuses.ts";
import { statusOf, type UniBeeRecord } from "../flow.ts";
import type { Purpose, UserInvoice } from "../records/periods.ts";
import { amountToMove } from "../rules/amounts.ts";
import type { DueStatus } from "../rules/next-step.ts";
import type { Entry } from "../rules/period.ts";

type Billed = Pick<Partial<PaymentDetail>, "payment" | "invoice">;

const PURPOSES = new Map<string | undefined, Purpose>([
  ["SubscriptionCreate", "checkout"],
  ["SubscriptionUpdate", "upgrade"],
]);

/** An invoice that has a subscription and no period is for a one-time add-on. */
function purposeOf({ payment, invoice }: Billed): Purpose {
  if (!invoice?.subscriptionId || !invoice.periodStart) return "other";
  return PURPOSES.get(invoice.invoiceName || payment?.billingReason) ?? "renewal";
}

/**
 * The start of the subscription period that the payment pays for, in epoch seconds. An upgrade can
 * have the same start as the period that it adds to, but is owed beside it, and so has none.
 */
export function periodStartOf(detail: Billed): number | undefined {
  const purpose = purposeOf(detail);
  return purpose === "checkout" || purpose === "renewal" ? detail.invoice?.periodStart : undefined;
}

export function isSamePeriod(a: PaymentDetail, b: PaymentDetail): boolean {
  if (a.payment.invoiceId === b.payment.invoiceId) return true;
  const start = periodStartOf(a);
  const isSameSubscription = a.invoice?.subscriptionId === b.invoice?.subscriptionId;
  return start !== undefined && start === periodStartOf(b) && isSameSubscription;
}

/** UniBee has closed the invoice and made a later one, which may bill the same period. */
export function mayBeRebilled(detail: PaymentDetail): boolean {
  const { invoice } = detail;
  if (!invoice || periodStartOf(detail) === undefined) return false;
  const isLatest = invoice.subscription?.latestInvoiceId === invoice.invoiceId;
  return invoice.status !== InvoiceStatus.Processing && !isLatest;
}

/** UniBee sets no flag on a one-time payment, where a return address shows that someone waits. */
export function isCustomerPresent({ metadata, returnUrl }: Payment): boolean {
  const flag = metadata?.manualPayment;
  return flag === undefined ? Boolean(returnUrl) : String(flag) === "true";
}

/**
 * UniBee bills a renewal that was open when the customer cancelled, and paying it takes the
 * cancellation back. A customer who opens its link, or an operator who renews, means to do that.
 */
export function undoesCancellation(detail: PaymentDetail): boolean {
  const { payment, invoice } = detail;
  if (!invoice?.subscription?.cancelAtPeriodEnd || purposeOf(detail) !== "renewal") return false;
  return !isCustomerPresent(payment) && invoice.invoiceName !== "SubscriptionRenew";
}

export const isUpgrade = (detail: Billed): boolean => purposeOf(detail) === "upgrade";

/** An upgrade that was priced for a period which the subscription has left since. */
export function isUpgradeOfEarlierPeriod(detail: Billed): boolean {
  const { periodStart = 0, subscription } = detail.invoice ?? {};
  return isUpgrade(detail) && periodStart < (subscription?.currentPeriodStart ?? 0);
}

/**
 * Paying an upgrade sets the subscription's period to that of its invoice. If the renewal has been
 * paid meanwhile, UniBee then bills the new period a second time, or lets the subscription expire.
 */
export function wouldUndoRenewal(detail: Billed): boolean {
  const { periodEnd = 0, subscription } = detail.invoice ?? {};
  return isUpgradeOfEarlierPeriod(detail) && periodEnd < (subscription?.currentPeriodEnd ?? 0);
}

/** Until a payment is paid, UniBee fills `gatewayPaymentId` with its own id or nothing. */
export function bookedTransaction(payment: Payment): string | undefined {
  const { status, gatewayPaymentId, paymentId } = payment;
  if (status !== PaymentStatus.Paid || gatewayPaymentId === paymentId) return undefined;
  return gatewayPaymentId || undefined;
}

export const entryOf = (payment: Payment): Entry => ({
  paymentId: payment.paymentId,
  invoiceId: payment.invoiceId || payment.paymentId,
  gatewayId: payment.gatewayId,
  amount: payment.totalAmount,
  part: payment.splitSequence ?? 0,
});

export const totalOf = ({ payment, invoice }: PaymentDetail): number =>
  invoice?.totalAmount ?? (payment.splitSequence ? Number.POSITIVE_INFINITY : payment.totalAmount);

/** How an invoice is listed under its user, if it belongs to a subscription. */
export function userInvoiceOf(detail: Billed): UserInvoice | undefined {
  const { invoice } = detail;
  if (!invoice?.subscriptionId || !invoice.invoiceId) return undefined;
  return {
    invoiceId: invoice.invoiceId,
    subscriptionId: invoice.subscriptionId,
    productId: invoice.subscription?.productId,
    purpose: purposeOf(detail),
    periodStart: periodStartOf(detail),
  };
}

/** A later invoice asks for this period's money, and the subscription is waiting for it. */
function isPeriodStillOwed(detail: PaymentDetail): boolean {
  const { status, currentPeriodEnd = 0, latestInvoiceId } = detail.invoice?.subscription ?? {};
  const isRunning =
    status === SubscriptionStatus.Active || status === SubscriptionStatus.Incomplete;
  const isNextPeriod = currentPeriodEnd <= (periodStartOf(detail) ?? 0);
  return Boolean(latestInvoiceId) && mayBeRebilled(detail) && isRunning && isNextPeriod;
}

function dueStatusOf(detail: PaymentDetail): DueStatus {
  const { payment, invoice } = detail;
  const status = statusOf(payment.status);
  const invoiceIs = (wanted: number): boolean => invoice?.status === wanted;
  const isAtGateway = (gatewayId: number | undefined): boolean =>
    !gatewayId || gatewayId === payment.gatewayId;

  // UniBee counts a reversed invoice as paid.
  if (status === "succeeded" || invoiceIs(InvoiceStatus.Paid) || invoiceIs(InvoiceStatus.Reversed))
    return "closed";
  if (undoesCancellation(detail) || isUpgradeOfEarlierPeriod(detail)) return "cancelled";
  if (status !== "failed" && isPeriodStillOwed(detail)) {
    const hasExpired = invoiceIs(InvoiceStatus.Failed);
    return hasExpired && isAtGateway(invoice?.subscription?.gatewayId) ? "replaced" : "rebilled";
  }
  if (invoiceIs(InvoiceStatus.Cancelled)) return "cancelled";
  if (status === "pending") return invoiceIs(InvoiceStatus.Failed) ? "failed" : "due";
  const isReplaced = status === "cancelled" && invoiceIs(InvoiceStatus.Processing);
  return isReplaced && isAtGateway(invoice?.gatewayId) ? "replaced" : "failed";
}

export function paymentRecordOf(detail: PaymentDetail): UniBeeRecord<PaymentDetail> {
  const { payment } = detail;
  const { paymentId, invoiceId, gatewayId } = payment;
  return {
    id: paymentId,
    ids: { paymentId, invoiceId },
    gatewayId,
    status: statusOf(payment.status),
    dueStatus: dueStatusOf(detail),
    money: amountToMove(payment.totalAmount, payment),
    userId: payment.userId,
    createdAt: (payment.createTime ?? 0) * 1000,
    readAt: Date.now(),
    detail,
  };
}
