// What the prices of a checkout and of a change have in common.
import type { Client } from "../../client/create-client.ts";
import { isRefusal } from "../../client/envelope.ts";
import { UniBeeApiError, UniBeeKitError } from "../../errors.ts";
import type { MerchantDiscountCode, Plan } from "../../events/models/index.ts";
import { pricesOf } from "../prices.ts";
import type { Quote } from "../types.ts";

export interface Price extends Omit<Quote, "token" | "expiresAt" | "action"> {
  /** For a change that takes effect now: when it was priced, and in which period. In seconds. */
  prorationDate?: number | undefined;
  periodStart?: number | undefined;
}

export const isRecurring = (discount: MerchantDiscountCode): boolean => discount.billingType === 2;

/** The plan in a preview lacks its other currencies, so it is read again for those. */
export async function unitPriceOf(
  client: Client,
  plan: Plan | null | undefined,
  currency: string,
): Promise<number> {
  const price =
    plan &&
    (pricesOf(plan)[currency] ??
      pricesOf((await client.plans.get({ planId: plan.id })).plan.plan)[currency]);
  if (typeof price === "number") return price;
  const message = `UniBee gave no price in ${currency} for plan ${plan?.id}. Nothing was changed. Check the plan's currencies in UniBee's portal.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: !plan });
}

export function invalidDiscount(unibeeMessage: string): UniBeeKitError {
  const message = `UniBee refused the discount code: ${unibeeMessage} Nothing was changed. Ask for another code, or leave it out.`;
  return new UniBeeKitError("invalid_discount", message, { unibeeMessage });
}

export function priceChanged(cause?: unknown): UniBeeKitError {
  const message =
    "The price is no longer the quoted one, so nothing was changed. Call quote again, and show the new price.";
  return new UniBeeKitError("price_changed", message, cause === undefined ? {} : { cause });
}

export const isOutdated = (error: unknown): boolean => isRefusal(error, /amount is outdated/i);

/**
 * UniBee confirms only the amount due, and only if it is not 0, so the rest is compared here.
 * A prorated amount falls with every second, so UniBee checks it at the quote's `prorationDate`.
 */
export function checkPrice(quoted: Price, price: Price): void {
  const isProrated = quoted.prorationDate !== undefined && quoted.amountDue > 0;
  const fields = ["currency", "nextAmount", "when", "periodStart"] as const;
  const isSame =
    fields.every((field) => quoted[field] === price[field]) &&
    (isProrated || quoted.amountDue === price.amountDue);
  // A customer who has cancelled since the quote was not told that this takes that back.
  if (!isSame || (price.resumes && quoted.resumes === false)) throw priceChanged();
}

/** The fields that have UniBee refuse any other total. */
export const confirming = (
  quoted: Price | undefined,
): { confirmTotalAmount?: number; confirmCurrency?: string } =>
  quoted ? { confirmTotalAmount: quoted.amountDue, confirmCurrency: quoted.currency } : {};
