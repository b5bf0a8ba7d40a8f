// Writes one counter, and keeps its entries in the schedules in step with it.
//
// Every request that uses a quota comes through here. So unlike other records, a counter is
// remembered as an object and not parsed again, and it joins the line for sending without a lock.
import { LRUCache } from "lru-cache";
import { decode, encode, textOf } from "../idempotency/encoding.ts";
import { BUSY } from "../idempotency/lock.ts";
import type { Notes } from "../idempotency/notes.ts";
import type { Schedule } from "../idempotency/schedule.ts";
import { createScheduledRecords } from "../idempotency/scheduled-records.ts";
import type { StoreRecord } from "../idempotency/store.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { type Counter, isWaiting, undeliveredAt } from "./counter.ts";
import { type Difference, differenceOf, headOf, textOfCounter } from "./counter-text.ts";
import { KEEP_COUNTER_MS } from "./id-keys.ts";
import { counterKey, UNDELIVERED, WAITING } from "./keys.ts";

/** Is given a shallow copy of the stored counter, and gives the counter as it should be. */
type Edit<Result> = (copy: Counter | undefined) => Result;

export interface CounterStore {
  /** The counters with something to send, in the order of their turns. */
  waiting: Schedule;
  /** Those with usage that UniBee will never take or invoice. */
  undelivered: Record<keyof typeof UNDELIVERED, Schedule>;
  read(name: string): Promise<Counter | undefined>;
  /** Usually one swap. `edit` can run several times, and on a counter that is out of date. */
  update(name: string, edit: Edit<Counter | undefined>): Promise<Counter | undefined>;
  /** For an edit that has to read or write other keys. */
  updateLocked(
    name: string,
    edit: Edit<Counter | undefined | Promise<Counter | undefined>>,
    retentionMs?: number,
  ): Promise<Counter | undefined>;
  /** Takes a counter off the schedules on which a crash has left it. */
  reschedule(name: string): Promise<void>;
}

/** A counter as this process last saw it in the store. */
interface Known {
  key: string;
  text: string | undefined;
  counter: Counter | undefined;
  /** What `headOf` gives for it, once this process has swapped it. */
  head: string | undefined;
}

/** Billed usage goes before any other that has not waited this much longer. */
export const BILLED_HEAD_START_MS: number = 5 * MINUTE_MS;

/** A lock lasts for a few store operations, so a process that dies in one blocks nobody for long. */
const LOCK_MS = 1000;
/** After so many lost races a writer takes the lock, so that a busy counter starves nobody. */
const MOST_SWAPS = 4;
const MOST_KNOWN = 20_000;

function turnOf(counter: Counter | undefined): number | undefined {
  if (counter?.waitingSince === undefined || !isWaiting(counter)) return undefined;
  return counter.waitingSince - (counter.account?.isBilled ? BILLED_HEAD_START_MS : 0);
}

/** Notes when an edited counter began to wait, and gives how it differs from the stored one. */
function finishEdit(counter: Counter, saved: Counter | undefined): Difference {
  if (isWaiting(counter)) counter.waitingSince ??= Date.now();
  else if (counter.waitingSince !== undefined) counter.waitingSince = undefined;
  const difference = differenceOf(counter, saved);
  if (difference === "none") return difference;

  counter.revision = (saved?.revision ?? 0) + 1;
  if (!counter.isListed) return difference;
  // A server of version 0.2.0 must list the counter again, since its entry may have been removed.
  counter.isListed = undefined;
  return "head";
}

/** A counter's first write, and one that changes what the dashboard lists, are rare. */
function needsLock(next: Counter, saved: Counter | undefined): boolean {
  return (
    !saved ||
    next.undelivered !== saved.undelivered ||
    next.uninvoiced !== saved.uninvoiced ||
    next.account !== saved.account
  );
}

