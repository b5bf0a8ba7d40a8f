import type { Client } from "../client/create-client.ts";
import type { Pacing } from "../client/types.ts";
import { UniBeeApiError } from "../errors.ts";
import { periodOf } from "../subscriptions/state.ts";
import { usageIn } from "../subscriptions/usage.ts";
import type { Counter, Reading } from "./counter.ts";
import type { CounterName } from "./counters.ts";

/** Gives nothing if the subscription has ended. */
export async function readUsage(
  client: Client,
  { scope, metric }: CounterName,
  { account, planLimit }: Pick<Counter, "account" | "planLimit">,
  pacing?: Pacing,
): Promise<Reading | undefined> {
  const { isBilled, ...user } = account as NonNullable<Counter["account"]>;
  const at = Date.now();
  const { userMetric } = await client.metrics.forUser(user, pacing);
  const subscription = userMetric?.subscription;
  if (!subscription) {
    const message = `UniBee gave the usage of user ${user.userId} without a subscription. Try again.`;
    throw new UniBeeApiError("invalid_response", message, { retryable: true });
  }
  if (subscription.subscriptionId !== scope || ![2, 7].includes(subscription.status ?? 0))
    return undefined;

  const listed = usageIn(userMetric)[metric];
  // A limit that is missing may be a database error, and must not read as unlimited.
  const { used, limit } = listed ?? {
    used:
      (await client.metrics.currentValue({ ...user, metricCode: metric }, pacing)).currentValue ??
      0,
    limit: planLimit,
  };
  const resetsAt = 1000 * Math.max(subscription.currentPeriodEnd ?? 0, subscription.trialEnd ?? 0);
  return {
    used,
    isOffPlan: isBilled && !listed,
    period: { id: periodOf(subscription), limit, resetsAt, at },
  };
}
