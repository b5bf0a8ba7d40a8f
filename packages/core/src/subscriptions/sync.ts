// The one way to learn a subscription's state: lock, read UniBee, save under the owner check.
// Nothing orders UniBee's events, so an event only says whom to sync.

import type { Client } from "../client/create-client.ts";
import type { Origins } from "../client/origin.ts";
import type { Pacing } from "../client/types.ts";
import { inProgress } from "../idempotency/claims.ts";
import { predates } from "../idempotency/first-use.ts";
import { accessKey, accountKey } from "../idempotency/keys.ts";
import { keepRenewing, newLease } from "../idempotency/lease.ts";
import { decode, encode, type Notes, pauseForLock } from "../idempotency/notes.ts";
import type { Lease } from "../idempotency/store.ts";
import { trace } from "../logging/diagnostics.ts";
import { createSlots } from "../runtime/slots.ts";
import { DAY_MS, sleep } from "../runtime/timing.ts";
import type { Settings } from "../webhooks/settings.ts";
import type { Changes } from "./changes.ts";
import { type LiveAccess, readLive } from "./read-live.ts";
import { KEEP_ACCESS_MS, type SavedAccess, sameAccess } from "./saved-access.ts";
import { type Row, toSaved } from "./state.ts";
import { nameOf, type Subject } from "./subject.ts";

