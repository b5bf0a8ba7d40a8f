import type { ClaimResult, Lease, Logger, Store } from "@unibee-kit/core";
import {
  canSwap,
  checkPrefix,
  configError,
  createLog,
  createSweeper,
  fromColumn,
  type RecordRow,
  recordOfRow,
  type Swap,
  type SwapResult,
  toColumn,
  toKeyColumn,
  warnOfUnknownOptions,
  withAbilities,
} from "@unibee-kit/core/internal";
import { connect, type Query, type SqliteDatabase } from "./connection.ts";
import { sqliteSchedule } from "./sqlite-schedule.ts";

export interface SqliteStoreOptions {
  /** Your open database. The store does not close it. */
  db: SqliteDatabase;
  /** The same in every process of one service, and different for each service. */
  prefix: string;
  /** Default: the console. */
  logger?: Logger;
}

type ClaimedRow = { attempt: number | bigint; saved: string | null };

/**
 * A durable store for one server, with no service to run. It makes its own tables.
 *
 * @example
 * const store = sqliteStore({ db: new DatabaseSync("app.db"), prefix: "billing" });
 */
export function sqliteStore(options: SqliteStoreOptions): Store {
  const db = options?.db;
  if (typeof db?.prepare !== "function" || typeof db.exec !== "function")
    throw configError("db must be an open database from node:sqlite, better-sqlite3 or libsql.");
  const prefix = toKeyColumn(checkPrefix(options.prefix));
  const log = createLog(options.logger);
  warnOfUnknownOptions("sqliteStore", options, { db: true, prefix: true, logger: true }, log);
  const connection = connect(db);
  const { read, write } = connection;

  const named = (key: string, now: number) => ({ prefix, key: toKeyColumn(key), now });
  const held = (key: string, lease: Lease, now: number) => ({
    ...named(key, now),
    owner: toColumn(lease.owner),
    leasedUntil: now + lease.leaseMs,
    expiresAt: now + lease.leaseMs + lease.retentionMs,
  });
  const recordAt = (query: Query, key: string, now: number) =>
    recordOfRow(query<RecordRow>("read", named(key, now))[0]);
  const sweep = createSweeper(() => write((query, now) => query("sweep", { now }).length), log);

  function claimNow(query: Query, key: string, lease: Lease, now: number): ClaimResult {
    const [row] = query<ClaimedRow>("claim", held(key, lease, now));
    if (row) return { state: "claimed", attempt: Number(row.attempt), note: fromColumn(row.saved) };
    const record = recordAt(query, key, now);
    return record?.state === "completed" ? record : { state: "running" };
  }

  function swapNow(query: Query, swap: Swap, now: number): SwapResult {
    const { key, note, retentionMs } = swap;
    const record = recordAt(query, key, now);
    if (!canSwap(record, swap)) return { swapped: false, record };
    query("writeNote", { ...named(key, now), saved: toColumn(note), expiresAt: now + retentionMs });
    return { swapped: true };
  }

  function free(operation: "complete" | "release"): Store["release"] {
    return (key, { owner, retentionMs }, text) =>
      write((query, now) => {
        const changed = query(operation, {
          ...named(key, now),
          owner: toColumn(owner),
          saved: toColumn(text),
          expiresAt: now + retentionMs,
        });
        return changed.length > 0;
      });
  }

  const store: Store = {
    async claim(key, lease) {
      const claim = await write((query, now) => claimNow(query, key, lease, now));
      if (claim.state === "claimed") sweep();
      return claim;
    },
    renew: (key, lease) => write((query, now) => query("renew", held(key, lease, now)).length > 0),
    complete: free("complete"),
    release: free("release"),
    read: (key) => read((query, now) => recordAt(query, key, now)),
  };

  async function swapOne(swap: Swap): Promise<SwapResult> {
    const run = swap.note === undefined ? read : write;
    const result = await run((query, now) => swapNow(query, swap, now));
    if (result.swapped) sweep();
    return result;
  }

  return withAbilities(store, {
    swap: (swaps) => Promise.all(swaps.map(swapOne)),
    schedule: sqliteSchedule(connection, prefix),
  });
}
