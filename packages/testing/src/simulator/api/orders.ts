// Reads what a checkout or a change of plan asks for.
import type { Plan } from "@unibee-kit/core";
import { sameInterval } from "../calendar.ts";
import { ADDON, type Discount } from "../catalogue.ts";
import type { Items, Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
import type { Price, Terms } from "../subscriptions/prices.ts";
import { type Params, textOf } from "./route.ts";

const quantityIn = ({ quantity }: Params): number => Math.max(1, Number(quantity) || 1);

export function itemsIn(merchant: Merchant, planId: unknown, params: Params): Items {
  const planOf = (id: unknown) => found(merchant.plans, Number(id), "plan");
  const plan = planOf(planId);
  check(plan.type !== ADDON, `Plan Id:${plan.id} Not Main Type`);
  const asked: Params[] = Array.isArray(params.addonParams) ? params.addonParams : [];
  const addons = asked.map((one) => ({
    addonPlan: planOf(one.addonPlanId),
    quantity: quantityIn(one),
  }));
  for (const { addonPlan } of addons) {
    check(addonPlan.type === ADDON, `Addon Id:${addonPlan.id} Not Recurring Type`);
    check(sameInterval(addonPlan, plan), "addon must have same recurring interval to plan");
  }
  return { plan, quantity: quantityIn(params), addons };
}

export function termsIn(plan: Plan, params: Params): Omit<Terms, "discount"> {
  return {
    currency: textOf(params.currency).toUpperCase() || plan.currency,
    taxPercentage: Number(params.taxPercentage) || 0,
  };
}

/** A preview tells of a bad code in `discountMessage`, and goes on without it. */
export function discountIn(
  { discounts }: Merchant,
  plan: Plan,
  { discountCode }: Params,
): { discount?: Discount; discountMessage: string } {
  if (!discountCode) return { discountMessage: "" };
  const discount = discounts.get(textOf(discountCode));
  if (!discount) return { discountMessage: "The discount code is invalid." };
  const fits = !discount.planIds?.length || discount.planIds.includes(plan.id);
  return fits
    ? { discount, discountMessage: "" }
    : { discountMessage: "The discount code does not apply to this plan." };
}

export function confirmTotal(price: Price, params: Params, prefix = ""): void {
  const { confirmTotalAmount: total, confirmCurrency: currency } = params;
  check(
    (!total || total === price.totalAmount) &&
      (!currency || textOf(currency).toUpperCase() === price.currency),
    `${prefix}The total amount is outdated. Please refresh and try again.`,
  );
}
