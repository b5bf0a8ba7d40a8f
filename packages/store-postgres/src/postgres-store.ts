import type { Lease, Logger, Store } from "@unibee-kit/core";
import {
  checkPrefix,
  createLog,
  createSweeper,
  fromColumn,
  type OptionNames,
  recordOfRow,
  toColumn,
  toKeyColumn,
  WHY_SILENT,
  warnOfUnknownOptions,
  withAbilities,
} from "@unibee-kit/core/internal";
import { type MigrateOptions, migrate } from "./migrate.ts";
import { createOnce, type Once } from "./once.ts";
import { checkPool, explain, hasLostRace, type Pool, rowsOf, whyBusy } from "./pool.ts";
import { postgresSchedule } from "./postgres-schedule.ts";
import { postgresSwap } from "./postgres-swap.ts";
import { withReserve } from "./reserve.ts";
import { tablesIn } from "./schema.ts";
import { type Operation, statementsFor } from "./statements.ts";

export interface PostgresStoreOptions {
  /** Your own `pg` Pool. The store does not close it. */
  pool: Pool;
  /** The same on every server of one service, and different for each service. */
  prefix: string;
  /** Where the tables are. Default: the connection's search path. */
  schema?: string;
  /** Default: the console. */
  logger?: Logger;
}

export interface PostgresStore extends Store {
  /** Creates the tables. Safe on every start, and on every server at once. */
  migrate(options?: MigrateOptions): Promise<void>;
  /**
   * Runs `work` in one transaction with the key's row, unless the key is recorded already, so that
   * both commit or neither. Gives whether it ran.
   *
   * @example
   * await store.once(`credit:${invoiceId}`, (db) => db.query(addToBalance, [userId, amount]));
   */
  once: Once;
}

const OPTIONS: OptionNames<PostgresStoreOptions> = {
  pool: true,
  prefix: true,
  schema: true,
  logger: true,
};

const MAX_TRIES = 30;

/**
 * A store in the database that you have already. It keeps no session state, so it works behind
 * PgBouncer in transaction mode.
 *
 * @example
 * const store = postgresStore({ pool: new Pool(), prefix: "billing" });
 * await store.migrate();
 */
export function postgresStore(options: PostgresStoreOptions): PostgresStore {
  const pool = checkPool(options?.pool);
  const { schema } = options;
  const prefix = toKeyColumn(checkPrefix(options.prefix));
  const log = createLog(options.logger);
  warnOfUnknownOptions("postgresStore", options, OPTIONS, log);
  const tables = tablesIn(schema);
  const db = withReserve(pool);
  const statements = statementsFor(tables);

  // With no listener, pg ends the process when the database drops an idle connection.
  if (pool.listenerCount?.("error") === 0)
    pool.on?.("error", (err) =>
      log.throttled("warn", "pool", "PostgreSQL dropped an idle connection.", { err }),
    );

  async function runSql(statement: string, values: unknown[]) {
    for (let tries = 1; ; tries++) {
      try {
        return rowsOf(await db.query(statement, values));
      } catch (error) {
        if (!hasLostRace(error) || tries === MAX_TRIES) throw explain(error);
      }
    }
  }
  const run = (operation: Operation, values: unknown[]) => runSql(statements[operation], values);
  const swap = postgresSwap(runSql, statements, prefix);
  const sweep = createSweeper(async () => Number((await run("sweep", []))[0].deleted), log);
  const leased = (key: string, { owner }: Lease) => [prefix, toKeyColumn(key), toColumn(owner)];
  const free =
    (operation: Operation): Store["release"] =>
    async (key, lease, text) =>
      (await run(operation, [...leased(key, lease), lease.retentionMs, toColumn(text)])).length > 0;

  const store: PostgresStore & { [WHY_SILENT](): string | undefined } = {
    async claim(key, lease) {
      const [row] = await run("claim", [...leased(key, lease), lease.leaseMs, lease.retentionMs]);
      if (!row) return { state: "running" };
      if (row.attempt === null) return { state: "completed", value: fromColumn(row.saved) };
      sweep();
      return { state: "claimed", attempt: Number(row.attempt), note: fromColumn(row.saved) };
    },
    renew: async (key, lease) =>
      (await run("renew", [...leased(key, lease), lease.leaseMs, lease.retentionMs])).length > 0,
    complete: free("complete"),
    release: free("release"),
    read: async (key) => recordOfRow((await run("read", [prefix, toKeyColumn(key)]))[0]),
    migrate: (how) => migrate({ pool, schema, prefix, log }, how),
    [WHY_SILENT]: () => whyBusy(pool),
    once: createOnce(pool, tables.once, prefix),
  };
  return withAbilities(store, {
    async swap(swaps) {
      const results = await swap(swaps);
      for (const { swapped } of results) if (swapped) sweep();
      return results;
    },
    schedule: postgresSchedule(runSql, tables, prefix, log),
  });
}
