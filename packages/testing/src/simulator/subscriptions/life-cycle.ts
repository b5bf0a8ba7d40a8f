// What time and payments do to a subscription, as recorded on UniBee's public server.
import type { Subscription } from "@unibee-kit/core";
import { seconds } from "../../deliveries/ids.ts";
import { periodEndAfter } from "../catalogue.ts";
import { type Bill, cancelInvoice, issueInvoice, markPaid, retryInvoice } from "../invoices.ts";
import type { BookedInvoice, BookedSubscription, Items, Merchant } from "../merchant.ts";
import { found } from "../refusal.ts";
import { announce, givesAccess, priceOf, UPDATE_EVENTS } from "./views.ts";

const HOUR = 3600;
export const RENEW_EARLY: number = 2 * HOUR;
const RETRY_EVERY = 12 * HOUR;
const GRACE = 24 * HOUR;
const FIRST_PAYMENT_DUE = 72 * HOUR;

export type Pricing = Pick<Bill, "split" | "exchange" | "payment">;

const endOf = ({ currentPeriodEnd = 0, trialEnd = 0 }: Subscription): number =>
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
  // Lists run from the latest change.
  merchant.subscriptions.delete(subscriptionId);
  merchant.subscriptions.set(subscriptionId, booked);

  const revision = ++booked.revision;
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
  if (!renewal.invoiceId && priceOf(booked.change ?? booked) > 0)
    return step(end - RENEW_EARLY, billRenewal);
  if (status === 2) return step(end, startGrace);
  const retryAt = (renewal.triedAt ?? Number.POSITIVE_INFINITY) + RETRY_EVERY;
  return retryAt < end + GRACE ? step(retryAt, retryRenewal) : step(end + GRACE, expire);
}

function finish(merchant: Merchant, booked: BookedSubscription, status: number): void {
  cancelInvoice(merchant, booked.subscription.latestInvoiceId);
  cancelInvoice(merchant, booked.change?.invoiceId);
  Object.assign(booked, { renewal: undefined, change: undefined });
  update(merchant, booked, { status, cancelOrExpireTime: seconds(merchant.clock.now()) });
}

export function cancel(merchant: Merchant, booked: BookedSubscription): void {
  if ([4, 5, 9].includes(booked.subscription.status)) return;
  finish(merchant, booked, 4);
  announce(merchant, booked, "subscription.cancelled", "user.updated");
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

export function applyItems(merchant: Merchant, booked: BookedSubscription, items: Items): void {
  const { plan, quantity, addons } = items;
  if (items === booked.change) {
    announce(merchant, booked, "subscription.pending_update.success");
    booked.change = undefined;
  }
  Object.assign(booked, { plan, quantity, addons });
  update(merchant, booked, { planId: plan.id, quantity, amount: priceOf(items) });
}

interface PeriodBill extends Pricing {
  invoiceName: string;
  start: number;
  end: number;
  items?: Items;
  amount?: number;
  /** Sent once it is paid, and once a payment has failed. */
  paidEvents: readonly string[];
  onFailed?(): void;
}

/** Bills a period. Paying it brings the subscription back, whatever has become of it. */
export function billPeriod(
  merchant: Merchant,
  booked: BookedSubscription,
  { invoiceName, start, end, items, amount, paidEvents, ...bill }: PeriodBill,
): BookedInvoice {
  const { subscription, user } = booked;
  const { plan } = items ?? booked;
  const issued = issueInvoice(merchant, {
    ...bill,
    user,
    plan,
    subscription,
    gatewayId: subscription.gatewayId ?? 0,
    amount: amount ?? priceOf(items ?? booked),
    currency: subscription.currency,
    invoice: { invoiceName, periodStart: start, periodEnd: end },
    onPaid() {
      if (items) applyItems(merchant, booked, items);
      const isNewPeriod = end > (subscription.currentPeriodEnd ?? 0);
      if (isNewPeriod) Object.assign(booked, { renewal: undefined, used: new Map() });
      update(merchant, booked, {
        status: 2,
        currentPeriodPaid: 1,
        firstPaidTime: subscription.firstPaidTime || seconds(merchant.clock.now()),
        // UniBee sets trialEnd on a paid renewal too.
        ...(isNewPeriod && {
          currentPeriodStart: start,
          currentPeriodEnd: end,
          trialEnd: start - 1,
        }),
      });
      announce(merchant, booked, ...paidEvents);
    },
  });
  update(merchant, booked, { latestInvoiceId: issued.invoice.invoiceId });
  return issued;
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
  const items = booked.change?.invoiceId ? undefined : booked.change;
  const start = endOf(subscription);
  const hasCard = Boolean(subscription.defaultPaymentMethodId);
  const issued = billPeriod(merchant, booked, {
    ...pricing,
    invoiceName: items ? "SubscriptionDowngrade" : "SubscriptionCycle",
    items,
    start,
    end: periodEndAfter((items ?? booked).plan, subscription.billingCycleAnchor ?? start, start),
    paidEvents: [
      "subscription.auto_renew.success",
      ...UPDATE_EVENTS,
      ...(hasCard ? [] : ["user.updated"]),
    ],
    onFailed: () => announce(merchant, booked, "subscription.auto_renew.failure"),
  });
  booked.renewal = { invoiceId: issued.invoice.invoiceId, triedAt: seconds(merchant.clock.now()) };
  update(merchant, booked, {});
  if (hasCard) chargeSavedCard(merchant, issued);
  return issued;
}
