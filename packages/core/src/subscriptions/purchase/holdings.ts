// What a user has or has pending, read live, and whether an order is the same as that.
import type { Client } from "../../client/create-client.ts";
import { isUnknownId } from "../../client/envelope.ts";
import { toArray } from "../../client/lists.ts";
import type { AddonInput } from "../../client/resources/subscription-types.ts";
import type { PlanAddonDetail, SubscriptionDetail } from "../../events/models/index.ts";
import { SubscriptionStatus } from "../../events/statuses.ts";
import { ACCESS_STATUSES, productOf, type Row } from "../state.ts";
import type { Last } from "./lock.ts";

const LIVE_STATUSES = [
  ...ACCESS_STATUSES,
  SubscriptionStatus.Pending,
  SubscriptionStatus.Processing,
];

/** The account's subscriptions that give access, and its unpaid checkouts. */
export async function liveRows(client: Client, userId: number, last?: Last): Promise<Row[]> {
  const rows = await toArray(client.subscriptions.list({ userId, status: LIVE_STATUSES }));
  // An empty list may be a database error. Earlier releases noted only `id`.
  const subscriptionId = last?.subscriptionId ?? last?.id;
  if (rows.length === 0 && subscriptionId) {
    const known = await client.subscriptions.get({ subscriptionId }).catch((error) => {
      if (!isUnknownId(error)) throw error;
    });
    if (known) rows.push(known);
  }
  const isLive = ({ subscription }: SubscriptionDetail): boolean =>
    subscription?.userId === userId && LIVE_STATUSES.includes(subscription.status);
  return rows.filter(isLive) as Row[];
}

/** Those of `rows` that are of the same product as a plan. */
export async function inProductOf(client: Client, planId: number, rows: Row[]): Promise<Row[]> {
  if (rows.length === 0) return [];
  const onPlan = rows.find(({ subscription }) => subscription.planId === planId);
  const productId = productOf(onPlan ?? (await client.plans.get({ planId })).plan);
  return rows.filter((row) => productOf(row) === productId);
}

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
