// Believable records for both the delivery builder and the simulator.
import type {
  Gateway,
  InvoiceDetail,
  Payment,
  Plan,
  Refund,
  Subscription,
  UserAccount,
} from "@unibee-kit/core";
import { blank } from "./blank.ts";
import { newId, newInvoiceId, seconds } from "./ids.ts";

export const MERCHANT_ID = 15621;
const MONTH_SECONDS = 30 * 86_400;

/** What every record starts with. */
const made = (now: number) => ({ merchantId: MERCHANT_ID, createTime: seconds(now), metadata: {} });

export function newGateway(gatewayId: number, external: boolean): Gateway {
  const gatewayName = external ? "external" : "stripe";
  const kind = { gatewayName, name: gatewayName, gatewayType: external ? 8 : 1 };
  const displayName = external ? "External" : "Stripe";
  return blank<Gateway>("Gateway", { gatewayId, ...kind, displayName, IsSetupFinished: true });
}

export function newUser(now: number, id: number, fields: Partial<UserAccount> = {}): UserAccount {
  return blank<UserAccount>("UserAccount", {
    ...made(now),
    id,
    email: `customer-${id}@example.com`,
    externalUserId: `user-${id}`,
    // Escaped and non-ASCII text, so that a receiver that re-serialises bodies is found out.
    companyName: "Café <Example> & Co",
    countryCode: "DE",
    language: "en",
    type: 1,
    ...fields,
  });
}

export function newPlan(
  now: number,
  fields: Pick<Plan, "id" | "planName" | "amount" | "currency"> & Partial<Plan>,
): Plan {
  const monthly = { intervalUnit: "month", intervalCount: 1 };
  return blank<Plan>("Plan", {
    ...made(now),
    ...monthly,
    status: 2,
    publishStatus: 2,
    type: 1,
    ...fields,
  });
}

export function newSubscription(
  now: number,
  user: UserAccount,
  plan: Plan,
  gatewayId: number,
): Subscription {
  return blank<Subscription>("Subscription", {
    ...made(now),
    subscriptionId: newId("sub", now),
    userId: user.id,
    planId: plan.id,
    gatewayId,
    status: 1,
    amount: plan.amount,
    currency: plan.currency,
    productId: plan.productId ?? 0,
    quantity: 1,
    billingCycleAnchor: seconds(now),
    currentPeriodStart: seconds(now),
    currentPeriodEnd: seconds(now) + MONTH_SECONDS,
    taskTime: null,
  });
}

type InvoiceFields = Pick<InvoiceDetail, "userId" | "totalAmount" | "currency"> &
  Partial<InvoiceDetail>;

export function newInvoice(now: number, fields: InvoiceFields): InvoiceDetail {
  const { totalAmount: amount, currency, productName: name = "" } = fields;
  const written = new Date(now).toISOString().slice(0, 19).replace("T", " ");
  return blank<InvoiceDetail>("InvoiceDetail", {
    ...made(now),
    invoiceId: newInvoiceId(),
    invoiceName: "SubscriptionCycle",
    status: 2,
    bizType: 3,
    totalAmountExcludingTax: amount,
    gmtCreate: written,
    gmtModify: written,
    lines: [
      blank("InvoiceItemSimplify", {
        amount,
        currency,
        name,
        description: `1 * ${name}`,
        quantity: 1,
      }),
    ],
    ...fields,
  });
}

export function newPayment(
  now: number,
  invoice: InvoiceDetail,
  fields: Partial<Payment> = {},
): Payment {
  const { invoiceId, userId, totalAmount, currency, gatewayId = 0, subscriptionId } = invoice;
  return blank<Payment>("Payment", {
    ...made(now),
    invoiceId,
    userId,
    totalAmount,
    currency,
    gatewayId,
    subscriptionId,
    paymentId: newId("pay", now),
    externalPaymentId: invoiceId,
    billingReason: invoice.invoiceName,
    status: 10,
    ...fields,
  });
}

export function newRefund(now: number, payment: Payment, fields: Partial<Refund> = {}): Refund {
  const { paymentId, userId, currency, gatewayId, subscriptionId } = payment;
  return blank<Refund>("Refund", {
    ...made(now),
    paymentId,
    userId,
    currency,
    gatewayId,
    subscriptionId,
    refundId: newId("ref", now),
    invoiceId: newInvoiceId(),
    refundAmount: payment.totalAmount,
    status: 10,
    type: 1,
    ...fields,
  });
}
