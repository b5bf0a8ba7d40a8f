// What the simulated merchant sells: plans, the metrics that they limit or bill, and discounts.
import type { MerchantDiscountCode, MerchantMetric, Plan } from "@unibee-kit/core";
import { configError } from "@unibee-kit/core/internal";
import { blank } from "../deliveries/blank.ts";
import { newPlan } from "../deliveries/records.ts";
import type { CatalogueOptions, DiscountOptions, MetricKind, PlanOptions } from "./types.ts";

export type Metric = MerchantMetric & { id: number; code: string; aggregationType: number };
export type Discount = MerchantDiscountCode & { code: string };

export interface Catalogue {
  plans: Map<number, Plan>;
  metrics: Metric[];
  discounts: Map<string, Discount>;
}

export const DEFAULT_PLANS: readonly PlanOptions[] = [
  { id: 912, planName: "Solo", amount: 1900, limits: { exports: 3 } },
  { id: 913, planName: "Team", amount: 4900, limits: { exports: 50 } },
  { id: 914, planName: "Business", amount: 9900 },
  { id: 915, planName: "Extra", amount: 500, addon: true, limits: { exports: 10 } },
  { id: 916, planName: "Trial", amount: 1900, trialDays: 7 },
];

/** UniBee's `aggregationType` for each. */
export const AGGREGATIONS: Record<MetricKind, number> = {
  count: 1,
  unique: 2,
  latest: 3,
  max: 4,
  sum: 5,
};
export const BILLED_METRIC = 2;
export const RECURRING = 2;
export const ADDON = 2;

function metricsOf(plans: readonly PlanOptions[], kinds: Record<string, MetricKind>): Metric[] {
  const billed = plans.flatMap(({ prices = {} }) => Object.keys(prices));
  const limited = plans.flatMap(({ limits = {} }) => Object.keys(limits));
  const kindOf = new Map(Object.entries(kinds));
  for (const [code, kind] of kindOf) {
    if (!Object.hasOwn(AGGREGATIONS, kind))
      throw configError(`metrics.${code} must be one of ${Object.keys(AGGREGATIONS).join(", ")}.`);
  }
  return [...new Set([...limited, ...billed, ...kindOf.keys()])].map((code, index) =>
    blank<Metric>("MerchantMetric", {
      id: 501 + index,
      code,
      metricName: code,
      type: billed.includes(code) ? BILLED_METRIC : 1,
      aggregationType: AGGREGATIONS[kindOf.get(code) ?? "count"],
      aggregationProperty: "amount",
    }),
  );
}

function planOf(now: number, metrics: Metric[], options: PlanOptions): Plan {
  const { limits = {}, prices = {}, exchangeRates = {}, addon, trialDays = 0, ...rest } = options;
  const { published = true, ...fields } = rest;
  const idOf = (code: string) => metrics.find((metric) => metric.code === code)?.id;
  return newPlan(now, {
    currency: "EUR",
    externalPlanId: fields.planName.toLowerCase(),
    ...fields,
    type: addon ? ADDON : 1,
    publishStatus: published ? 2 : 1,
    trialDurationTime: trialDays * 86_400,
    metricLimits: Object.entries(limits).map(([code, metricLimit]) => ({
      metricId: idOf(code),
      metricLimit,
    })),
    metricMeteredCharge: Object.entries(prices).map(([code, price]) => ({
      metricId: idOf(code),
      chargeType: 0,
      standardAmount: typeof price === "number" ? price : price.amount,
      standardStartValue: typeof price === "number" ? 0 : price.included,
    })),
    multiCurrencies: Object.entries(exchangeRates).map(([currency, exchangeRate]) => ({
      currency,
      exchangeRate,
      amount: Math.round(fields.amount * exchangeRate),
    })),
  });
}

function discountOf({ code, percent, amount, recurring, planIds }: DiscountOptions): Discount {
  if ((percent === undefined) === (amount === undefined))
    throw configError(`The discount ${code} needs either percent or amount.`);
  return blank<Discount>("MerchantDiscountCode", {
    code,
    name: code,
    status: 2,
    billingType: recurring ? RECURRING : 1,
    discountType: percent === undefined ? 2 : 1,
    discountPercentage: Math.round(100 * (percent ?? 0)),
    discountAmount: amount ?? 0,
    planIds: [...(planIds ?? [])],
  });
}

export function createCatalogue(now: number, options: CatalogueOptions): Catalogue {
  const { plans = DEFAULT_PLANS, discounts = [] } = options;
  const metrics = metricsOf(plans, options.metrics ?? {});
  return {
    metrics,
    plans: new Map(plans.map((plan) => [plan.id, planOf(now, metrics, plan)])),
    discounts: new Map(discounts.map((discount) => [discount.code, discountOf(discount)])),
  };
}

export const recurringOnly = (discount: Discount | undefined): Discount | undefined =>
  discount?.billingType === RECURRING ? discount : undefined;
