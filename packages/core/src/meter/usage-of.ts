// All of one user's usage, for the dashboard. Each line is what `check` gives.
import type { Subject } from "../subscriptions/subject.ts";
import { nameOf } from "../subscriptions/subject.ts";
import type { Ask } from "./allowances.ts";
import { unsentOf } from "./counter.ts";
import type { Counters } from "./counters.ts";
import { joinName } from "./keys.ts";
import type { Metric, Metrics } from "./metrics.ts";
import type { RecentAccess } from "./recent-access.ts";
import { subscriptionsFor } from "./terms.ts";

export interface MetricUsage {
  /** Undefined for a free allowance. */
  subscriptionId: string | undefined;
  metric: string;
  used: number;
  limit: number | undefined;
  resetsAt: Date | undefined;
  unsent: number;
}

export function createUsageOf(
  recentAccess: RecentAccess,
  metrics: Metrics,
  counters: Counters,
  ask: Ask,
): (subject: Subject) => Promise<MetricUsage[]> {
  return async (subject) => {
    const access = await recentAccess.read(subject);
    const user = nameOf(subject);

    /** The products to check. Undefined stands for the one that a use without `productId` gets. */
    async function productsWith(metric: Metric): Promise<(number | undefined)[]> {
      const { code, isBilled } = metric;
      const own = subscriptionsFor({ access, metric, productId: undefined });
      const productIds = new Set<number | undefined>(own.length === 0 ? [undefined] : []);
      for (const subscription of access.subscriptions) {
        const { subscriptionId: scope, productId, limits } = subscription;
        const isOnPlan = Object.hasOwn(limits, code) || (isBilled && own.includes(subscription));
        if (isOnPlan || (await counters.read(joinName({ user, scope, metric: code }))))
          productIds.add(productId);
      }
      return [...productIds];
    }

    async function linesOf(metric: Metric): Promise<MetricUsage[]> {
      const lines = new Map<string, MetricUsage>();
      for (const productId of await productsWith(metric)) {
        const decided = await ask("check", subject, { metric: metric.code, value: 0, productId });
        if (!decided) continue;
        const { terms, allowance, counter } = decided;
        lines.set(terms.scope, {
          subscriptionId: terms.account && terms.scope,
          metric: metric.code,
          used: allowance.used,
          limit: allowance.limit,
          resetsAt: allowance.resetsAt,
          unsent: unsentOf(counter),
        });
      }
      return [...lines.values()];
    }

    return (await Promise.all((await metrics.all()).map(linesOf))).flat();
  };
}
