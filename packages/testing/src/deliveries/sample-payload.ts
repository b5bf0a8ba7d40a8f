import { EVENT_TYPES } from "@unibee-kit/core";
import { unknownEventType } from "@unibee-kit/core/internal";
import { blank, EVENT_MODELS } from "./blank.ts";
import { type Facts, factsIn } from "./facts.ts";
import { newId, seconds } from "./ids.ts";
import {
  invoiceDetail,
  type Order,
  paymentDetail,
  plainInvoice,
  refundDetail,
  subscriptionDetail,
} from "./payloads.ts";
import {
  newGateway,
  newInvoice,
  newPayment,
  newPlan,
  newRefund,
  newSubscription,
  newUser,
} from "./records.ts";

type Statuses = Record<"payment" | "refund" | "invoice" | "subscription" | "own", number>;

/** The statuses that go with the end of an event's name. `own` is an update's or an add-on's. */
const STATUSES: [RegExp, Statuses][] = [
  [
    /create$|created$|process$|need$/,
    { payment: 10, refund: 10, invoice: 2, subscription: 1, own: 1 },
  ],
  [/failure$|failed$/, { payment: 30, refund: 30, invoice: 4, subscription: 9, own: 1 }],
  [/cancelled$/, { payment: 40, refund: 40, invoice: 5, subscription: 4, own: 3 }],
  [/expired$|outofsubscribe$/, { payment: 40, refund: 40, invoice: 5, subscription: 5, own: 4 }],
  [/reversed$/, { payment: 20, refund: 50, invoice: 6, subscription: 2, own: 2 }],
];
const SUCCEEDED: Statuses = { payment: 20, refund: 20, invoice: 3, subscription: 2, own: 2 };

function statusesFor(type: string): Statuses {
  const statuses = STATUSES.find(([ending]) => ending.test(type))?.[1] ?? SUCCEEDED;
  if (type.startsWith("refund.")) return { ...SUCCEEDED, refund: statuses.refund };
  // Only `subscription.<what>` is about the subscription's own status.
  return /^subscription\.(\w+|.*outofsubscribe)$/.test(type)
    ? statuses
    : { ...statuses, subscription: 2 };
}

function sampleOrder(now: number, statuses: Statuses, facts: Facts): Required<Order> {
  const { gatewayId, currency = "EUR", amount = 4900 } = facts;
  const user = newUser(now, facts.userId ?? 1042, { gatewayId, ...facts.user });
  const plan = newPlan(now, { id: facts.planId ?? 913, planName: "Team", amount, currency });
  const subscription = {
    ...newSubscription(now, user, plan, gatewayId),
    ...(facts.subscriptionId && { subscriptionId: facts.subscriptionId }),
    status: statuses.subscription,
  };
  const invoice = newInvoice(now, {
    ...(facts.invoiceId && { invoiceId: facts.invoiceId }),
    gatewayId,
    userId: user.id,
    subscriptionId: subscription.subscriptionId,
    productName: plan.planName,
    totalAmount: amount,
    currency,
    status: statuses.invoice,
    periodStart: subscription.currentPeriodStart,
    periodEnd: subscription.currentPeriodEnd,
  });
  subscription.latestInvoiceId = invoice.invoiceId;
  const payment = newPayment(now, invoice, {
    ...(facts.paymentId && { paymentId: facts.paymentId }),
    ...(statuses.payment === 20 && { paidTime: seconds(now), paymentAmount: amount }),
    status: statuses.payment,
  });
  return { gateway: newGateway(gatewayId, true), user, plan, subscription, invoice, payment };
}

/**
 * A body for any event, without its envelope. Its statuses agree with the event's name, and its
 * records with the ids and amounts in `overrides`, which the caller still has to apply.
 */
export function samplePayload(
  type: string,
  now: number,
  gatewayId: number,
  overrides: object,
): object {
  const model = EVENT_MODELS.get(type);
  if (!model) throw unknownEventType(String(type), EVENT_TYPES, "docs/receiver.md lists them all.");
  const statuses = statusesFor(type);
  const order = sampleOrder(now, statuses, factsIn(model, overrides, gatewayId));
  const { user, plan, subscription, payment } = order;
  const other = (planName: string, amount: number) =>
    newPlan(now, { id: 914, planName, amount, currency: "EUR" });

  switch (model) {
    case "PaymentDetail":
      return paymentDetail(order);
    case "RefundDetail":
      return refundDetail(order, newRefund(now, payment, { status: statuses.refund }));
    case "InvoiceDetail":
      return invoiceDetail(order);
    case "SubscriptionDetail":
      return subscriptionDetail(order);
    case "UserAccountDetail":
      return blank(model, user);
    case "UserMetric":
      return blank(model, { user, plan, subscription, isPaid: true });
    case "SubscriptionOnetimeAddonDetail":
      return blank(model, {
        id: 58,
        addonId: 914,
        addon: other("Onboarding", 4900),
        quantity: 1,
        status: statuses.own,
        subscriptionId: payment.subscriptionId,
        user,
        payment,
        invoice: plainInvoice(order),
      });
    default:
      return blank(model, {
        pendingUpdateId: newId("subup", now),
        status: statuses.own,
        gatewayId: payment.gatewayId,
        user,
        subscription,
        invoice: plainInvoice(order),
        plan,
        planId: plan.id,
        amount: plan.amount,
        currency: plan.currency,
        quantity: 1,
        updatePlan: other("Business", 9900),
        updatePlanId: 914,
        updateAmount: 9900,
        updateCurrency: "EUR",
        updateQuantity: 1,
        gmtCreate: null,
        gmtModify: null,
      });
  }
}
