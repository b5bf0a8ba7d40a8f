import type { Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
import { subscriptionsOf } from "../subscriptions/actions.ts";
import { givesAccess, limitOf, metricView } from "../subscriptions/views.ts";
import { type Params, pageOf, type Routes, textOf } from "./route.ts";

export function metricRoutes(merchant: Merchant): Routes {
  const userOf = ({ userId }: Params) => found(merchant.users, Number(userId), "user");

  function subscriptionOf(params: Params) {
    const all = subscriptionsOf(merchant, userOf(params).id, params.productId);
    return all.find(givesAccess) ?? all[0];
  }

  function metricOf({ metricCode }: Params) {
    const metric = merchant.metrics.find(({ code }) => code === metricCode);
    check(metric, "metric not found");
    return metric;
  }

  return {
    "metric/list": (params) => ({
      merchantMetrics: pageOf(merchant.metrics, params),
      total: merchant.metrics.length,
    }),
    "GET metric/user/metric"(params) {
      const booked = subscriptionOf(params);
      const none = { isPaid: false, user: userOf(params), limitStats: null };
      return { userMetric: booked ? metricView(merchant, booked) : none };
    },
    "POST metric/event/current_value": (params) => ({
      currentValue: subscriptionOf(params)?.used.get(metricOf(params).code) ?? 0,
    }),

    "POST metric/event/new"(params) {
      const { id: metricId, code } = metricOf(params);
      const booked = subscriptionOf(params);
      check(booked && givesAccess(booked), "user has no active subscription");
      const value = Number(params.aggregationValue) || 1;
      const used = booked.used.get(code) ?? 0;
      const limit = limitOf(booked, metricId) ?? Number.POSITIVE_INFINITY;
      // In UniBee's order, so that a repeat of the event that used the last unit hits the limit.
      check(used + value <= limit, `metric limit reached, current used: ${used}, limit: ${limit}`);
      const externalEventId = textOf(params.externalEventId);
      const key = `${code}:${externalEventId}`;
      check(
        !merchant.usageEventIds.has(key),
        "same event with externalEventId or uniqueProperty exist",
      );
      merchant.usageEventIds.add(key);
      booked.used.set(code, used + value);
      return { merchantMetricEvent: { metricId, externalEventId, userId: booked.user.id } };
    },
  };
}
