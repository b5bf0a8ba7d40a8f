// What a change of plan asks of UniBee, once its defaults are filled in.
import type { Client } from "../../client/create-client.ts";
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
} from "./items.ts";
import { isRecurring } from "./price.ts";

export interface Change {
  /** The subscription as it is, with both its discount and its pending change. */
  row: Row;
  input: ChangePlanInput;
  items: Required<Items>;
  /** For the preview and for the purchase. The discount is added once UniBee has accepted it. */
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
      applyPromoCredit: input.applyPromoCredit ?? false,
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
  applyPromoCredit: input.applyPromoCredit || undefined,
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
