import { AGGREGATIONS, LIMITED_METRIC, type Metric } from "../catalogue.ts";
import { metricNamed } from "../catalogue-edits.ts";
import type { FaultPlan } from "../faults.ts";
import type { BookedSubscription, Merchant } from "../merchant.ts";
import { check } from "../refusal.ts";
import { subscriptionsOf } from "../subscriptions/actions.ts";
import { cachedLimits, reloadLimits } from "../subscriptions/limits.ts";
import { addUse, pricingOf, usedOf } from "../subscriptions/usage.ts";
import { givesAccess, metricView } from "../subscriptions/views.ts";
import { type Params, pageOf, type Routes, textOf } from "./route.ts";

/** A count adds one for each call, whatever value it is given. */
function valueIn({ aggregationType, aggregationProperty = "" }: Metric, params: Params): number {
  if (aggregationType === AGGREGATIONS.count) return 1;
  const isUnique = aggregationType === AGGREGATIONS.unique;
  const given =
    (isUnique ? params.aggregationUniqueId : params.aggregationValue) ??
    Object(params.metricProperties)[aggregationProperty];
  check(
    given !== undefined,
    `property named '${aggregationProperty}' not found in metricProperties json`,
  );
  return isUnique ? 1 : Number(given);
}

const notSubscribed = ({ code }: Metric): string =>
  `The user should subscribe the plan bind metric(code:${code}) first`;

const isOnPlan = (booked: BookedSubscription, metric: Metric): boolean =>
  metric.type === LIMITED_METRIC || pricingOf(booked, metric) !== undefined;

export function metricRoutes(merchant: Merchant, plan: FaultPlan): Routes {
  function userOf({ userId }: Params) {
    const user = merchant.users.get(Number(userId));
    check(
      user,
      "user not found, should provides one of three options, UserId, ExternalUserId, or Email",
    );
    return user;
  }

  function subscriptionOf(params: Params) {
    const all = subscriptionsOf(merchant, userOf(params).id, params.productId);
    return all.find(givesAccess) ?? all[0];
  }

  const metricOf = ({ metricCode }: Params) => metricNamed(merchant, metricCode);

  function limitsFor(booked: BookedSubscription, { reloadCache }: Params) {
    if (String(reloadCache) === "true") return reloadLimits(merchant, booked);
    const { previousLimits } = booked;
    const lags = previousLimits && plan.strikes("staleLimits", "");
    return lags ? previousLimits : cachedLimits(merchant, booked);
  }

  function record(params: Params) {
    const [booked, metric] = [subscriptionOf(params), metricOf(params)];
    check(booked && givesAccess(booked) && isOnPlan(booked, metric), notSubscribed(metric));
    const value = valueIn(metric, params);
    const before = usedOf(booked, metric);
    const used = addUse(metric, before, value);
    const limit = cachedLimits(merchant, booked).get(metric.id)?.total ?? Number.POSITIVE_INFINITY;
    // In UniBee's order, so that a repeat of the event that used the last unit hits the limit.
    check(used <= limit, `metric limit reached, current used: ${before}, limit: ${limit}`);

    const externalEventId = textOf(params.externalEventId);
    const ids = [`event ${externalEventId}`];
    if (metric.aggregationType === AGGREGATIONS.unique)
      ids.push(`unique ${params.aggregationUniqueId}`);
    const keys = ids.map((id) => `${booked.user.id} ${metric.id} ${id.toLowerCase()}`);
    check(
      !keys.some((key) => merchant.usageIds.has(key)),
      "same event with externalEventId or uniqueProperty exist",
    );
    for (const key of keys) merchant.usageIds.add(key);
    // As recorded: a negative value is accepted, and then not counted.
    if (value >= 0) booked.uses.push({ metric, externalEventId, value });
    const userId = booked.user.id;
    return { merchantMetricEvent: { metricId: metric.id, externalEventId, userId, used } };
  }

  return {
    "metric/list": (params) => ({
      merchantMetrics: pageOf(merchant.metrics, params),
      total: merchant.metrics.length,
    }),
    "GET metric/user/metric"(params) {
      const booked = subscriptionOf(params);
      const none = { isPaid: false, user: userOf(params), limitStats: null };
      return {
        userMetric: booked ? metricView(merchant, booked, limitsFor(booked, params)) : none,
      };
    },
    "POST metric/event/current_value"(params) {
      const [booked, metric] = [subscriptionOf(params), metricOf(params)];
      check(!booked || isOnPlan(booked, metric), notSubscribed(metric));
      return { currentValue: booked ? usedOf(booked, metric) : 0 };
    },
    "POST metric/event/new": record,
    "POST metric/event/delete"(params) {
      const [uses = [], metric] = [subscriptionOf(params)?.uses, metricOf(params)];
      const index = uses.findIndex(
        (use) => use.metric === metric && use.externalEventId === params.externalEventId,
      );
      check(index >= 0, "event not found");
      uses.splice(index, 1);
    },
  };
}
