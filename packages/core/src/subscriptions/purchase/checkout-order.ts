// What a new subscription asks of UniBee, and what it costs. The quote and the purchase both send
// the order that `buildOrder` gives, so they cannot differ.
import type { Client } from "../../client/create-client.ts";
import type {
  CheckoutPreview,
  SubscriptionOrder,
} from "../../client/resources/subscription-types.ts";
import type { UserAccount } from "../../events/models/index.ts";
import { discountOn, taxOn } from "../prices.ts";
import type { CheckoutInput } from "../types.ts";
import { describeItems, sameText } from "./items.ts";
import { invalidDiscount, isRecurring, type Price, unitPriceOf } from "./price.ts";

/** What a checkout's quote is good for. `trialEnd` is often worked out anew for each request. */
export function quotedCheckout(input: CheckoutInput): object {
  return {
    checkout: describeItems(input),
    discountCode: input.discountCode,
    currency: input.currency,
    vatCountryCode: input.vatCountryCode,
    vatNumber: input.vatNumber,
    taxPercentage: input.taxPercentage,
    hasTrial: Boolean(input.trialEnd),
    applyPromoCredit: input.applyPromoCredit || undefined,
  };
}

/**
 * UniBee taxes a checkout by its request alone, and then overwrites the account's VAT number and
 * rate with what the request had. So whatever the caller leaves out is sent from the account.
 */
function taxTermsOf(input: CheckoutInput, account: UserAccount | undefined) {
  const vatCountryCode = input.vatCountryCode ?? (account?.countryCode || undefined);
  const vatNumber = input.vatNumber ?? (account?.vATNumber || undefined);
  // A rate that UniBee took from the account's country does not hold for another country or number.
  const isRateOutdated =
    account?.countryCode &&
    !(sameText(vatCountryCode, account.countryCode) && sameText(vatNumber, account.vATNumber));
  const savedRate = isRateOutdated ? undefined : account?.taxPercentage || undefined;
  return { vatCountryCode, vatNumber, taxPercentage: input.taxPercentage ?? savedRate };
}

/** `account` is undefined for a visitor. */
export function buildOrder(
  input: CheckoutInput,
  account: UserAccount | undefined,
  gatewayId: number,
): SubscriptionOrder {
  return {
    userId: account?.id,
    gatewayId,
    planId: input.planId,
    quantity: input.quantity,
    addonParams: input.addons,
    discountCode: input.discountCode,
    trialEnd: input.trialEnd,
    currency: input.currency,
    applyPromoCredit: input.applyPromoCredit ?? false,
    ...taxTermsOf(input, account),
  };
}

/** UniBee previews only the first invoice, which a trial, credit or a one-time code sets apart. */
async function nextAmountOf(
  client: Client,
  order: SubscriptionOrder,
  preview: CheckoutPreview,
): Promise<number> {
  const { plan, addons, discount, currency, taxPercentage = 0 } = preview;
  const lasting = discount && isRecurring(discount) && discount.cycleLimit !== 1 ? discount : null;
  const isTrial = order.trialEnd || plan?.trialDurationTime;
  const isFirstDifferent = isTrial || order.applyPromoCredit || (discount && !lasting);
  if (!isFirstDifferent) return preview.totalAmount;

  let subtotal = 0;
  for (const line of [{ addonPlan: plan, quantity: order.quantity }, ...(addons ?? [])])
    subtotal += (await unitPriceOf(client, line.addonPlan, currency)) * (line.quantity ?? 1);
  const net = subtotal - discountOn(subtotal, lasting);
  return net + taxOn(net, taxPercentage);
}

export async function priceCheckout(client: Client, order: SubscriptionOrder): Promise<Price> {
  const { discountCode } = order;
  // Anyone can ask for a visitor's price, so it must not hold up customers' calls.
  const background = order.userId === undefined;
  const preview = await client.subscriptions.preview(order, { background });
  if (discountCode && preview.discountMessage) throw invalidDiscount(preview.discountMessage);
  return {
    amountDue: preview.totalAmount,
    currency: preview.currency,
    discountAmount: preview.discountAmount ?? 0,
    taxAmount: preview.taxAmount ?? 0,
    nextAmount: await nextAmountOf(client, order, preview),
    when: "now",
    discountCode,
    resumes: false,
  };
}
