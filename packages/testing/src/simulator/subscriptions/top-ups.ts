// One-time add-ons. UniBee takes no idempotency key, and sells them to an ended subscription too.
import type { Plan } from "@unibee-kit/core";
import { blank, narrow } from "../../deliveries/blank.ts";
import { seconds } from "../../deliveries/ids.ts";
import { periodEndAfter } from "../calendar.ts";
import { chargeSavedCard } from "../cards.ts";
import { issueInvoice, settleInvoice } from "../invoices.ts";
import {
  type BookedInvoice,
  type BookedSubscription,
  BUILT_IN_GATEWAY,
  type Merchant,
  type TopUp,
} from "../merchant.ts";
import { changeLimits } from "./limits.ts";
import { amountIn, type Draft, priceOf, type Terms } from "./prices.ts";
import { announce, USER_EVENTS } from "./views.ts";

export interface TopUpOrder extends Terms {
  addonPlan: Plan;
  quantity: number;
  gatewayId: number;
  metadata: TopUp["metadata"];
  returnUrl: string;
}

export function topUpInvoice(order: TopUpOrder): Draft & { bizType: number } {
  const { addonPlan, quantity, currency } = order;
  const unitAmount = amountIn(addonPlan, currency);
  return {
    ...priceOf([{ name: addonPlan.planName, description: "", quantity, unitAmount }], order),
    invoiceName: "OneTimeAddonPurchase-Subscription",
    bizType: 1,
    periodStart: 0,
    periodEnd: 0,
  };
}

export function topUpView(booked: BookedSubscription, topUp: TopUp): object {
  const { id, addonPlan, quantity, status, createTime, metadata, issued } = topUp;
  return blank("SubscriptionOnetimeAddonDetail", {
    id,
    subscriptionId: booked.subscription.subscriptionId,
    addonId: addonPlan.id,
    addon: addonPlan,
    quantity,
    status,
    createTime,
    metadata,
    user: booked.user,
    payment: issued?.parts[0]?.payment ?? null,
    invoice: issued ? narrow("Invoice", issued.invoice) : null,
  });
}

export function orderTopUp(
  merchant: Merchant,
  booked: BookedSubscription,
  order: TopUpOrder,
): { topUp: TopUp; issued: BookedInvoice } {
  const { addonPlan, quantity, gatewayId, metadata, returnUrl } = order;
  const { subscription, user } = booked;
  const draft = topUpInvoice(order);
  const now = seconds(merchant.clock.now());
  const hasCard = gatewayId === BUILT_IN_GATEWAY && Boolean(subscription.defaultPaymentMethodId);
  const topUp: TopUp = {
    id: ++merchant.lastTopUpId,
    addonPlan,
    quantity,
    status: 1,
    createTime: now,
    // It lasts one interval of its own from the order, whenever that is paid.
    endsAt: addonPlan.intervalUnit ? periodEndAfter(addonPlan, now) : now,
    metadata,
  };
  booked.topUps.push(topUp);

  function announceTopUp(name: string): void {
    merchant.emit(`subscription.onetime_addon.${name}`, () => topUpView(booked, topUp));
  }
  announceTopUp("created");
  const issued = issueInvoice(merchant, {
    user,
    subscription,
    plan: addonPlan,
    gatewayId,
    amount: draft.totalAmount,
    currency: draft.currency,
    invoice: draft,
    payment: {
      returnUrl,
      externalPaymentId: String(topUp.id),
      metadata: { SubscriptionOnetimeAddonId: String(topUp.id) },
    },
    onPaid() {
      changeLimits(merchant, booked, () => {
        topUp.status = 2;
      });
      announceTopUp("success");
      // As recorded: a top-up that a saved card pays sends no event about the user.
      if (!hasCard) announce(merchant, booked, ...USER_EVENTS);
    },
    onClosed() {
      const hasExpired = issued.invoice.status === 4;
      topUp.status = hasExpired ? 4 : 3;
      announceTopUp(hasExpired ? "expired" : "cancelled");
    },
  });
  topUp.issued = issued;
  if (draft.totalAmount === 0) settleInvoice(merchant, issued);
  else if (hasCard) chargeSavedCard(merchant, issued);
  return { topUp, issued };
}
