// How invoices and their payments begin and end. UniBee's External Gateway handlers are not
// public, so what a report does is inferred from the handlers that its other gateways share.
import type { InvoiceDetail, Payment } from "@unibee-kit/core";
import { newInvoiceId, seconds } from "../deliveries/ids.ts";
import { asShown, invoiceDetail, type Order, paymentDetail } from "../deliveries/payloads.ts";
import { newInvoice, newPayment } from "../deliveries/records.ts";
import { DAY, MINUTE } from "./calendar.ts";
import { exchanged } from "./exchange.ts";
import type { BookedInvoice, BookedOrder, Merchant } from "./merchant.ts";
import { check, found, isPositive } from "./refusal.ts";
import type { Billed, BillingScenario } from "./types.ts";

export const DAYS_UNTIL_DUE = 3;
const EXPIRES_AFTER_DUE = 20 * MINUTE;

/** A manual payment has a customer waiting at a page. A one-time payment says neither. */
export type PaymentKind = "manual" | "automatic" | "unmarked";

export interface Bill
  extends Pick<Order, "user" | "plan" | "subscription">,
    Pick<BookedInvoice, "onPaid" | "onDeclined" | "onClosed"> {
  gatewayId: number;
  amount: number;
  currency: string;
  split?: BillingScenario["split"] | undefined;
  exchange?: BillingScenario["exchange"] | undefined;
  invoice: Partial<InvoiceDetail>;
  /** Fields for each of its payments. */
  payment?: Partial<Payment> | undefined;
  /** The payment that it opens with. Default: `unmarked`. */
  firstPayment?: PaymentKind | "none";
  /** In seconds. Its expiry counts from here. Default: now. */
  openedAt?: number | undefined;
  daysUntilDue?: number;
}

const invoiceOf = (merchant: Merchant, { invoice }: Order): BookedInvoice =>
  found(merchant.invoices, invoice.invoiceId, "invoice");

export function invoiceView({ invoice, parts, records }: BookedInvoice): InvoiceDetail {
  if (parts[0]) return invoiceDetail(parts[0]);
  const { gateway, user, subscription } = records;
  return {
    ...invoice,
    gateway,
    userSnapshot: user,
    subscription: subscription ? asShown(subscription) : null,
  };
}

function announceInvoice(merchant: Merchant, type: string, booked: BookedInvoice) {
  merchant.emit(type, () => invoiceView(booked));
}

/** Gives each unpaid part of the invoice a new payment, and cancels the one that it had. */
function addPayments(merchant: Merchant, booked: BookedInvoice, kind: PaymentKind): void {
  const { invoice } = booked;
  const now = merchant.clock.now();
  booked.triedAt = seconds(now);
  for (const [part, fields] of booked.paymentFields.entries()) {
    const old = booked.parts[part];
    const isPaid = booked.orders.some(
      ({ payment }) => payment.splitSequence === fields.splitSequence && payment.status === 20,
    );
    if (isPaid || (old?.payment.status === 10 && merchant.reusePayments)) continue;
    if (old) cancelPayment(merchant, old);

    // A replacement is a second younger at least, even while the clock stands still.
    const at = old ? Math.max(now, ((invoice.createTime ?? 0) + 1) * 1000) : now;
    const marks = kind === "unmarked" ? {} : { manualPayment: kind === "manual" };
    const metadata = { ...fields.metadata, ...marks };
    const payment = newPayment(at, invoice, { ...fields, metadata });
    const order = { ...booked.records, invoice, payment };
    booked.parts[part] = order;
    booked.orders.push(order);
    if (part === 0) invoice.paymentId = payment.paymentId;
    merchant.orders.set(payment.paymentId, order);
    merchant.emit("payment.created", () => paymentDetail(order));
  }
}

/** Where an invoice's page is, and its printable form. */
export function linksOf(merchant: Merchant, invoiceId: string): { link: string; sendPdf: string } {
  const link = `${merchant.url}/invoice/${invoiceId}`;
  return { link, sendPdf: `${link}?view` };
}

