// A top-up raises limits for one interval of its own, counted from its order. UniBee announces no
// end, so the kit works out when to read the limits again.
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import type { CallOptions } from "../client/types.ts";
import type { Subscription, SubscriptionOnetimeAddonDetail } from "../events/models/index.ts";
import { DAY_MS, MINUTE_MS } from "../runtime/timing.ts";

const PAID = 2;

/** How soon limits are read again if they include a top-up whose end is not known. */
const RECHECK_MS = 5 * MINUTE_MS;

/** From the 31st, this gives the last day of a shorter month. */
function addMonths(time: number, months: number): number {
  const date = new Date(time);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  if (date.getUTCDate() !== day) date.setUTCDate(0);
  return date.getTime();
}

function endOf({ periodEnd, createTime = 0, addon }: SubscriptionOnetimeAddonDetail): number {
  if (periodEnd) return 1000 * periodEnd;
  const orderedAt = 1000 * createTime;
  const count = addon?.intervalCount || 1;
  switch (addon?.intervalUnit) {
    case "day":
      return orderedAt + count * DAY_MS;
    case "week":
      return orderedAt + 7 * count * DAY_MS;
    case "month":
      return addMonths(orderedAt, count);
    case "year":
      return addMonths(orderedAt, 12 * count);
    default:
      return orderedAt;
  }
}

/** In epoch milliseconds. Call it only if UniBee still counts a top-up of the subscription. */
export async function firstTopUpEnd(
  client: Client,
  { userId, subscriptionId }: Subscription,
  options: CallOptions,
): Promise<number> {
  const listing = client.subscriptions.listOnetimeAddons({ userId }, options);
  const orders = await toArray(listing).catch(() => []);
  const now = Date.now();
  const ends = orders
    .filter((order) => order.subscriptionId === subscriptionId && order.status === PAID)
    .map(endOf)
    // UniBee's clock may be behind, so one that has only just run out is looked at once more.
    .map((end) => (end <= now && end > now - RECHECK_MS ? end + RECHECK_MS : end))
    .filter((end) => end > now);
  return ends.length > 0 ? Math.min(...ends) : now + RECHECK_MS;
}
