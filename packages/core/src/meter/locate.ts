// Finds the counter that a user's use goes to, and loads it from UniBee the first time.
import type { Client } from "../client/create-client.ts";
import type { SubscriptionsFeature } from "../subscriptions/create-subscriptions.ts";
import type { SavedAccess } from "../subscriptions/saved-access.ts";
import { nameOf, type Subject } from "../subscriptions/subject.ts";
import { type Counter, merge, type Period } from "./counter.ts";
import { joinName, splitName } from "./counters.ts";
import type { Metrics } from "./metrics.ts";
import { readUsage } from "./read-usage.ts";
import type { Use } from "./types.ts";

export interface Place {
  name: string;
  period: Period;
  account: { userId: number; productId: number } | undefined;
}

export interface Locator {
  /** Access as this process has read it in the last few seconds, with no sync since. */
  recent(subject: Subject): SavedAccess | undefined;
  read(subject: Subject): Promise<SavedAccess>;
  /** Gives nothing if the user has neither a subscription nor a free allowance. */
  placeOf(subject: Subject, access: SavedAccess, use: Use): Place | undefined;
  /** Starts from UniBee's count, so that a new store gives nobody a second allowance. */
  load(place: Place): Promise<Counter>;
}

interface Parts {
  client: Client;
  subscriptions: SubscriptionsFeature;
  metrics: Metrics;
  free: Map<string, number>;
}

const RECENT_MS = 5000;
const MAX_RECENT = 10_000;

function thisMonth(limit: number): Period {
  const now = new Date();
  const resetsAt = Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + 1);
  return { id: String(resetsAt), limit, resetsAt, at: now.getTime() };
}

export function createLocator({ client, subscriptions, metrics, free }: Parts): Locator {
  const recent = new Map<string, { access: SavedAccess; until: number }>();
  const loading = new Map<string, Promise<Counter>>();
  let syncs = 0;
  subscriptions.onSynced((subject) => {
    syncs++;
    recent.delete(nameOf(subject));
  });

  async function load({ name, period, account }: Place): Promise<Counter> {
    const { kind, isBilled } = await metrics.find(splitName(name).metric);
    const counter: Counter = {
      ...{ kind, account: account && { ...account, isBilled } },
      ...{ period, pastPeriods: [], planLimit: period.limit, readAt: 0 },
      ...{ used: 0, holds: [], ids: [], unsentIds: [] },
    };
    if (!account) return counter;
    const reading = await readUsage(client, splitName(name), counter);
    if (reading) merge(counter, reading);
    // Saved access is behind. It is not trusted with a whole allowance.
    else counter.isOffPlan = true;
    return counter;
  }

  return {
    recent(subject) {
      const found = recent.get(nameOf(subject));
      return found && performance.now() < found.until ? found.access : undefined;
    },
    async read(subject) {
      const syncsBefore = syncs;
      const access = await subscriptions.read(subject);
      if (recent.size >= MAX_RECENT) recent.clear();
      if (syncs === syncsBefore)
        recent.set(nameOf(subject), { access, until: performance.now() + RECENT_MS });
      return access;
    },

    placeOf(subject, { subscriptions: all, userId, periods, syncedAt }, { metric, productId }) {
      const own = productId === undefined ? all : all.filter((one) => one.productId === productId);
      const limiting = own.find(({ limits }) => Object.hasOwn(limits, metric));
      const subscription = limiting ?? own[0];
      const user = nameOf(subject);
      if (!subscription || !userId) {
        const limit = free.get(metric);
        if (limit === undefined) return undefined;
        return {
          name: joinName({ user, scope: "free", metric }),
          period: thisMonth(limit),
          account: undefined,
        };
      }
      const { subscriptionId: scope, periodEnd: resetsAt } = subscription;
      return {
        name: joinName({ user, scope, metric }),
        period: { id: periods?.[scope], limit: limiting?.limits[metric], resetsAt, at: syncedAt },
        account: { userId, productId: subscription.productId },
      };
    },

    load(place) {
      const loaded =
        loading.get(place.name) ?? load(place).finally(() => loading.delete(place.name));
      loading.set(place.name, loaded);
      return loaded;
    },
  };
}
