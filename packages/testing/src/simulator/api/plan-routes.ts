import type { Plan } from "@unibee-kit/core";
import { sameInterval } from "../calendar.ts";
import { ADDON } from "../catalogue.ts";
import type { Merchant } from "../merchant.ts";
import { found } from "../refusal.ts";
import { isAmong, matches, pageOf, type Routes } from "./route.ts";

const productOf = (id = 0) => ({ id, productName: id ? `Product ${id}` : "Default", status: 1 });

export function planRoutes({ plans, metrics }: Merchant): Routes {
  function detailOf(plan: Plan) {
    const addons = [...plans.values()].filter(
      (other) =>
        plan.type !== ADDON &&
        other.type === ADDON &&
        other.productId === plan.productId &&
        other.currency === plan.currency &&
        sameInterval(other, plan),
    );
    const metricPlanLimits = plan.metricLimits?.map((limit) => ({
      ...limit,
      planId: plan.id,
      merchantMetric: metrics.find(({ id }) => id === limit.metricId),
    }));
    const product = productOf(plan.productId);
    return { plan, product, addons: addons.length > 0 ? addons : null, metricPlanLimits };
  }

  return {
    "plan/detail"({ planId, externalPlanId }) {
      const byName = [...plans.values()].find((one) => one.externalPlanId === externalPlanId);
      return { plan: detailOf(byName ?? found(plans, Number(planId), "plan")) };
    },
    "plan/list"(params) {
      const listed = [...plans.values()].filter(
        (plan) =>
          isAmong(plan.id, params.planIds) &&
          // With no filter, UniBee lists the default product alone.
          isAmong(plan.productId, params.productIds ?? 0) &&
          isAmong(plan.type, params.type) &&
          isAmong(plan.status, params.status) &&
          matches(plan, params, ["publishStatus"]),
      );
      return { plans: pageOf(listed, params)?.map(detailOf) ?? null, total: listed.length };
    },
    "product/list"(params) {
      const ids = new Set([0, ...Array.from(plans.values(), ({ productId = 0 }) => productId)]);
      return { products: pageOf([...ids].reverse(), params)?.map(productOf), total: ids.size };
    },
  };
}
