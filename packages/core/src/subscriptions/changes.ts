// `onChange`. A change is saved with the state that it led to, and removed once the listeners have
// returned, so that neither a throw nor a crash loses it.
import { hasCode } from "../errors.ts";
import { BUSY, retryWhileBusy } from "../idempotency/lock.ts";
import type { Notes } from "../idempotency/notes.ts";
import type { Schedule } from "../idempotency/schedule.ts";
import { configError } from "../input/validation.ts";
import { DAY_MS, retryPauseMs, withTimeLimit } from "../runtime/timing.ts";
import type { Settings } from "../webhooks/settings.ts";
import { accessKey, changesKey } from "./keys.ts";
import {
  KEEP_ACCESS_MS,
  type QueuedChange,
  type SavedAccess,
  type Snapshot,
  sameAccess,
  snapshotOf,
  toAccess,
} from "./saved-access.ts";
import { nameOf, type Subject } from "./subject.ts";
import type { AccessChange } from "./types.ts";

type Listener = (change: AccessChange) => unknown;

export interface Changes {
  /** The names of the users who may have a queued change, with the time of the next try. */
  schedule: Schedule;
  listen(listener: Listener): () => void;
  /** Adds a change to the state that is about to be saved. */
  enqueue(
    subject: Subject,
    saved: SavedAccess | undefined,
    next: SavedAccess,
    isBackfill: boolean,
  ): Promise<SavedAccess>;
  /** Whether it has a queued change, and this process has a listener for it. */
  hasQueued(saved: SavedAccess | undefined): boolean;
  /**
   * Calls the listeners with each queued change. If another call is doing so, this waits up to
   * `waitMs` and then throws `in_progress`, or without `waitMs` leaves it to that call.
   */
  deliver(subject: Subject, waitMs?: number): Promise<void>;
  /** For a name in `schedule`: delivers what is queued, or removes the name. */
  retry(subject: Subject): Promise<void>;
}

/** Beyond this, later changes merge into one, so that a broken listener cannot grow a record. */
const MAX_QUEUED = 20;
const NEVER_SYNCED: Snapshot = { subscriptions: [], syncedAt: 0 };
const RECORD_LOCK = { retentionMs: KEEP_ACCESS_MS };

/**
 * Whether access has ended that a listener, perhaps in another process, was told of. That process
 * finds other changes by UniBee's events and lists. It may not find this one, because an account
 * that was forgotten or has moved no longer carries the app's id.
 */
function endsKnownAccess(lastHeard: Snapshot | undefined, next: Snapshot): boolean {
  const wasActive = Boolean(lastHeard?.syncedAt && lastHeard.subscriptions.length > 0);
  return wasActive && next.subscriptions.length === 0;
}

/** Whether the change has waited more than a day for any process to have a listener. */
const isLongUnheard = ({ unheardSince }: QueuedChange): boolean =>
  unheardSince !== undefined && Date.now() - unheardSince > DAY_MS;

