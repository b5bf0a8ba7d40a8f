// `recordUsage`, which sends one use to UniBee while its caller waits, and `usage`.
import pLimit from "p-limit";
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import type { MetricUser } from "../client/resources/metrics.ts";
import type { Pacing } from "../client/types.ts";
import { hasCode } from "../errors.ts";
import type { UserMetric } from "../events/models/index.ts";
import type { Claims } from "../idempotency/claims.ts";
import { BUSY, retryWhileBusy } from "../idempotency/lock.ts";
import type { Notes } from "../idempotency/notes.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Metering, UsageHold } from "./metering.ts";
import type { Subject } from "./subject.ts";
import type { Usage, UsageEvent, UsageResult } from "./types.ts";

/** That a use has been counted. Like the next key, it is part of stored format 1. */
const usageKey = (userId: number, metric: string, eventId: string): string =>
  `usage:${userId}:${encodeURIComponent(metric)}:${eventId}`;

/** The lock under which one use of a limited metric is sent at a time. */
const usageLockKey = (userId: number, metric: string): string =>
  `usage-lock:${userId}:${encodeURIComponent(metric)}`;

/** The note on a use that UniBee has clearly not counted, with the attempt that learnt so. */
const uncounted = (attempt: number): string => `uncounted ${attempt}`;

/** A use waits briefly behind other calls, so that a flood of them cannot hold up a checkout. */
const PACING: Pacing = { background: true, urgentAfterMs: 500 };

const USES_AT_ONCE = 8;

/** The count and the limit, if UniBee has refused a use for being over it. */
export function fullAt(error: unknown): { used: number; limit: number } | undefined {
  const found =
    isRefusal(error) && /limit reached\D*(\d+)\D+(\d+)/i.exec(error.unibeeMessage ?? "");
  return found ? { used: Number(found[1]), limit: Number(found[2]) } : undefined;
}

export type RecordUsage = (
  user: MetricUser,
  event: UsageEvent,
  isLimited: boolean,
  subject: Subject,
) => Promise<UsageResult>;

interface RecorderOptions {
  client: Client;
  notes: Notes;
  claims: Claims;
  leaseMs: number;
  meter(): Metering | undefined;
}

export function createUsageRecorder(options: RecorderOptions): RecordUsage {
  const { client, notes, claims, leaseMs, meter } = options;
  const limit = pLimit(USES_AT_ONCE);
  const lastInLine = new Map<string, Promise<unknown>>();

  /** Sends the use, unless the meter has no room for it. `hold` keeps its units meanwhile. */
  async function sendHeld(
    user: MetricUser,
    { metric, eventId, value, uniqueId }: UsageEvent,
    hold: UsageHold | undefined,
    mayBeCounted: boolean,
  ): Promise<UsageResult> {
    if (hold?.limitReached && !mayBeCounted)
      return { status: "limit_reached", ...hold.limitReached };
    const event = {
      ...user,
      metricCode: metric,
      externalEventId: eventId,
      aggregationValue: value,
      aggregationUniqueId: uniqueId,
    };
    try {
      await client.metrics.record(event, PACING);
    } catch (error) {
      await hold?.end(false);
      const full = fullAt(error);
      // After a lost answer, this very use may be what filled the limit, so it counts as recorded.
      if (isRefusal(error, /same event/i) || (full && mayBeCounted)) return { status: "recorded" };
      if (full) return { status: "limit_reached", ...full };
      throw error;
    }
    await hold?.end(true);
    return { status: "recorded" };
  }

  /**
   * UniBee checks the limit before it looks for a repeat, so repeating the use that took the last
   * unit is refused as over the limit. The store remembers which uses were counted.
   */
  function sendOnce(user: MetricUser, event: UsageEvent, subject: Subject) {
    const key = usageKey(user.userId, event.metric, event.eventId);
    return retryWhileBusy<UsageResult>(key, MINUTE_MS, async () => {
      const claim = await claims.claim(key);
      if (claim.state === "completed") return { status: "recorded" };
      if (claim.state === "running") return BUSY;

      claim.hold();
      const mayBeCounted = claim.attempt > 1 && claim.note !== uncounted(claim.attempt - 1);
      let result: UsageResult;
      try {
        const use = { ...event, productId: user.productId };
        const hold = await meter()?.holdUsage(subject, use);
        result = await sendHeld(user, event, hold, mayBeCounted);
      } catch (error) {
        const isUnclear = mayBeCounted || hasCode(error, "outcome_unknown");
        await claim.release(isUnclear ? undefined : uncounted(claim.attempt));
        throw error;
      }
      if (result.status === "recorded") await claim.complete();
      else await claim.release(uncounted(claim.attempt));
      return result;
    });
  }

  function send(user: MetricUser, event: UsageEvent, subject: Subject) {
    return sendOnce(user, event, subject).catch((error) => {
      if (!hasCode(error, "outcome_unknown")) throw error;
      return sendOnce(user, event, subject);
    });
  }

  return (user, event, isLimited, subject) => {
    if (!isLimited) return limit(() => send(user, event, subject));

    // UniBee does not hold a limit against parallel calls, so all servers take turns.
    const key = usageLockKey(user.userId, event.metric);
    const sendAlone = () =>
      notes.withLock(key, { waitMs: MINUTE_MS, leaseMs }, () => send(user, event, subject));
    const sendInTurn = () => limit(sendAlone);

    // This process's own uses wait in order, and take none of the other users' places meanwhile.
    const sent = Promise.resolve(lastInLine.get(key)).then(sendInTurn, sendInTurn);
    function leaveLine(): void {
      if (lastInLine.get(key) === sent) lastInLine.delete(key);
    }
    lastInLine.set(key, sent);
    sent.then(leaveLine, leaveLine);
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
