// Reads what a checkout or a change of plan asks for.
import type { Plan } from "@unibee-kit/core";
import { sameInterval } from "../calendar.ts";
import { ACTIVE, ADDON, type Discount, MAIN_PLAN } from "../catalogue.ts";
import type { Items, Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
import type { Price, Terms } from "../subscriptions/prices.ts";
import { vatRateOf } from "../users.ts";
import { type Params, textOf } from "./route.ts";

export const quantityIn = ({ quantity }: Params): number => Math.max(1, Number(quantity) || 1);

export function itemsIn(merchant: Merchant, planId: unknown, params: Params): Items {
  const planOf = (id: unknown) => found(merchant.plans, Number(id), "plan");
  const plan = planOf(planId);
  // Any active plan can be bought by its id, whether it is published or not.
  check(plan.status === ACTIVE, `system_assert: Plan Id:${plan.id} Not Active`);
  check(plan.type === MAIN_PLAN, `Plan Id:${plan.id} Not Main Type`);
  const asked: Params[] = Array.isArray(params.addonParams) ? params.addonParams : [];
  const addons = asked.map((one) => ({
    addonPlan: planOf(one.addonPlanId),
    quantity: quantityIn(one),
  }));
  for (const { addonPlan } of addons) {
    check(addonPlan.status === ACTIVE, `Addon Id:${addonPlan.id} Not Active status`);
    check(addonPlan.type === ADDON, `Addon Id:${addonPlan.id} Not Recurring Type`);
    check(sameInterval(addonPlan, plan), "addon must have same recurring interval to plan");
  }
  return { plan, quantity: quantityIn(params), addons };
}

/** A checkout is taxed by its request alone, and gets no VAT without a gateway. */
export function termsIn(merchant: Merchant, plan: Plan, params: Params): Omit<Terms, "discount"> {
  const buyer = { countryCode: textOf(params.vatCountryCode), vATNumber: textOf(params.vatNumber) };
  const vatRate = params.gatewayId ? vatRateOf(merchant, buyer) : 0;
  return {
    currency: textOf(params.currency).toUpperCase() || plan.currency,
    taxPercentage: Number(params.taxPercentage ?? vatRate) || 0,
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
  // UniBee compares with the order's currency as it was written, so lower case never matches.
  const ordered = textOf(params.currency) || price.currency;
  check(
    (!total || total === price.totalAmount) &&
      (!currency || textOf(currency).toUpperCase() === ordered),
    `${prefix}The total amount is outdated. Please refresh and try again.`,
  );
}
