import type { Plan } from "@unibee-kit/core";
import { newPlan } from "../deliveries/records.ts";
import type { PlanOptions } from "./types.ts";

export interface Metric {
  id: number;
  code: string;
}

export interface Catalogue {
  plans: Map<number, Plan>;
  metrics: Metric[];
}

export const DEFAULT_PLANS: readonly PlanOptions[] = [
  { id: 912, planName: "Solo", amount: 1900, limits: { exports: 3 } },
  { id: 913, planName: "Team", amount: 4900, limits: { exports: 50 } },
  { id: 914, planName: "Business", amount: 9900 },
  { id: 915, planName: "Extra", amount: 500, addon: true, limits: { exports: 10 } },
  { id: 916, planName: "Trial", amount: 1900, trialDays: 7 },
];

export function createCatalogue(now: number, options: readonly PlanOptions[]): Catalogue {
  const codes = [...new Set(options.flatMap(({ limits = {} }) => Object.keys(limits)))];
  const metrics = codes.map((code, index) => ({ id: 501 + index, code }));
  const plans = options.map(({ limits = {}, addon, trialDays = 0, ...fields }) =>
    newPlan(now, {
      currency: "EUR",
      externalPlanId: fields.planName.toLowerCase(),
      ...fields,
      type: addon ? 2 : 1,
      trialDurationTime: trialDays * 86_400,
      metricLimits: metrics
        .filter(({ code }) => code in limits)
        .map(({ id, code }) => ({ metricId: id, metricLimit: limits[code] })),
    }),
  );
  return { metrics, plans: new Map(plans.map((plan) => [plan.id, plan])) };
}

const DAYS: Record<string, number> = { day: 1, week: 7 };

/** The first end of one of the plan's periods after `start`, counted from `anchor`. In seconds. */
export function periodEndAfter(plan: Plan, anchor: number, start: number): number {
  const days = DAYS[plan.intervalUnit ?? ""];
  for (let periods = 1; ; periods++) {
    const end = new Date(anchor * 1000);
    if (days) end.setUTCDate(end.getUTCDate() + periods * days);
    else end.setUTCMonth(end.getUTCMonth() + periods * (plan.intervalUnit === "year" ? 12 : 1));
    if (end.getTime() > start * 1000) return end.getTime() / 1000;
  }
}
