// A user's access as the store keeps it.
import { isDeepStrictEqual } from "node:util";
import type { Origin } from "../client/origin.ts";
import { DAY_MS } from "../runtime/timing.ts";
import { featuresIn } from "./features.ts";
import type { Access, ActiveSubscription } from "./types.ts";

/** Longer than a yearly plan, for which no event may come. */
export const KEEP_ACCESS_MS: number = 400 * DAY_MS;

export interface SavedSubscription extends Omit<ActiveSubscription, "periodEnd" | "features"> {
  periodEnd: number;
  /** Only for a subscription that has add-ons. The plan's own features are in `metadata`. */
  addonFeatures?: string[];
}

export interface Snapshot {
  subscriptions: SavedSubscription[];
  /** Epoch milliseconds, as is `periodEnd`. */
  syncedAt: number;
}

/** A change that `onChange` has not heard. It led to the next one's `before`, or to the saved state. */
export interface QueuedChange {
  /** The version of the sync that found it, or a negative number for a correction. */
  version: number;
  before: Snapshot;
  isBackfill?: true | undefined;
  /** When a process that had no listener found it. */
  unheardSince?: number | undefined;
}

export interface SavedAccess extends Snapshot {
  /** Counts the syncs. */
  version: number;
  userId?: number | undefined;
  /** Each subscription's period, by its id. */
  periods?: Record<string, string> | undefined;
  origin?: Origin | undefined;
  /** An empty answer that only one read has given, or a partial one. It is read again soon. */
  isUnconfirmed?: true | undefined;
  /** No read has found a subscription yet, so `onChange` has never been told of this user. */
  isUntouched?: true | undefined;
  /** The invoices whose payment `subscriptions` shows already. */
  paidInvoiceIds?: string[] | undefined;
  /** When the first top-up that `limits` include runs out. UniBee sends no event for that. */
  topUpsEndAt?: number | undefined;
  /** The changes that `onChange` has not heard yet, oldest first. */
  untold?: QueuedChange[] | undefined;
}

/** A deep copy of parsed JSON. It is several times as fast as `structuredClone`. */
function copyOf<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf) as Value;
  const copy = { ...value } as Record<string, unknown>;
  for (const key of Object.keys(copy)) {
    if (typeof copy[key] === "object") copy[key] = copyOf(copy[key]);
  }
  return copy as Value;
}

const union = (a: string[], b: string[] | undefined): string[] =>
  b?.length ? [...new Set([...a, ...b])] : a;

function toActive(saved: SavedSubscription): ActiveSubscription {
  return {
    subscriptionId: saved.subscriptionId,
    productId: saved.productId,
    planId: saved.planId,
    externalPlanId: saved.externalPlanId,
    planName: saved.planName,
    quantity: saved.quantity,
    state: saved.state,
    cancelAtPeriodEnd: saved.cancelAtPeriodEnd,
    periodEnd: new Date(saved.periodEnd),
    metadata: copyOf(saved.metadata),
    addons: copyOf(saved.addons),
    features: union(featuresIn(saved.metadata), saved.addonFeatures),
    limits: { ...saved.limits },
  };
}

/** Requests share the saved record, so the app gets a copy, which it is free to change. */
export function toAccess(saved: Snapshot): Access {
  const subscriptions = saved.subscriptions.map(toActive);
  return {
    active: subscriptions.length > 0,
    subscriptions,
    features: subscriptions.reduce((all: string[], one) => union(all, one.features), []),
    syncedAt: new Date(saved.syncedAt),
  };
}

export const snapshotOf = ({ subscriptions, syncedAt }: Snapshot): Snapshot => ({
  subscriptions,
  syncedAt,
});

/** Whether the app would see no difference. */
export const sameAccess = (
  a: Pick<Snapshot, "subscriptions">,
  b: Pick<Snapshot, "subscriptions">,
): boolean => isDeepStrictEqual(a.subscriptions.map(toActive), b.subscriptions.map(toActive));
