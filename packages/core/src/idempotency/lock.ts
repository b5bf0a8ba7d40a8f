// The one way to hold a key. `claim` locks it, and `release` with a note is a write that fails if
// the lock has passed to someone else.
import { backoffMs } from "../runtime/backoff.ts";
import { sleep } from "../runtime/timing.ts";
import { type ClaimSettings, inProgress } from "./claims.ts";
import { decode, encode } from "./encoding.ts";
import type { LastSeen } from "./last-seen.ts";
import { LazyAbort } from "./lazy-abort.ts";
import { keepRenewing, newLease } from "./lease.ts";
import type { Store } from "./store.ts";

/** Most locks are held for a few store calls, so a crash need not block a key for long. */
export const LOCK_MS = 5000;

/** How often work is started under a lock that it keeps losing. */
const MAX_RUNS = 5;

/** What a try gives to `retryWhileBusy` when someone else has the key. */
export const BUSY: unique symbol = Symbol("busy");

const WHILE_BUSY = { firstMs: 4, maxMs: 250, jitter: true };

/** Tries at least once, and throws `in_progress` if the key is still busy after `waitMs`. */
export async function retryWhileBusy<Result>(
  key: string,
  waitMs: number,
  tryOnce: () => Promise<Result | typeof BUSY>,
): Promise<Result> {
  const giveUpAt = Date.now() + waitMs;
  for (let tries = 1; ; tries++) {
    const result = await tryOnce();
    if (result !== BUSY) return result;
    if (Date.now() >= giveUpAt) throw inProgress(key);
    await sleep(backoffMs(tries, WHILE_BUSY));
  }
}

export interface SaveOptions {
  retentionMs?: number | undefined;
  /** Completes the key, so that its value never changes again. */
  isFinal?: boolean | undefined;
}

export interface Lock<Value> {
  /** What the key held when it was locked. */
  readonly value: Value | undefined;
  /** The same, as it is stored. */
  readonly text: string | undefined;
  /** The key was completed earlier. Nothing is locked then, and nothing can be saved. */
  readonly isFinal: boolean;
  /** Aborts if the lock is lost. */
  readonly signal: AbortSignal;
  /** Writes the value and frees the key. It gives false, and writes nothing, if the lock was lost. */
  save(value: Value, options?: SaveOptions): Promise<boolean>;
  /** Frees the key before `work` ends, and gives whether the lock was held until now. */
  release(): Promise<boolean>;
}

export interface LockOptions<Result> {
  /** How long to wait for another holder before `in_progress` is thrown. Default: 10 seconds. */
  waitMs?: number | undefined;
  /** How long a dead holder blocks the key. A live one renews it. Default: 5 seconds. */
  leaseMs?: number | undefined;
  retentionMs?: number | undefined;
  /** Fields for whatever is logged about the lock. */
  about?: object | undefined;
  /** Is called each time that another holds the key. Anything but `BUSY` becomes the result. */
  whenBusy?: (() => Promise<Result | typeof BUSY> | Result | typeof BUSY) | undefined;
}

/**
 * Runs `work` while this caller alone holds the key, and frees the key afterwards. `work` may give
 * `BUSY` to start again, as it should after a `save` that gave false if it is safe to repeat.
 */
export type WithLock = <Value extends object, Result>(
  key: string,
  options: LockOptions<Result>,
  work: (lock: Lock<Value>) => Promise<Result | typeof BUSY>,
) => Promise<Result>;

export function createWithLock(store: Store, settings: ClaimSettings, seen: LastSeen): WithLock {
  const { holdMs, log } = settings;

  async function tryOnce<Value extends object, Result>(
    key: string,
    options: LockOptions<Result>,
    work: (lock: Lock<Value>) => Promise<Result | typeof BUSY>,
  ): Promise<{ result: Result | typeof BUSY } | typeof BUSY> {
    const { about, whenBusy, retentionMs = settings.retentionMs } = options;
    const lease = newLease(options.leaseMs ?? Math.min(settings.leaseMs, LOCK_MS), retentionMs);
    const claim = await store.claim(key, lease);
    if (claim.state === "running") {
      const result = whenBusy ? await whenBusy() : BUSY;
      return result === BUSY ? BUSY : { result };
    }

    const isFinal = claim.state === "completed";
    const text = isFinal ? claim.value : claim.note;
    seen.remember(key, text);
    const abort = new LazyAbort();
    const onLost = (reason: Error): void => abort.abort(reason);
    let isHeld = !isFinal;
    const stopRenewing = isHeld
      ? keepRenewing({ store, key, lease, holdMs, log, about, onLost })
      : () => {};

    async function free(next?: string, how: SaveOptions = {}): Promise<boolean> {
      if (!isHeld) return false;
      stopRenewing();
      const kept = { ...lease, retentionMs: how.retentionMs ?? retentionMs };
      const isSaved = await store[how.isFinal ? "complete" : "release"](key, kept, next);
      isHeld = false;
      if (isSaved && next !== undefined) seen.remember(key, next);
      return isSaved;
    }

    try {
      const result = await work({
        value: decode<Value>(text),
        text,
        isFinal,
        get signal() {
          return abort.signal;
        },
        save: (value, how) => free(encode(value), how),
        release: () => free(),
      });
      return { result };
    } finally {
      await free().catch((err) => {
        const fields = { ...about, key, err };
        log.throttled("warn", "release", "A claim stays until its lease ends.", fields);
      });
    }
  }

  return async (key, options, work) => {
    const waitMs = options.waitMs ?? 2 * LOCK_MS;
    // Each run has a wait of its own. A lock is mostly lost by a long pause, which would otherwise
    // have used up the time for taking it again.
    for (let runs = 0; runs < MAX_RUNS; runs++) {
      const ran = await retryWhileBusy(key, waitMs, () => tryOnce(key, options, work));
      if (ran.result !== BUSY) return ran.result;
    }
    throw inProgress(key);
  };
}
