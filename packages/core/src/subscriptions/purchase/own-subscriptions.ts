// A user's subscriptions, read live from UniBee.
import type { Client } from "../../client/create-client.ts";
import { isUnknownId } from "../../client/envelope.ts";
import { toArray } from "../../client/lists.ts";
import type { SubscriptionDetail } from "../../events/models/index.ts";
import { SubscriptionStatus } from "../../events/statuses.ts";
import type { PendingCharges } from "../../gateway/pending-charges.ts";
import { ACCESS_STATUSES, productOf, type Row } from "../state.ts";
import type { LastPurchase } from "./last-purchase.ts";

const LIVE_STATUSES = [
  ...ACCESS_STATUSES,
  SubscriptionStatus.Pending,
  SubscriptionStatus.Processing,
];

/** Whether it gives access, or is a checkout that can still be paid. */
export const isLive = (row: Row): boolean => LIVE_STATUSES.includes(row.subscription.status);

/** Earlier releases noted only `id`. */
const subscriptionIdOf = (last: LastPurchase | undefined) => last?.subscriptionId ?? last?.id;

async function readSubscription(
  client: Client,
  subscriptionId: string | undefined,
): Promise<SubscriptionDetail | undefined> {
  if (!subscriptionId) return undefined;
  return client.subscriptions.get({ subscriptionId }).catch((error) => {
    if (isUnknownId(error)) return undefined;
    throw error;
  });
}

export function readLastSubscription(
  client: Client,
  last: LastPurchase | undefined,
): Promise<SubscriptionDetail | undefined> {
  return readSubscription(client, subscriptionIdOf(last));
}

/** All of the account's subscriptions, also those that have ended. */
export async function listSubscriptions(
  client: Client,
  userId: number,
  known?: { last: LastPurchase | undefined; charges: PendingCharges },
): Promise<Row[]> {
  const rows = await toArray(client.subscriptions.list({ userId }));
  // An empty list may be a database error, so those that the store knows of are read by their ids.
  if (rows.length === 0 && known) {
    const beingPaid = (await known.charges.ofUser(userId)).map((one) => one.subscriptionId);
    for (const subscriptionId of new Set([subscriptionIdOf(known.last), ...beingPaid])) {
      const row = await readSubscription(client, subscriptionId);
      if (row) rows.push(row);
    }
  }
  return rows.filter((row): row is Row => row.subscription?.userId === userId);
}

/** Those of `rows` that are of the same product as a plan. */
export async function inProductOf(client: Client, planId: number, rows: Row[]): Promise<Row[]> {
  if (rows.length === 0) return [];
  const onPlan = rows.find(({ subscription }) => subscription.planId === planId);
  const productId = productOf(onPlan ?? (await client.plans.get({ planId })).plan);
  return rows.filter((row) => productOf(row) === productId);
}
