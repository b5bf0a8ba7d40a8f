// A subscription's limits, and the cache that UniBee reads them through.
import { seconds } from "../../deliveries/ids.ts";
import { DAY } from "../calendar.ts";
import { currentLimitsOf } from "../catalogue.ts";
import type { BookedSubscription, Limit, Limits, Merchant } from "../merchant.ts";
import { unitsOf } from "./prices.ts";

const CACHE_LASTS = DAY;

/** Adds up the plan, its add-ons and the top-ups that are paid and have not run out. */
export function reloadLimits(merchant: Merchant, booked: BookedSubscription): Limits {
  const now = seconds(merchant.clock.now());
  const topUps = booked.topUps.filter(({ status, endsAt }) => status === 2 && now <= endsAt);
  const limits = new Map<number, Limit>();
  for (const { addonPlan, quantity } of [...unitsOf(booked), ...topUps]) {
    for (const { metricId = 0, metricLimit = 0 } of currentLimitsOf(merchant, addonPlan)) {
      const limit = limits.get(metricId) ?? { total: 0, planLimits: [] };
      limit.total += metricLimit * quantity;
      limit.planLimits.push({ planId: addonPlan.id, metricId, metricLimit });
      limits.set(metricId, limit);
    }
  }
  booked.cachedLimits = { limits, at: now };
  return limits;
}

/** An edited limit, or a top-up's end, shows only once the cache has run out or been reloaded. */
export function cachedLimits(merchant: Merchant, booked: BookedSubscription): Limits {
  const cached = booked.cachedLimits;
  const isFresh = cached && seconds(merchant.clock.now()) < cached.at + CACHE_LASTS;
  return isFresh ? cached.limits : reloadLimits(merchant, booked);
}

/** Runs a purchase that changes the limits, and keeps the old ones for a cache that lags. */
export function changeLimits(
  merchant: Merchant,
  booked: BookedSubscription,
  change: () => void,
): void {
  booked.previousLimits = cachedLimits(merchant, booked);
  change();
  reloadLimits(merchant, booked);
}
