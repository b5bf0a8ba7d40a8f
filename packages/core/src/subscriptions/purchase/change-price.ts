// What a change of plan asks for, once its defaults are filled in, and what it costs.
import type { Client } from "../../client/create-client.ts";
import { isRefusal } from "../../client/envelope.ts";
import type { PlanChange } from "../../client/resources/subscription-types.ts";
import { UniBeeApiError, UniBeeKitError } from "../../errors.ts";
import { isPartial, type Row, toPendingChange } from "../state.ts";
import type { ChangePlanInput } from "../types.ts";
import {
  asAddonInput,
  describeItems,
  hasDiscount,
  type Items,
  itemsOf,
  sameItems,
} from "./holdings.ts";
import { invalidDiscount, isRecurring, type Price } from "./price.ts";

export interface Change {
  /** The subscription as it is, with both its discount and its pending change. */
  row: Row;
  input: ChangePlanInput;
  items: Required<Items>;
  /** For UniBee, without a discount. */
  call: PlanChange;
  /** The recurring discount, which UniBee drops unless its code is sent again. */
  keptCode: string | undefined;
}

export function partialAnswer(): UniBeeApiError {
  const message =
    "UniBee gave the subscription only in part, as it does when its database fails. Nothing was changed. Try again.";
  return new UniBeeApiError("invalid_response", message, { retryable: true });
}

/** `listed` must be a list's row, since only that has the discount. */
export async function readChange(
  client: Client,
  listed: Row,
  input: ChangePlanInput,
): Promise<Change> {
  const { subscriptionId } = listed.subscription;
  const detail = await client.subscriptions.get({ subscriptionId });
  const row = { ...detail, discount: listed.discount } as Row;
  if (isPartial(row)) throw partialAnswer();

  const { planId, when, gatewayId } = input;
  const { quantity = row.subscription.quantity || 1, addons = asAddonInput(row.addons) } = input;
  const effectImmediate = when && (when === "now" ? 1 : 2);
  return {
    row,
    input,
    items: { planId, quantity, addons },
    call: {
      subscriptionId,
      newPlanId: planId,
      quantity,
      addonParams: addons,
      gatewayId,
      effectImmediate,
    },
    keptCode: row.discount && isRecurring(row.discount) ? row.discount.code : undefined,
  };
}

/** What a change's quote is good for. */
export const quotedChange = ({ call, items, input }: Change): object => ({
  subscriptionId: call.subscriptionId,
  items: describeItems(items),
  discountCode: input.discountCode,
  when: input.when,
});

/** Whether the user has all that was asked for. It throws if a pending change would undo that. */
export function hasAlready({ row, items, input }: Change): boolean {
  const { discountCode, gatewayId = row.subscription.gatewayId } = input;
  const isSame =
    sameItems(itemsOf(row), items) &&
    gatewayId === row.subscription.gatewayId &&
    (!discountCode || hasDiscount(row, discountCode));
  const pending = toPendingChange(row.unfinishedSubscriptionPendingUpdate);
  if (!isSame || !pending) return isSame;
  const what = `${pending.quantity} of plan ${pending.planId}`;
  throw new UniBeeKitError(
    "change_scheduled",
    pending.when === "now"
      ? `The user has this plan, and an unpaid change to ${what}. UniBee cannot take that back: it takes effect only if its invoice is paid.`
      : `The user has this plan, and a change to ${what} at the period's end. UniBee cannot take that back. Replace it with another change, or change back once it has taken effect.`,
  );
}

/** Gives UniBee's reason instead, if it will not take the code. */
async function preview(client: Client, { call }: Change, discountCode: string | undefined) {
  try {
    const answer = await client.subscriptions.previewChange({ ...call, discountCode });
    return (discountCode && answer.discountMessage) || answer;
  } catch (error) {
    const isAboutCode = isRefusal(error, /discount/i) && !isRefusal(error, /specified plan/i);
    if (discountCode && isAboutCode) return String((error as UniBeeApiError).unibeeMessage);
    throw error;
  }
}

export async function priceChange(client: Client, change: Change): Promise<Price> {
  const { row, input, keptCode } = change;
  let discountCode = input.discountCode ?? keptCode;
  let answer = await preview(client, change, discountCode);
  let droppedDiscount: Price["droppedDiscount"];
  if (typeof answer === "string") {
    if (input.discountCode || !keptCode) throw invalidDiscount(answer);
    droppedDiscount = { code: keptCode, reason: answer };
    discountCode = undefined;
    answer = await client.subscriptions.previewChange(change.call);
  } else if (keptCode && discountCode?.toUpperCase() !== keptCode.toUpperCase()) {
    droppedDiscount = { code: keptCode, reason: "A subscription has one discount code at a time." };
  }

  // The preview does not say when. One that waits is dated at the period's end, and so is a
  // downgrade that was asked for now.
  const { currentPeriodStart, currentPeriodEnd = 0, cancelAtPeriodEnd } = row.subscription;
  const isFree = answer.totalAmount <= 0 && !answer.discountAmount;
  const waits = isFree && (answer.prorationDate >= currentPeriodEnd || input.when !== undefined);
  if (waits && cancelAtPeriodEnd) {
    const message =
      "The subscription ends with this period, so a change at the period's end would never take effect. Call resume first.";
    throw new UniBeeKitError("change_scheduled", message);
  }
  return {
    amountDue: Math.max(0, answer.totalAmount),
    currency: answer.currency,
    discountAmount: answer.discountAmount ?? 0,
    taxAmount: answer.invoice?.taxAmount ?? 0,
    nextAmount: answer.nextPeriodInvoice?.totalAmount ?? 0,
    when: waits ? "period_end" : "now",
    discountCode,
    droppedDiscount,
    replaces: toPendingChange(row.unfinishedSubscriptionPendingUpdate),
    prorationDate: waits ? undefined : answer.prorationDate,
    periodStart: currentPeriodStart,
  };
}
