// What time and payments do to a subscription, as recorded on UniBee's public server.
import type { Subscription } from "@unibee-kit/core";
import { seconds } from "../../deliveries/ids.ts";
import { type Discount, periodEndAfter, RECURRING, sameInterval } from "../catalogue.ts";
import {
  type Bill,
  cancelInvoice,
  issueInvoice,
  markPaid,
  retryInvoice,
  settleInvoice,
} from "../invoices.ts";
import type { BookedInvoice, BookedSubscription, Change, Merchant, Use } from "../merchant.ts";
import { found } from "../refusal.ts";
import { listPrice, type Price, priceOf, type Terms } from "./prices.ts";
import { costOf, isBilled, restartUsage } from "./usage.ts";
import { announce, givesAccess, UPDATE_EVENTS } from "./views.ts";

const HOUR = 3600;
export const RENEW_EARLY: number = 2 * HOUR;
const RETRY_EVERY = 12 * HOUR;
const GRACE = 24 * HOUR;
const FIRST_PAYMENT_DUE = 72 * HOUR;

export type Pricing = Pick<Bill, "split" | "exchange" | "payment">;

/** An invoice that has been worked out, and not issued. */
export type Draft = Price & { invoiceName: string; periodStart: number; periodEnd: number };

export function termsOf({ subscription }: BookedSubscription, discount?: Discount): Terms {
  const { currency, taxPercentage = 0 } = subscription;
  return { currency, taxPercentage, discount };
}

export const endOf = ({ currentPeriodEnd = 0, trialEnd = 0 }: Subscription): number =>
  Math.max(currentPeriodEnd, trialEnd);

/** Every change goes through here, so that the user's record and the timer follow it. */
export function update(
  merchant: Merchant,
  booked: BookedSubscription,
  fields: Partial<Subscription>,
): void {
  const subscription = Object.assign(booked.subscription, fields);
  const { subscriptionId, status } = subscription;
  if (givesAccess(booked) || booked.user.subscriptionId === subscriptionId)
    Object.assign(booked.user, { subscriptionId, subscriptionStatus: status === 7 ? 2 : status });
  merchant.subscriptions.set(subscriptionId, booked);

  const revision = ++merchant.revision;
  booked.revision = revision;
  const step = nextStep(merchant, booked);
  if (!step) return;
  merchant.clock.after(Math.max(0, step.at * 1000 - merchant.clock.now()), () => {
    if (booked.revision !== revision) return;
    step.run();
    if (booked.revision === revision) update(merchant, booked, {});
  });
}

function nextStep(merchant: Merchant, booked: BookedSubscription) {
  const { subscription, renewal } = booked;
  const { status, cancelAtPeriodEnd, createTime = 0 } = subscription;
  const step = (at: number, run: (merchant: Merchant, booked: BookedSubscription) => void) => ({
    at,
    run: () => run(merchant, booked),
  });
  if (status === 1) return step(createTime + FIRST_PAYMENT_DUE, failUnpaid);
  if (!givesAccess(booked)) return undefined;

  const end = endOf(subscription);
  if (!renewal) return step(end - RENEW_EARLY, giveNotice);
  if (cancelAtPeriodEnd) return step(end, cancel);
  if (!renewal.invoiceId && nextInvoice(merchant, booked).originAmount > 0)
    return step(end - RENEW_EARLY, billRenewal);
  if (status === 2) return step(end, startGrace);
  const retryAt = (renewal.triedAt ?? Number.POSITIVE_INFINITY) + RETRY_EVERY;
  return retryAt < end + GRACE ? step(retryAt, retryRenewal) : step(end + GRACE, expire);
}

function finish(merchant: Merchant, booked: BookedSubscription, status: number): void {
  cancelInvoice(merchant, booked.subscription.latestInvoiceId);
  cancelInvoice(merchant, booked.change?.invoiceId);
  Object.assign(booked, { renewal: undefined, change: undefined });
  update(merchant, booked, {
    status,
    pendingUpdateId: "",
    trialEnd: (booked.subscription.currentPeriodStart ?? 0) - 1,
    cancelOrExpireTime: seconds(merchant.clock.now()),
  });
}

export function cancel(merchant: Merchant, booked: BookedSubscription): void {
  if ([4, 5, 9].includes(booked.subscription.status)) return;
  const userEvents = givesAccess(booked) ? ["user.updated"] : [];
  finish(merchant, booked, 4);
  announce(merchant, booked, "subscription.cancelled", ...userEvents);
}

function failUnpaid(merchant: Merchant, booked: BookedSubscription): void {
  finish(merchant, booked, 9);
  announce(merchant, booked, "subscription.failed");
}

function expire(merchant: Merchant, booked: BookedSubscription): void {
  announce(merchant, booked, "subscription.track");
  finish(merchant, booked, 5);
  announce(merchant, booked, "subscription.auto_renew.failure", "subscription.expired");
  announce(merchant, booked, "user.updated");
}

function giveNotice(merchant: Merchant, booked: BookedSubscription): void {
  booked.renewal = {};
  announce(merchant, booked, "subscription.track");
  if (booked.subscription.cancelAtPeriodEnd)
    announce(merchant, booked, "subscription.track.willcancel");
}

function startGrace(merchant: Merchant, booked: BookedSubscription): void {
  update(merchant, booked, { status: 7 });
  announce(merchant, booked, ...UPDATE_EVENTS, "user.updated");
}

