// How a subscription's state changes, as recorded on UniBee's public server.
import type { Subscription } from "@unibee-kit/core";
import { seconds } from "../../deliveries/ids.ts";
import { MINUTE } from "../calendar.ts";
import type { Discount } from "../catalogue.ts";
import { type Bill, cancelInvoice, issueInvoice } from "../invoices.ts";
import type { BookedInvoice, BookedSubscription, Change, Merchant, Use } from "../merchant.ts";
import { changeLimits } from "./limits.ts";
import type { Draft, Terms } from "./prices.ts";
import { isBilledOnce, restartUsage } from "./usage.ts";
import { announce, givesAccess } from "./views.ts";

/** After a checkout, tax follows the user's account and not the subscription. */
export function termsOf({ subscription, user }: BookedSubscription, discount?: Discount): Terms {
  return { currency: subscription.currency, taxPercentage: user.taxPercentage ?? 0, discount };
}

export const endOf = ({ currentPeriodEnd = 0, trialEnd = 0 }: Subscription): number =>
  Math.max(currentPeriodEnd, trialEnd);

/** When an unpaid subscription expires, in seconds. */
export const graceEndOf = (merchant: Merchant, { subscription }: BookedSubscription): number =>
  endOf(subscription) + merchant.gracePeriod;

export const latestInvoiceOf = (
  merchant: Merchant,
  { subscription }: BookedSubscription,
): BookedInvoice | undefined => merchant.invoices.get(subscription.latestInvoiceId ?? "");

/** Every change goes through here, so that the user's record and the billing cycle follow it. */
export function update(
  merchant: Merchant,
  booked: BookedSubscription,
  fields: Partial<Subscription>,
): void {
  const subscription = Object.assign(booked.subscription, fields);
  const { subscriptionId, status } = subscription;
  if (givesAccess(booked) || booked.user.subscriptionId === subscriptionId) {
    booked.user.subscriptionId = subscriptionId;
    booked.user.subscriptionStatus = status === 7 ? 2 : status;
  }
  merchant.subscriptions.set(subscriptionId, booked);
  booked.revision = ++merchant.revision;
  booked.onUpdate();
}

/** Ends a subscription with this status, and cancels what it has not paid. */
export function finish(merchant: Merchant, booked: BookedSubscription, status: number): void {
  const changeInvoiceId = booked.change?.invoiceId;
  booked.change = undefined;
  cancelInvoice(merchant, booked.subscription.latestInvoiceId);
  cancelInvoice(merchant, changeInvoiceId);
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

/** Cancels the pending change, and the invoice that bills it. */
export function dropChange(merchant: Merchant, booked: BookedSubscription): void {
  const { change } = booked;
  if (!change) return;
  announce(merchant, booked, "subscription.pending_update.cancelled");
  booked.change = undefined;
  cancelInvoice(merchant, change.invoiceId);
  update(merchant, booked, { pendingUpdateId: "" });
}

export function applyChange(merchant: Merchant, booked: BookedSubscription, change: Change): void {
  if (change === booked.change) {
    announce(merchant, booked, "subscription.pending_update.success");
    booked.change = undefined;
    booked.subscription.pendingUpdateId = "";
  }
  changeLimits(merchant, booked, () => {
    booked.plan = change.plan;
    booked.quantity = change.quantity;
    booked.addons = change.addons;
  });
  update(merchant, booked, { planId: change.plan.id, quantity: change.quantity });
}

/** What a paid renewal and a paid change both do. The caller's `update` follows. */
export function startPeriod(
  booked: BookedSubscription,
  { periodStart, periodEnd }: Draft,
  invoiced?: readonly Use[],
): void {
  const { subscription } = booked;
  restartUsage(booked, invoiced);
  subscription.currentPeriodStart = periodStart;
  subscription.currentPeriodEnd = periodEnd;
  subscription.trialEnd = periodStart - 1;
  subscription.cancelAtPeriodEnd = 0;
}

interface PeriodBill
  extends Pick<Bill, "payment" | "openedAt" | "daysUntilDue" | "onDeclined" | "firstPayment"> {
  draft: Draft;
  discount: Discount | undefined;
  /** The scheduled change that this period begins with. */
  change?: Change | undefined;
  /** Sent once it is paid. */
  paidEvents: readonly string[];
}

/** The first payment clears a `trialEnd` that only marked the subscription's start. */
const hasNoTrial = ({ plan, subscription }: BookedSubscription): boolean =>
  !plan.trialDurationTime && (subscription.trialEnd ?? 0) < (subscription.currentPeriodStart ?? 0);

/** Bills a period. Paying it brings the subscription back, whatever has become of it. */
export function billPeriod(
  merchant: Merchant,
  booked: BookedSubscription,
  { draft, discount, change, paidEvents, ...bill }: PeriodBill,
): BookedInvoice {
  const { subscription, user } = booked;
  const { totalAmount, ...fields } = draft;
  const invoiced = booked.uses.filter(isBilledOnce);

  function onPaid(): void {
    // An invoice that has been replaced can still be paid, but it renews nothing.
    if (subscription.latestInvoiceId !== issued.invoice.invoiceId) return;
    if (change) applyChange(merchant, booked, change);
    booked.lastPaidDiscount = discount;
    if (draft.periodEnd > (subscription.currentPeriodEnd ?? 0)) {
      startPeriod(booked, draft, invoiced);
      booked.discount = discount;
      booked.nextDiscount = undefined;
    } else if (hasNoTrial(booked)) subscription.trialEnd = 0;
    update(merchant, booked, {
      status: 2,
      amount: issued.invoice.totalAmount,
      currentPeriodPaid: 1,
      firstPaidTime: subscription.firstPaidTime || seconds(merchant.clock.now()),
    });
    announce(merchant, booked, ...paidEvents);
  }

  function onClosed(): void {
    const now = seconds(merchant.clock.now());
    // UniBee's mistake: the invoice that replaces an overdue one bills the old plan again.
    const isOverdue = issued.invoice.status === 4 && now > draft.periodStart;
    if (change && change === booked.change && isOverdue) dropChange(merchant, booked);
    booked.nextInvoiceNotBefore = now + MINUTE;
    booked.onUpdate();
  }

  const { split } = booked;
  const isSplit = split?.reduce((sum, part) => sum + part) === totalAmount;
  const issued = issueInvoice(merchant, {
    ...bill,
    split: isSplit ? split : undefined,
    exchange: booked.exchange,
    user,
    plan: (change ?? booked).plan,
    subscription,
    gatewayId: subscription.gatewayId ?? 0,
    amount: totalAmount,
    currency: subscription.currency,
    invoice: fields,
    onPaid,
    onClosed,
  });
  if (change) change.invoiceId = issued.invoice.invoiceId;
  update(merchant, booked, { latestInvoiceId: issued.invoice.invoiceId });
  return issued;
}
