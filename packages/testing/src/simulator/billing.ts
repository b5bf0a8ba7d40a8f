// How invoices, payments and refunds come to be. Which events follow each step is inferred.
import type { Payment, Plan, Refund, Subscription, UserAccount } from "@unibee-kit/core";
import { blank } from "../deliveries/blank.ts";
import {
  invoiceDetail,
  paymentDetail,
  refundDetail,
  subscriptionDetail,
} from "../deliveries/payloads.ts";
import {
  newInvoice,
  newPayment,
  newRefund,
  newSubscription,
  newUser,
} from "../deliveries/records.ts";
import type { BookedOrder, Books } from "./books.ts";
import { check, found, isPositive } from "./refusal.ts";
import type { Billed, BillingScenario } from "./types.ts";

export interface Bill extends Pick<BillingScenario, "split" | "exchange"> {
  reason: "SubscriptionCreate" | "SubscriptionCycle" | "OneTime";
  user: UserAccount;
  gatewayId: number;
  amount: number;
  currency: string;
  plan?: Plan | undefined;
  payment?: Partial<Payment>;
}

export function findOrAddUser(
  books: Books,
  fields: Pick<Partial<UserAccount>, "email" | "externalUserId">,
): UserAccount {
  const { email, externalUserId } = fields;
  const known =
    (email || externalUserId) &&
    [...books.users.values()].find((user) =>
      externalUserId ? user.externalUserId === externalUserId : user.email === email,
    );
  if (known) return known;
  const given = { ...(email && { email }), ...(externalUserId && { externalUserId }) };
  const user = newUser(books.clock.now(), 1001 + books.users.size, given);
  books.users.set(user.id, user);
  books.emit("user.created", blank("UserAccountDetail", user));
  return user;
}

function exchanged(amount: number, from_currency: string, to: NonNullable<Bill["exchange"]>) {
  const exchange_amount = Math.round(amount * to.rate);
  return { from_currency, to_currency: to.currency, exchange_rate: to.rate, exchange_amount };
}

function subscriptionFor(
  books: Books,
  { reason, user, plan, gatewayId }: Bill,
): Subscription | undefined {
  if (reason === "OneTime" || !plan) return undefined;
  const subscription = newSubscription(books.clock.now(), user, plan, gatewayId);
  if (reason === "SubscriptionCycle") subscription.status = 2;
  books.subscriptions.set(subscription.subscriptionId, subscription);
  return subscription;
}

export function issue(books: Books, bill: Bill): Billed {
  const { reason, user, gatewayId, currency, plan, exchange, split = [bill.amount] } = bill;
  check(split.length > 0 && split.every(isPositive), "amount should be a positive integer");
  const gateway = found(books.gateways, gatewayId, "gateway");
  const now = books.clock.now();
  const subscription = subscriptionFor(books, bill);
  const subscriptionId = subscription?.subscriptionId ?? "";
  const invoice = newInvoice(now, {
    gatewayId,
    subscriptionId,
    currency,
    userId: user.id,
    invoiceName: reason,
    totalAmount: split.reduce((sum, part) => sum + part),
    productName: plan?.planName ?? "One-time payment",
    bizType: subscription ? 3 : 1,
  });
  const { invoiceId } = invoice;
  const link = `${books.url}/invoice/${invoiceId}`;
  invoice.link = link;
  if (subscription) subscription.latestInvoiceId = invoiceId;

  const orders = split.map((totalAmount, index): BookedOrder => {
    const gatewayCurrencyExchange = exchange ? exchanged(totalAmount, currency, exchange) : null;
    const splitSequence = split.length > 1 ? index + 1 : 0;
    const fields = { totalAmount, gatewayCurrencyExchange, splitSequence, link, ...bill.payment };
    return {
      gateway,
      user,
      plan,
      subscription,
      invoice,
      payment: newPayment(now, invoice, fields),
    };
  });
  const [first] = orders as [BookedOrder];
  books.invoices.set(invoiceId, { invoice, orders });

  if (reason === "SubscriptionCreate")
    books.emit("subscription.created", subscriptionDetail(first));
  books.emit("invoice.created", invoiceDetail(first));
  for (const order of orders) {
    books.orders.set(order.payment.paymentId, order);
    books.emit("payment.created", paymentDetail(order));
  }
  const paymentIds = orders.map(({ payment }) => payment.paymentId);
  return {
    paymentId: first.payment.paymentId,
    paymentIds,
    invoiceId,
    subscriptionId,
    userId: user.id,
    link,
  };
}

export function refundsOf(books: Books, paymentId: unknown): Refund[] {
  return [...books.refunds.values()].filter((refund) => refund.paymentId === paymentId);
}

/** Books a pending refund, without announcing it. */
export function openRefund(books: Books, order: BookedOrder, fields: Partial<Refund>): Refund {
  const { payment } = order;
  check(payment.status === 20, "payment not success");
  const taken = refundsOf(books, payment.paymentId)
    .filter(({ status }) => status === 10 || status === 20)
    .reduce((sum, refund) => sum + refund.refundAmount, 0);
  const refundAmount = fields.refundAmount ?? payment.totalAmount - taken;
  check(isPositive(refundAmount), "refund amount should be a positive integer");
  check(
    taken + refundAmount <= payment.totalAmount,
    "refund amount exceeds what is left of the payment",
  );

  const now = books.clock.now();
  const { to_currency: currency, exchange_rate: rate = 1 } = payment.gatewayCurrencyExchange ?? {};
  const gatewayCurrencyExchange = currency
    ? exchanged(refundAmount, payment.currency, { currency, rate })
    : null;
  const refund = newRefund(now, payment, { ...fields, refundAmount, gatewayCurrencyExchange });
  const { invoiceId, refundId, userId } = refund;
  const credit = {
    invoiceId,
    refundId,
    userId,
    totalAmount: -refundAmount,
    currency: payment.currency,
  };
  books.invoices.set(invoiceId, {
    invoice: newInvoice(now, { ...credit, invoiceName: "Credit Note" }),
    orders: [],
  });
  books.refunds.set(refundId, refund);
  return refund;
}

export function requestRefund(books: Books, paymentId: unknown, fields: Partial<Refund>): Refund {
  const order = found(books.orders, paymentId, "payment");
  const refund = openRefund(books, order, fields);
  books.emit("refund.created", refundDetail(order, refund));
  return refund;
}
