// `onChange`. A change is saved with the state that it led to, and taken off once it has been
// heard, so that neither a throw nor a crash loses it.
import { hasCode } from "../errors.ts";
import { type Claims, inProgress } from "../idempotency/claims.ts";
import { accessKey, changesKey } from "../idempotency/keys.ts";
import { type Notes, pauseForLock } from "../idempotency/notes.ts";
import { createStoredSet, type StoredSet } from "../idempotency/stored-set.ts";
import { configError } from "../input/validation.ts";
import type { Log } from "../logging/log.ts";
import { DAY_MS, retryPauseMs, withTimeLimit } from "../runtime/timing.ts";
import {
  KEEP_ACCESS_MS,
  type SavedAccess,
  type Snapshot,
  sameAccess,
  snapshotOf,
  toAccess,
  type Untold,
} from "./saved-access.ts";
import { nameOf, type Subject } from "./subject.ts";
import type { AccessChange } from "./types.ts";

type Listener = (change: AccessChange) => unknown;

export interface Changes {
  /** The names of those who may have an untold change, with the time of the next try. */
  users: StoredSet;
  listen(listener: Listener): () => void;
  /** Adds a change to the state that is about to be saved. */
  note(
    subject: Subject,
    saved: SavedAccess | undefined,
    next: SavedAccess,
    isBackfill: boolean,
  ): Promise<SavedAccess>;
  isOwed(saved: SavedAccess | undefined): boolean;
  /**
   * Tells the listeners what they have not heard. If another call is at it, this waits up to
   * `waitMs` and then throws `in_progress`, or without `waitMs` leaves it to that call.
   */
  tell(subject: Subject, waitMs?: number): Promise<void>;
  /** For a name in `users`: tells what is owed, or takes the name off. */
  catchUp(subject: Subject): Promise<void>;
}

/** Beyond this, later changes merge into one, so that a broken listener cannot grow a record. */
const MAX_UNTOLD = 20;
const NEVER_SYNCED: Snapshot = { subscriptions: [], syncedAt: 0 };

