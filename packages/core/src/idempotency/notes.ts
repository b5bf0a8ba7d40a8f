// Values that change, on a store that has only claims: `claim` locks a key, and `release` with a
// note is a write that fails if the lock has passed to someone else.
import { checkFormat } from "../queue/queue.ts";
import { DAY_MS, sleep } from "../runtime/timing.ts";
import { inProgress } from "./claims.ts";
import { newLease } from "./lease.ts";
import type { Store } from "./store.ts";

/** For what must outlive every retention period. A store cannot be told "for ever". */
export const TEN_YEARS_MS: number = 3650 * DAY_MS;

/** A key is locked for a few store calls only, so a crash need not block it for long. */
export const LOCK_MS = 5000;

type Change<Value> = (current: Value | undefined) => Value | undefined | Promise<Value | undefined>;

export interface Notes {
  read<Value extends object>(key: string): Promise<Value | undefined>;
  /**
   * Saves what `change` returns, or leaves the key alone on `undefined`, and gives the value that
   * stands. `change` runs again if the lock was lost meanwhile.
   */
  update<Value extends object>(
    key: string,
    change: Change<Value>,
    retentionMs?: number,
  ): Promise<Value | undefined>;
}

export function encode(value: object): string {
  return JSON.stringify({ v: 1, ...value });
}

export function decode<Value extends object>(saved: string | undefined): Value | undefined {
  if (saved === undefined) return undefined;
  const { v, ...value } = JSON.parse(saved);
  checkFormat("record", { v });
  return value;
}

/** Uneven, so that servers that wait for one lock do not all come back together. */
export const pauseForLock = (tries: number): Promise<void> =>
  sleep(Math.min(250, 5 * 1.5 ** tries) * (0.5 + Math.random()));

export function createNotes(
  store: Store,
  defaults: { leaseMs: number; retentionMs: number },
): Notes {
  const lockMs = Math.min(defaults.leaseMs, LOCK_MS);

  return {
    async read(key) {
      const record = await store.read(key);
      return decode(record?.state === "completed" ? record.value : record?.note);
    },

    async update<Value extends object>(
      key: string,
      change: Change<Value>,
      retentionMs = defaults.retentionMs,
    ) {
      const giveUpAt = Date.now() + 2 * LOCK_MS;
      for (let tries = 0; Date.now() < giveUpAt; tries++) {
        const lease = newLease(lockMs, retentionMs);
        const claim = await store.claim(key, lease);
        if (claim.state === "completed") return decode<Value>(claim.value);
        if (claim.state === "running") {
          await pauseForLock(tries);
          continue;
        }

        let [current, next]: (Value | undefined)[] = [];
        try {
          current = decode<Value>(claim.note);
          next = await change(current);
        } catch (error) {
          await store.release(key, lease).catch(() => {}); // Or else the lease frees it.
          throw error;
        }
        if (await store.release(key, lease, next && encode(next))) return next ?? current;
      }
      throw inProgress(key);
    },
  };
}
