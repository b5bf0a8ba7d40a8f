// Reads a period's payments from UniBee. The store can lack some: it may have been lost, and an
// earlier release or other code may have charged them.
import type { Client } from "../../client/create-client.ts";
import { BULK } from "../../client/types.ts";
import { UniBeeApiError } from "../../errors.ts";
import type { InvoiceDetail, PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus } from "../../events/statuses.ts";
import { DAY_MS, MINUTE_MS } from "../../runtime/timing.ts";
import type { ListedPayment } from "../rules/period.ts";
import { entryOf, isSamePeriod, periodStartOf } from "./read-payment.ts";

/** UniBee opens a yearly renewal's invoice this long before its period, and all others later. */
const EARLIEST_OPENING_MS = 15 * DAY_MS;

/**
 * A monthly renewal's first invoice opens three days before its period, and any replacement opens
 * later. For a yearly one this shows nothing, because its replacements open that early too.
 */
function isFirstInvoice({
  finishTime = 0,
  periodStart = 0,
  periodEnd = 0,
}: InvoiceDetail): boolean {
  const isMonthly = 1000 * (periodEnd - periodStart) <= 32 * DAY_MS;
  const leadMs = 1000 * (periodStart - finishTime);
  return isMonthly && finishTime > 0 && leadMs > 3 * DAY_MS - 10 * MINUTE_MS;
}

/** No payment of the period was made before this time, in epoch milliseconds. */
export function earliestPaymentAt(detail: PaymentDetail): number {
  const { invoice } = detail;
  const invoicedAt = 1000 * (invoice?.createTime ?? 0);
  const periodStart = periodStartOf(detail);
  if (!invoice || periodStart === undefined || isFirstInvoice(invoice)) return invoicedAt;
  const subscribedAt = 1000 * (invoice.subscription?.createTime ?? 0);
  return Math.min(invoicedAt, Math.max(subscribedAt, 1000 * periodStart - EARLIEST_OPENING_MS));
}

/** Every payment of the same period, oldest first. */
export async function listPeriod(client: Client, detail: PaymentDetail): Promise<PaymentDetail[]> {
  const { userId, paymentId } = detail.payment;
  const earliest = earliestPaymentAt(detail);
  const rows: PaymentDetail[] = [];
  for await (const row of client.payments.list({ userId }, BULK)) {
    if (isSamePeriod(detail, row)) rows.unshift(row);
    else if (1000 * (row.payment.createTime ?? 0) < earliest) break;
  }
  if (rows.some(({ payment }) => payment.paymentId === paymentId)) return rows;
  const message = `UniBee does not list payment ${paymentId} among its user's, so the list cannot be trusted. Try again.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: true });
}

export function listedPayment({ payment, invoice }: PaymentDetail): ListedPayment {
  const { paymentId, status, gatewayPaymentId, totalAmount, refundAmount = 0 } = payment;
  return {
    ...entryOf(payment),
    paidAs: status === PaymentStatus.Paid ? gatewayPaymentId || paymentId : undefined,
    isRefunded: (refundAmount > 0 && refundAmount >= totalAmount) || undefined,
    currency: payment.currency,
    refunded: refundAmount,
    isInvoicePaid: invoice?.status === InvoiceStatus.Paid,
  };
}
