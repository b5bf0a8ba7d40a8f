// A user's access as the store keeps it.
import { isDeepStrictEqual } from "node:util";
import type { Origin } from "../client/origin.ts";
import { DAY_MS } from "../runtime/timing.ts";
import type { Access, ActiveSubscription } from "./types.ts";

/** Longer than a yearly plan, for which no event may come. */
export const KEEP_ACCESS_MS: number = 400 * DAY_MS;

export type SavedSubscription = Omit<ActiveSubscription, "periodEnd"> & { periodEnd: number };

export interface Snapshot {
  subscriptions: SavedSubscription[];
  /** Epoch milliseconds, as is `periodEnd`. */
  syncedAt: number;
}

/** A change that `onChange` has not heard. It led to the next one's `before`, or to what stands. */
export interface Untold {
  /** Tells it from others: the sync that found it, or a negative number for a correction. */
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
  /** Oldest first. */
  untold?: Untold[] | undefined;
}

export function toAccess({ subscriptions, syncedAt }: Snapshot): Access {
  return {
    active: subscriptions.length > 0,
    subscriptions: subscriptions.map((saved) => ({
      ...saved,
      periodEnd: new Date(saved.periodEnd),
    })),
    syncedAt: new Date(syncedAt),
  };
}

export const snapshotOf = ({ subscriptions, syncedAt }: Snapshot): Snapshot => ({
  subscriptions,
  syncedAt,
});

export const sameAccess = (
  a: Pick<Snapshot, "subscriptions">,
  b: Pick<Snapshot, "subscriptions">,
): boolean => isDeepStrictEqual(a.subscriptions, b.subscriptions);
