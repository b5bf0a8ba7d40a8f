import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import type { MetricUser } from "../client/resources/metrics.ts";
import { hasCode } from "../errors.ts";
import { type Claims, inProgress } from "../idempotency/claims.ts";
import { usageKey } from "../idempotency/keys.ts";
import { pauseForLock } from "../idempotency/notes.ts";
import { MINUTE_MS } from "../timing.ts";
import type { Usage, UsageEvent, UsageResult } from "./types.ts";

/** The note on a use that UniBee has clearly not counted, with the attempt that learnt so. */
const uncounted = (attempt: number): string => `uncounted ${attempt}`;

/**
 * UniBee checks the limit before it looks for a repeat, so repeating the use that took the last
 * unit is refused as over the limit. The store remembers which uses were counted.
 */
export async function recordUsage(
  { client, claims }: { client: Client; claims: Claims },
  user: MetricUser,
  { metric, eventId, value }: UsageEvent,
): Promise<UsageResult> {
  const key = usageKey(user.userId, metric, eventId);
  const giveUpAt = Date.now() + MINUTE_MS;

  for (let tries = 0, unclearTries = 0; Date.now() < giveUpAt; tries++) {
    const claim = await claims.claim(key);
    if (claim.state === "completed") return { status: "recorded" };
    if (claim.state === "running") {
      await pauseForLock(tries);
      continue;
    }

    claim.hold();
    const mayBeCounted = claim.attempt > 1 && claim.note !== uncounted(claim.attempt - 1);
    try {
      await client.metrics.record({
        ...user,
        metricCode: metric,
        externalEventId: eventId,
        aggregationValue: value,
      });
    } catch (error) {
      const full =
        isRefusal(error) && /limit reached\D*(\d+)\D+(\d+)/i.exec(error.unibeeMessage ?? "");
      // After a lost answer a full limit cannot be told from a repeat. The customer gets the benefit.
      const isCounted = isRefusal(error, /same event/i) || (full && mayBeCounted);
      if (!isCounted) {
        const isUnclear = hasCode(error, "outcome_unknown");
        await claim.release(isUnclear || mayBeCounted ? undefined : uncounted(claim.attempt));
        if (full) return { status: "limit_reached", used: Number(full[1]), limit: Number(full[2]) };
        if (isUnclear && ++unclearTries < 2) continue;
        throw error;
      }
    }
    await claim.complete();
    return { status: "recorded" };
  }
  throw inProgress(key);
}

export async function readUsage(client: Client, user: MetricUser): Promise<Usage> {
  const { userMetric } = await client.metrics.forUser(user);
  const charged = [
    ...(userMetric?.meteredChargeStats ?? []),
    ...(userMetric?.recurringChargeStats ?? []),
  ];
  const entries = [
    ...charged.map((stat) => [
      stat.merchantMetric?.code,
      { used: stat.CurrentUsedValue ?? 0, limit: undefined },
    ]),
    ...(userMetric?.limitStats ?? []).map(({ metricLimit, CurrentUsedValue: used = 0 }) => [
      metricLimit?.code,
      { used, limit: metricLimit?.TotalLimit ?? 0 },
    ]),
  ];
  return Object.fromEntries(entries.filter(([code]) => code));
}
