// UniBee's arithmetic, for the prices that it does not preview.
import type { MerchantDiscountCode, Plan } from "../events/models/index.ts";

/** UniBee writes 19% as 1900. */
const WHOLE = 10_000;

/** A plan's price in each currency that it is sold in. */
export function pricesOf(plan: Plan): Record<string, number> {
  const prices = { [plan.currency]: plan.amount };
  for (const { currency, amount, disable } of plan.multiCurrencies ?? []) {
    if (currency && amount !== undefined && !disable) prices[currency.toUpperCase()] ??= amount;
  }
  return prices;
}

export function discountOn(
  amount: number,
  discount: MerchantDiscountCode | null | undefined,
): number {
  const { discountAmount = 0, discountPercentage = 0 } = discount ?? {};
  const off = discountAmount + Math.trunc((amount * discountPercentage) / WHOLE);
  return Math.max(0, Math.min(amount, off));
}

export const taxOn = (amount: number, taxPercentage: number): number =>
  Math.round((amount * taxPercentage) / WHOLE);
