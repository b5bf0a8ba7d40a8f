import { EVENT_TYPES } from "@unibee-kit/core";
import { unknownEventType } from "@unibee-kit/core/internal";
import { blank, EVENT_MODELS } from "./blank.ts";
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

function sampleOrder(now: number, statuses: Statuses, gatewayId: number): Required<Order> {
  const user = newUser(now, 1042, { gatewayId });
  const plan = newPlan(now, { id: 913, planName: "Team", amount: 4900, currency: "EUR" });
  const subscription = {
    ...newSubscription(now, user, plan, gatewayId),
    status: statuses.subscription,
  };
  const invoice = newInvoice(now, {
    gatewayId,
    userId: user.id,
    subscriptionId: subscription.subscriptionId,
    productName: plan.planName,
    totalAmount: plan.amount,
    currency: plan.currency,
    status: statuses.invoice,
  });
  subscription.latestInvoiceId = invoice.invoiceId;
  const paid = statuses.payment === 20 && { paidTime: seconds(now), paymentAmount: plan.amount };
  const payment = newPayment(now, invoice, { status: statuses.payment, ...paid });
  return { gateway: newGateway(gatewayId, true), user, plan, subscription, invoice, payment };
}

/** A body for any event, without its envelope, whose statuses agree with the event's name. */
export function samplePayload(type: string, now: number, gatewayId: number): object {
  const model = EVENT_MODELS.get(type);
  if (!model) throw unknownEventType(String(type), EVENT_TYPES, "docs/events.md lists them all.");
  const statuses = statusesFor(type);
  const order = sampleOrder(now, statuses, gatewayId);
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
        gatewayId,
        user,
        subscription,
        invoice: plainInvoice(order),
        plan,
        planId: 913,
        amount: 4900,
        currency: "EUR",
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
