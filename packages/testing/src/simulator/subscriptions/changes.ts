// Changes of plan, seats, add-ons or discount. A subscription holds one pending change.
import type { Plan } from "@unibee-kit/core";
import { newId, seconds } from "../../deliveries/ids.ts";
import { periodEndAfter } from "../calendar.ts";
import { type Discount, recurringOnly } from "../catalogue.ts";
import { cancelInvoice, issueInvoice, settleInvoice } from "../invoices.ts";
import type { BookedInvoice, BookedSubscription, Change, Items, Merchant } from "../merchant.ts";
import { check } from "../refusal.ts";
import { applyChange, dropChange, endOf, startPeriod, termsOf, update } from "./life-cycle.ts";
import { amountIn, type Draft, periodLines, priceOf, unitsOf } from "./prices.ts";
import { prorate, quantityOf } from "./proration.ts";
import { announce, givesAccess, UPDATE_EVENTS } from "./views.ts";

export interface ChangeOrder extends Items {
  discount: Discount | undefined;
  /** Where its invoice is paid. Default: the subscription's gateway. */
  gatewayId: number | undefined;
  /** 1 is now and 2 the next period. By default only an upgrade is immediate. */
  effect: unknown;
  prorationDate: number | undefined;
}

export interface ChangePreview {
  isImmediate: boolean;
  prorationDate: number;
  invoice: Draft;
  nextPeriodInvoice: Draft;
}

const hasMoreOfAny = (items: Items, other: Items): boolean =>
  unitsOf(items).some(
    ({ addonPlan }) => quantityOf(items, addonPlan) > quantityOf(other, addonPlan),
  );

const hasSameItems = (a: Items, b: Items): boolean => !hasMoreOfAny(a, b) && !hasMoreOfAny(b, a);

const lengthOf = (plan: Plan): number => periodEndAfter(plan, 0);

/** Add-ons count only where the plan and its seats stay the same. */
function isUpgrade(booked: BookedSubscription, order: Items): boolean {
  const { currency } = booked.subscription;
  const oldPrice = amountIn(booked.plan, currency);
  const newPrice = amountIn(order.plan, currency);
  const oldTotal = oldPrice * booked.quantity;
  const newTotal = newPrice * order.quantity;
  if (lengthOf(order.plan) > lengthOf(booked.plan)) return true;
  if (newPrice > oldPrice || newTotal > oldTotal) return true;
  if (newPrice < oldPrice || newTotal < oldTotal) return false;
  return hasMoreOfAny(order, booked);
}

export function previewChange(
  merchant: Merchant,
  booked: BookedSubscription,
  order: ChangeOrder,
): ChangePreview {
  check(givesAccess(booked), "subscription not in active status");
  const { subscription } = booked;
  const { discount, effect } = order;
  const isCodeOnly = hasSameItems(order, booked);
  check(order.plan.productId === booked.plan.productId, "New plan's product not equal to sub's");
  check(
    !isCodeOnly || discount,
    "system_assert: Subscription is already on the specified plan; updates must include changes to the plan, addons, discount code or prome credit",
  );
  // A downgrade waits even if it is asked for now. In grace there is no period left to wait for.
  const isImmediate =
    !isCodeOnly && (subscription.status === 7 || (effect !== 2 && isUpgrade(booked, order)));
  const now = order.prorationDate ?? seconds(merchant.clock.now());
  const at = isImmediate ? now : endOf(subscription);
  const { lines, periodStart, periodEnd } = isImmediate
    ? prorate(booked, order, at)
    : { lines: [], periodStart: subscription.currentPeriodStart ?? 0, periodEnd: at };

  // UniBee's mistake: the preview ends the next period on the day of the month of the change.
  const nextEnd = periodEndAfter(order.plan, periodEnd, at);
  const nextLines = periodLines(order, subscription.currency, periodEnd, nextEnd);
  const nextDiscount = isImmediate ? recurringOnly(discount) : discount;
  return {
    isImmediate,
    prorationDate: at,
    invoice: {
      ...priceOf(lines, termsOf(booked, discount)),
      invoiceName: "SubscriptionUpdate",
      periodStart,
      periodEnd,
    },
    nextPeriodInvoice: {
      ...priceOf(nextLines, termsOf(booked, nextDiscount)),
      invoiceName: "SubscriptionCycle",
      periodStart: periodEnd,
      periodEnd: nextEnd,
    },
  };
}

function billChange(
  merchant: Merchant,
  booked: BookedSubscription,
  change: Change,
  draft: Draft,
): BookedInvoice {
  const { subscription, user } = booked;
  const startsNewCycle = draft.periodEnd !== subscription.currentPeriodEnd;

  function onPaid(): void {
    // An unpaid renewal is for the items that this replaces.
    cancelInvoice(merchant, subscription.latestInvoiceId);
    if (startsNewCycle) subscription.billingCycleAnchor = draft.periodStart;
    // A change drops the recurring discount, unless it brings one of its own.
    booked.discount = recurringOnly(change.discount);
    booked.lastPaidDiscount = change.discount;
    applyChange(merchant, booked, change);
    startPeriod(booked, draft);
    update(merchant, booked, {
      status: 2,
      currentPeriodPaid: 1,
      amount: draft.totalAmount,
      latestInvoiceId: issued.invoice.invoiceId,
    });
    announce(merchant, booked, ...UPDATE_EVENTS, "user.updated");
  }

  const issued = issueInvoice(merchant, {
    user,
    subscription,
    plan: change.plan,
    gatewayId: change.gatewayId ?? subscription.gatewayId ?? 0,
    amount: draft.totalAmount,
    currency: draft.currency,
    exchange: booked.exchange,
    invoice: draft,
    firstPayment: "automatic",
    payment: { returnUrl: change.returnUrl },
    onPaid,
    onClosed() {
      if (booked.change === change) dropChange(merchant, booked);
    },
  });
  if (change.discount) booked.purchases.set(change.discount, issued);
  return issued;
}

/** Replaces the pending change. Only an immediate one has an invoice, and a code alone has neither. */
export function submitChange(
  merchant: Merchant,
  booked: BookedSubscription,
  order: ChangeOrder & { returnUrl: string },
): { change?: Change; issued?: BookedInvoice | undefined } {
  const preview = previewChange(merchant, booked, order);
  const { isImmediate } = preview;
  // An open renewal has the old price, so UniBee makes it again.
  if (!isImmediate) cancelInvoice(merchant, booked.subscription.latestInvoiceId);
  if (hasSameItems(order, booked)) {
    booked.nextDiscount = order.discount;
    update(merchant, booked, {});
    return {};
  }

  dropChange(merchant, booked);
  const change: Change = {
    ...order,
    isImmediate,
    pendingUpdateId: newId("subup", merchant.clock.now()),
    effectTime: preview.prorationDate,
    updateAmount: preview.nextPeriodInvoice.totalAmount,
  };
  booked.change = change;
  const issued = isImmediate ? billChange(merchant, booked, change, preview.invoice) : undefined;
  change.invoiceId = issued?.invoice.invoiceId;
  update(merchant, booked, { pendingUpdateId: change.pendingUpdateId });
  announce(merchant, booked, "subscription.pending_update.create");
  if (issued?.invoice.totalAmount === 0) settleInvoice(merchant, issued);
  return { change, issued };
}
