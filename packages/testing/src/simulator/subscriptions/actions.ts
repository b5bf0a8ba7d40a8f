// What a customer or the merchant does to a subscription.
import type { UserAccount } from "@unibee-kit/core";
import { newId, seconds } from "../../deliveries/ids.ts";
import { newSubscription } from "../../deliveries/records.ts";
import { periodEndAfter } from "../catalogue.ts";
import { cancelInvoice, issueInvoice, settleInvoice } from "../invoices.ts";
import {
  type BookedInvoice,
  type BookedSubscription,
  BUILT_IN_GATEWAY,
  type Items,
  type Merchant,
} from "../merchant.ts";
import { check, found } from "../refusal.ts";
import {
  applyItems,
  billPeriod,
  billRenewal,
  cancel,
  chargeSavedCard,
  type Pricing,
  RENEW_EARLY,
  update,
} from "./life-cycle.ts";
import { announce, givesAccess, priceOf, UPDATE_EVENTS, USER_EVENTS } from "./views.ts";

export interface Signup extends Items, Pricing {
  user: UserAccount;
  gatewayId: number;
  trialEnd?: number;
  /** Access first, payment later. */
  startIncomplete?: boolean;
  paymentMethodId?: string;
}

const ACTIVATED = ["subscription.activated", ...UPDATE_EVENTS, "user.updated"];

/** Newest first. */
export function subscriptionsOf(
  merchant: Merchant,
  userId: unknown,
  productId: unknown,
): BookedSubscription[] {
  return [...merchant.subscriptions.values()]
    .filter(({ user, plan }) => user.id === userId && plan.productId === Number(productId ?? 0))
    .reverse();
}

function open(merchant: Merchant, signup: Signup): BookedSubscription {
  const { user, gatewayId, plan, quantity, addons } = signup;
  found(merchant.gateways, gatewayId, "gateway");
  const subscription = newSubscription(merchant.clock.now(), user, plan, gatewayId);
  Object.assign(subscription, { quantity, amount: priceOf(signup) });
  return { subscription, user, plan, quantity, addons, used: new Map(), revision: 0 };
}

export function subscribe(merchant: Merchant, signup: Signup): BookedInvoice {
  const { plan, trialEnd = 0, split, exchange, payment } = signup;
  const booked = open(merchant, signup);
  const start = seconds(merchant.clock.now());
  const trial = plan.trialDurationTime ?? 0;
  const end = trial > 0 ? start + trial : periodEndAfter(plan, start, start);
  const card = signup.gatewayId === BUILT_IN_GATEWAY ? (signup.paymentMethodId ?? "") : "";
  const first = { currentPeriodEnd: end, trialEnd, defaultPaymentMethodId: card };
  Object.assign(booked.subscription, first);

  const issued = billPeriod(merchant, booked, {
    invoiceName: "SubscriptionCreate",
    start,
    end,
    split,
    exchange,
    payment,
    amount: trial > 0 || trialEnd > start ? 0 : undefined,
    // A first payment by saved card sends no event about the subscription's new status.
    paidEvents: card ? [] : ACTIVATED,
    onFailed() {
      if (booked.subscription.status !== 1) return;
      update(merchant, booked, { status: 9 });
      announce(merchant, booked, "subscription.failed");
    },
  });
  announce(merchant, booked, "subscription.created");

  if (issued.parts.length === 0) settleInvoice(merchant, issued);
  else if (card) chargeSavedCard(merchant, issued);
  else if (signup.startIncomplete) {
    update(merchant, booked, { status: 7, currentPeriodPaid: end });
    announce(merchant, booked, ...UPDATE_EVENTS);
  }
  return issued;
}

/** A checkout cancels the user's unpaid one, and is refused beside an active subscription. */
export function checkOut(merchant: Merchant, signup: Signup): BookedInvoice {
  const others = subscriptionsOf(merchant, signup.user.id, signup.plan.productId);
  check(!others.some(givesAccess), "Another active or incomplete subscription exists");
  for (const other of others) cancel(merchant, other);
  return subscribe(merchant, signup);
}

