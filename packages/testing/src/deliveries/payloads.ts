import type {
  Gateway,
  Invoice,
  InvoiceDetail,
  Payment,
  PaymentDetail,
  Plan,
  Refund,
  RefundDetail,
  Subscription,
  SubscriptionDetail,
  UserAccount,
} from "@unibee-kit/core";
import { blank, narrow } from "./blank.ts";

/** The records around one invoice. */
export interface Order {
  gateway: Gateway;
  user: UserAccount;
  invoice: InvoiceDetail;
  payment: Payment;
  plan?: Plan | undefined;
  subscription?: Subscription | undefined;
}

/** Answers and events show a subscription in grace as active. */
export function asShown(subscription: Subscription): Subscription {
  return { ...subscription, status: subscription.status === 7 ? 2 : subscription.status };
}

export function invoiceDetail({
  invoice,
  gateway,
  payment,
  user,
  subscription,
}: Order): InvoiceDetail {
  const nested = { gateway, payment, userAccount: user, userSnapshot: user };
  return {
    ...invoice,
    ...nested,
    paymentId: invoice.paymentId || payment.paymentId,
    subscription: subscription ? asShown(subscription) : null,
  };
}

export function plainInvoice({ invoice, payment }: Order): Invoice {
  return narrow("Invoice", { ...invoice, paymentId: payment.paymentId });
}

export function paymentDetail(order: Order): PaymentDetail {
  const { gateway, payment, user } = order;
  return { gateway, invoice: invoiceDetail(order), payment, user };
}

export function refundDetail({ payment, user }: Order, refund: Refund): RefundDetail {
  return { payment, refund, user };
}

export function subscriptionDetail(order: Order): SubscriptionDetail {
  const { gateway, user, plan, subscription } = order;
  const latestInvoice = plainInvoice(order);
  return blank("SubscriptionDetail", {
    gateway,
    user,
    plan,
    subscription,
    latestInvoice,
    dayLeft: 30,
  });
}
