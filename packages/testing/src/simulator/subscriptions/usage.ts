// What a subscription has used, and what that costs.
import type { PlanMetricMeteredChargeParam } from "@unibee-kit/core";
import { dateText } from "../calendar.ts";
import { AGGREGATIONS, BILLED_METRIC, type Metric } from "../catalogue.ts";
import type { BookedSubscription, Items, Use } from "../merchant.ts";
import { type Line, unitsOf } from "./prices.ts";

/** What UniBee shows as used once `value` is added to `used`. */
export function addUse({ aggregationType }: Metric, used: number, value: number): number {
  if (aggregationType === AGGREGATIONS.latest) return value;
  return aggregationType === AGGREGATIONS.max ? Math.max(used, value) : used + value;
}

export function usedOf({ uses }: BookedSubscription, metric: Metric): number {
  return uses.reduce(
    (used, use) => (use.metric === metric ? addUse(metric, used, use.value) : used),
    0,
  );
}

/** Undefined where no plan limits the metric. */
export function limitOf(items: Items, metricId: number): number | undefined {
  const limits = unitsOf(items).flatMap(({ addonPlan, quantity }) =>
    (addonPlan.metricLimits ?? [])
      .filter((limit) => limit.metricId === metricId)
      .map(({ metricLimit = 0 }) => metricLimit * quantity),
  );
  return limits.length > 0 ? limits.reduce((sum, limit) => sum + limit) : undefined;
}

export const pricingOf = (
  { plan }: Items,
  { id }: Metric,
): PlanMetricMeteredChargeParam | undefined =>
  plan.metricMeteredCharge?.find(({ metricId }) => metricId === id);

/** The units beyond those that the plan includes, and the price of one. */
function billable(booked: BookedSubscription, metric: Metric) {
  const { standardAmount = 0, standardStartValue = 0 } = pricingOf(booked, metric) ?? {};
  const quantity = Math.max(0, usedOf(booked, metric) - standardStartValue);
  return { quantity, unitAmount: standardAmount };
}

export function costOf(booked: BookedSubscription, metric: Metric): number {
  const { quantity, unitAmount } = billable(booked, metric);
  return quantity * unitAmount;
}

export function usageLines(booked: BookedSubscription, metrics: Metric[], asOf: number): Line[] {
  return metrics
    .filter((metric) => pricingOf(booked, metric))
    .map((metric) => ({
      name: metric.code,
      description: `${metric.code}, As Of ${dateText(asOf)}`,
      ...billable(booked, metric),
    }))
    .filter(({ quantity }) => quantity > 0);
}

export const isBilled = ({ metric }: Use): boolean => metric.type === BILLED_METRIC;

/** A new period restarts the limits. Billed uses stay until an invoice that has them is paid. */
export function restartUsage(booked: BookedSubscription, invoiced: readonly Use[] = []): void {
  const paid = new Set(invoiced);
  booked.uses = booked.uses.filter((use) => isBilled(use) && !paid.has(use));
}
