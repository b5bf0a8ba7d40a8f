import { narrow } from "../../deliveries/blank.ts";
import { ACTIVE, TOP_UP } from "../catalogue.ts";
import type { Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
import { orderTopUp, type TopUpOrder, topUpInvoice, topUpView } from "../subscriptions/top-ups.ts";
import { discountIn, quantityIn } from "./orders.ts";
import { oldestPageOf, type Params, type Routes, textOf } from "./route.ts";

export function topUpRoutes(merchant: Merchant): Routes {
  function orderIn(params: Params) {
    const booked = found(merchant.subscriptions, params.subscriptionId, "subscription");
    const addonPlan = found(merchant.plans, Number(params.addonId), "addon");
    check(addonPlan.status === ACTIVE, "addon not active");
    check(addonPlan.type === TOP_UP, "addon not onetime type");
    check(addonPlan.productId === booked.plan.productId, "addon is not offered with this plan");
    const gatewayId = Number(params.gatewayId) || booked.subscription.gatewayId;
    const { discount, discountMessage } = discountIn(merchant, addonPlan, params);
    check(!discountMessage, discountMessage);
    const order: TopUpOrder = {
      addonPlan,
      quantity: quantityIn(params),
      gatewayId: found(merchant.gateways, gatewayId, "gateway").gatewayId,
      // UniBee does not default to the subscription's currency.
      currency: textOf(params.currency) || addonPlan.currency,
      taxPercentage: booked.user.taxPercentage ?? 0,
      discount,
      metadata: params.metadata ? { ...params.metadata } : null,
      returnUrl: textOf(params.returnUrl),
    };
    return { booked, order };
  }

  return {
    "POST subscription/new_onetime_addon_preview"(params) {
      const { booked, order } = orderIn(params);
      const draft = topUpInvoice(order);
      return {
        addon: order.addonPlan,
        quantity: order.quantity,
        totalAmount: draft.totalAmount,
        originAmount: draft.originAmount,
        discountAmount: draft.discountAmount,
        taxAmount: draft.taxAmount,
        currency: draft.currency,
        invoice: narrow("Invoice", draft),
        userId: booked.user.id,
      };
    },
    "POST subscription/new_onetime_addon_payment"(params) {
      const { booked, order } = orderIn(params);
      const { topUp, issued } = orderTopUp(merchant, booked, order);
      const { id, quantity, createTime, metadata } = topUp;
      return {
        // As recorded: the order is shown as it was made, even if it has been paid since.
        subscriptionOnetimeAddon: {
          id,
          subscriptionId: booked.subscription.subscriptionId,
          addonId: order.addonPlan.id,
          quantity,
          status: 1,
          createTime,
          metadata,
        },
        paid: issued.invoice.status === 3,
        link: issued.invoice.link,
        invoice: narrow("Invoice", issued.invoice),
      };
    },
    "GET subscription/onetime_addon_purchase_list"(params) {
      const user = found(merchant.users, Number(params.userId), "user");
      const orders = [...merchant.subscriptions.values()]
        .filter((booked) => booked.user === user)
        .flatMap((booked) => booked.topUps.map((topUp) => ({ booked, topUp })))
        .sort((a, b) => a.topUp.id - b.topUp.id);
      const page = oldestPageOf(orders, params);
      return {
        subscriptionOnetimeAddons:
          page?.map(({ booked, topUp }) => topUpView(booked, topUp)) ?? null,
      };
    },
  };
}
