// What a merchant changes in the portal while customers are subscribed.
import { AGGREGATIONS, currentLimitsOf, FIRST_METRIC_ID, type Metric } from "./catalogue.ts";
import type { Merchant } from "./merchant.ts";
import { check, found } from "./refusal.ts";
import type { MetricKind } from "./types.ts";

export function metricNamed({ metrics }: Merchant, code: unknown): Metric {
  const metric = metrics.find((one) => one.code === code && !one.archived);
  check(metric, "metric not found");
  return metric;
}

/** The plan's own `metricLimits` keeps the old value, as on UniBee. */
export function editLimit(merchant: Merchant, planId: number, code: string, limit: number): void {
  const plan = found(merchant.plans, planId, "plan");
  const metricId = metricNamed(merchant, code).id;
  check(Number.isSafeInteger(limit) && limit >= 0, "limit should be a whole number");
  const others = currentLimitsOf(merchant, plan).filter((one) => one.metricId !== metricId);
  merchant.editedLimits.set(planId, [...others, { metricId, metricLimit: limit }]);
}

/** Deletes a metric, makes it anew as another kind, and gives it the old one's limits and prices. */
export function remakeMetric(merchant: Merchant, code: string, kind: MetricKind): void {
  const old = metricNamed(merchant, code);
  const kinds = Object.keys(AGGREGATIONS);
  check(kinds.includes(kind), `kind should be one of ${kinds.join(", ")}`);
  const id = FIRST_METRIC_ID + merchant.metrics.length;
  merchant.metrics.push({ ...old, id, aggregationType: AGGREGATIONS[kind] });
  old.archived = true;

  const entries = [...merchant.plans.values()].flatMap((plan) => [
    ...currentLimitsOf(merchant, plan),
    ...(plan.metricMeteredCharge ?? []),
    ...(plan.metricRecurringCharge ?? []),
  ]);
  for (const entry of entries) {
    if (entry.metricId === old.id) entry.metricId = id;
  }
  for (const booked of merchant.subscriptions.values()) booked.cachedLimits = undefined;
}
