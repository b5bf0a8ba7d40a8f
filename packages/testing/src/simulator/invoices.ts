// How invoices and their payments begin and end. UniBee's External Gateway handlers are not
// public, so what a report does is inferred from the handlers that its other gateways share.
import type { InvoiceDetail, Payment } from "@unibee-kit/core";
import { seconds } from "../deliveries/ids.ts";
import { invoiceDetail, type Order, paymentDetail } from "../deliveries/payloads.ts";
import { newInvoice, newPayment } from "../deliveries/records.ts";
import { exchanged } from "./exchange.ts";
import type { BookedInvoice, BookedOrder, Merchant } from "./merchant.ts";
import { check, found, isPositive } from "./refusal.ts";
import type { Billed, BillingScenario } from "./types.ts";

export interface Bill
  extends Pick<BillingScenario, "split" | "exchange">,
    Pick<Order, "user" | "plan" | "subscription">,
    Pick<BookedInvoice, "onPaid" | "onFailed"> {
  gatewayId: number;
  amount: number;
  currency: string;
  invoice: Partial<InvoiceDetail>;
  payment?: Partial<Payment>;
}

const invoiceOf = (merchant: Merchant, { invoice }: Order): BookedInvoice =>
  found(merchant.invoices, invoice.invoiceId, "invoice");

export const invoiceView = ({ invoice, parts }: BookedInvoice): InvoiceDetail =>
  parts[0] ? invoiceDetail(parts[0]) : invoice;

function announceInvoice(merchant: Merchant, type: string, booked: BookedInvoice) {
  merchant.emit(type, () => invoiceView(booked));
}

function addPayment(merchant: Merchant, booked: BookedInvoice, part: number, order: BookedOrder) {
  booked.parts[part] = order;
  booked.orders.push(order);
  if (part === 0) booked.invoice.paymentId = order.payment.paymentId;
  merchant.orders.set(order.payment.paymentId, order);
  merchant.emit("payment.created", () => paymentDetail(order));
}

/** An invoice over nothing gets no payment. */
export function issueInvoice(merchant: Merchant, bill: Bill): BookedInvoice {
  const { user, gatewayId, currency, plan, subscription, exchange, onPaid, onFailed } = bill;
  const { split = bill.amount === 0 ? [] : [bill.amount] } = bill;
  check(split.every(isPositive), "amount should be a positive integer");
  const gateway = found(merchant.gateways, gatewayId, "gateway");
  const now = merchant.clock.now();
  const invoice = newInvoice(now, {
    gatewayId,
    currency,
    subscriptionId: subscription?.subscriptionId ?? "",
    userId: user.id,
    userAccount: user,
    totalAmount: split.reduce((sum, part) => sum + part, 0),
    productName: plan?.planName ?? "One-time payment",
    bizType: subscription ? 3 : 1,
    ...bill.invoice,
  });
  const link = `${merchant.url}/invoice/${invoice.invoiceId}`;
  Object.assign(invoice, { link, sendPdf: `${link}?view` });
  const booked: BookedInvoice = { invoice, parts: [], orders: [], onPaid, onFailed };
  merchant.invoices.set(invoice.invoiceId, booked);

  for (const [part, totalAmount] of split.entries()) {
    const payment = newPayment(now, invoice, {
      totalAmount,
      link,
      gatewayCurrencyExchange: exchange ? exchanged(totalAmount, currency, exchange) : null,
      splitSequence: split.length > 1 ? part + 1 : 0,
      ...bill.payment,
    });
    addPayment(merchant, booked, part, { gateway, user, plan, subscription, invoice, payment });
  }
  announceInvoice(merchant, "invoice.created", booked);
  announceInvoice(merchant, "invoice.process", booked);
  return booked;
}

export function billed({ invoice, parts }: BookedInvoice): Billed {
  const paymentIds = parts.map(({ payment }) => payment.paymentId);
  const { invoiceId, subscriptionId = "", userId, link = "" } = invoice;
  return { paymentId: paymentIds[0] ?? "", paymentIds, invoiceId, subscriptionId, userId, link };
}