function retryRenewal(merchant: Merchant, booked: BookedSubscription): void {
  booked.renewal = { ...booked.renewal, triedAt: seconds(merchant.clock.now()) };
  retryInvoice(merchant, found(merchant.invoices, booked.renewal.invoiceId, "invoice"));
}

/** A change drops the recurring discount, unless it brings one of its own. */
export function applyChange(merchant: Merchant, booked: BookedSubscription, change: Change): void {
  const { plan, quantity, addons, discount } = change;
  if (change === booked.change) {
    announce(merchant, booked, "subscription.pending_update.success");
    booked.change = undefined;
    booked.subscription.pendingUpdateId = "";
  }
  const kept = discount?.billingType === RECURRING ? discount : undefined;
  Object.assign(booked, { plan, quantity, addons, discount: kept });
  update(merchant, booked, { planId: plan.id, quantity });
}

/** What a paid renewal and a paid change both do. The caller's `update` follows. */
export function startPeriod(
  booked: BookedSubscription,
  { periodStart, periodEnd }: Draft,
  cycle: BookedSubscription["cycle"],
  invoiced?: readonly Use[],
): void {
  Object.assign(booked, { renewal: undefined, cycle });
  restartUsage(booked, invoiced);
  Object.assign(booked.subscription, {
    currentPeriodStart: periodStart,
    currentPeriodEnd: periodEnd,
    trialEnd: periodStart - 1,
    cancelAtPeriodEnd: 0,
  });
}

interface PeriodBill extends Pricing {
  draft: Draft;
  change?: Change | undefined;
  /** Sent once it is paid, and once a payment has failed. */
  paidEvents: readonly string[];
  onFailed?(): void;
}

/** Bills a period. Paying it brings the subscription back, whatever has become of it. */
export function billPeriod(
  merchant: Merchant,
  booked: BookedSubscription,
  { draft, change, paidEvents, ...bill }: PeriodBill,
): BookedInvoice {
  const { subscription, user } = booked;
  const { totalAmount, ...fields } = draft;
  const invoiced = booked.uses.filter(isBilled);

  function onPaid(): void {
    if (change && !sameInterval(change.plan, booked.plan))
      subscription.billingCycleAnchor = draft.periodStart;
    if (change) applyChange(merchant, booked, change);
    const cycle = { start: draft.periodStart, discounted: draft.discountAmount };
    if (draft.periodEnd > (subscription.currentPeriodEnd ?? 0))
      startPeriod(booked, draft, cycle, invoiced);
    else if (hasNoTrial(booked)) subscription.trialEnd = 0;
    update(merchant, booked, {
      status: 2,
      amount: issued.invoice.totalAmount,
      currentPeriodPaid: 1,
      firstPaidTime: subscription.firstPaidTime || seconds(merchant.clock.now()),
    });
    announce(merchant, booked, ...paidEvents);
  }

  const issued = issueInvoice(merchant, {
    ...bill,
    user,
    plan: (change ?? booked).plan,
    subscription,
    gatewayId: subscription.gatewayId ?? 0,
    amount: totalAmount,
    currency: subscription.currency,
    invoice: fields,
    onPaid,
  });
  update(merchant, booked, { latestInvoiceId: issued.invoice.invoiceId });
  return issued;
}

/** The first payment clears a `trialEnd` that only marked the subscription's start. */
const hasNoTrial = ({ plan, subscription }: BookedSubscription): boolean =>
  !plan.trialDurationTime && (subscription.trialEnd ?? 0) < (subscription.currentPeriodStart ?? 0);

const scheduledChange = ({ change }: BookedSubscription): Change | undefined =>
  change?.invoiceId ? undefined : change;

/** The coming period, and the billed uses so far. */
export function nextInvoice(merchant: Merchant, booked: BookedSubscription): Draft {
  const { subscription } = booked;
  const change = scheduledChange(booked);
  const { plan, discount } = change ?? booked;
  const start = endOf(subscription);
  const anchor = sameInterval(plan, booked.plan) ? subscription.billingCycleAnchor : start;
  const usage = merchant.metrics.reduce((sum, metric) => sum + costOf(booked, metric), 0);
  const subtotal = listPrice(change ?? booked, subscription.currency) + usage;
  return {
    ...priceOf(subtotal, termsOf(booked, discount)),
    invoiceName: change ? "SubscriptionDowngrade" : "SubscriptionCycle",
    periodStart: start,
    periodEnd: periodEndAfter(plan, anchor ?? start, start),
  };
}

/** A built-in provider charges a saved card at once. */
export function chargeSavedCard(merchant: Merchant, { parts }: BookedInvoice): void {
  for (const order of parts) markPaid(merchant, order, `card-${order.payment.paymentId}`);
}

export function billRenewal(
  merchant: Merchant,
  booked: BookedSubscription,
  pricing: Pricing = {},
): BookedInvoice {
  const { subscription } = booked;
  const hasCard = Boolean(subscription.defaultPaymentMethodId);
  const issued = billPeriod(merchant, booked, {
    ...pricing,
    draft: nextInvoice(merchant, booked),
    change: scheduledChange(booked),
    paidEvents: [
      "subscription.auto_renew.success",
      ...UPDATE_EVENTS,
      ...(hasCard ? [] : ["user.updated"]),
    ],
    onFailed: () => announce(merchant, booked, "subscription.auto_renew.failure"),
  });
  booked.renewal = { invoiceId: issued.invoice.invoiceId, triedAt: seconds(merchant.clock.now()) };
  update(merchant, booked, {});
  if (issued.parts.length === 0) settleInvoice(merchant, issued);
  else if (hasCard) chargeSavedCard(merchant, issued);
  return issued;
}
