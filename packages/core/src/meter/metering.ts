// What the meter does for subscriptions: around a change or a cancellation, and for `recordUsage`.
import { hasCode } from "../errors.ts";
import { waitAtMost } from "../runtime/timing.ts";
import type { SubscriptionsFeature } from "../subscriptions/create-subscriptions.ts";
import { type Metering, USAGE_UNREAD } from "../subscriptions/metering.ts";
import type { SavedAccess } from "../subscriptions/saved-access.ts";
import { nameOf } from "../subscriptions/subject.ts";
import type { Receiver } from "../webhooks/feature.ts";
import type { Ask } from "./allowances.ts";
import { type Counter, isSentSingly, plus, undeliveredIn, unsentOf } from "./counter.ts";
import type { Counters } from "./counters.ts";
import { countSentUse } from "./decide.ts";
import { FREE, joinName } from "./keys.ts";
import type { Metrics } from "./metrics.ts";
import type { Reservations } from "./reservations.ts";
import { isInvalidUse, MOST_CALLS, MOST_REFUSALS } from "./send-batch.ts";
import type { SendNow } from "./send-now.ts";

/** A person is waiting. */
const AT_ONCE = { pacing: {}, insists: true };
const UNBILLED_WAIT_MS = 10_000;

/** The subscriptions that have ended between two syncs, or been cancelled or resumed. */
function endingsChanged(before: SavedAccess | undefined, after: SavedAccess): string[] {
  const changed = (before?.subscriptions ?? []).filter(({ subscriptionId, cancelAtPeriodEnd }) => {
    const present = after.subscriptions.find((one) => one.subscriptionId === subscriptionId);
    return present?.cancelAtPeriodEnd !== cancelAtPeriodEnd;
  });
  return changed.map(({ subscriptionId }) => subscriptionId);
}

/** The counter with nothing left that says what the user did. */
function blank(counter: Counter): Counter {
  const { kind, account, period } = counter;
  return {
    kind,
    account,
    period,
    pastPeriods: [],
    planLimit: undefined,
    readAt: 0,
    used: 0,
    holds: [],
    ids: [],
    unsentIds: [],
  };
}

export function attachMetering({
  subscriptions,
  receiver,
  metrics,
  counters,
  sendNow,
  reservations,
  ask,
}: {
  subscriptions: SubscriptionsFeature;
  receiver: Receiver;
  metrics: Metrics;
  counters: Counters;
  sendNow: SendNow;
  reservations: Reservations;
  ask: Ask;
}): void {
  const { log } = receiver.settings;

  async function countersOf(user: string, scope: string) {
    const found = (await metrics.saved()).map(async ({ code: metric }) => {
      const name = joinName({ user, scope, metric });
      const counter = await counters.read(name);
      return counter ? [{ name, metric, counter }] : [];
    });
    return (await Promise.all(found)).flat();
  }

  async function billedCountersOf(user: string, subscriptionId: string) {
    const all = await countersOf(user, subscriptionId);
    return all.filter(({ counter }) => counter.account?.isBilled);
  }

  /** A use that UniBee keeps refusing is set aside at its last try, and so stops nothing. */
  async function sendBilled(name: string, tries = 1): Promise<void> {
    try {
      await sendNow.send([name], AT_ONCE);
    } catch (error) {
      if (!isInvalidUse(error) || tries >= MOST_REFUSALS) throw error;
      await sendBilled(name, tries + 1);
    }
  }

  /** Has UniBee read for the billed counters, which shows what it will never invoice. */
  async function noteEnding(user: string, subscriptionId: string): Promise<void> {
    const names = (await billedCountersOf(user, subscriptionId)).map(({ name }) => name);
    for (const name of names)
      await counters.change(name, ({ counter }) => {
        if (counter) counter.endingChangedAt = Date.now();
      });
    // The counters now wait for a turn, so a failure here only puts the reading off.
    const pacing = { lane: "bulk" as const, signal: receiver.closing };
    await sendNow.send(names, { pacing, insists: true }).catch(() => {});
  }

  subscriptions.onSynced((subject, before, after) => {
    for (const subscriptionId of endingsChanged(before, after))
      receiver
        .track(noteEnding(nameOf(subject), subscriptionId))
        .catch((err) => log.warn(USAGE_UNREAD, { subscriptionId, err }));
  });

  const metering: Metering = {
    async sendUsage(user, subscriptionId) {
      for (const { name, counter } of await countersOf(user, subscriptionId)) {
        const isQuick = !isSentSingly(counter.kind) || unsentOf(counter) <= MOST_CALLS;
        // Only what is billed is worth holding the change up for.
        if (counter.account?.isBilled) await sendBilled(name);
        else if (isQuick) await sendNow.send([name], AT_ONCE).catch(() => {});
      }
    },

    async unbilledUsage(user, subscriptionId) {
      const noted = receiver.track(noteEnding(user, subscriptionId));
      await waitAtMost(UNBILLED_WAIT_MS, noted, () => {});
      const billed = await billedCountersOf(user, subscriptionId);
      const values = billed.map(({ metric, counter }) => {
        const { kind, used, uninvoiced, undelivered } = counter;
        // If UniBee has not answered, the counter's own count is the best that we have.
        const inPeriod = uninvoiced && unsentOf(counter) === 0 ? uninvoiced.value : used;
        const setAside = uninvoiced && undelivered ? undelivered.value : undefined;
        return [metric, setAside ? plus(kind, inPeriod, setAside) : inPeriod] as const;
      });
      return Object.fromEntries(values.filter(([, value]) => value > 0));
    },

    async holdUsage(subject, { metric, value, uniqueId, productId }) {
      // UniBee adds one for each call to a count, whatever the value.
      const isCount = (await metrics.lookUp(metric))?.kind === "count";
      const input = { metric, value: isCount ? 1 : value, uniqueId, productId };
      const decided = await ask("reserve", subject, input).catch((error) => {
        // UniBee refuses such a use in its own words, as it does in an app without a meter.
        if (hasCode(error, "invalid_input")) return undefined;
        throw error;
      });
      if (!decided?.terms.account) {
        if (decided) await reservations.end(decided);
        return undefined;
      }

      const { allowance, use, counter } = decided;
      const { allowed, used, limit = 0 } = allowance;
      const elsewhereBefore = counter.usedElsewhere ?? 0;
      return {
        limitReached: allowed ? undefined : { used, limit },
        end: (isCounted) =>
          reservations.end(
            decided,
            isCounted
              ? (latest, counted) => countSentUse(latest, use, counted, elsewhereBefore)
              : undefined,
          ),
      };
    },

    async forget(user, subscriptionIds) {
      for (const scope of [FREE, ...subscriptionIds]) {
        for (const { name } of await countersOf(user, scope)) {
          // Billed usage that nobody has invoiced is a record of money, and so it stays.
          const isOwed = (counter: Counter) =>
            counter.account?.isBilled && undeliveredIn(counter) + unsentOf(counter) > 0;
          await counters.drop(name, (counter) => (isOwed(counter) ? undefined : blank(counter)));
        }
      }
    },
  };
  subscriptions.useMeter(metering);
}
