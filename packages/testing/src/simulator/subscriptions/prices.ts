// UniBee's arithmetic. Its roundings are fitted to the totals in the recordings.
import type { Plan } from "@unibee-kit/core";
import type { Discount } from "../catalogue.ts";
import type { Items } from "../merchant.ts";
import { check } from "../refusal.ts";

export interface Terms {
  currency: string;
  /** 1900 is 19%. */
  taxPercentage: number;
  discount?: Discount | undefined;
}

/** An invoice's money fields. */
export interface Price {
  currency: string;
  totalAmount: number;
  totalAmountExcludingTax: number;
  originAmount: number;
  discountAmount: number;
  discountCode: string;
  taxAmount: number;
  taxPercentage: number;
}

export const linesOf = ({ plan, quantity, addons }: Items): Items["addons"] => [
  { addonPlan: plan, quantity },
  ...addons,
];

function amountIn(plan: Plan, currency: string): number {
  if (plan.currency === currency) return plan.amount;
  const { amount } = plan.multiCurrencies?.find((one) => one.currency === currency) ?? {};
  check(amount !== undefined, `currency not match for planId:${plan.id}`);
  return amount;
}

/** Before discount and tax, for a `share` of one period. Each unit is rounded by itself. */
export function listPrice(items: Items, currency: string, share = 1): number {
  return linesOf(items).reduce(
    (sum, { addonPlan, quantity }) =>
      sum + Math.round(amountIn(addonPlan, currency) * share) * quantity,
    0,
  );
}

/** What a change gives back for the unused `share` of a period that had `discounted` taken off. */
export function creditFor(
  items: Items,
  currency: string,
  share: number,
  discounted: number,
): number {
  // UniBee takes the whole discount off each seat's credit.
  const withheld = Math.trunc(discounted * share) * items.quantity;
  return Math.max(0, listPrice(items, currency, share) - withheld);
}

/** The discount comes off before tax. */
export function priceOf(subtotal: number, { currency, taxPercentage, discount }: Terms): Price {
  const { discountAmount: fixed = 0, discountPercentage = 0, code = "" } = discount ?? {};
  const discountAmount = Math.min(
    subtotal,
    fixed + Math.trunc((subtotal * discountPercentage) / 10_000),
  );
  const net = subtotal - discountAmount;
  const taxAmount = Math.round((net * taxPercentage) / 10_000);
  return {
    currency,
    totalAmount: net + taxAmount,
    totalAmountExcludingTax: net,
    originAmount: subtotal + taxAmount,
    discountAmount,
    discountCode: code,
    taxAmount,
    taxPercentage,
  };
}