function cancelPayment(merchant: Merchant, order: BookedOrder): void {
  if (order.payment.status !== 10) return;
  Object.assign(order.payment, { status: 40, cancelTime: seconds(merchant.clock.now()) });
  merchant.emit("payment.cancelled", () => paymentDetail(order));
}

/** What the invoice link and the 12-hour retry do. That they reopen a failed invoice is inferred. */
export function retryInvoice(merchant: Merchant, booked: BookedInvoice): void {
  const { invoice } = booked;
  if (invoice.status !== 2 && invoice.status !== 4) return;
  invoice.status = 2;
  for (const [part, order] of booked.parts.entries()) {
    const { payment: old, paymentLink: _, ...records } = order;
    const isPaid = booked.orders.some(
      ({ payment }) => payment.splitSequence === old.splitSequence && payment.status === 20,
    );
    if (isPaid || (old.status === 10 && merchant.reusePayments)) continue;
    cancelPayment(merchant, order);
    const { totalAmount, link, gatewayCurrencyExchange, splitSequence, returnUrl } = old;
    const kept = { totalAmount, link, gatewayCurrencyExchange, splitSequence, returnUrl };
    // A second later at least, even while the clock stands still.
    const at = Math.max(merchant.clock.now(), ((invoice.createTime ?? 0) + 1) * 1000);
    addPayment(merchant, booked, part, { ...records, payment: newPayment(at, invoice, kept) });
  }
}

export function cancelInvoice(merchant: Merchant, invoiceId: string | undefined): void {
  const booked = merchant.invoices.get(invoiceId ?? "");
  if (!booked || booked.invoice.status === 3 || booked.invoice.status === 5) return;
  booked.invoice.status = 5;
  for (const order of booked.parts) cancelPayment(merchant, order);
  announceInvoice(merchant, "invoice.cancelled", booked);
}

export function settleInvoice(merchant: Merchant, booked: BookedInvoice): void {
  booked.invoice.status = 3;
  announceInvoice(merchant, "invoice.paid", booked);
  booked.onPaid?.();
}

/** Succeeds even after a failure or a cancellation, and is a no-op the second time. */
export function markPaid(
  merchant: Merchant,
  order: BookedOrder,
  transactionId: string,
  paidTime?: number,
): void {
  const { payment, invoice } = order;
  if (payment.status === 20) return;
  const paid = {
    paidTime: paidTime ?? seconds(merchant.clock.now()),
    gatewayPaymentId: transactionId,
  };
  Object.assign(payment, paid, { status: 20, paymentAmount: payment.totalAmount });
  order.markedAt = seconds(merchant.clock.now());
  merchant.emit("payment.success", () => paymentDetail(order));

  const booked = invoiceOf(merchant, order);
  const paidParts = booked.orders.filter((other) => other.payment.status === 20);
  const covered = new Set(paidParts.map((other) => other.payment.splitSequence));
  if (invoice.status === 3 || covered.size < booked.parts.length) return;
  Object.assign(invoice, paid, { paymentId: payment.paymentId });
  settleInvoice(merchant, booked);
}

/** As an operator does in the portal for a bank transfer. */
export function markInvoicePaid(merchant: Merchant, booked: BookedInvoice, transfer: string): void {
  check(booked.invoice.status === 2, "invoice not in processing status");
  for (const order of booked.parts) markPaid(merchant, order, transfer);
}

export function markFailed(merchant: Merchant, order: BookedOrder, failureReason: string): void {
  const { payment, invoice } = order;
  check(payment.status !== 20, "payment already success");
  if (payment.status !== 10) return;
  Object.assign(payment, { status: 30, failureReason });
  merchant.emit("payment.failure", () => paymentDetail(order));
  if (invoice.status !== 2) return;
  const booked = invoiceOf(merchant, order);
  invoice.status = 4;
  announceInvoice(merchant, "invoice.failed", booked);
  booked.onFailed?.();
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
