import type { Refund } from "@unibee-kit/core";
import { seconds } from "../deliveries/ids.ts";
import { plainInvoice, refundDetail } from "../deliveries/payloads.ts";
import { newInvoice, newRefund } from "../deliveries/records.ts";
import { exchanged } from "./exchange.ts";
import { linksOf } from "./invoices.ts";
import { type BookedOrder, BUILT_IN_GATEWAY, type Merchant } from "./merchant.ts";
import { check, found, isPositive } from "./refusal.ts";

export function refundsOf(merchant: Merchant, paymentId: unknown): Refund[] {
  return [...merchant.refunds.values()].filter((refund) => refund.paymentId === paymentId);
}

function announceRefund(merchant: Merchant, type: string, refund: Refund): void {
  const order = found(merchant.orders, refund.paymentId, "payment");
  merchant.emit(type, () => refundDetail(order, refund));
}

/** A refund's credit note is an invoice, and sends an invoice's events. */
function moveCreditNote(merchant: Merchant, refund: Refund, status: number, type: string): void {
  const { invoice } = found(merchant.invoices, refund.invoiceId, "invoice");
  invoice.status = status;
  merchant.emit(type, () => invoice);
}

/** Books a pending refund, without announcing it. */
export function openRefund(
  merchant: Merchant,
  order: BookedOrder,
  fields: Partial<Refund>,
): Refund {
  const { payment, user } = order;
  check(payment.status === 20, "payment not success");
  const taken = refundsOf(merchant, payment.paymentId)
    .filter(({ status }) => status === 10 || status === 20)
    .reduce((sum, refund) => sum + refund.refundAmount, 0);
  const refundAmount = fields.refundAmount ?? payment.totalAmount - taken;
  check(isPositive(refundAmount), "refund amount should be a positive integer");
  check(
    taken + refundAmount <= payment.totalAmount,
    "refund amount exceeds what is left of the payment",
  );

  const now = merchant.clock.now();
  const { to_currency: currency, exchange_rate: rate = 1 } = payment.gatewayCurrencyExchange ?? {};
  const gatewayCurrencyExchange = currency
    ? exchanged(refundAmount, payment.currency, { currency, rate })
    : null;
  const refund = newRefund(now, payment, { ...fields, refundAmount, gatewayCurrencyExchange });
  const { invoiceId, refundId, userId, paymentId, subscriptionId, gatewayId } = refund;
  const invoice = newInvoice(now, {
    ...linksOf(merchant, invoiceId),
    invoiceName: "Credit Note",
    productName: order.invoice.productName,
    invoiceId,
    refundId,
    refund,
    paymentId,
    subscriptionId,
    gatewayId,
    userId,
    userAccount: user,
    totalAmount: -refundAmount,
    currency: payment.currency,
    originalPaymentInvoice: plainInvoice(order),
  });
  const records = { gateway: order.gateway, user };
  merchant.invoices.set(invoiceId, { invoice, records, paymentFields: [], parts: [], orders: [] });
  merchant.refunds.set(refundId, refund);
  return refund;
}

export function requestRefund(
  merchant: Merchant,
  paymentId: unknown,
  fields: Partial<Refund>,
): Refund {
  const refund = openRefund(merchant, found(merchant.orders, paymentId, "payment"), fields);
  announceRefund(merchant, "refund.created", refund);
  moveCreditNote(merchant, refund, 2, "invoice.created");
  moveCreditNote(merchant, refund, 2, "invoice.process");
  // No app reports for the built-in gateway, so its provider pays the refund at once.
  if (refund.gatewayId === BUILT_IN_GATEWAY)
    markRefunded(merchant, refund, `card-${refund.refundId}`);
  return refund;
}

export function markRefunded(merchant: Merchant, refund: Refund, externalRefundId: string): void {
  if (refund.status === 20) return;
  const { payment } = found(merchant.orders, refund.paymentId, "payment");
  Object.assign(refund, {
    status: 20,
    gatewayRefundId: externalRefundId,
    refundTime: seconds(merchant.clock.now()),
  });
  payment.refundAmount = (payment.refundAmount ?? 0) + refund.refundAmount;
  announceRefund(merchant, "refund.success", refund);
  moveCreditNote(merchant, refund, 3, "invoice.paid");
}

export function markRefundFailed(merchant: Merchant, refund: Refund, reason: string): void {
  check(refund.status !== 20, "refund already success");
  if (refund.status !== 10) return;
  Object.assign(refund, { status: 30, refundCommentExplain: reason });
  announceRefund(merchant, "refund.failure", refund);
  moveCreditNote(merchant, refund, 4, "invoice.failed");
}
