// Counters in the store. Changes that arrive together share one lock and one write.
import { createHash } from "node:crypto";
import { countedKey, counterKey } from "../idempotency/keys.ts";
import { newLease } from "../idempotency/lease.ts";
import { createNotes, TEN_YEARS_MS } from "../idempotency/notes.ts";
import { createStoredSet, type StoredSet } from "../idempotency/stored-set.ts";
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { DAY_MS } from "../runtime/timing.ts";
import type { Settings } from "../webhooks/settings.ts";
import { type Counter, isWaiting } from "./counter.ts";

/** `scope` is a subscription's id, or `free`. */
export type CounterName = { user: string; scope: string; metric: string };

export interface Change<Result> {
  /** For a counter that the store does not have. Without it, the change is left out. */
  first?: Counter | undefined;
  /** Those of these ids that have been counted before are in `known`. */
  ids?: string[] | undefined;
  /** It runs again if the lock was lost. */
  apply(counter: Counter, known: Set<string>): Result;
}

export interface Counters {
  /** Those with uses to send, and those with uses that UniBee could not take. */
  waiting: StoredSet;
  undelivered: { billed: StoredSet; unbilled: StoredSet };
  read(name: string): Promise<Counter | undefined>;
  isCounted(name: string, id: string): Promise<boolean>;
  change<Result>(name: string, change: Change<Result>): Promise<Result | undefined>;
  /** Gives each of the counter's ids a key of its own, so that the counter stays small. */
  moveIds(name: string, ids: string[]): Promise<void>;
}

export const joinName = ({ user, scope, metric }: CounterName): string =>
  `${scope}:${encodeURIComponent(metric)}:${user}`;

export function splitName(name: string): CounterName {
  const [scope = "", metric = "", ...user] = name.split(":");
  return { scope, metric: decodeURIComponent(metric), user: user.join(":") };
}

/** `u` marks a unique id, which UniBee never counts again, and `e` an event's. */
export const idOf = (kind: "u" | "e", text: string): string =>
  kind + createHash("sha256").update(text, "utf16le").digest("base64url").slice(0, 20);

/** A lock lasts for two store operations, so a process that dies in one blocks nobody for long. */
const LOCK_MS = 1000;
const KEEP_MS = 400 * DAY_MS;

type Queued = Change<unknown> & { resolve(result: unknown): void; reject(error: unknown): void };

export function createCounters({ store, retentionMs }: Settings): Counters {
  const notes = createNotes(store, { leaseMs: LOCK_MS, retentionMs: KEEP_MS });
  const waiting = createStoredSet(notes, "usage-waiting");
  const undelivered = {
    billed: createStoredSet(notes, "usage-undelivered-billed"),
    unbilled: createStoredSet(notes, "usage-undelivered"),
  };
  const queues = new Map<string, Queued[]>();

  function keyOfId(name: string, id: string): string {
    const { user, metric } = splitName(name);
    return countedKey(user, metric, id);
  }
  const isCounted = async (name: string, id: string) =>
    (await store.read(keyOfId(name, id))) !== undefined;

  async function knownIds(name: string, counter: Counter | undefined, ids: string[]) {
    const known = new Set(counter?.ids);
    const unknown = new Set(ids.filter((id) => !known.has(id)));
    await eachAtOnce(unknown, async (id) => (await isCounted(name, id)) && known.add(id));
    return known;
  }

  /** Before the counter's own write: a crash can leave a name with no uses, but not the reverse. */
  async function list(name: string, counter: Counter): Promise<void> {
    if (isWaiting(counter)) await waiting.add(name);
    else await waiting.remove(name);
    counter.isListed = isWaiting(counter) || undefined;
  }

  async function write(name: string, changes: Queued[], queue: Queued[]): Promise<unknown[]> {
    let results: unknown[] = [];
    await notes.update<Counter>(counterKey(name), async (saved) => {
      // Those that have come while the lock was being taken.
      for (const late of queue.splice(0)) changes.push(late);
      const ids = changes.some((one) => one.ids) ? changes.flatMap((one) => one.ids ?? []) : [];
      const known = ids.length > 0 ? await knownIds(name, saved, ids) : new Set<string>();
      const wasUndelivered = saved?.undelivered;
      let counter = saved;
      results = changes.map(({ first, apply }) => {
        counter ??= first && structuredClone(first);
        return counter && apply(counter, known);
      });
      if (counter?.undelivered && counter.undelivered !== wasUndelivered)
        await undelivered[counter.account?.isBilled ? "billed" : "unbilled"].put(name, Date.now());
      if (counter && isWaiting(counter) !== Boolean(counter.isListed)) await list(name, counter);
      return counter;
    });
    return results;
  }

  async function drain(name: string, queue: Queued[]): Promise<void> {
    while (queue.length > 0) {
      const changes = queue.splice(0);
      try {
        const results = await write(name, changes, queue);
        for (const [index, { resolve }] of changes.entries()) resolve(results[index]);
      } catch (error) {
        for (const { reject } of changes) reject(error);
      }
    }
    queues.delete(name);
  }

  const change: Counters["change"] = (name, given) =>
    new Promise((resolve, reject) => {
      const queued = { first: given.first, ids: given.ids, apply: given.apply, resolve, reject };
      const queue = queues.get(name);
      if (queue) return void queue.push(queued);
      const first = [queued];
      queues.set(name, first);
      void drain(name, first);
    });

  return {
    waiting,
    undelivered,
    isCounted,
    change,
    read: (name) => notes.read<Counter>(counterKey(name)),
    async moveIds(name, ids) {
      await eachAtOnce(ids, async (id) => {
        const lease = newLease(LOCK_MS, id.startsWith("u") ? TEN_YEARS_MS : retentionMs);
        const key = keyOfId(name, id);
        if ((await store.claim(key, lease)).state === "claimed") await store.complete(key, lease);
      });
      const moved = new Set(ids);
      await change(name, {
        apply(counter) {
          counter.ids = counter.ids.filter((id) => !moved.has(id));
        },
      });
    },
  };
}
