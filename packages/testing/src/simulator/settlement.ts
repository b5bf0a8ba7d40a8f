// How payments and refunds end. UniBee's External Gateway handlers are not public, so these
// transitions are inferred from the handlers that its other gateways share.
import type { Refund } from "@unibee-kit/core";
import { seconds } from "../deliveries/ids.ts";
import {
  invoiceDetail,
  paymentDetail,
  refundDetail,
  subscriptionDetail,
} from "../deliveries/payloads.ts";
import { MONTH_SECONDS } from "../deliveries/records.ts";
import type { BookedOrder, Books } from "./books.ts";
import { check, found } from "./refusal.ts";

/** Succeeds even after a failure or a cancellation, and is a no-op the second time. */
export function markPaid(
  books: Books,
  order: BookedOrder,
  transactionId: string,
  paidTime?: number,
): void {
  const { payment, invoice, subscription } = order;
  if (payment.status === 20) return;
  const now = seconds(books.clock.now());
  const paid = { paidTime: paidTime ?? now, gatewayPaymentId: transactionId };
  Object.assign(payment, paid, { status: 20, paymentAmount: payment.totalAmount });

  const { orders } = found(books.invoices, invoice.invoiceId, "invoice");
  const settled = orders.every((part) => part.payment.status === 20);
  if (settled) Object.assign(invoice, paid, { status: 3 });
  if (settled && subscription) {
    Object.assign(subscription, {
      status: 2,
      currentPeriodStart: now,
      currentPeriodEnd: now + MONTH_SECONDS,
    });
  }

  books.emit("payment.success", paymentDetail(order));
  if (settled) books.emit("invoice.paid", invoiceDetail(order));
  if (!settled || !subscription) return;
  const first = invoice.invoiceName === "SubscriptionCreate";
  books.emit(
    first ? "subscription.activated" : "subscription.auto_renew.success",
    subscriptionDetail(order),
  );
}

export function markFailed(books: Books, order: BookedOrder, failureReason: string): void {
  const { payment, invoice, subscription } = order;
  check(payment.status !== 20, "payment already success");
  if (payment.status !== 10) return;
  Object.assign(payment, { status: 30, failureReason });
  invoice.status = 4;
  books.emit("payment.failure", paymentDetail(order));
  books.emit("invoice.failed", invoiceDetail(order));
  if (!subscription) return;

  const first = invoice.invoiceName === "SubscriptionCreate";
  if (first) subscription.status = 9;
  books.emit(
    first ? "subscription.failed" : "subscription.auto_renew.failure",
    subscriptionDetail(order),
  );
}

export function cancelPayment(books: Books, order: BookedOrder): void {
  check(order.payment.status === 10, "payment not pending");
  Object.assign(order.payment, { status: 40, cancelTime: seconds(books.clock.now()) });
  order.invoice.status = 5;
  books.emit("payment.cancelled", paymentDetail(order));
  books.emit("invoice.cancelled", invoiceDetail(order));
}

export function setLink(order: BookedOrder, paymentLink: unknown): void {
  check(
    typeof paymentLink === "string" &&
      /^https?:\/\//.test(paymentLink) &&
      URL.canParse(paymentLink),
    "invalid paymentLink",
  );
  check(order.payment.status !== 20, "payment already success");
  order.paymentLink = paymentLink;
}

export function markRefunded(books: Books, refund: Refund, externalRefundId: string): void {
  if (refund.status === 20) return;
  const order = found(books.orders, refund.paymentId, "payment");
  Object.assign(refund, {
    status: 20,
    gatewayRefundId: externalRefundId,
    refundTime: seconds(books.clock.now()),
  });
  order.payment.refundAmount = (order.payment.refundAmount ?? 0) + refund.refundAmount;
  found(books.invoices, refund.invoiceId, "invoice").invoice.status = 3;
  books.emit("refund.success", refundDetail(order, refund));
}

export function markRefundFailed(books: Books, refund: Refund, reason: string): void {
  check(refund.status !== 20, "refund already success");
  if (refund.status !== 10) return;
  Object.assign(refund, { status: 30, refundCommentExplain: reason });
  found(books.invoices, refund.invoiceId, "invoice").invoice.status = 4;
  books.emit(
    "refund.failure",
    refundDetail(found(books.orders, refund.paymentId, "payment"), refund),
  );
}
