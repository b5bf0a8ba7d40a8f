// The plan, seats and add-ons of an order or a subscription, and whether two are the same.
import type { AddonInput } from "../../client/resources/subscription-types.ts";
import type { PlanAddonDetail } from "../../events/models/index.ts";
import type { Row } from "../state.ts";

export interface Items {
  planId: number | undefined;
  quantity?: number | undefined;
  addons?: AddonInput[] | undefined;
}

export const asAddonInput = (addons: PlanAddonDetail[] | null | undefined): AddonInput[] =>
  (addons ?? []).map(({ addonPlan, quantity = 1 }) => ({
    addonPlanId: addonPlan?.id ?? 0,
    quantity,
  }));

export const itemsOf = ({ subscription, addons }: Row): Items => ({
  planId: subscription.planId,
  quantity: subscription.quantity,
  addons: asAddonInput(addons),
});

/** The same text for the same items, in whatever order the add-ons come. */
export function describeItems({ planId, quantity, addons = [] }: Items): string {
  const extras = addons.map((one) => `${one.addonPlanId}x${one.quantity}`).sort();
  return [`${planId}x${quantity || 1}`, ...extras].join();
}

export const sameItems = (a: Items, b: Items): boolean => describeItems(a) === describeItems(b);

export const sameText = (a: string | undefined, b: string | undefined): boolean =>
  (a ?? "").toUpperCase() === (b ?? "").toUpperCase();

/** Whether the subscription has this code for good, or its latest invoice had it once. */
export const hasDiscount = ({ discount, latestInvoice }: Row, code: string): boolean =>
  sameText(discount?.code, code) || sameText(latestInvoice?.discountCode, code);
