// What the prices of a checkout and of a change have in common.
import { isRefusal } from "../../client/envelope.ts";
import { UniBeeKitError } from "../../errors.ts";
import type { MerchantDiscountCode } from "../../events/models/index.ts";
import type { Quote } from "../types.ts";

export interface Price extends Omit<Quote, "token" | "expiresAt" | "action"> {
  /** For a change that takes effect now: when it was priced, and in which period. In seconds. */
  prorationDate?: number | undefined;
  periodStart?: number | undefined;
}

export const isRecurring = (discount: MerchantDiscountCode): boolean => discount.billingType === 2;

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
 * UniBee confirms only today's total, and not one of 0, so the rest is compared here. A prorated
 * total falls with every second: UniBee checks that one, against the quote's `prorationDate`.
 */
export function checkPrice(quoted: Price, price: Price): void {
  const isProrated = quoted.prorationDate !== undefined && quoted.amountDue > 0;
  const fields = ["currency", "nextAmount", "when", "periodStart"] as const;
  const isSame =
    fields.every((field) => quoted[field] === price[field]) &&
    (isProrated || quoted.amountDue === price.amountDue);
  if (!isSame) throw priceChanged();
}

/** The fields that have UniBee refuse any other total. */
export const confirming = (
  quoted: Price | undefined,
): { confirmTotalAmount?: number; confirmCurrency?: string } =>
  quoted ? { confirmTotalAmount: quoted.amountDue, confirmCurrency: quoted.currency } : {};