export function createCounterStore(notes: Notes): CounterStore {
  const waiting = notes.schedule(WAITING);
  const billed = notes.schedule(UNDELIVERED.billed);
  const unbilled = notes.schedule(UNDELIVERED.unbilled);
  const records = createScheduledRecords<Counter>(notes, {
    keyOf: counterKey,
    retentionMs: KEEP_COUNTER_MS,
    schedules: [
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
  const { swap } = notes;
  const lastSeen = new LRUCache<string, Known>({ maxSize: MOST_KNOWN, sizeCalculation: () => 1 });

  function knownOf(name: string): Known {
    let known = lastSeen.get(name);
    if (!known) {
      known = { key: counterKey(name), text: undefined, counter: undefined, head: undefined };
      lastSeen.set(name, known);
    }
    return known;
  }

  function remember(name: string, text: string | undefined, counter: Counter | undefined): void {
    if (swap) lastSeen.set(name, { key: counterKey(name), text, counter, head: undefined });
  }

  /**
   * Another server may have put the entry there for a swap that has not arrived yet. Raising the
   * revision makes that swap fail, and its next try puts the entry back.
   */
  function leaveLine(name: string): Promise<void> {
    return records.withLock<void>(name, { leaseMs: LOCK_MS }, async (lock) => {
      const saved = lock.value;
      if (saved && isWaiting(saved)) return;
      await waiting.remove(name);
      if (!saved) return (await lock.release()) ? undefined : BUSY;
      const next = { ...saved, waitingSince: undefined, revision: (saved.revision ?? 0) + 1 };
      if (!(await lock.save(next))) return BUSY;
      remember(name, encode(next), next);
    });
  }

  /** An entry that stays behind does no harm, and the counter is saved by now. */
  const leaveLineQuietly = (name: string): Promise<void> => leaveLine(name).catch(() => {});

  async function updateLocked(
    name: string,
    edit: Parameters<CounterStore["updateLocked"]>[1],
    retentionMs?: number,
  ): Promise<Counter | undefined> {
    const { saved, next } = await records.withLock(name, { leaseMs: LOCK_MS }, async (lock) => {
      const saved = lock.value;
      const edited = await edit(saved && { ...saved });
      const next = edited && finishEdit(edited, saved) !== "none" ? edited : undefined;
      const turn = turnOf(next);
      if (turn !== undefined && turn !== turnOf(saved)) await waiting.put(name, turn);
      if (next && !(await lock.save(next, { retentionMs }))) return BUSY;
      remember(name, next ? encode(next) : lock.text, next ?? saved);
      return { saved, next };
    });
    if (next && turnOf(next) === undefined && turnOf(saved) !== undefined)
      await leaveLineQuietly(name);
    return next ?? saved;
  }

  async function update(name: string, edit: Edit<Counter | undefined>) {
    if (!swap) return updateLocked(name, edit);
    const known = knownOf(name);
    for (let tries = 0; tries < MOST_SWAPS; tries++) {
      const { key, text: expected, counter: saved } = known;
      const next = edit(saved && { ...saved });
      const difference = next ? finishEdit(next, saved) : "none";
      let record: StoreRecord | undefined;

      if (!next || difference === "none") {
        const result = await swap({ key, retentionMs: 0 });
        record = result.swapped ? undefined : result.record;
        // An edit that wrote nothing is right if it was given the counter that the store has.
        if (record?.state !== "running" && textOf(record) === expected) return saved;
      } else {
        if (needsLock(next, saved)) break;
        const head = difference === "tail" && known.head ? known.head : headOf(next);
        const note = textOfCounter(next, head);

        // The entry comes first, so that no crash leaves uses that nobody will send.
        const turn = turnOf(next);
        if (turn !== undefined && turn !== turnOf(saved)) await waiting.put(name, turn);
        const result = await swap({ key, expected, note, retentionMs: KEEP_COUNTER_MS });
        if (result.swapped) {
          known.text = note;
          known.counter = next;
          known.head = head;
          if (turn === undefined && turnOf(saved) !== undefined) await leaveLineQuietly(name);
          return next;
        }
        record = result.record;
      }

      if (record && record.state !== "open") break;
      known.counter = decode<Counter>(textOf(record));
      known.text = textOf(record);
      known.head = undefined;
    }
    return updateLocked(name, edit);
  }

  return {
    waiting,
    undelivered: { billed, unbilled },
    read: records.read,
    update,
    updateLocked,
    async reschedule(name) {
      await leaveLine(name);
      await records.reschedule(name);
    },
  };
}
