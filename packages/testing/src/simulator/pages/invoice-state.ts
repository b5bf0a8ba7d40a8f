// An invoice's state in a customer's words. UniBee's own status says nothing of refunds or declines.
import { InvoiceStatus, PaymentStatus, RefundStatus } from "@unibee-kit/core";
import type { BookedInvoice, Merchant } from "../merchant.ts";
import { refundsOf } from "../refunds.ts";

const INVOICE_STATES: Record<number, string> = {
  [InvoiceStatus.Processing]: "open",
  [InvoiceStatus.Paid]: "paid",
  [InvoiceStatus.Failed]: "expired",
  [InvoiceStatus.Cancelled]: "cancelled",
  [InvoiceStatus.Reversed]: "reversed",
};

const CREDIT_NOTE_STATES: Record<number, string> = {
  [InvoiceStatus.Processing]: "on its way",
  [InvoiceStatus.Paid]: "paid out",
  [InvoiceStatus.Failed]: "not paid out",
  [InvoiceStatus.Cancelled]: "cancelled",
};

export const isDeclined = ({ invoice, parts }: BookedInvoice): boolean =>
  invoice.status === InvoiceStatus.Processing &&
  parts.some(({ payment }) => payment.status === PaymentStatus.Failed);

export function stateOf(merchant: Merchant, { invoice, orders }: BookedInvoice): string {
  const states = invoice.refundId ? CREDIT_NOTE_STATES : INVOICE_STATES;
  const refunds = orders.flatMap(({ payment }) => refundsOf(merchant, payment.paymentId));
  if (refunds.some(({ status }) => status === RefundStatus.Pending)) return "being refunded";

  const refunded = orders.reduce((sum, { payment }) => sum + (payment.refundAmount ?? 0), 0);
  if (refunded > 0) return refunded < invoice.totalAmount ? "partly refunded" : "refunded";
  return states[invoice.status] ?? "a draft";
}
