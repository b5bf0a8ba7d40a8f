// What the next period costs, and its invoice.
import { periodEndAfter } from "../calendar.ts";
import { chargeSavedCard } from "../cards.ts";
import { type Discount, recurringOnly } from "../catalogue.ts";
import { requestPayment } from "../invoices.ts";
import type { BookedInvoice, BookedSubscription, Change, Merchant } from "../merchant.ts";
import { billPeriod, endOf, termsOf } from "./life-cycle.ts";
import { type Draft, periodLines, priceOf } from "./prices.ts";
import { usageLines } from "./usage.ts";
import { announce, UPDATE_EVENTS } from "./views.ts";

const scheduledChange = ({ change }: BookedSubscription): Change | undefined =>
  change?.isImmediate ? undefined : change;

/**
 * The code that a renewal gets, whatever code a scheduled change was given. UniBee's mistake: a
 * code is lost once the latest purchase that named it has failed or been cancelled.
 */
export function renewalDiscount(booked: BookedSubscription): Discount | undefined {
  const discount = recurringOnly(booked.nextDiscount ?? booked.discount);
  const status = discount && booked.purchases.get(discount)?.invoice.status;
  return status === 4 || status === 5 ? undefined : discount;
}

/** UniBee's mistake: it cannot make a renewal's invoice with a code that no purchase has used. */
export function isRenewalStuck(booked: BookedSubscription): boolean {
  const discount = renewalDiscount(booked);
  return discount !== undefined && !booked.purchases.has(discount);
}

/** The coming period, and the billed uses so far. */
export function nextInvoice(merchant: Merchant, booked: BookedSubscription): Draft {
  const { subscription } = booked;
  const change = scheduledChange(booked);
  const items = change ?? booked;
  const start = endOf(subscription);
  const end = periodEndAfter(items.plan, start, subscription.billingCycleAnchor);
  const lines = [
    ...periodLines(items, subscription.currency, start, end),
    ...usageLines(booked, merchant.metrics, start),
  ];
  return {
    ...priceOf(lines, termsOf(booked, renewalDiscount(booked))),
    invoiceName: change ? "SubscriptionDowngrade" : "SubscriptionCycle",
    periodStart: start,
    periodEnd: end,
  };
}

/** Opens the renewal's invoice. It has no payment until its link is opened or UniBee collects. */
export function openRenewal(
  merchant: Merchant,
  booked: BookedSubscription,
  openedAt?: number,
): BookedInvoice {
  const hasCard = Boolean(booked.subscription.defaultPaymentMethodId);
  return billPeriod(merchant, booked, {
    draft: nextInvoice(merchant, booked),
    discount: renewalDiscount(booked),
    change: scheduledChange(booked),
    firstPayment: "none",
    openedAt,
    paidEvents: [
      "subscription.auto_renew.success",
      ...UPDATE_EVENTS,
      ...(hasCard ? [] : ["user.updated"]),
    ],
    onDeclined: () => announce(merchant, booked, "subscription.auto_renew.failure"),
  });
}

/** Asks for an open invoice's payment while the customer is away. */
export function collect(merchant: Merchant, issued: BookedInvoice): void {
  requestPayment(merchant, issued, "automatic");
  if (issued.records.subscription?.defaultPaymentMethodId) chargeSavedCard(merchant, issued);
}
