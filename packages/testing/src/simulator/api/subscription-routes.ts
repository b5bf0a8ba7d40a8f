import { markInvoicePaid } from "../invoices.ts";
import type { BookedInvoice, Items, Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
import {
  changePlan,
  checkOut,
  prorate,
  renew,
  setCancelAtPeriodEnd,
} from "../subscriptions/actions.ts";
import { cancel } from "../subscriptions/life-cycle.ts";
import { changeView, detailView, priceOf } from "../subscriptions/views.ts";
import { isAmong, matches, type Params, pageOf, type Routes, textOf } from "./route.ts";
import { payerOf, sameExternalId } from "./user-routes.ts";

export function subscriptionRoutes(merchant: Merchant): Routes {
  const planOf = (id: unknown) => found(merchant.plans, Number(id), "plan");
  const named = ({ subscriptionId }: Params) =>
    found(merchant.subscriptions, subscriptionId, "subscription");
  const quantityOf = ({ quantity }: Params) => Math.max(1, Number(quantity) || 1);

  function itemsOf(planId: unknown, params: Params): Items {
    const addons: Params[] = Array.isArray(params.addonParams) ? params.addonParams : [];
    return {
      plan: planOf(planId),
      quantity: quantityOf(params),
      addons: addons.map((one) => ({
        addonPlan: planOf(one.addonPlanId),
        quantity: quantityOf(one),
      })),
    };
  }

  function invoiceAnswer(issued: BookedInvoice | undefined) {
    const { invoiceId = "", paymentId = "", link = "", status } = issued?.invoice ?? {};
    return { invoiceId, paymentId, link, paid: status === 3, action: null };
  }

  return {
    "plan/detail"({ planId, externalPlanId }) {
      const byName = [...merchant.plans.values()].find(
        (one) => one.externalPlanId === externalPlanId,
      );
      return { plan: { plan: byName ?? planOf(planId) } };
    },
    "plan/list"(params) {
      const plans = [...merchant.plans.values()].filter(
        (plan) =>
          isAmong(plan.id, params.planIds) &&
          isAmong(plan.productId, params.productIds) &&
          isAmong(plan.type, params.type) &&
          isAmong(plan.status, params.status),
      );
      return {
        plans: pageOf(plans, params)?.map((plan) => ({ plan })) ?? null,
        total: plans.length,
      };
    },

    "subscription/detail": (params) => detailView(merchant, named(params)),
    "subscription/list"(params) {
      const rows = [...merchant.subscriptions.values()].filter(
        ({ subscription, user }) =>
          sameExternalId(user, params) &&
          matches(subscription, params, ["userId"]) &&
          isAmong(subscription.status, params.status) &&
          isAmong(subscription.planId, params.planIds) &&
          isAmong(subscription.productId, params.productIds),
      );
      const page = pageOf(rows, params)?.map((booked) => detailView(merchant, booked));
      return { subscriptions: page ?? null, total: rows.length };
    },

    "POST subscription/create_preview"(params) {
      const items = itemsOf(params.planId, params);
      const { plan, quantity } = items;
      const totalAmount = plan.trialDurationTime ? 0 : priceOf(items);
      return { plan, quantity, totalAmount, currency: plan.currency };
    },
    "POST subscription/create_submit"(params) {
      const items = itemsOf(params.planId, params);
      const user = payerOf(merchant, params);
      // UniBee falls back on the merchant's default gateway.
      const gatewayId = Number(params.gatewayId) || Math.max(...merchant.gateways.keys());
      const issued = checkOut(merchant, {
        ...items,
        user,
        gatewayId,
        trialEnd: Number(params.trialEnd) || 0,
        startIncomplete: params.startIncomplete === true,
        paymentMethodId: textOf(params.paymentMethodId),
        payment: { returnUrl: textOf(params.returnUrl) },
      });
      const { subscription } = detailView(merchant, named({ ...issued.invoice }));
      // As recorded: the card has been charged and the subscription is active, yet the call fails.
      check(!subscription?.defaultPaymentMethodId, "invoice not paid");
      return { ...invoiceAnswer(issued), subscription, user, token: `UniBee.Portal.${user.id}` };
    },

    "POST subscription/cancel": (params) => cancel(merchant, named(params)),
    "POST subscription/cancel_at_period_end": (params) =>
      setCancelAtPeriodEnd(merchant, named(params), true),
    "POST subscription/cancel_last_cancel_at_period_end": (params) =>
      setCancelAtPeriodEnd(merchant, named(params), false),
    "POST subscription/renew"(params) {
      const answer = invoiceAnswer(renew(merchant, named(params)));
      return { ...answer, subscription: detailView(merchant, named(params)).subscription };
    },

    "POST subscription/update_preview": (params) => ({
      totalAmount: prorate(merchant, named(params), itemsOf(params.newPlanId, params)),
      currency: named(params).subscription.currency,
      prorationDate: Math.floor(merchant.clock.now() / 1000),
    }),
    "POST subscription/update_submit"(params) {
      const items = itemsOf(params.newPlanId, params);
      const issued = changePlan(merchant, named(params), items, params.effectImmediate);
      const subscriptionPendingUpdate = changeView(merchant, named(params));
      return { ...invoiceAnswer(issued), subscriptionPendingUpdate };
    },

    "POST invoice/mark_wire_transfer_success": ({ invoiceId, transferNumber }) =>
      markInvoicePaid(
        merchant,
        found(merchant.invoices, invoiceId, "invoice"),
        textOf(transferNumber),
      ),
  };
}
