// What a new subscription costs.
import type { Client } from "../../client/create-client.ts";
import type { CheckoutPreview } from "../../client/resources/subscription-types.ts";
import type { Plan } from "../../events/models/index.ts";
import type { CheckoutInput } from "../types.ts";
import { describeItems } from "./holdings.ts";
import { invalidDiscount, isRecurring, type Price } from "./price.ts";

/** What a checkout's quote is good for. `trialEnd` is often worked out anew for each request. */
export function quotedCheckout(input: CheckoutInput): object {
  const { discountCode, currency, vatCountryCode, vatNumber, taxPercentage, trialEnd } = input;
  const terms = { discountCode, currency, vatCountryCode, vatNumber, taxPercentage };
  return { checkout: describeItems(input), ...terms, hasTrial: Boolean(trialEnd) };
}

function amountIn(plan: Plan | null | undefined, currency: string): number {
  const exchanged = plan?.multiCurrencies?.find((one) => one.currency === currency);
  return (plan?.currency === currency ? plan : exchanged)?.amount ?? 0;
}

/** UniBee previews only the first invoice, which a trial or a one-time discount sets apart. */
function nextAmountOf(preview: CheckoutPreview, { quantity = 1, trialEnd }: CheckoutInput): number {
  const { plan, addons, discount, currency, taxPercentage = 0 } = preview;
  const lasting = discount && isRecurring(discount) && discount.cycleLimit !== 1 ? discount : null;
  const isTrial = trialEnd || plan?.trialDurationTime;
  if (!isTrial && (lasting || !discount)) return preview.totalAmount;

  const subtotal = [{ addonPlan: plan, quantity }, ...(addons ?? [])].reduce(
    (sum, line) => sum + amountIn(line.addonPlan, currency) * (line.quantity ?? 1),
    0,
  );
  const { discountAmount = 0, discountPercentage = 0 } = lasting ?? {};
  const off = discountAmount + Math.trunc((subtotal * discountPercentage) / 10_000);
  const net = Math.max(0, subtotal - off);
  return net + Math.round((net * taxPercentage) / 10_000);
}

export async function priceCheckout(
  client: Client,
  input: CheckoutInput,
  payer: { userId: number | undefined; gatewayId: number | undefined },
): Promise<Price> {
  const { planId, quantity, addons, discountCode, trialEnd } = input;
  const { currency, vatCountryCode, vatNumber, taxPercentage } = input;
  const order = { planId, quantity, addonParams: addons, discountCode, trialEnd };
  const terms = { currency, vatCountryCode, vatNumber, taxPercentage };
  // Anyone can ask for a visitor's price, so it must not hold up customers' calls.
  const options = { background: payer.userId === undefined };
  const preview = await client.subscriptions.preview({ ...order, ...terms, ...payer }, options);
  if (discountCode && preview.discountMessage) throw invalidDiscount(preview.discountMessage);
  return {
    amountDue: preview.totalAmount,
    currency: preview.currency,
    discountAmount: preview.discountAmount ?? 0,
    taxAmount: preview.taxAmount ?? 0,
    nextAmount: nextAmountOf(preview, input),
    when: "now",
    discountCode,
  };
}
