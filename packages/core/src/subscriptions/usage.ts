import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import type { MetricUser } from "../client/resources/metrics.ts";
import type { Pacing } from "../client/types.ts";
import { hasCode } from "../errors.ts";
import type { UserMetric } from "../events/models/index.ts";
import { type Claims, inProgress } from "../idempotency/claims.ts";
import { usageKey, usageLockKey } from "../idempotency/keys.ts";
import { pauseForLock } from "../idempotency/notes.ts";
import { createSlots } from "../runtime/slots.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Usage, UsageEvent, UsageResult } from "./types.ts";

/** The note on a use that UniBee has clearly not counted, with the attempt that learnt so. */
const uncounted = (attempt: number): string => `uncounted ${attempt}`;

/** Someone waits for it, but any number of uses must not starve checkouts and payments. */
const PACING: Pacing = { background: true, urgentAfterMs: 500 };

/** The count and the limit, if UniBee has refused a use for being over it. */
export function fullAt(error: unknown): { used: number; limit: number } | undefined {
  const found =
    isRefusal(error) && /limit reached\D*(\d+)\D+(\d+)/i.exec(error.unibeeMessage ?? "");
  return found ? { used: Number(found[1]), limit: Number(found[2]) } : undefined;
}

/**
 * UniBee checks the limit before it looks for a repeat, so repeating the use that took the last
 * unit is refused as over the limit. The store remembers which uses were counted.
 */
async function send(
  { client, claims }: { client: Client; claims: Claims },
  user: MetricUser,
  { metric, eventId, value, uniqueId }: UsageEvent,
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
      await client.metrics.record(
        {
          ...user,
          metricCode: metric,
          externalEventId: eventId,
          aggregationValue: value,
          aggregationUniqueId: uniqueId,
        },
        PACING,
      );
    } catch (error) {
      const full = fullAt(error);
      // After a lost answer a full limit cannot be told from a repeat. The customer gets the benefit.
      const isCounted = isRefusal(error, /same event/i) || (full && mayBeCounted);
      if (!isCounted) {
        const isUnclear = hasCode(error, "outcome_unknown");
        await claim.release(isUnclear || mayBeCounted ? undefined : uncounted(claim.attempt));
        if (full) return { status: "limit_reached", ...full };
        if (isUnclear && ++unclearTries < 2) continue;
        throw error;
      }
    }
    await claim.complete();
    return { status: "recorded" };
  }
  throw inProgress(key);
}

export function createUsageRecorder(parts: {
  client: Client;
  claims: Claims;
}): (user: MetricUser, event: UsageEvent, isLimited: boolean) => Promise<UsageResult> {
  const slots = createSlots(8);
  const lastInLine = new Map<string, Promise<unknown>>();

  /** UniBee does not hold a limit against parallel calls, so all servers take turns. */
  async function sendAlone(key: string, user: MetricUser, event: UsageEvent): Promise<UsageResult> {
    for (let tries = 0, giveUpAt = Date.now() + MINUTE_MS; Date.now() < giveUpAt; tries++) {
      const lock = await parts.claims.claim(key);
      if (lock.state === "claimed") {
        lock.hold();
        return send(parts, user, event).finally(() => lock.release());
      }
      await pauseForLock(tries);
    }
    throw inProgress(key);
  }

  return (user, event, isLimited) => {
    const key = usageLockKey(user.userId, event.metric);
    async function run(): Promise<UsageResult> {
      const free = await slots.take();
      return (isLimited ? sendAlone(key, user, event) : send(parts, user, event)).finally(free);
    }
    if (!isLimited) return run();
    const sent = Promise.resolve(lastInLine.get(key)).then(run, run);
    const leave = (): unknown => lastInLine.get(key) === sent && lastInLine.delete(key);
    lastInLine.set(key, sent);
    sent.then(leave, leave);
    return sent;
  };
}

export function usageIn(userMetric: UserMetric | undefined): Usage {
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
