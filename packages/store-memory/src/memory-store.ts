import type { Lease, Logger, Store, StoreRecord } from "@unibee-kit/core";
import {
  canSwap,
  createLog,
  type Swap,
  type SwapResult,
  warnOfUnknownOptions,
  wholeNumberOption,
  withAbilities,
} from "@unibee-kit/core/internal";
import { memorySchedule } from "./memory-schedule.ts";
import { expiryOf, type Settled, SettledKeys, type Unfinished } from "./settled-keys.ts";

export interface MemoryStoreOptions {
  /** Default: 1,000,000. When it is full, the store forgets its oldest keys and warns. */
  maxEntries?: number;
  /** Default: the console. */
  logger?: Logger;
}

interface Leased extends Unfinished {
  owner: string;
  leaseEndsAt: number;
}

const SWEEP_EVERY_MS = 60_000;

/**
 * A store inside this process, for development and for one server. A restart empties it.
 *
 * @example
 * const webhooks = createWebhooks({ apiKey, store: memoryStore() });
 */
export function memoryStore(options: MemoryStoreOptions = {}): Store {
  const maxEntries = wholeNumberOption("maxEntries", options.maxEntries ?? 1_000_000, {
    max: 8_000_000, // Half of what a Map can hold, since deleted entries count until it is rebuilt.
  });
  const log = createLog(options.logger);
  warnOfUnknownOptions("memoryStore", options, { maxEntries: true, logger: true }, log);
  const leased = new Map<string, Leased>();
  const settled = new SettledKeys();
  let nextSweepAt = 0;

  function find(key: string, now: number): Settled | Leased | undefined {
    const entry = leased.get(key) ?? settled.get(key);
    return entry !== undefined && expiryOf(entry) > now ? entry : undefined;
  }

  const hasRoom = (): boolean => leased.size + settled.size < maxEntries;

  function makeRoom(now: number): void {
    // Swept from here and not by a timer, which would outlive the store.
    if (now >= nextSweepAt) {
      nextSweepAt = now + SWEEP_EVERY_MS;
      settled.dropExpired(now);
      settled.compact();
    }
    if (hasRoom()) return;
    settled.dropExpired(now);
    if (hasRoom()) return;

    if (!settled.evict() && dropAbandoned(now).expiresAt <= now) return;
    const message = `The memory store is full at ${maxEntries} keys and forgets its oldest, so a late duplicate could run again. Raise maxEntries or use postgresStore or redisStore.`;
    log.throttled("warn", "full", message);
  }

  function dropAbandoned(now: number): Leased {
    for (const [key, entry] of leased) {
      if (entry.leaseEndsAt <= now && leased.delete(key)) return entry;
    }
    throw new Error(`all ${maxEntries} entries of the memory store are running; raise maxEntries`);
  }

  function owned(key: string, { owner }: Lease): Leased | undefined {
    const entry = leased.get(key);
    return entry?.owner === owner && entry.expiresAt > Date.now() ? entry : undefined;
  }

  function hold(key: string, lease: Lease, attempt: number, note: string | undefined): void {
    const leaseEndsAt = Date.now() + lease.leaseMs;
    const expiresAt = leaseEndsAt + lease.retentionMs;
    leased.set(key, { attempt, note, expiresAt, owner: lease.owner, leaseEndsAt });
  }

  function settle(key: string, { retentionMs }: Lease | Swap, entry: Settled): true {
    leased.delete(key);
    settled.add(key, entry, retentionMs);
    return true;
  }

  function swapOne(swap: Swap): SwapResult {
    const { key, note, retentionMs } = swap;
    const now = Date.now();
    const entry = find(key, now);
    const record = toRecord(entry, now);
    if (!canSwap(record, swap)) return { swapped: false, record };

    if (!leased.has(key) && !settled.delete(key)) makeRoom(now);
    const attempt = (entry as Unfinished | undefined)?.attempt ?? 0;
    settle(key, swap, { attempt, note: flattened(note), expiresAt: now + retentionMs });
    return { swapped: true };
  }

  const store: Store = {
    async claim(key, lease) {
      const now = Date.now();
      const entry = find(key, now);
      const record = toRecord(entry, now);
      if (record?.state === "completed") return record;
      if (record?.state === "running") return { state: "running" };

      if (!leased.has(key) && !settled.delete(key)) makeRoom(now);
      const attempt = ((entry as Unfinished | undefined)?.attempt ?? 0) + 1;
      hold(key, lease, attempt, record?.note);
      return { state: "claimed", attempt, note: record?.note };
    },
    async renew(key, lease) {
      const entry = owned(key, lease);
      if (entry) hold(key, lease, entry.attempt, entry.note);
      return entry !== undefined;
    },
    async complete(key, lease, value) {
      if (!owned(key, lease)) return false;
      const expiresAt = Date.now() + lease.retentionMs;
      return settle(key, lease, value === undefined ? expiresAt : { value, expiresAt });
    },
    async release(key, lease, note) {
      const entry = owned(key, lease);
      if (!entry) return false;
      const expiresAt = Date.now() + lease.retentionMs;
      return settle(key, lease, {
        attempt: entry.attempt,
        note: flattened(note) ?? entry.note,
        expiresAt,
      });
    },
    async read(key) {
      const now = Date.now();
      return toRecord(find(key, now), now);
    },
  };
  return withAbilities(store, {
    swap: async (swaps) => swaps.map(swapOne),
    schedule: memorySchedule(),
  });
}

/** V8 keeps a long JSON text in pieces, which take more room, until something reads it. */
function flattened(text: string | undefined): string | undefined {
  text?.charCodeAt(0);
  return text;
}

function toRecord(entry: Settled | Leased | undefined, now: number): StoreRecord | undefined {
  if (entry === undefined) return undefined;
  if (typeof entry === "number") return { state: "completed" };
  if ("value" in entry) return { state: "completed", value: entry.value };
  const running = "leaseEndsAt" in entry && entry.leaseEndsAt > now;
  return { state: running ? "running" : "open", note: entry.note };
}