export interface SyncRequest {
  /** Subscriptions that may give access, to look up if the list lacks them. */
  hints?: string[];
  /** A subscription that has ended, which the app may know of although the store never did. */
  ended?: Row | undefined;
  /** What wants it. The default is a request, which goes ahead of the other two. */
  by?: "event" | "background";
  /** Does not wait for `onChange`. */
  isQuiet?: boolean;
  /** Waits this long for other events of the same change, so that one read serves them all. */
  gatherMs?: number;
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

interface Parts {
  client: Client;
  settings: Settings;
  notes: Notes;
  changes: Changes;
  origins: Origins;
  firstUse(): Promise<number>;
  onSynced: SyncListener;
}

/** So short that a frozen or dead process delays nobody for long. A live one renews it. */
const LOCK_MS = 3000;

/** Other work waits for a slot before it takes a user's lock, and is quick once it has that. */
function pacingOf(requests: SyncRequest[]): Pacing {
  if (requests.some(({ by }) => !by)) return {};
  if (requests.some(({ by }) => by === "event")) return { lane: "urgent" };
  return { background: true, urgentAfterMs: 500 };
}

type Synced = Pick<LiveAccess, "account"> & { next: SavedAccess };

/** Requests that one read can serve, because it has not begun. */
interface Batch {
  hints: Set<string>;
  requests: SyncRequest[];
  synced: Promise<Synced>;
  followed?: Promise<SavedAccess>;
  /** Starts it without a slot. */
  hurry(): void;
}

export function createSync({
  client,
  settings,
  notes,
  changes,
  origins,
  firstUse,
  onSynced,
}: Parts): Sync {
  const slots = { event: createSlots(16), background: createSlots(4) };
  const { store, leaseMs, holdMs, log } = settings;
  const waiting = new Map<string, Batch>();
  const running = new Map<string, Promise<unknown>>();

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
      untold: saved?.untold,
    };
    // An account that has an id of the app's is told under that one.
    const isToldElsewhere = subject.userId !== undefined && account?.externalUserId;
    if (isToldElsewhere) return next;
    if (isFirst && ended && subscriptions.length === 0) {
      const before = { ...next, subscriptions: [toSaved(ended, {})], syncedAt: 0 };
      const endedAt = 1000 * (ended.subscription.cancelOrExpireTime ?? 0);
      return changes.note(subject, before, next, predates(endedAt, await firstUse()));
    }
    if (sameAccess(saved ?? { subscriptions: [] }, next)) return next;
    return changes.note(subject, saved, next, isFirst && predates(live.newestAt, await firstUse()));
  }

  /** Gives nothing if the lock was lost, since what was read may then be older than what is saved. */
  async function readAndSave(
    subject: Subject,
    saved: SavedAccess | undefined,
    lease: Lease,
    batch: Batch,
  ) {
    const key = accessKey(nameOf(subject));
    const stopRenewing = keepRenewing({
      store,
      key,
      lease,
      holdMs,
      log,
      about: subject,
      onLost() {},
    });
    try {
      const known = { saved, hints: batch.hints, isUnproven: origins.isUnproven(saved?.origin) };
      const live = await readLive(client, subject, known, pacingOf(batch.requests));
      const ended = batch.requests.find((request) => request.ended)?.ended;
      const next = await nextState(subject, saved, live, ended);
      const keepFor =
        next.subscriptions.length > 0 ? lease : { ...lease, retentionMs: 60 * DAY_MS };
      return (await store.release(key, keepFor, encode(next)))
        ? { next, account: live.account }
        : undefined;
    } catch (error) {
      await store.release(key, lease).catch(() => {}); // Or else the lease frees it.
      throw error;
    } finally {
      stopRenewing();
    }
  }

  async function lockAndSync(subject: Subject, batch: Batch): Promise<Synced> {
    const key = accessKey(nameOf(subject));
    const giveUpAt = Date.now() + 2 * leaseMs + 5000;
    let versionOnArrival: number | undefined;

    function isServedBy(saved: SavedAccess): boolean {
      // The next version may have been read before this request, but the one after it cannot.
      const isNewer = versionOnArrival !== undefined && saved.version >= versionOnArrival + 2;
      const has = (id: string) => saved.subscriptions.some((one) => one.subscriptionId === id);
      if (origins.isUnproven(saved.origin)) return false;
      if (saved.isUntouched && batch.requests.some(({ ended }) => ended)) return false;
      if (isNewer && [...batch.hints].every(has)) return true;
      return batch.requests.every((request) => request.accepts?.(saved));
    }

    for (let tries = 0; Date.now() < giveUpAt; tries++) {
      const lease = newLease(Math.min(leaseMs, LOCK_MS), KEEP_ACCESS_MS);
      const claim = await store.claim(key, lease);
      const isMine = claim.state === "claimed";
      const saved = isMine ? decode<SavedAccess>(claim.note) : await notes.read<SavedAccess>(key);
      if (saved && isServedBy(saved)) {
        if (isMine) await store.release(key, lease);
        return { next: saved, account: undefined };
      }
      versionOnArrival ??= saved?.version ?? 0;
      const done = isMine && (await readAndSave(subject, saved, lease, batch));
      if (done) onSynced(subject, saved, done.next);
      if (done) return done;
      await pauseForLock(tries);
    }
    throw inProgress(key);
  }

  /** Remembers whose id an account carries. If that has changed, the old id loses its access. */
  async function followAccount({ id, externalUserId }: NonNullable<LiveAccess["account"]>) {
    const known = await notes.read<{ externalUserId: string }>(accountKey(id));
    if (known?.externalUserId === externalUserId) return;
    if (known?.externalUserId) {
      const former = { externalUserId: known.externalUserId };
      await join(former, {}).synced;
      await changes.tell(former).catch(() => {}); // It is logged, and the reconciler tries again.
    }
    await notes.update(accountKey(id), () => ({ externalUserId }), KEEP_ACCESS_MS);
  }

  function startBatch(subject: Subject, { gatherMs = 0, by }: SyncRequest): Batch {
    const name = nameOf(subject);
    const earlier = running.get(name);
    let hurry = (): void => {};
    const hurried = new Promise<void>((resolve) => {
      hurry = resolve;
    });
    async function run() {
      await Promise.all([earlier, gatherMs > 0 && sleep(gatherMs)]);
      const free = by && (await slots[by].take(hurried));
      waiting.delete(name);
      const traced = trace(
        "sync",
        {},
        () => lockAndSync(subject, batch),
        ({ next }) => ({
          userId: next.userId,
          outcome: next.subscriptions.length > 0 ? ("active" as const) : ("inactive" as const),
        }),
      );
      return traced.finally(free);
    }
    const synced = run();
    const ended: Promise<unknown> = synced
      .catch(() => {})
      .then(() => running.get(name) === ended && running.delete(name));
    running.set(name, ended);

    const batch: Batch = { hints: new Set(), requests: [], synced, hurry };
    waiting.set(name, batch);
    return batch;
  }

  function join(subject: Subject, request: SyncRequest): Batch {
    const batch = waiting.get(nameOf(subject)) ?? startBatch(subject, request);
    for (const hint of request.hints ?? []) batch.hints.add(hint);
    if (!request.by || (batch.requests[0]?.by === "background" && request.by === "event"))
      batch.hurry();
    batch.requests.push(request);
    return batch;
  }

  return (subject, request = {}) => {
    const batch = join(subject, request);
    batch.followed ??= batch.synced.then(async ({ next, account }) => {
      if (account && next.subscriptions.length > 0) await followAccount(account);
      return next;
    });
    return batch.followed;
  };
}
