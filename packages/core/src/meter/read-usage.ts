// Asks UniBee what it has counted of one metric on one subscription.
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import type { Pacing } from "../client/types.ts";
import { UniBeeApiError } from "../errors.ts";
import type { UserMetric } from "../events/models/index.ts";
import { ACCESS_STATUSES, periodOf } from "../subscriptions/state.ts";
import type { Account, Period } from "./counter.ts";
import { splitName } from "./keys.ts";
import { type Metric, type Metrics, toMetric } from "./metrics.ts";

export interface Reading {
  at: number;
  /** Why UniBee takes no use of the metric on this subscription, if that is so. */
  offPlanReason?: string | undefined;
  /** Missing where UniBee has no count to show. */
  usage?: Usage | undefined;
}

interface Usage {
  metric: Metric;
  period: Period;
  used: number;
  /** The subscription has ended, or will at the end of this period. */
  isEnding: boolean;
}

export type ReadUsage = (name: string, account: Account, pacing?: Pacing) => Promise<Reading>;

const ENDED = "The subscription had ended.";
const REPLACED = "The subscription had ended, or UniBee counts on a newer one.";
const NO_PRICE = "The plan has no price for this metric.";
const DELETED = "The metric has been deleted.";

/** UniBee lists only the metrics that the plan limits or has a price for. */
function findListed(userMetric: UserMetric, code: string) {
  for (const { metricLimit, CurrentUsedValue: used = 0 } of userMetric.limitStats ?? [])
    if (metricLimit?.code === code)
      return { listing: metricLimit, used, limit: metricLimit.TotalLimit ?? 0 };

  const charged = [userMetric.meteredChargeStats, userMetric.recurringChargeStats].flat();
  const stat = charged.find((one) => one?.merchantMetric?.code === code);
  if (!stat?.merchantMetric) return undefined;
  return { listing: stat.merchantMetric, used: stat.CurrentUsedValue ?? 0, limit: undefined };
}

export function createUsageReader(client: Client, metrics: Metrics, now: () => number): ReadUsage {
  return async (name, { userId, productId }, pacing) => {
    const { scope, metric: code } = splitName(name);
    const at = now();
    // Without reloadCache, the limits can be a day old.
    const { userMetric } = await client.metrics.forUser(
      { userId, productId, reloadCache: true },
      pacing,
    );
    const subscription = userMetric?.subscription;
    if (!subscription) {
      const message = `UniBee gave the usage of user ${userId} without a subscription. Try again.`;
      throw new UniBeeApiError("invalid_response", message, { retryable: true });
    }
    if (subscription.subscriptionId !== scope) return { at, offPlanReason: REPLACED };

    const hasEnded = !ACCESS_STATUSES.includes(subscription.status ?? 0);
    const offPlanReason = hasEnded ? ENDED : undefined;
    const isEnding = hasEnded || Boolean(subscription.cancelAtPeriodEnd);
    const endsAt = Math.max(subscription.currentPeriodEnd ?? 0, subscription.trialEnd ?? 0);
    const listed = findListed(userMetric, code);
    const period = {
      id: periodOf(subscription),
      limit: listed?.limit,
      resetsAt: 1000 * endsAt,
      at,
    };

    if (listed) {
      const { listing, used } = listed;
      const metric = listing.aggregationType ? toMetric(listing) : await metrics.find(code);
      return { at, offPlanReason, usage: { metric, period, used, isEnding } };
    }
    if (hasEnded) return { at, offPlanReason };

    const metric = await metrics.lookUp(code);
    if (!metric) return { at, offPlanReason: DELETED };
    try {
      const asked = { userId, productId, metricCode: code };
      const { currentValue: used = 0 } = await client.metrics.currentValue(asked, pacing);
      return { at, usage: { metric, period, used, isEnding } };
    } catch (error) {
      if (isRefusal(error, /subscribe the plan/i)) return { at, offPlanReason: NO_PRICE };
      // A database error reads as "not found" too, so the list of metrics must agree.
      if (isRefusal(error, /metric not found/i) && !(await metrics.lookUp(code, Date.now())))
        return { at, offPlanReason: DELETED };
      throw error;
    }
  };
}
