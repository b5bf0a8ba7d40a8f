import type { Plan } from "@unibee-kit/core";
import { sameInterval } from "../calendar.ts";
import { ADDON, ARCHIVED, currentLimitsOf, MAIN_PLAN, TOP_UP } from "../catalogue.ts";
import type { Merchant } from "../merchant.ts";
import { found } from "../refusal.ts";
import { isAmong, matches, type Params, pageOf, type Routes } from "./route.ts";

const productOf = (id = 0) => ({ id, productName: id ? `Product ${id}` : "Default", status: 1 });

const orNull = <Item>(list: Item[]): Item[] | null => (list.length > 0 ? list : null);

export function planRoutes(merchant: Merchant): Routes {
  const { plans, metrics } = merchant;
  const named = ({ planId }: Params) => found(plans, Number(planId), "plan");

  function detailOf(plan: Plan) {
    // As on UniBee, these include archived ones.
    const extras = [...plans.values()].filter(
      (other) => plan.type === MAIN_PLAN && other.productId === plan.productId,
    );
    const addons = extras.filter(
      (other) =>
        other.type === ADDON && other.currency === plan.currency && sameInterval(other, plan),
    );
    const topUps = extras.filter(({ type }) => type === TOP_UP);
    return {
      plan,
      product: productOf(plan.productId),
      addons: orNull(addons),
      addonIds: orNull(addons.map(({ id }) => id)),
      onetimeAddons: orNull(topUps),
      onetimeAddonIds: orNull(topUps.map(({ id }) => id)),
      metricPlanLimits: currentLimitsOf(merchant, plan).map((limit) => ({
        ...limit,
        planId: plan.id,
        merchantMetric: metrics.find(({ id }) => id === limit.metricId),
      })),
    };
  }

  return {
    "plan/detail"(params) {
      const byName = [...plans.values()].find(
        (one) => one.externalPlanId === params.externalPlanId,
      );
      return { plan: detailOf(byName ?? named(params)) };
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
    "POST plan/publish"(params) {
      named(params).publishStatus = 2;
    },
    "POST plan/archive"(params) {
      named(params).status = ARCHIVED;
    },
    "product/list"(params) {
      const ids = new Set([0, ...Array.from(plans.values(), ({ productId = 0 }) => productId)]);
      return { products: pageOf([...ids].reverse(), params)?.map(productOf), total: ids.size };
    },
  };
}
