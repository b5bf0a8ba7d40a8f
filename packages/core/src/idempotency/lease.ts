import { randomBytes } from "node:crypto";
import { UniBeeKitError } from "../errors.ts";
import type { Log } from "../logging/log.ts";
import type { Lease, Store } from "./store.ts";

const processToken = randomBytes(12).toString("base64url");
let leasesTaken = 0;

export function newLease(leaseMs: number, retentionMs: number): Lease {
  return { owner: `${processToken}.${(leasesTaken++).toString(36)}`, leaseMs, retentionMs };
}

interface Renewal {
  store: Store;
  key: string;
  lease: Lease;
  holdMs: number;
  log: Log;
  about: object | undefined;
  onLost(reason: Error): void;
}

/** Renews a lease until the returned function is called, or for `holdMs` at most. */
export function keepRenewing({
  store,
  key,
  lease,
  holdMs,
  log,
  about,
  onLost,
}: Renewal): () => void {
  const holdUntil = Date.now() + holdMs;
  let stopped = false;

  function stop(): void {
    stopped = true;
    clearInterval(timer);
  }

  function lose(message: string): void {
    if (stopped) return;
    stop();
    log.error(message, { ...about, key });
    onLost(new UniBeeKitError("lease_lost", message));
  }

  async function renew(): Promise<void> {
    try {
      if (Date.now() >= holdUntil) {
        lose(`Work is still running after ${holdMs} ms, so its claim is given up. Honour signal.`);
        await store.release(key, lease);
      } else if (!(await store.renew(key, lease))) {
        lose("A claim ran out and was taken over. If this process stalls, raise leaseMs.");
      }
    } catch (err) {
      log.throttled("warn", "renew", "A lease could not be renewed.", { ...about, key, err });
    }
  }

  const timer = setInterval(renew, Math.ceil(lease.leaseMs / 3)).unref();
  return stop;
}