export function createChanges(
  notes: Notes,
  { log, timeoutMs, leaseMs }: Pick<Settings, "log" | "timeoutMs" | "leaseMs">,
): Changes {
  const listeners = new Set<Listener>();
  const schedule = notes.schedule("access-changes");
  const keyOf = (subject: Subject): string => accessKey(nameOf(subject));
  const read = (subject: Subject) => notes.read<SavedAccess>(keyOf(subject));
  const hasQueued = (saved: SavedAccess | undefined): boolean =>
    listeners.size > 0 && Boolean(saved?.untold?.length);

  async function callListeners(change: AccessChange): Promise<void> {
    const endings = await Promise.allSettled(
      [...listeners].map(async (listener) => listener(change)),
    );
    const failed = endings.find((ending) => ending.status === "rejected");
    if (!failed) return;
    const { externalUserId, userId } = change;
    const fields = { externalUserId, userId, err: failed.reason };
    log.error("onChange threw, so it hears of this change again.", fields);
    throw failed.reason;
  }

  /** Updates the queue after the listeners were called with `change`, which led to `after`. */
  function dequeue(subject: Subject, change: QueuedChange, after: Snapshot, isDelivered: boolean) {
    return notes.withLock<SavedAccess, void>(keyOf(subject), RECORD_LOCK, async (lock) => {
      const saved = lock.value;
      const queue = saved?.untold ?? [];
      const isStillFirst = queue[0]?.version === change.version;
      if (!saved || (isStillFirst && !isDelivered)) return undefined;

      const rest = isStillFirst ? queue.slice(1) : queue;
      if (!sameAccess(rest[0]?.before ?? saved, after)) {
        // The listeners have just seen a state that is not the one that comes next: changes have
        // merged into it, or this server was paused while another delivered newer ones. A
        // correction takes them from there to the right state.
        await schedule.add(nameOf(subject));
        const version = Math.min(0, change.version, ...queue.map((one) => one.version)) - 1;
        rest.unshift({ version, before: after });
      }
      const isSaved = await lock.save({ ...saved, untold: rest.length > 0 ? rest : undefined });
      return isSaved ? undefined : BUSY;
    });
  }

  async function deliverOne(subject: Subject, saved: SavedAccess, change: QueuedChange) {
    const after = snapshotOf(saved.untold?.[1]?.before ?? saved);
    if (sameAccess(change.before, after)) return dequeue(subject, change, after, true);

    const calling = callListeners({
      externalUserId: subject.externalUserId ?? "",
      userId: saved.userId ?? subject.userId,
      before: toAccess(change.before),
      after: toAccess(after),
      // A listener that was added later hears of what happened long before it.
      isBackfill: change.isBackfill === true || isLongUnheard(change),
    });
    try {
      await withTimeLimit("onChange", timeoutMs, () => calling);
    } catch (err) {
      if (hasCode(err, "listener_timeout")) {
        log.error("onChange is too slow, so it hears of this change again.", { ...subject, err });
        // A listener that returns after all may have overwritten a newer change.
        calling.then(() => dequeue(subject, change, after, true)).catch(() => {});
      }
      await dequeue(subject, change, after, false);
      throw err;
    }
    await dequeue(subject, change, after, true);
  }

  async function deliverAll(subject: Subject): Promise<"delivered"> {
    for (let saved = await read(subject); saved?.untold?.[0]; saved = await read(subject))
      await deliverOne(subject, saved, saved.untold[0]);
    return "delivered";
  }

  /** This holds the user's lock, so that no sync adds the name only to have it removed. */
  function unscheduleIfDelivered(subject: Subject): Promise<void> {
    return notes.withLock<SavedAccess, void>(keyOf(subject), RECORD_LOCK, async (lock) => {
      const [change] = lock.value?.untold ?? [];
      // In an app that has no listener at all, the name would otherwise stay for ever.
      const isAbandoned = change && listeners.size === 0 && isLongUnheard(change);
      if (change && !isAbandoned) return undefined;
      await schedule.remove(nameOf(subject));
      // If the lock was lost meanwhile, a sync may have queued a change before the removal.
      if (!(await lock.release())) await schedule.add(nameOf(subject));
      return undefined;
    });
  }

  function deliver(subject: Subject, waitMs?: number): Promise<void> {
    const key = changesKey(nameOf(subject));
    const options = { leaseMs, retentionMs: leaseMs, about: subject, whenBusy: () => "busy" };
    return retryWhileBusy(key, waitMs ?? 0, async () => {
      // The queue is read again after each release, for a change that came too late for the holder.
      while (hasQueued(await read(subject))) {
        const outcome = await notes.withLock(key, options, () => deliverAll(subject));
        if (outcome === "busy") return waitMs === undefined ? undefined : BUSY;
        await unscheduleIfDelivered(subject);
      }
      return undefined;
    });
  }

  return {
    schedule,
    hasQueued,
    deliver,

    listen(listener) {
      if (typeof listener !== "function") throw configError("onChange takes a function.");
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },

    async enqueue(subject, saved, next, isBackfill) {
      const queue = saved?.untold ?? [];
      const hasListeners = listeners.size > 0;
      // The user is scheduled before the change is saved. A crash in between then leaves a needless
      // entry in the schedule, and never a change that the reconciler cannot find.
      if (hasListeners || endsKnownAccess(queue[0]?.before ?? saved, next))
        await schedule.add(nameOf(subject));
      // With no listener here, one change is still kept, in case another process has a listener.
      if (queue.length >= (hasListeners ? MAX_QUEUED : 1)) return next;
      const change: QueuedChange = {
        version: next.version,
        before: snapshotOf(saved ?? NEVER_SYNCED),
        isBackfill: isBackfill || undefined,
        unheardSince: hasListeners ? undefined : Date.now(),
      };
      return { ...next, untold: [...queue, change] };
    },

    async retry(subject) {
      const saved = await read(subject);
      if (!hasQueued(saved)) return unscheduleIfDelivered(subject);
      await deliver(subject).catch(async (error) => {
        await schedule.put(nameOf(subject), Date.now() + retryPauseMs(saved?.syncedAt ?? 0));
        throw error;
      });
    },
  };
}