/** An invoice over nothing gets no payment. */
export function issueInvoice(merchant: Merchant, bill: Bill): BookedInvoice {
  const { user, gatewayId, currency, plan, subscription, exchange } = bill;
  const { split = bill.amount === 0 ? [] : [bill.amount], firstPayment = "unmarked" } = bill;
  check(split.every(isPositive), "amount should be a positive integer");
  const gateway = found(merchant.gateways, gatewayId, "gateway");
  const now = merchant.clock.now();
  const { openedAt = seconds(now), daysUntilDue = DAYS_UNTIL_DUE } = bill;
  const invoiceId = newInvoiceId();
  const links = linksOf(merchant, invoiceId);
  const invoice = newInvoice(now, {
    ...links,
    invoiceId,
    gatewayId,
    currency,
    subscriptionId: subscription?.subscriptionId ?? "",
    userId: user.id,
    userAccount: user,
    totalAmount: split.reduce((sum, part) => sum + part, 0),
    productName: plan?.planName ?? "One-time payment",
    bizType: subscription ? 3 : 1,
    finishTime: openedAt,
    dayUtilDue: daysUntilDue,
    ...bill.invoice,
  });
  const booked: BookedInvoice = {
    invoice,
    records: { gateway, user, plan, subscription },
    paymentFields: split.map((totalAmount, part) => ({
      totalAmount,
      link: links.link,
      gatewayCurrencyExchange: exchange ? exchanged(totalAmount, currency, exchange) : null,
      splitSequence: split.length > 1 ? part + 1 : 0,
      ...bill.payment,
    })),
    parts: [],
    orders: [],
    onPaid: bill.onPaid,
    onDeclined: bill.onDeclined,
    onClosed: bill.onClosed,
  };
  merchant.invoices.set(invoiceId, booked);

  if (firstPayment !== "none") addPayments(merchant, booked, firstPayment);
  announceInvoice(merchant, "invoice.created", booked);
  announceInvoice(merchant, "invoice.process", booked);
  const expiresAt = openedAt + daysUntilDue * DAY + EXPIRES_AFTER_DUE;
  merchant.clock.after(expiresAt * 1000 - now, () => closeInvoice(merchant, booked, "failed"));
  return booked;
}

export function billed({ invoice, parts }: BookedInvoice): Billed {
  const paymentIds = parts.map(({ payment }) => payment.paymentId);
  const { invoiceId, subscriptionId = "", userId, link = "" } = invoice;
  return { paymentId: paymentIds[0] ?? "", paymentIds, invoiceId, subscriptionId, userId, link };
}

function cancelPayment(merchant: Merchant, order: BookedOrder): void {
  if (order.payment.status !== 10) return;
  order.payment.status = 40;
  order.payment.cancelTime = seconds(merchant.clock.now());
  merchant.emit("payment.cancelled", () => paymentDetail(order));
}

/** What an open invoice's link does, and UniBee's automatic attempt. A closed invoice stays as it is. */
export function requestPayment(merchant: Merchant, booked: BookedInvoice, kind: PaymentKind): void {
  if (booked.invoice.status !== 2) return;
  if (booked.invoice.totalAmount === 0) settleInvoice(merchant, booked);
  else addPayments(merchant, booked, kind);
}

/** The customer opens the invoice's link. */
export function retryInvoice(merchant: Merchant, booked: BookedInvoice): void {
  requestPayment(merchant, booked, "manual");
}

/** The payments that would settle an open invoice. It gets new ones if it has none that is pending. */
export function pendingPayments(merchant: Merchant, booked: BookedInvoice): BookedOrder[] {
  check(booked.invoice.status === 2, "invoice not in processing status");
  const isWaiting = booked.parts.every(({ payment }) => [10, 20].includes(payment.status));
  if (booked.parts.length === 0 || !isWaiting) retryInvoice(merchant, booked);
  return booked.parts.filter(({ payment }) => payment.status === 10);
}

/** An invoice fails only by expiring. */
function closeInvoice(merchant: Merchant, booked: BookedInvoice, how: "failed" | "cancelled") {
  if (booked.invoice.status !== 2) return;
  booked.invoice.status = how === "failed" ? 4 : 5;
  for (const order of booked.parts) cancelPayment(merchant, order);
  announceInvoice(merchant, `invoice.${how}`, booked);
  booked.onClosed?.();
}

export function cancelInvoice(merchant: Merchant, invoiceId: string | undefined): void {
  const booked = merchant.invoices.get(invoiceId ?? "");
  if (booked) closeInvoice(merchant, booked, "cancelled");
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
  if (booked.parts.length === 0) retryInvoice(merchant, booked);
  for (const order of booked.parts) markPaid(merchant, order, transfer);
}

/** The invoice stays open, to be paid by its link or by the next automatic attempt. */
export function markFailed(merchant: Merchant, order: BookedOrder, failureReason: string): void {
  const { payment, invoice } = order;
  check(payment.status !== 20, "payment already success");
  if (payment.status !== 10) return;
  payment.status = 30;
  payment.failureReason = failureReason;
  merchant.emit("payment.failure", () => paymentDetail(order));
  if (invoice.status === 2) invoiceOf(merchant, order).onDeclined?.();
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
