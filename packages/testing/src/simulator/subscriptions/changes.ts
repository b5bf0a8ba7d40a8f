// Changes of plan, seats, add-ons or discount. A subscription holds one pending change.
import type { Plan } from "@unibee-kit/core";
import { newId, seconds } from "../../deliveries/ids.ts";
import { type Discount, periodEndAfter, RECURRING, sameInterval } from "../catalogue.ts";
import { cancelInvoice, issueInvoice, settleInvoice } from "../invoices.ts";
import type { BookedInvoice, BookedSubscription, Change, Items, Merchant } from "../merchant.ts";
import { check } from "../refusal.ts";
import { applyChange, type Draft, endOf, startPeriod, termsOf, update } from "./life-cycle.ts";
import { creditFor, linesOf, listPrice, priceOf } from "./prices.ts";
import { announce, givesAccess, UPDATE_EVENTS } from "./views.ts";

export interface ChangeOrder extends Items {
  discount: Discount | undefined;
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

const describe = (items: Items): string =>
  linesOf(items)
    .map(({ addonPlan, quantity }) => `${addonPlan.id}x${quantity}`)
    .sort()
    .join();

const lengthOf = (plan: Plan): number => periodEndAfter(plan, 0, 0);

function isUpgrade(booked: BookedSubscription, order: Items): boolean {
  const { currency } = booked.subscription;
  return sameInterval(booked.plan, order.plan)
    ? listPrice(order, currency) > listPrice(booked, currency)
    : lengthOf(order.plan) > lengthOf(booked.plan);
}

/** The new items from `at`, less the unused part of the old. Another interval starts afresh. */
function prorate(booked: BookedSubscription, order: ChangeOrder, at: number) {
  const { currency, currentPeriodEnd: end = 0 } = booked.subscription;
  const share = Math.min(1, Math.max(0, (end - at) / (end - booked.cycle.start)));
  const keepsPeriod = share > 0 && sameInterval(booked.plan, order.plan);
  const credit = creditFor(booked, currency, share, booked.cycle.discounted);
  return {
    subtotal: Math.max(0, listPrice(order, currency, keepsPeriod ? share : 1) - credit),
    end: keepsPeriod ? end : periodEndAfter(order.plan, at, at),
  };
}

export function previewChange(
  merchant: Merchant,
  booked: BookedSubscription,
  order: ChangeOrder,
): ChangePreview {
  check(givesAccess(booked), "subscription not in active status");
  const { subscription } = booked;
  const { discount, effect } = order;
  check(order.plan.productId === booked.plan.productId, "New plan's product not equal to sub's");
  check(
    describe(order) !== describe(booked) || (discount && discount !== booked.discount),
    "system_assert: Subscription is already on the specified plan; updates must include changes to the plan, addons, discount code or prome credit",
  );
  // A downgrade waits even if it is asked for now. In grace there is no period left to wait for.
  const isImmediate = subscription.status === 7 || (effect !== 2 && isUpgrade(booked, order));
  const now = order.prorationDate ?? seconds(merchant.clock.now());
  const at = isImmediate ? now : endOf(subscription);
  const { subtotal, end } = isImmediate ? prorate(booked, order, at) : { subtotal: 0, end: at };
  const lasting = discount?.billingType === RECURRING || !isImmediate ? discount : undefined;

  return {
    isImmediate,
    prorationDate: at,
    invoice: {
      ...priceOf(subtotal, termsOf(booked, discount)),
      invoiceName: "SubscriptionUpdate",
      periodStart: isImmediate ? at : (subscription.currentPeriodStart ?? 0),
      periodEnd: end,
    },
    nextPeriodInvoice: {
      ...priceOf(listPrice(order, subscription.currency), termsOf(booked, lasting)),
      invoiceName: "SubscriptionCycle",
      periodStart: end,
      periodEnd: periodEndAfter(order.plan, end, end),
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
  const { periodStart, periodEnd, totalAmount, currency } = draft;
  // An unpaid renewal is for the items that this replaces.
  cancelInvoice(merchant, booked.renewal?.invoiceId);
  const issued = issueInvoice(merchant, {
    user,
    subscription,
    plan: change.plan,
    gatewayId: subscription.gatewayId ?? 0,
    amount: totalAmount,
    currency,
    invoice: draft,
    payment: { returnUrl: change.returnUrl },
    onPaid() {
      const isSameCycle = periodEnd === subscription.currentPeriodEnd;
      const full = priceOf(listPrice(change, currency), termsOf(booked, change.discount));
      const start = isSameCycle ? booked.cycle.start : periodStart;
      if (!isSameCycle) subscription.billingCycleAnchor = periodStart;
      applyChange(merchant, booked, change);
      startPeriod(booked, draft, { start, discounted: full.discountAmount });
      const latestInvoiceId = issued.invoice.invoiceId;
      update(merchant, booked, {
        status: 2,
        currentPeriodPaid: 1,
        amount: totalAmount,
        latestInvoiceId,
      });
      announce(merchant, booked, ...UPDATE_EVENTS, "user.updated");
    },
  });
  return issued;
}

/** Cancels the pending change, and gives the new one with its invoice, if it is immediate. */
export function submitChange(
  merchant: Merchant,
  booked: BookedSubscription,
  order: ChangeOrder & { returnUrl: string },
): { change: Change; issued: BookedInvoice | undefined } {
  const { isImmediate, prorationDate, invoice, nextPeriodInvoice } = previewChange(
    merchant,
    booked,
    order,
  );
  if (booked.change) announce(merchant, booked, "subscription.pending_update.cancelled");
  cancelInvoice(merchant, booked.change?.invoiceId);

  const change: Change = {
    ...order,
    pendingUpdateId: newId("subup", merchant.clock.now()),
    effectTime: prorationDate,
    updateAmount: nextPeriodInvoice.totalAmount,
  };
  booked.change = change;
  const issued = isImmediate ? billChange(merchant, booked, change, invoice) : undefined;
  change.invoiceId = issued?.invoice.invoiceId;
  update(merchant, booked, { pendingUpdateId: change.pendingUpdateId });
  announce(merchant, booked, "subscription.pending_update.create");
  if (issued?.parts.length === 0) settleInvoice(merchant, issued);
  return { change, issued };
}
