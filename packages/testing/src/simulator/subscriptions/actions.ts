// What a customer or the merchant does to a subscription.
import type { UserAccount } from "@unibee-kit/core";
import { seconds } from "../../deliveries/ids.ts";
import { newSubscription } from "../../deliveries/records.ts";
import { AUTOMATIC_PAYMENT_LEAD, DAY, periodEndAfter, renewalLeadOf } from "../calendar.ts";
import { chargeSavedCard } from "../cards.ts";
import { recurringOnly } from "../catalogue.ts";
import { type Bill, cancelInvoice, DAYS_UNTIL_DUE, settleInvoice } from "../invoices.ts";
import {
  type BookedInvoice,
  type BookedSubscription,
  BUILT_IN_GATEWAY,
  type Items,
  type Merchant,
} from "../merchant.ts";
import { check, found } from "../refusal.ts";
import { vatRateOf } from "../users.ts";
import { scheduleBillingCycle } from "./billing-cycle.ts";
import { billPeriod, cancel, termsOf, update } from "./life-cycle.ts";
import {
  type Draft,
  type Line,
  periodLines,
  priceOf,
  type Terms,
  trialAmountIn,
} from "./prices.ts";
import { collect, openRenewal, renewalDiscount } from "./renewals.ts";
import { announce, givesAccess, UPDATE_EVENTS, USER_EVENTS } from "./views.ts";

type Offer = Items & Terms & { trialEnd?: number };

export interface Signup extends Offer, Pick<Bill, "split" | "exchange" | "payment"> {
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
  found(merchant.gateways, gatewayId, "gateway");
  const booked: BookedSubscription = {
    subscription: {
      ...newSubscription(merchant.clock.now(), user, plan, gatewayId),
      quantity,
      currency,
      taxPercentage,
      countryCode: signup.countryCode ?? "",
      vatNumber: signup.vatNumber ?? "",
    },
    user,
    plan,
    quantity,
    addons,
    split: signup.split,
    exchange: signup.exchange,
    discount: recurringOnly(signup.discount),
    purchases: new Map(),
    uses: [],
    topUps: [],
    trackedAt: 0,
    nextInvoiceNotBefore: 0,
    revision: 0,
    onUpdate: () => scheduleBillingCycle(merchant, booked),
  };
  return booked;
}

function trialLine({ plan, quantity, currency }: Offer): Line {
  const unitAmount = trialAmountIn(plan, currency);
  return { name: plan.planName, description: "", quantity, unitAmount };
}

/** A plan's trial is a short first period. A given `trialEnd` makes the whole first one free. */
export function firstInvoice(merchant: Merchant, offer: Offer): Draft {
  const { plan, currency, trialEnd = 0 } = offer;
  const start = seconds(merchant.clock.now());
  const trial = plan.trialDurationTime ?? 0;
  const end = trial > 0 ? start + trial : periodEndAfter(plan, start);
  const listed = periodLines(offer, currency, start, end);
  const billed = trial > 0 ? [trialLine(offer)] : listed;
  const lines = trialEnd > start ? billed.map((line) => ({ ...line, unitAmount: 0 })) : billed;
  return {
    ...priceOf(lines, offer),
    invoiceName: "SubscriptionCreate",
    periodStart: start,
    periodEnd: end,
  };
}

