// What a subscription has used, and what that costs.
import type { PlanMetricMeteredChargeParam } from "@unibee-kit/core";
import { dateText } from "../calendar.ts";
import { AGGREGATIONS, BILLED_METRIC, LIMITED_METRIC, type Metric } from "../catalogue.ts";
import type { BookedSubscription, Items, Use } from "../merchant.ts";
import type { Line } from "./prices.ts";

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

export function pricingOf(
  { plan }: Items,
  { id, type }: Metric,
): PlanMetricMeteredChargeParam | undefined {
  const charges = type === BILLED_METRIC ? plan.metricMeteredCharge : plan.metricRecurringCharge;
  return charges?.find(({ metricId }) => metricId === id);
}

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

export const isBilledOnce = ({ metric }: Use): boolean => metric.type === BILLED_METRIC;

/**
 * A new period restarts the limits. Billed uses stay until an invoice that has them is paid, and
 * those of a recurring metric stay for good.
 */
export function restartUsage(booked: BookedSubscription, invoiced: readonly Use[] = []): void {
  const paid = new Set(invoiced);
  booked.uses = booked.uses.filter((use) => use.metric.type !== LIMITED_METRIC && !paid.has(use));
}
