import * as z from "zod";
import type { MerchantMetricPlanLimitDetail, Plan, Product } from "../../events/models/index.ts";
import { parseInput } from "../../input/validation.ts";
import { id, listOf, numericId, productId } from "../fields.ts";
import { type List, passes, rowsOf } from "../lists.ts";
import { type ListMethod, type Method, post } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { Send } from "../types.ts";

export interface PlanDetail {
  plan: Plan;
  product?: Product | null;
  addons?: Plan[] | null;
  /** The top-ups that the plan offers. */
  onetimeAddons?: Plan[] | null;
  /** An edited limit shows here, and not in `plan.metricLimits`. */
  metricPlanLimits?: MerchantMetricPlanLimitDetail[] | null;
}

export interface PlanFilter extends PageInput {
  planIds?: number[] | undefined;
  /** Without it, UniBee lists the default product's plans alone. */
  productIds?: number[] | undefined;
  /** 1 is a main plan, 2 an add-on, and 3 a one-time add-on. */
  type?: number[] | undefined;
  /** 2 is active. */
  status?: number[] | undefined;
  /** 2 is published. */
  publishStatus?: number | undefined;
}

export interface Plans {
  get: Method<{ planId: number } | { externalPlanId: string }, { plan: PlanDetail }>;
  list: ListMethod<PlanFilter, PlanDetail>;
}

const getSchema = z.union(
  [z.strictObject({ planId: numericId }), z.strictObject({ externalPlanId: id })],
  "give either planId or externalPlanId",
);
const filterSchema = z
  .strictObject({
    planIds: listOf(numericId),
    productIds: listOf(productId),
    type: listOf(z.int()),
    status: listOf(z.int()),
    publishStatus: z.int(),
  })
  .partial()
  .extend(pageFields);

const PLANS: List<PlanFilter, PlanDetail> = {
  method: "POST",
  path: "plan/list",
  field: "plans",
  idOf: ({ plan }) => plan?.id,
  matches: ({ plan }, filter) =>
    passes(plan?.id, filter.planIds) &&
    passes(plan?.productId ?? 0, filter.productIds) &&
    passes(plan?.type, filter.type) &&
    passes(plan?.status, filter.status) &&
    passes(plan?.publishStatus, filter.publishStatus),
};

export function createPlans(send: Send): Plans {
  return {
    get: post(send, { name: "plans.get", path: "plan/detail", schema: getSchema }),
    list: (input = {}, options) =>
      rowsOf(send, PLANS, parseInput("plans.list", filterSchema, input), options),
  };
}