export function subscribe(merchant: Merchant, signup: Signup): BookedInvoice {
  const { discount, payment, startIncomplete } = signup;
  const booked = open(merchant, signup);
  const { subscription } = booked;
  const draft = firstInvoice(merchant, signup);
  const { periodStart: start, periodEnd: end } = draft;
  const card = signup.gatewayId === BUILT_IN_GATEWAY ? (signup.paymentMethodId ?? "") : "";
  subscription.amount = draft.totalAmount;
  subscription.currentPeriodEnd = end;
  subscription.trialEnd = signup.trialEnd || start - 1;
  subscription.defaultPaymentMethodId = card;

  const issued = billPeriod(merchant, booked, {
    draft,
    discount,
    payment,
    firstPayment: card ? "automatic" : "manual",
    // Whoever pays later has the whole first period to do it.
    daysUntilDue: DAYS_UNTIL_DUE + (startIncomplete ? Math.ceil((end - start) / DAY) : 0),
    // A first payment by saved card sends no event about the subscription's new status.
    paidEvents: card ? [] : ACTIVATED,
  });
  if (discount) booked.purchases.set(discount, issued);
  announce(merchant, booked, "subscription.created");

  if (draft.totalAmount === 0) settleInvoice(merchant, issued);
  else if (card) chargeSavedCard(merchant, issued);
  else if (startIncomplete) {
    update(merchant, booked, { status: 7, currentPeriodPaid: end });
    announce(merchant, booked, ...UPDATE_EVENTS);
  }
  return issued;
}

/** A checkout cancels the user's unpaid one, and is refused beside an active subscription. */
export function checkOut(merchant: Merchant, signup: Signup): BookedInvoice {
  const { user } = signup;
  const others = subscriptionsOf(merchant, user.id, signup.plan.productId);
  check(!others.some(givesAccess), "Another active or incomplete subscription exists");
  for (const other of others) cancel(merchant, other);
  // UniBee's mistake: what the checkout leaves out is erased from the account.
  user.vATNumber = signup.vatNumber ?? "";
  if (signup.countryCode) user.countryCode = signup.countryCode;
  user.taxPercentage = vatRateOf(merchant, user) ?? signup.taxPercentage;
  return subscribe(merchant, signup);
}

/** An active subscription at the moment when UniBee first asks for its renewal's payment. */
export function comeDue(merchant: Merchant, signup: Signup): BookedInvoice {
  const booked = open(merchant, signup);
  const { subscription, plan } = booked;
  const now = seconds(merchant.clock.now());
  const end = now + AUTOMATIC_PAYMENT_LEAD;
  const start = end - (periodEndAfter(plan, end) - end);
  subscription.status = 2;
  subscription.createTime = start;
  subscription.firstPaidTime = start;
  subscription.currentPeriodPaid = 1;
  subscription.currentPeriodStart = start;
  subscription.currentPeriodEnd = end;
  subscription.billingCycleAnchor = end;
  booked.trackedAt = now;

  // The invoice counts as opened days ago, so that it expires when a real one would.
  const openedAt = end - Math.min(renewalLeadOf(plan), DAYS_UNTIL_DUE * DAY);
  const issued = openRenewal(merchant, booked, Math.min(now, openedAt));
  collect(merchant, issued);
  return issued;
}

/** This leaves an open renewal as it is, and paying that takes the cancellation back. */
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

function openRestart(merchant: Merchant, booked: BookedSubscription): BookedInvoice {
  const { subscription } = booked;
  const start = seconds(merchant.clock.now());
  const end = periodEndAfter(booked.plan, start);
  const discount = renewalDiscount(booked);
  subscription.billingCycleAnchor = start;
  subscription.cancelAtPeriodEnd = 0;
  const draft = {
    ...priceOf(periodLines(booked, subscription.currency, start, end), termsOf(booked, discount)),
    invoiceName: "SubscriptionRenew",
    periodStart: start,
    periodEnd: end,
  };
  const bill = { draft, discount, firstPayment: "none", paidEvents: ACTIVATED } as const;
  return billPeriod(merchant, booked, bill);
}

/** Bills a new period from now for one that has ended, and the next period for any other. */
export function renew(merchant: Merchant, booked: BookedSubscription): BookedInvoice {
  cancelInvoice(merchant, booked.subscription.latestInvoiceId);
  const issued = givesAccess(booked)
    ? openRenewal(merchant, booked)
    : openRestart(merchant, booked);
  collect(merchant, issued);
  return issued;
}
