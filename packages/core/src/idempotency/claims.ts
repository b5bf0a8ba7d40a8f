import { UniBeeKitError } from "../errors.ts";
import type { Log } from "../logging/log.ts";
import { HOUR_MS, sleep } from "../runtime/timing.ts";
import { LazyAbort } from "./lazy-abort.ts";
import { keepRenewing, newLease } from "./lease.ts";
import type { Lease, Store, StoreRecord } from "./store.ts";

export interface ClaimSettings {
  leaseMs: number;
  retentionMs: number;
  /** How long work may keep a claim. */
  holdMs: number;
  log: Log;
}

/** A key that this process holds. It ends with `complete` or `release`, which never reject. */
export interface Claim {
  state: "claimed";
  attempt: number;
  /** What the last release left. */
  note: string | undefined;
  /** Aborts if the claim is lost. */
  abort: LazyAbort;
  /** Keeps the lease alive until the claim ends. Call it before any work that waits. */
  hold(): void;
  complete(value?: string, retentionMs?: number): Promise<void>;
  release(note?: string): Promise<void>;
}

export type ClaimAnswer =
  Claim | { state: "running" } | { state: "completed"; value?: string | undefined };

export interface ClaimOptions {
  /** Is aborted if the claim is lost. */
  abort?: LazyAbort;
  /** Fields for whatever is logged about the claim. */
  about?: object | undefined;
  /** In place of the usual time. */
  retentionMs?: number;
}

/** The claim, run, complete routine behind events, named listeners, charges and refunds. */
export interface Claims {
  claim(key: string, options?: ClaimOptions): Promise<ClaimAnswer>;
  /**
   * Runs `work` unless the key is completed, and gives the saved value either way. It throws what
   * `work` threw, or `in_progress` if another has the key.
   */
  once(
    key: string,
    work: (claim: Claim) => Promise<string | undefined>,
    options?: ClaimOptions,
  ): Promise<string | undefined>;
  read(key: string): Promise<StoreRecord | undefined>;
  /** Makes a last try at saving what the store has not taken. */
  flush(): Promise<void>;
}

/** Longer than UniBee's 28 minutes of retries. */
const KEEP_SAVING_MS = HOUR_MS;

export function inProgress(key: string): UniBeeKitError {
  return new UniBeeKitError("in_progress", `${key} is being handled already. Try again shortly.`);
}

/** `store` must be guarded, so that no operation hangs. */
export function createClaims(store: Store, settings: ClaimSettings): Claims {
  const { leaseMs, retentionMs, holdMs, log } = settings;
  /** Finished work that the store has not taken yet. This process, at least, won't repeat it. */
  const unsaved = new Map<
    string,
    { lease: Lease; value: string | undefined; about?: object | undefined }
  >();

  async function save(key: string, lease: Lease, value: string | undefined): Promise<void> {
    if (await store.complete(key, lease, value)) return;
    // The claim was lost, but the work is done: record that unless another owner has the key.
    const claim = await store.claim(key, lease);
    if (claim.state === "claimed") await store.complete(key, lease, value);
  }

  async function saveAgain(key: string): Promise<void> {
    const entry = unsaved.get(key);
    if (!entry) return;
    await save(key, entry.lease, entry.value).then(
      () => unsaved.delete(key),
      () => {}, // The first failure has been logged.
    );
  }

  async function keepSaving(key: string): Promise<void> {
    const giveUpAt = Date.now() + KEEP_SAVING_MS;
    while (unsaved.has(key) && Date.now() < giveUpAt) {
      await sleep(Math.ceil(leaseMs / 3), { ref: false });
      await saveAgain(key);
    }
    unsaved.delete(key);
  }

  async function claim(key: string, options?: ClaimOptions): Promise<ClaimAnswer> {
    if (unsaved.has(key)) return { state: "completed", value: unsaved.get(key)?.value };
    const lease = newLease(leaseMs, options?.retentionMs ?? retentionMs);
    const answer = await store.claim(key, lease);
    if (answer.state !== "claimed") return answer;

    const { abort = new LazyAbort(), about } = options ?? {};
    let stopRenewing: (() => void) | undefined;
    return {
      state: "claimed",
      attempt: answer.attempt,
      note: answer.note,
      abort,
      hold() {
        const onLost = (reason: Error): void => abort.abort(reason);
        stopRenewing ??= keepRenewing({ store, key, lease, holdMs, log, about, onLost });
      },
      complete(value, keptMs) {
        stopRenewing?.();
        if (keptMs) lease.retentionMs = keptMs;
        return save(key, lease, value).catch((err) => {
          const message =
            "Work succeeded but the store did not record it. The kit keeps trying; until then another server could repeat it.";
          log.error(message, { ...about, key, err });
          unsaved.set(key, { lease, value, about });
          void keepSaving(key);
        });
      },
      async release(note) {
        stopRenewing?.();
        await store.release(key, lease, note).catch((err) => {
          log.throttled("warn", "release", "A claim stays until its lease ends.", {
            ...about,
            key,
            err,
          });
        });
      },
    };
  }

  return {
    claim,
    async once(key, work, options) {
      const answer = await claim(key, options);
      if (answer.state === "running") throw inProgress(key);
      if (answer.state === "completed") return answer.value;
      answer.hold();
      const value = await work(answer).catch(async (error) => {
        await answer.release();
        throw error;
      });
      await answer.complete(value);
      return value;
    },
    async read(key) {
      const entry = unsaved.get(key);
      return entry ? { state: "completed", value: entry.value } : store.read(key);
    },
    async flush() {
      await Promise.all([...unsaved.keys()].map(saveAgain));
      for (const [key, { value, about }] of unsaved) {
        const message =
          "This process is closing with finished work that the store has not recorded, so it may be repeated.";
        log.error(message, { ...about, key, value });
      }
    },
  };
}