export function createChanges({
  locks,
  notes,
  log,
  timeoutMs,
}: {
  locks: Claims;
  notes: Notes;
  log: Log;
  timeoutMs: number;
}): Changes {
  const listeners = new Set<Listener>();
  const users = createStoredSet(notes, "access-changes");
  const read = (subject: Subject) => notes.read<SavedAccess>(accessKey(nameOf(subject)));
  const isOwed = (saved: SavedAccess | undefined): boolean =>
    listeners.size > 0 && !!saved?.untold?.length;

  async function callListeners(change: AccessChange): Promise<void> {
    const endings = await Promise.allSettled(
      [...listeners].map(async (listener) => listener(change)),
    );
    const failed = endings.find((ending) => ending.status === "rejected");
    if (!failed) return;
    const { externalUserId, userId } = change;
    log.error("onChange threw, so it hears of this change again.", {
      externalUserId,
      userId,
      err: failed.reason,
    });
    throw failed.reason;
  }

  async function tellNext(
    subject: Subject,
    saved: SavedAccess,
    [first, second]: [Untold, ...Untold[]],
  ) {
    const after = snapshotOf(second?.before ?? saved);
    let isHeard = false;
    try {
      // A listener that was added later hears of what happened long before it.
      const isOld = Date.now() - (first.unheardSince ?? Date.now()) > DAY_MS;
      if (!sameAccess(first.before, after))
        await callInTime({
          externalUserId: subject.externalUserId ?? "",
          userId: saved.userId ?? subject.userId,
          before: toAccess(first.before),
          after: toAccess(after),
          isBackfill: first.isBackfill === true || isOld,
        });
      isHeard = true;
    } finally {
      await notes.update<SavedAccess>(accessKey(nameOf(subject)), takeOff, KEEP_ACCESS_MS);
    }

    async function callInTime(change: AccessChange): Promise<void> {
      const calling = callListeners(change);
      await withTimeLimit("onChange", timeoutMs, () => calling).catch((err) => {
        if (!hasCode(err, "listener_timeout")) throw err;
        log.error("onChange is too slow, so it hears of this change again.", { ...subject, err });
        calling.then(takeOffLate, () => {}).catch(() => {});
        throw err;
      });
    }

    /** A listener that returns after all may have overwritten a newer change. */
    async function takeOffLate(): Promise<void> {
      isHeard = true;
      await notes.update<SavedAccess>(accessKey(nameOf(subject)), takeOff, KEEP_ACCESS_MS);
    }

    async function takeOff(now: SavedAccess | undefined): Promise<SavedAccess | undefined> {
      if (!now) return undefined;
      const untold = now.untold ?? [];
      const isStillFirst = untold[0]?.version === first.version;
      if (isStillFirst && !isHeard) return undefined;
      const rest = isStillFirst ? untold.slice(1) : untold;
      if (sameAccess(rest[0]?.before ?? now, after))
        return { ...now, untold: rest.length > 0 ? rest : undefined };

      // The listeners have just heard of a state that is not the one that comes next: changes have
      // merged into it, or this server was paused while another told newer ones.
      await users.add(nameOf(subject));
      const version = Math.min(0, first.version, ...untold.map((one) => one.version)) - 1;
      return { ...now, untold: [{ version, before: after }, ...rest] };
    }
  }

  async function tellAll(subject: Subject): Promise<void> {
    for (let saved = await read(subject); saved?.untold?.length; saved = await read(subject))
      await tellNext(subject, saved, saved.untold as [Untold]);
  }

  /** Under the user's lock, so that no sync lists the name only to have it taken off. */
  async function unlistIfTold(subject: Subject): Promise<void> {
    async function unlist(saved: SavedAccess | undefined): Promise<undefined> {
      if (!saved?.untold?.length) await users.remove(nameOf(subject));
    }
    await notes.update(accessKey(nameOf(subject)), unlist, KEEP_ACCESS_MS);
  }

  async function tell(subject: Subject, waitMs?: number): Promise<void> {
    const key = changesKey(nameOf(subject));
    const giveUpAt = Date.now() + (waitMs ?? 0);
    // Checked again after each release, for a change that came too late for the lock's holder.
    for (let tries = 0; isOwed(await read(subject)); tries++) {
      const lock = await locks.claim(key, { about: subject });
      if (lock.state === "claimed") {
        lock.hold();
        await tellAll(subject).finally(() => lock.release());
        await unlistIfTold(subject);
      } else if (waitMs === undefined) return;
      else if (Date.now() < giveUpAt) await pauseForLock(tries);
      else throw inProgress(key);
    }
  }

  return {
    users,
    isOwed,
    listen(listener) {
      if (typeof listener !== "function") throw configError("onChange takes a function.");
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },

    async note(subject, saved, next, isBackfill) {
      const untold = saved?.untold ?? [];
      // Listed first: a crash can then leave a name with no change, but no change without a name.
      if (listeners.size > 0) await users.add(nameOf(subject));
      // Another process may have listeners. For that one, a single change from the first state is kept.
      if (untold.length >= (listeners.size > 0 ? MAX_UNTOLD : 1)) return next;
      const before = snapshotOf(saved ?? NEVER_SYNCED);
      const unheardSince = listeners.size > 0 ? undefined : Date.now();
      const change = {
        version: next.version,
        before,
        isBackfill: isBackfill || undefined,
        unheardSince,
      };
      return { ...next, untold: [...untold, change] };
    },

    tell,
    async catchUp(subject) {
      const saved = await read(subject);
      if (!isOwed(saved)) return unlistIfTold(subject);
      await tell(subject).catch(async (error) => {
        await users.put(nameOf(subject), Date.now() + retryPauseMs(saved?.syncedAt ?? 0));
        throw error;
      });
    },
  };
}
