// Changes a note with one swap where the store can, and under a lock where it cannot.
import { decode, encode, textOf } from "./encoding.ts";
import type { LastSeen } from "./last-seen.ts";
import { BUSY, type WithLock } from "./lock.ts";
import type { Swap, SwapResult } from "./store.ts";

/**
 * Gives the next value, or `undefined` to leave the note alone. It gets a copy that it may alter.
 * It can run several times, and on a value that is out of date, so it must have no other effects.
 * The last run is the one that counts.
 */
export type Change<Value> = (current: Value | undefined) => Value | undefined;

/** Gives what has to be done under the key's lock before `after` replaces `before`, if anything. */
export type BeforeSaving<Value> = (
  before: Value | undefined,
  after: Value,
  id: string,
) => (() => Promise<void>) | undefined;

export interface Hook<Value> {
  /** Is passed on to `beforeSaving`. */
  id: string;
  beforeSaving: BeforeSaving<Value>;
}

export interface UpdateOptions<Value> {
  retentionMs: number;
  withLock: WithLock;
  hook?: Hook<Value> | undefined;
}

export type Update = <Value extends object>(
  key: string,
  change: Change<Value>,
  options: UpdateOptions<Value>,
) => Promise<Value | undefined>;

interface Queued {
  change: Change<object>;
  options: UpdateOptions<object>;
  resolve(value: object | undefined): void;
  reject(error: unknown): void;
}

/** What a group of changes makes of one note. */
interface Applied {
  /** Both are missing if no change gave a value. */
  text?: string;
  value?: object;
  outcomes: ({ value: object | undefined } | { error: unknown })[];
}

/** After so many lost races a writer takes the lock, so that a busy key starves nobody. */
const MAX_SWAPS = 4;

function apply(group: Queued[], saved: string | undefined): Applied {
  const applied: Applied = { outcomes: [] };
  for (const { change } of group) {
    try {
      const current = decode(applied.text ?? saved);
      const next = change(current);
      if (next) {
        applied.text = encode(next);
        applied.value = next;
      }
      applied.outcomes.push({ value: next ?? current });
    } catch (error) {
      applied.outcomes.push({ error });
    }
  }
  return applied;
}

const unchanged = (group: Queued[], saved: string | undefined): Applied => ({
  outcomes: group.map(() => ({ value: decode(saved) })),
});

export function createUpdate(
  swap: ((swap: Swap) => Promise<SwapResult>) | undefined,
  seen: LastSeen,
): Update {
  /** The changes that wait for this process's write to the same key. They share the next write. */
  const queues = new Map<string, Queued[]>();

  /** Gives nothing if the changes need the lock. */
  async function bySwap(key: string, group: Queued[], options: UpdateOptions<object>) {
    const { retentionMs, hook } = options;
    let expected = seen.textOf(key);
    for (let tries = 0; swap && tries < MAX_SWAPS; tries++) {
      const applied = apply(group, expected);
      if (applied.value && hook?.beforeSaving(decode(expected), applied.value, hook.id))
        return undefined;
      const result = await swap({ key, expected, note: applied.text, retentionMs });
      if (result.swapped) {
        seen.remember(key, applied.text);
        return applied;
      }
      const { record } = result;
      const present = textOf(record);
      seen.remember(key, present);
      if (record?.state === "completed") return unchanged(group, present);
      if (record?.state === "running") return undefined;
      // Changes that wrote nothing are right if they were given the note that the store has.
      if (applied.text === undefined && present === expected) return applied;
      expected = present;
    }
    return undefined;
  }

  function byLock(key: string, group: Queued[], options: UpdateOptions<object>): Promise<Applied> {
    const { retentionMs, hook, withLock } = options;
    return withLock<object, Applied>(key, { retentionMs }, async (lock) => {
      if (lock.isFinal) return unchanged(group, lock.text);
      const applied = apply(group, lock.text);
      if (!applied.value) return applied;
      await hook?.beforeSaving(lock.value, applied.value, hook.id)?.();
      return (await lock.save(applied.value)) ? applied : BUSY;
    });
  }

  /** Takes the changes at the front that can be saved in the same way. */
  function takeGroup(queue: Queued[], { retentionMs, hook }: UpdateOptions<object>) {
    const end = queue.findIndex(
      ({ options }) =>
        options.retentionMs !== retentionMs || options.hook?.beforeSaving !== hook?.beforeSaving,
    );
    return queue.splice(0, end < 0 ? queue.length : end);
  }

  async function drain(key: string, queue: Queued[]): Promise<void> {
    for (let first = queue[0]; first; first = queue[0]) {
      const { options } = first;
      const group = takeGroup(queue, options);
      try {
        const applied = (await bySwap(key, group, options)) ?? (await byLock(key, group, options));
        for (const [index, outcome] of applied.outcomes.entries()) {
          if ("error" in outcome) group[index]?.reject(outcome.error);
          else group[index]?.resolve(outcome.value);
        }
      } catch (error) {
        for (const { reject } of group) reject(error);
      }
    }
    queues.delete(key);
  }

  return (key, change, options) =>
    new Promise((resolve, reject) => {
      const queued = { change, options, resolve, reject } as unknown as Queued;
      const waiting = queues.get(key);
      if (waiting) return void waiting.push(queued);
      const queue = [queued];
      queues.set(key, queue);
      void drain(key, queue);
    });
}
