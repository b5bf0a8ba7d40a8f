// Counters in the store. Changes to one counter that arrive together share one write.
import { BUSY } from "../idempotency/lock.ts";
import type { Notes } from "../idempotency/notes.ts";
import type { Schedule } from "../idempotency/schedule.ts";
import { createScheduledRecords } from "../idempotency/scheduled-records.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { type Counter, type Draft, isWaiting, undeliveredIn } from "./counter.ts";
import type { Holds, Snapshot } from "./holds.ts";
import { IDS_AT_ONCE, type IdKeys, isCrowded, KEEP_COUNTER_MS } from "./id-keys.ts";
import { counterKey, UNDELIVERED, WAITING } from "./keys.ts";

export interface Counters {
  /** Those with something to send, in the order of their turns. */
  waiting: Schedule;
  /** Those with usage that UniBee will never take or invoice. */
  undelivered: Record<keyof typeof UNDELIVERED, Schedule>;
  read(name: string): Promise<Counter | undefined>;
  /**
   * `apply` can run several times, and on a counter that is out of date. Its last run counts.
   * `hashes` are the ids that it needs to know about.
   */
  change<Result>(name: string, apply: (draft: Draft) => Result, hashes?: string[]): Promise<Result>;
  /** Takes a counter off the schedules on which a crash has left it. */
  reschedule(name: string): Promise<void>;
  /** Replaces a counter with one that expires at once. */
  drop(name: string, blank: (counter: Counter) => Counter | undefined): Promise<void>;
  /** Hears of each counter as a change in this process has left it. */
  onChanged(listener: (name: string, counter: Counter) => void): void;
}

interface Queued {
  apply(draft: Draft): unknown;
  hashes: string[] | undefined;
  result: unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Billed usage goes before any other that has not waited this much longer. */
export const BILLED_HEAD_START_MS: number = 5 * MINUTE_MS;

/** A lock lasts for a few store operations, so a process that dies in one blocks nobody for long. */
const LOCK_MS = 1000;

const NOTHING_COUNTED = new Set<string>();

function turnOf(counter: Counter): number | undefined {
  if (!isWaiting(counter)) return undefined;
  return (counter.waitingSince ?? 0) - (counter.account?.isBilled ? BILLED_HEAD_START_MS : 0);
}

export function undeliveredAt(counter: Counter): number | undefined {
  if (undeliveredIn(counter) === 0) return undefined;
  return Math.max(counter.undelivered?.at ?? 0, counter.uninvoiced?.at ?? 0);
}

function differs(counter: Counter, saved: Counter): boolean {
  for (const field in counter)
    if (counter[field as keyof Counter] !== saved[field as keyof Counter]) return true;
  return false;
}

/** Gives the counter to save, or nothing if the changes have left it as it was. */
function toSave(counter: Counter | undefined, saved: Counter | undefined): Counter | undefined {
  if (!counter) return undefined;
  if (isWaiting(counter)) counter.waitingSince ??= Date.now();
  else if (counter.waitingSince !== undefined) counter.waitingSince = undefined;
  if (saved && !differs(counter, saved)) return undefined;
  counter.revision = (counter.revision ?? 0) + 1;
  // An old server must list the counter again, since its entry may have been moved or removed.
  if (counter.isListed) counter.isListed = undefined;
  return counter;
}

/** Takes the changes for the next write, which must not look up ids without end. */
function takeChanges(queue: Queued[]): Queued[] {
  let hashes = 0;
  const end = queue.findIndex((change) => {
    hashes += change.hashes?.length ?? 0;
    return hashes > IDS_AT_ONCE;
  });
  return queue.splice(0, end < 0 ? queue.length : end);
}

function hashesIn(changes: Queued[], snapshot: Snapshot): string[] {
  const all: string[] = [];
  for (const { hashes } of changes) if (hashes?.length) all.push(...hashes);
  for (const { endings } of snapshot)
    for (const { hashes } of endings) if (hashes.length) all.push(...hashes);
  return all;
}

export function createCounters(notes: Notes, holds: Holds, idKeys: IdKeys): Counters {
  const waiting = notes.schedule(WAITING);
  const billed = notes.schedule(UNDELIVERED.billed);
  const unbilled = notes.schedule(UNDELIVERED.unbilled);
  const records = createScheduledRecords<Counter>(notes, {
    keyOf: counterKey,
    retentionMs: KEEP_COUNTER_MS,
    schedules: [
      { schedule: waiting, timeOf: turnOf },
      {
        schedule: billed,
        timeOf: (counter) => (counter.account?.isBilled ? undeliveredAt(counter) : undefined),
      },
      {
        schedule: unbilled,
        timeOf: (counter) => (counter.account?.isBilled ? undefined : undeliveredAt(counter)),
      },
    ],
  });
  const queues = new Map<string, Queued[]>();
  let onChanged: (name: string, counter: Counter) => void = () => {};

  function applyAll(draft: Draft, changes: Queued[], snapshot: Snapshot): Counter | undefined {
    holds.settle(draft, snapshot);
    for (const change of changes) change.result = change.apply(draft);
    return draft.counter;
  }

  function write(name: string, changes: Queued[], snapshot: Snapshot) {
    const hashes = hashesIn(changes, snapshot);
    if (hashes.length === 0)
      return records.update(name, (saved) => {
        const draft = { counter: saved && { ...saved }, counted: NOTHING_COUNTED };
        return toSave(applyAll(draft, changes, snapshot), saved);
      });

    // Without the lock, another server could move an id to its key just after we had looked there.
    return records.withLock<Counter | undefined>(name, { leaseMs: LOCK_MS }, async (lock) => {
      const saved = lock.value;
      const counter = saved && { ...saved };
      const [counted] = await Promise.all([
        idKeys.findCounted(name, saved, hashes),
        counter && isCrowded(counter) && idKeys.makeRoom(name, counter),
      ]);
      const next = toSave(applyAll({ counter, counted }, changes, snapshot), saved);
      if (!next) return saved;
      return (await lock.save(next)) ? next : BUSY;
    });
  }

  async function drain(name: string, queue: Queued[]): Promise<void> {
    while (queue.length > 0) {
      const changes = takeChanges(queue);
      const snapshot = holds.snapshot(name);
      let counter: Counter | undefined;
      try {
        counter = await write(name, changes, snapshot);
      } catch (error) {
        holds.afterWrite(name, snapshot, false);
        // Those that wait fail too, or an outage would cost them a timeout for each write ahead.
        for (const { reject } of [...changes, ...queue.splice(0)]) reject(error);
        continue;
      }
      holds.afterWrite(name, snapshot, true);
      if (counter) onChanged(name, counter);
      for (const { resolve, result } of changes) resolve(result);
    }
    queues.delete(name);
  }

  return {
    waiting,
    undelivered: { billed, unbilled },
    read: records.read,
    reschedule: records.reschedule,
    change: (name, apply, hashes) =>
      new Promise((resolve, reject) => {
        const change: Queued = { apply, hashes, result: undefined, resolve, reject };
        const queue = queues.get(name);
        if (queue) return void queue.push(change);
        const first = [change];
        queues.set(name, first);
        void drain(name, first);
      }),
    drop: (name, blank) =>
      records.withLock<void>(name, {}, async (lock) => {
        const next = lock.value && blank(lock.value);
        if (next && !(await lock.save(next, { retentionMs: 1 }))) return BUSY;
      }),
    onChanged(listener) {
      onChanged = listener;
    },
  };
}
