// Changes to one counter that arrive together share one write, with the ends of its holds.
import type { Counter, Draft } from "./counter.ts";
import type { CounterStore } from "./counter-store.ts";
import type { Holds, Snapshot } from "./holds.ts";
import { IDS_AT_ONCE, type IdKeys, isCrowded } from "./id-keys.ts";

export interface Counters
  extends Pick<CounterStore, "waiting" | "undelivered" | "read" | "reschedule"> {
  /**
   * `apply` can run several times, and on a counter that is out of date. Its last run counts.
   * `hashes` are the ids that it needs to know about.
   */
  change<Result>(name: string, apply: (draft: Draft) => Result, hashes?: string[]): Promise<Result>;
  /** Replaces a counter with a blank one that expires at once, unless `blank` gives nothing. */
  drop(name: string, blank: (counter: Counter) => Counter | undefined): Promise<void>;
  /** Resolves once the changes that this process has begun are written, or have failed. */
  written(): Promise<void>;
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

const NOTHING_COUNTED = new Set<string>();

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

export function createCounters(store: CounterStore, holds: Holds, idKeys: IdKeys): Counters {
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
      return store.update(name, (counter) =>
        applyAll({ counter, counted: NOTHING_COUNTED }, changes, snapshot),
      );

    // Without the lock, another server could move an id to its key just after we had looked there.
    return store.updateLocked(name, async (counter) => {
      const [counted] = await Promise.all([
        idKeys.findCounted(name, counter, hashes),
        counter && isCrowded(counter) && idKeys.makeRoom(name, counter),
      ]);
      return applyAll({ counter, counted }, changes, snapshot);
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

  const change: Counters["change"] = (name, apply, hashes) =>
    new Promise((resolve, reject) => {
      const queued: Queued = { apply, hashes, result: undefined, resolve, reject };
      const queue = queues.get(name);
      if (queue) return void queue.push(queued);
      const first = [queued];
      queues.set(name, first);
      void drain(name, first);
    });

  return {
    waiting: store.waiting,
    undelivered: store.undelivered,
    read: store.read,
    reschedule: store.reschedule,
    change,
    async drop(name, blank) {
      let newestPage: string | undefined;
      function edit(counter: Counter | undefined): Counter | undefined {
        const next = counter && blank(counter);
        newestPage = next && counter?.idPages?.newest;
        return next;
      }
      await store.updateLocked(name, edit, 1);
      if (newestPage !== undefined) await idKeys.dropPages(newestPage);
    },
    async written() {
      await Promise.allSettled([...queues.keys()].map((name) => change(name, () => {})));
    },
    onChanged(listener) {
      onChanged = listener;
    },
  };
}
