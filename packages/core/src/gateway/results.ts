import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { type ClaimSettings, inProgress } from "../idempotency/claims.ts";
import { resultKey } from "../idempotency/keys.ts";
import { newLease } from "../idempotency/lease.ts";
import type { Store } from "../idempotency/store.ts";
import type { Flow, Result } from "./flow.ts";
import { decodeResult, encodeResult } from "./saved-result.ts";

/** The result that stands for each payment or refund, from the handler or from a later report. */
export interface Results<R extends Result> {
  read(id: string): Promise<R | undefined>;
  /**
   * Enters a result unless a final one stands, and gives the one that stands afterwards. A `late`
   * result may be older than what is there, so it replaces that only if it is final itself.
   */
  save(id: string, result: R, late: boolean): Promise<R>;
}

/** An entry is locked only between two store calls, so a crash need not block it for long. */
const LOCK_MS = 5000;

export function createResults<R extends Result>(
  { kind, finalStatus }: Flow<R>,
  store: Store,
  { leaseMs, retentionMs }: ClaimSettings,
): Results<R> {
  const lockMs = Math.min(leaseMs, LOCK_MS);

  return {
    async read(id) {
      const record = await store.read(resultKey(kind, id));
      return decodeResult(record?.state === "completed" ? record.value : record?.note);
    },

    async save(id, result, late) {
      const key = resultKey(kind, id);
      const saved = encodeResult(result);
      for (const giveUpAt = Date.now() + 2 * LOCK_MS; Date.now() < giveUpAt; ) {
        const lease = newLease(lockMs, retentionMs);
        const claim = await store.claim(key, lease);
        if (claim.state === "completed") return decodeResult<R>(claim.value) ?? result;

        if (claim.state === "running") {
          await sleep(10 + Math.random() * 40);
        } else if (result.status === finalStatus) {
          if (await store.complete(key, lease, saved)) return result;
        } else {
          const note = late ? (claim.note ?? saved) : saved;
          if (await store.release(key, lease, note)) return decodeResult<R>(note) ?? result;
        }
      }
      throw inProgress(key);
    },
  };
}

/** Compares as stored, where an undefined field and a missing one are the same. */
export function sameResult(a: Result, b: Result): boolean {
  return isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
}