/** An active subscription that has just come due. */
export function comeDue(merchant: Merchant, signup: Signup): BookedInvoice {
  const booked = open(merchant, signup);
  const end = seconds(merchant.clock.now()) + RENEW_EARLY;
  const start = end - (periodEndAfter(signup.plan, end, end) - end);
  const period = { currentPeriodStart: start, currentPeriodEnd: end, billingCycleAnchor: end };
  const paid = { status: 2, currentPeriodPaid: 1, firstPaidTime: start, createTime: start };
  Object.assign(booked.subscription, period, paid);
  return billRenewal(merchant, booked, { split: signup.split, exchange: signup.exchange });
}

export function setCancelAtPeriodEnd(
  merchant: Merchant,
  booked: BookedSubscription,
  on: boolean,
): void {
  check(booked.subscription.status === 2, "subscription not in active status");
  if (Boolean(booked.subscription.cancelAtPeriodEnd) === on) return;
  update(merchant, booked, { cancelAtPeriodEnd: Number(on) });
  const type = on ? "subscription.end.of.this.cycle" : "subscription.resume.end.of.this.cycle";
  announce(merchant, booked, type, ...USER_EVENTS);
}

/** Bills a new period from now for one that has ended, and the next period for any other. */
export function renew(merchant: Merchant, booked: BookedSubscription): BookedInvoice {
  cancelInvoice(merchant, booked.subscription.latestInvoiceId);
  if (givesAccess(booked)) return billRenewal(merchant, booked);
  const start = seconds(merchant.clock.now());
  Object.assign(booked.subscription, { billingCycleAnchor: start, cancelAtPeriodEnd: 0 });
  const end = periodEndAfter(booked.plan, start, start);
  const invoiceName = "SubscriptionRenew";
  return billPeriod(merchant, booked, { invoiceName, start, end, paidEvents: ACTIVATED });
}

/** The difference in price, for what is left of the period. */
export function prorate(merchant: Merchant, booked: BookedSubscription, items: Items): number {
  const { currentPeriodStart: start = 0, currentPeriodEnd: end = 0 } = booked.subscription;
  const left = Math.min(1, (end - seconds(merchant.clock.now())) / (end - start));
  return Math.max(0, Math.round((priceOf(items) - priceOf(booked)) * Math.max(0, left)));
}

/** `effect` is 1 for now and 2 for the next period. By default only an upgrade is immediate. */
export function changePlan(
  merchant: Merchant,
  booked: BookedSubscription,
  items: Items,
  effect: unknown,
): BookedInvoice | undefined {
  check(givesAccess(booked), "subscription not in active status");
  const { subscription, user } = booked;
  if (booked.change) announce(merchant, booked, "subscription.pending_update.cancelled");
  cancelInvoice(merchant, booked.change?.invoiceId);
  const change: NonNullable<BookedSubscription["change"]> = {
    ...items,
    pendingUpdateId: newId("subup", merchant.clock.now()),
  };
  booked.change = change;

  let issued: BookedInvoice | undefined;
  if (effect === 1 || (effect !== 2 && priceOf(items) > priceOf(booked))) {
    issued = issueInvoice(merchant, {
      user,
      subscription,
      plan: items.plan,
      gatewayId: subscription.gatewayId ?? 0,
      amount: prorate(merchant, booked, items),
      currency: subscription.currency,
      invoice: {
        invoiceName: "SubscriptionUpdate",
        periodStart: seconds(merchant.clock.now()),
        periodEnd: subscription.currentPeriodEnd,
      },
      onPaid() {
        applyItems(merchant, booked, change);
        announce(merchant, booked, ...UPDATE_EVENTS, "user.updated");
      },
    });
    change.invoiceId = issued.invoice.invoiceId;
  }
  update(merchant, booked, {});
  announce(merchant, booked, "subscription.pending_update.create");
  if (issued?.parts.length === 0) settleInvoice(merchant, issued);
  return issued;
}
