// The one way to learn a subscription's state: take the user's lock, read UniBee, and save only if
// the lock is still held. Nothing orders UniBee's events, so an event only says whom to sync.
import type { Client } from "../client/create-client.ts";
import type { Origins } from "../client/origin.ts";
import type { Pacing } from "../client/types.ts";
import { predates } from "../idempotency/first-use.ts";
import { BUSY, type Lock } from "../idempotency/lock.ts";
import type { Notes } from "../idempotency/notes.ts";
import { trace } from "../logging/diagnostics.ts";
import { DAY_MS } from "../runtime/timing.ts";
import type { Changes } from "./changes.ts";
import { accessKey, accountKey } from "./keys.ts";
import { type LiveAccess, readLive } from "./read-live.ts";
import { KEEP_ACCESS_MS, type SavedAccess, sameAccess } from "./saved-access.ts";
import { type Row, toSaved } from "./state.ts";
import { nameOf, type Subject } from "./subject.ts";
import { createSyncQueue, type QueuedRequest } from "./sync-queue.ts";

export interface SyncRequest extends QueuedRequest {
  /** Subscriptions that may give access, to look up if the list lacks them. */
  hints?: string[];
  /** A subscription that has ended, which the app may know of although the store never did. */
  ended?: Row | undefined;
  /** Does not wait for `onChange`. */
  isQuiet?: boolean;
  /** Saved state that is good enough, even if it was read before this request. */
  accepts?(saved: SavedAccess): boolean;
}

/** Resolves with state that was read from UniBee after the call, unless `accepts` says otherwise. */
export type Sync = (subject: Subject, request?: SyncRequest) => Promise<SavedAccess>;

export type SyncListener = (
  subject: Subject,
  before: SavedAccess | undefined,
  after: SavedAccess,
) => void;

interface SyncOptions {
  client: Client;
  notes: Notes;
  changes: Changes;
  origins: Origins;
  leaseMs: number;
  firstUse(): Promise<number>;
  onSynced: SyncListener;
}

interface Synced {
  next: SavedAccess;
  /** It is set only if this process read UniBee itself. */
  account?: LiveAccess["account"];
}

/** The lock is short so that a frozen or dead process delays nobody. A live one renews it. */
const LOCK_MS = 3000;
const KEEP_NO_ACCESS_MS = 60 * DAY_MS;

/**
 * Events and refreshes wait their turn before they take a user's lock. Their calls to UniBee must
 * then be quick, because a request may be waiting for that lock.
 */
function pacingOf(requests: SyncRequest[]): Pacing {
  if (requests.some(({ by }) => !by)) return {};
  if (requests.some(({ by }) => by === "event")) return { lane: "urgent" };
  return { background: true, urgentAfterMs: 500 };
}

