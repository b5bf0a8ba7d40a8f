// What a customer or the merchant does to a subscription.
import type { UserAccount } from "@unibee-kit/core";
import { seconds } from "../../deliveries/ids.ts";
import { newSubscription } from "../../deliveries/records.ts";
import { periodEndAfter, RECURRING } from "../catalogue.ts";
import { cancelInvoice, settleInvoice } from "../invoices.ts";
import {
  type BookedInvoice,
  type BookedSubscription,
  BUILT_IN_GATEWAY,
  type Items,
  type Merchant,
} from "../merchant.ts";
import { check, found } from "../refusal.ts";
import {
  billPeriod,
  billRenewal,
  cancel,
  chargeSavedCard,
  type Draft,
  type Pricing,
  RENEW_EARLY,
  termsOf,
  update,
} from "./life-cycle.ts";
import { listPrice, priceOf, type Terms } from "./prices.ts";
import { announce, givesAccess, UPDATE_EVENTS, USER_EVENTS } from "./views.ts";

type Offer = Items & Terms & { trialEnd?: number };

export interface Signup extends Offer, Pricing {
  user: UserAccount;
  gatewayId: number;
  countryCode?: string;
  vatNumber?: string;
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
  const { user, gatewayId, plan, quantity, addons, currency, taxPercentage } = signup;
  const { countryCode = "", vatNumber = "" } = signup;
  found(merchant.gateways, gatewayId, "gateway");
  const subscription = newSubscription(merchant.clock.now(), user, plan, gatewayId);
  const amount = listPrice(signup, currency);
  Object.assign(subscription, {
    quantity,
    amount,
    currency,
    taxPercentage,
    countryCode,
    vatNumber,
  });
  const discount = signup.discount?.billingType === RECURRING ? signup.discount : undefined;
  const cycle = { start: seconds(merchant.clock.now()), discounted: 0 };
  return { subscription, user, plan, quantity, addons, discount, cycle, uses: [], revision: 0 };
}

/** A plan's trial is a short first period. A given `trialEnd` makes the whole first one free. */
export function firstInvoice(merchant: Merchant, offer: Offer): Draft {
  const { plan, currency, trialEnd = 0 } = offer;
  const start = seconds(merchant.clock.now());
  const trial = plan.trialDurationTime ?? 0;
  const subtotal = listPrice(offer, currency);
  return {
    ...priceOf(trial > 0 || trialEnd > start ? 0 : subtotal, offer),
    invoiceName: "SubscriptionCreate",
    periodStart: start,
    periodEnd: trial > 0 ? start + trial : periodEndAfter(plan, start, start),
  };
}

export function subscribe(merchant: Merchant, signup: Signup): BookedInvoice {
  const { split, exchange, payment } = signup;
  const booked = open(merchant, signup);
  const draft = firstInvoice(merchant, signup);
  const { periodStart: start, periodEnd: end } = draft;
  const card = signup.gatewayId === BUILT_IN_GATEWAY ? (signup.paymentMethodId ?? "") : "";
  booked.cycle.discounted = booked.subscription.amount - draft.totalAmountExcludingTax;
  Object.assign(booked.subscription, {
    amount: draft.totalAmount,
    currentPeriodEnd: end,
    trialEnd: signup.trialEnd || start - 1,
    defaultPaymentMethodId: card,
  });

  const issued = billPeriod(merchant, booked, {
    draft,
    split,
    exchange,
    payment,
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
  booked.cycle.start = start;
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
  const draft = {
    ...priceOf(listPrice(booked, booked.subscription.currency), termsOf(booked, booked.discount)),
    invoiceName: "SubscriptionRenew",
    periodStart: start,
    periodEnd: periodEndAfter(booked.plan, start, start),
  };
  return billPeriod(merchant, booked, { draft, paidEvents: ACTIVATED });
}
