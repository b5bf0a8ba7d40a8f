// What the simulated merchant sells: plans, the metrics that they limit or bill, and discounts.
import type { MerchantDiscountCode, MerchantMetric, Plan } from "@unibee-kit/core";
import { configError } from "@unibee-kit/core/internal";
import { blank } from "../deliveries/blank.ts";
import { newPlan } from "../deliveries/records.ts";
import type { CatalogueOptions, DiscountOptions, MetricKind, PlanOptions } from "./types.ts";

export type Metric = MerchantMetric & { id: number; code: string; aggregationType: number };
export type Discount = MerchantDiscountCode & { code: string };

type PlanLimits = NonNullable<Plan["metricLimits"]>;

export interface Catalogue {
  plans: Map<number, Plan>;
  metrics: Metric[];
  discounts: Map<string, Discount>;
  /** By plan id, for the plans whose limits have been edited. */
  editedLimits: Map<number, PlanLimits>;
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
export const FIRST_METRIC_ID = 501;

// A metric's `type`.
export const LIMITED_METRIC = 1;
export const BILLED_METRIC = 2;
const RECURRING_METRIC = 3;

// A plan's `type` and `status`.
export const MAIN_PLAN = 1;
export const ADDON = 2;
export const TOP_UP = 3;
export const ACTIVE = 2;
export const ARCHIVED = 4;

/** A discount's `billingType`. */
const RECURRING = 2;

export const currentLimitsOf = ({ editedLimits }: Catalogue, plan: Plan): PlanLimits =>
  editedLimits.get(plan.id) ?? plan.metricLimits ?? [];

function metricsOf(plans: readonly PlanOptions[], kinds: Record<string, MetricKind>): Metric[] {
  const billed = plans.flatMap(({ prices = {} }) => Object.keys(prices));
  const recurring = plans.flatMap(({ recurringPrices = {} }) => Object.keys(recurringPrices));
  const limited = plans.flatMap(({ limits = {} }) => Object.keys(limits));
  const kindOf = new Map(Object.entries(kinds));
  for (const [code, kind] of kindOf) {
    if (!Object.hasOwn(AGGREGATIONS, kind))
      throw configError(`metrics.${code} must be one of ${Object.keys(AGGREGATIONS).join(", ")}.`);
  }

  function typeOf(code: string): number {
    if (recurring.includes(code)) return RECURRING_METRIC;
    return billed.includes(code) ? BILLED_METRIC : LIMITED_METRIC;
  }
  return [...new Set([...limited, ...billed, ...recurring, ...kindOf.keys()])].map((code, index) =>
    blank<Metric>("MerchantMetric", {
      id: FIRST_METRIC_ID + index,
      code,
      metricName: code,
      type: typeOf(code),
      aggregationType: AGGREGATIONS[kindOf.get(code) ?? "count"],
      aggregationProperty: "amount",
    }),
  );
}

function planTypeOf({ planName, addon, topUp }: PlanOptions): number {
  if (addon && topUp) throw configError(`The plan ${planName} takes addon or topUp, not both.`);
  if (topUp) return TOP_UP;
  return addon ? ADDON : MAIN_PLAN;
}

function planOf(now: number, metrics: Metric[], options: PlanOptions): Plan {
  const {
    limits = {},
    prices = {},
    recurringPrices = {},
    exchangeRates = {},
    trialDays = 0,
    addon: _,
    topUp,
    published = !topUp,
    archived,
    intervalUnit = "month",
    ...fields
  } = options;
  const idOf = (code: string) => metrics.find((metric) => metric.code === code)?.id;
  const chargesOf = (byCode: typeof prices) =>
    Object.entries(byCode).map(([code, price]) => ({
      metricId: idOf(code),
      chargeType: 0,
      standardAmount: typeof price === "number" ? price : price.amount,
      standardStartValue: typeof price === "number" ? 0 : price.included,
    }));
  if (intervalUnit === "none" && !topUp)
    throw configError(`The plan ${fields.planName} needs an interval, since it is no top-up.`);
  return newPlan(now, {
    currency: "EUR",
    externalPlanId: fields.planName.toLowerCase(),
    ...fields,
    ...(intervalUnit === "none" ? { intervalUnit: "", intervalCount: 0 } : { intervalUnit }),
    type: planTypeOf(options),
    status: archived ? ARCHIVED : ACTIVE,
    publishStatus: published ? 2 : 1,
    trialDurationTime: trialDays * 86_400,
    metricLimits: Object.entries(limits).map(([code, metricLimit]) => ({
      metricId: idOf(code),
      metricLimit,
    })),
    metricMeteredCharge: chargesOf(prices),
    metricRecurringCharge: chargesOf(recurringPrices),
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
    editedLimits: new Map(),
    plans: new Map(plans.map((plan) => [plan.id, planOf(now, metrics, plan)])),
    discounts: new Map(discounts.map((discount) => [discount.code, discountOf(discount)])),
  };
}

export const recurringOnly = (discount: Discount | undefined): Discount | undefined =>
  discount?.billingType === RECURRING ? discount : undefined;