export function createSync(options: SyncOptions): Sync {
  const { client, notes, changes, origins, leaseMs, firstUse, onSynced } = options;

  async function nextState(
    subject: Subject,
    saved: SavedAccess | undefined,
    live: LiveAccess,
    ended: Row | undefined,
  ): Promise<SavedAccess> {
    const { subscriptions, account, paidInvoiceIds, periods } = live;
    const isFirst = !saved || saved.isUntouched === true;
    const next: SavedAccess = {
      subscriptions,
      syncedAt: Date.now(),
      version: (saved?.version ?? 0) + 1,
      userId: account?.id,
      origin: origins.own,
      isUnconfirmed: (!saved && !account) || live.isPartial || undefined,
      isUntouched: (isFirst && subscriptions.length === 0 && !ended) || undefined,
      paidInvoiceIds,
      periods,
      topUpsEndAt: live.topUpsEndAt,
      untold: saved?.untold,
    };
    // If the account has an id of the app's, `onChange` hears of it under that id.
    if (subject.userId !== undefined && account?.externalUserId) return next;
    // If a subscription ends before the kit first reads it, `onChange` is still called.
    if (isFirst && ended && subscriptions.length === 0) {
      const before = { ...next, subscriptions: [toSaved(ended, {})], syncedAt: 0 };
      const endedAt = 1000 * (ended.subscription.cancelOrExpireTime ?? 0);
      return changes.enqueue(subject, before, next, predates(endedAt, await firstUse()));
    }
    if (sameAccess(saved ?? { subscriptions: [] }, next)) return next;
    return changes.enqueue(
      subject,
      saved,
      next,
      isFirst && predates(live.newestAt, await firstUse()),
    );
  }

  async function lockAndSync(subject: Subject, requests: SyncRequest[]): Promise<Synced> {
    const key = accessKey(nameOf(subject));
    const hints = new Set(requests.flatMap((request) => request.hints ?? []));
    const ended = requests.find((request) => request.ended)?.ended;
    let versionOnArrival: number | undefined;

    /** Whether what another process has saved will do for these requests. */
    function isGoodEnough(saved: SavedAccess | undefined): saved is SavedAccess {
      versionOnArrival ??= saved?.version ?? 0;
      if (!saved || origins.isUnproven(saved.origin)) return false;
      if (saved.isUntouched && ended) return false;
      // The read behind the next version may have begun before these requests, and so may miss the
      // payment that they ask about. The read behind the version after it cannot have.
      const isNewer = saved.version >= versionOnArrival + 2;
      const has = (id: string) => saved.subscriptions.some((one) => one.subscriptionId === id);
      if (isNewer && [...hints].every(has)) return true;
      return requests.every((request) => request.accepts?.(saved));
    }

    async function whenBusy(): Promise<Synced | typeof BUSY> {
      const saved = await notes.read<SavedAccess>(key);
      return isGoodEnough(saved) ? { next: saved } : BUSY;
    }

    async function readAndSave(lock: Lock<SavedAccess>): Promise<Synced | typeof BUSY> {
      if (isGoodEnough(lock.value)) return { next: lock.value };
      const saved = lock.value as SavedAccess | undefined;
      const known = { saved, hints, isUnproven: origins.isUnproven(saved?.origin) };
      const live = await readLive(client, subject, known, pacingOf(requests));
      const next = await nextState(subject, saved, live, ended);
      const retentionMs = next.subscriptions.length > 0 ? KEEP_ACCESS_MS : KEEP_NO_ACCESS_MS;
      // If the lock was lost, what was read may be older than what is saved, so it starts again.
      if (!(await lock.save(next, { retentionMs }))) return BUSY;
      onSynced(subject, saved, next);
      return { next, account: live.account };
    }

    const lockOptions = {
      waitMs: 2 * leaseMs + 5000,
      leaseMs: Math.min(leaseMs, LOCK_MS),
      retentionMs: KEEP_ACCESS_MS,
      about: subject,
      whenBusy,
    };
    return notes.withLock(key, lockOptions, readAndSave);
  }

  const enqueue = createSyncQueue((subject, requests: SyncRequest[]) =>
    trace(
      "sync",
      {},
      () => lockAndSync(subject, requests),
      ({ next }) => ({
        userId: next.userId,
        outcome: next.subscriptions.length > 0 ? ("active" as const) : ("inactive" as const),
      }),
    ),
  );

  /** Remembers whose id an account carries. If that has changed, the old id loses its access. */
  async function followAccount({ id, externalUserId }: NonNullable<LiveAccess["account"]>) {
    const known = await notes.read<{ externalUserId: string }>(accountKey(id));
    if (known?.externalUserId === externalUserId) return;
    if (known?.externalUserId) {
      const former = { externalUserId: known.externalUserId };
      await enqueue(former, {});
      // A listener's failure is logged, and the reconciler tries again.
      await changes.deliver(former).catch(() => {});
    }
    await notes.update(accountKey(id), () => ({ externalUserId }), KEEP_ACCESS_MS);
  }

  /** Requests that have shared one read also share one call of `followAccount`. */
  const following = new WeakMap<Synced, Promise<void>>();

  return async (subject, request = {}) => {
    const synced = await enqueue(subject, request);
    const { next, account } = synced;
    if (account && next.subscriptions.length > 0) {
      if (!following.has(synced)) following.set(synced, followAccount(account));
      await following.get(synced);
    }
    return next;
  };
}
