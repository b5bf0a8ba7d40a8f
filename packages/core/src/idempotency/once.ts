import { setTimeout as sleep } from "node:timers/promises";
import { UniBeeKitError } from "../errors.ts";
import type { Log } from "../logging/log.ts";
import type { LazyAbort } from "./lazy-abort.ts";
import { keepRenewing, newLease } from "./lease.ts";
import type { Lease, Store, StoreRecord } from "./store.ts";

export interface OnceSettings {
  leaseMs: number;
  retentionMs: number;
  /** How long work may keep a claim. */
  holdMs: number;
  log: Log;
}

export type OnceResult =
  { state: "ran" | "completed"; value?: string | undefined } | { state: "running" };

type Work = (attempt: number) => Promise<string | undefined>;

/** The claim-run-complete routine behind events, named listeners, charges and refunds. */
export interface Once {
  /** Runs `work` unless the key is done or taken. Throws what `work` or the claim threw. */
  run(key: string, abort: LazyAbort | undefined, work: Work): Promise<OnceResult>;
  /** Like `run`, but gives the saved value either way and throws `in_progress` for a taken key. */
  finish(key: string, abort: LazyAbort | undefined, work: Work): Promise<string | undefined>;
  read(key: string): Promise<StoreRecord | undefined>;
}

/** Longer than UniBee's 28 minutes of retries. */
const KEEP_SAVING_MS = 60 * 60_000;

export function inProgress(key: string): UniBeeKitError {
  return new UniBeeKitError("in_progress", `${key} is being handled already. Try again shortly.`);
}

/** `store` must be guarded, so that no operation hangs. */
export function createOnce(store: Store, settings: OnceSettings): Once {
  const { leaseMs, retentionMs, holdMs, log } = settings;
  /** Finished work that the store has not taken yet. This process, at least, won't repeat it. */
  const unsaved = new Map<string, string | undefined>();

  async function save(key: string, lease: Lease, value: string | undefined): Promise<void> {
    if (await store.complete(key, lease, value)) return;
    // The claim was lost, but the work is done: record that unless another owner has the key.
    const claim = await store.claim(key, lease);
    if (claim.state === "claimed") await store.complete(key, lease, value);
  }

  async function keepSaving(key: string, lease: Lease, value: string | undefined): Promise<void> {
    unsaved.set(key, value);
    const giveUpAt = Date.now() + KEEP_SAVING_MS;
    for (let saved = false; !saved && Date.now() < giveUpAt; ) {
      await sleep(Math.ceil(leaseMs / 3), undefined, { ref: false });
      saved = await save(key, lease, value).then(
        () => true,
        () => false,
      );
    }
    unsaved.delete(key);
  }

  const run: Once["run"] = async (key, abort, work) => {
    if (unsaved.has(key)) return { state: "completed", value: unsaved.get(key) };
    const lease = newLease(leaseMs, retentionMs);
    const claim = await store.claim(key, lease);
    if (claim.state !== "claimed") return claim;

    const onLost = (reason: Error): void => abort?.abort(reason);
    const stopRenewing = keepRenewing({ store, key, lease, holdMs, log, onLost });
    let value: string | undefined;
    try {
      value = await work(claim.attempt);
    } catch (error) {
      stopRenewing();
      await store.release(key, lease).catch((err) => {
        log.throttled("warn", "release", "A claim stays until its lease ends.", { key, err });
      });
      throw error;
    }

    stopRenewing();
    try {
      await save(key, lease, value);
    } catch (err) {
      const message =
        "Work succeeded but the store did not record it. The kit keeps trying; until then another server could repeat it.";
      log.error(message, { key, err });
      void keepSaving(key, lease, value);
    }
    return { state: "ran", value };
  };

  return {
    run,
    async finish(key, abort, work) {
      const result = await run(key, abort, work);
      if (result.state === "running") throw inProgress(key);
      return result.value;
    },
    read: async (key) =>
      unsaved.has(key) ? { state: "completed", value: unsaved.get(key) } : store.read(key),
  };
}
