// Reads a period's payments from UniBee. The store can lack some: it may have been lost, and an
// earlier release or other code may have charged them.
import type { Client } from "../../client/create-client.ts";
import { BULK } from "../../client/types.ts";
import { UniBeeApiError } from "../../errors.ts";
import type { PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus } from "../../events/statuses.ts";
import { DAY_MS } from "../../runtime/timing.ts";
import type { ListedPayment } from "../rules/period.ts";
import { entryOf, isSamePeriod, periodStartOf } from "./read-payment.ts";

/** UniBee opens a yearly renewal's invoice this long before its period, and all others later. */
const EARLIEST_OPENING_MS = 15 * DAY_MS;

/** No payment of the period was made before this time, in epoch milliseconds. */
export function earliestPaymentAt(detail: PaymentDetail): number {
  const invoicedAt = 1000 * (detail.invoice?.createTime ?? 0);
  const periodStart = periodStartOf(detail);
  if (periodStart === undefined) return invoicedAt;
  const subscribedAt = 1000 * (detail.invoice?.subscription?.createTime ?? 0);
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
