import type { Lease, Logger, Store } from "@unibee-kit/core";
import {
  checkPrefix,
  configError,
  createLog,
  createSweeper,
  fromColumn,
  messageOf,
  sleep,
  toColumn,
  toKeyColumn,
  warnOfUnknownOptions,
} from "@unibee-kit/core/internal";
import { type Operation, SCHEMA, STATEMENTS } from "./statements.ts";

/** What `node:sqlite`, better-sqlite3 and libsql have in common. */
export interface SqliteDatabase {
  exec(sql: string): unknown;
  // biome-ignore lint/suspicious/noExplicitAny: each library types its parameters differently.
  prepare(sql: string): { all(...values: any[]): unknown[] };
  readonly inTransaction?: boolean;
  readonly isTransaction?: boolean;
}

export interface SqliteStoreOptions {
  /** Your open database. The store does not close it. */
  db: SqliteDatabase;
  /** The same in every process of one service, and different for each service. */
  prefix: string;
  /** Default: the console. */
  logger?: Logger;
}

type Row = {
  attempt: number | bigint;
  saved: string | null;
  state: "completed" | "running" | "open";
};
type Statement = ReturnType<SqliteDatabase["prepare"]>;

/** Just under the time after which the kit takes a store for silent. */
const BUSY_WAIT_MS = 1800;

/**
 * A durable store for one server, with no service to run. It makes its own table.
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
  const prepared = new Map<Operation, Statement>();
  let hasTable = false;

  function runNow(operation: Operation, values: object): Row[] {
    // A write would be part of that transaction, and be undone with it.
    if (db.inTransaction || db.isTransaction) throw new Error("it is busy with your transaction");
    if (!hasTable) db.exec(SCHEMA);
    hasTable = true;
    const statement = prepared.get(operation) ?? db.prepare(STATEMENTS[operation]);
    prepared.set(operation, statement);
    if (typeof statement.all !== "function")
      throw new Error("db must be synchronous, as libsql's default export is");
    if (operation === "read") return statement.all(values) as Row[];
    // The lock is taken apart from the statement: one that has failed in libsql keeps its own lock.
    db.exec("BEGIN IMMEDIATE");
    try {
      const rows = statement.all(values) as Row[];
      db.exec("COMMIT");
      return rows;
    } catch (error) {
      prepared.delete(operation);
      db.exec("ROLLBACK");
      throw error;
    }
  }

  /** Waits for another writer without blocking the process. */
  async function run(operation: Operation, valuesAt: (now: number) => object): Promise<Row[]> {
    for (const giveUpAt = performance.now() + BUSY_WAIT_MS; ; await sleep(1 + 10 * Math.random())) {
      try {
        const now = Date.now();
        return runNow(operation, { now, ...valuesAt(now) });
      } catch (error) {
        if (!/busy|locked/i.test(messageOf(error)) || performance.now() > giveUpAt) throw error;
      }
    }
  }

  const named = (key: string) => ({ prefix, key: toKeyColumn(key) });
  const held = (key: string, lease: Lease) => (now: number) => ({
    ...named(key),
    owner: toColumn(lease.owner),
    leasedUntil: now + lease.leaseMs,
    expiresAt: now + lease.leaseMs + lease.retentionMs,
  });
  const free =
    (operation: Operation): Store["release"] =>
    async (key, { owner, retentionMs }, text) => {
      const values = { ...named(key), owner: toColumn(owner), saved: toColumn(text) };
      return (
        (await run(operation, (now) => ({ ...values, expiresAt: now + retentionMs }))).length > 0
      );
    };
  const sweep = createSweeper(async () => (await run("sweep", () => ({}))).length, log);

  const read: Store["read"] = async (key) => {
    const [row] = await run("read", () => named(key));
    if (row?.state === "completed") return { state: "completed", value: fromColumn(row.saved) };
    return row && { state: row.state, note: fromColumn(row.saved) };
  };

  return {
    async claim(key, lease) {
      const [row] = await run("claim", held(key, lease));
      if (row) {
        sweep();
        return { state: "claimed", attempt: Number(row.attempt), note: fromColumn(row.saved) };
      }
      const record = await read(key);
      return record?.state === "completed" ? record : { state: "running" };
    },
    renew: async (key, lease) => (await run("renew", held(key, lease))).length > 0,
    complete: free("complete"),
    release: free("release"),
    read,
  };
}
