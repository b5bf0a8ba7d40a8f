import { AsyncLocalStorage } from "node:async_hooks";
import { UniBeeKitError } from "@unibee-kit/core";
import { messageOf, toKeyColumn, waitAtMost, wholeNumberOption } from "@unibee-kit/core/internal";
import pLimit, { type LimitFunction } from "p-limit";
import {
  explain,
  hasLostRace,
  type Pool,
  type PoolClient,
  type Queryable,
  rowsOf,
  sqlStateOf,
  whyBusy,
} from "./pool.ts";
import { after } from "./statements.ts";

export interface OnceOptions<Db extends Queryable = Queryable> {
  /** A transaction that you have begun, and will commit. The key is recorded with it. */
  transaction?: Db;
  /** How long the key is remembered. Default: for ever. */
  retentionMs?: number;
}

export type Once = <Db extends Queryable = Queryable>(
  key: string,
  work: (db: Db) => unknown,
  options?: OnceOptions<Db>,
) => Promise<boolean>;

/** How long `once` waits for a connection, as a listener's default timeout does. */
const CONNECT_WAIT_MS = 60_000;

const MAX_TRIES = 10;

/** The `work` that the running code is part of. Calls in it take turns on its transaction. */
interface Scope {
  pool: Pool;
  db: Queryable;
  transactionId: string;
  turns: LimitFunction;
  isOpen: boolean;
}
const scopes = new AsyncLocalStorage<Scope>();
const poolTurns = new WeakMap<Pool, LimitFunction>();
/** By the transaction's id, since an app may wrap one connection anew for each call. */
const transactionTurns = new Map<string, { turns: LimitFunction; users: number }>();

/** Savepoints nest, so two side by side would undo each other. */
async function inTransactionTurn<T>(id: string, work: () => Promise<T>): Promise<T> {
  const scope = scopes.getStore();
  if (scope?.isOpen && scope.transactionId === id) return scope.turns(work);
  const shared = transactionTurns.get(id) ?? { turns: pLimit(1), users: 0 };
  transactionTurns.set(id, shared);
  shared.users++;
  return shared.turns(work).finally(() => --shared.users === 0 && transactionTurns.delete(id));
}

const TRANSACTION_ID = "SELECT txid_current()::text AS transaction";

function unavailable(cause: unknown): UniBeeKitError {
  const message = `The store failed in once(): ${messageOf(explain(cause))}. Call it again with the same key.`;
  return new UniBeeKitError("store_unavailable", message, { cause });
}

async function connect(pool: Pool): Promise<PoolClient> {
  const connecting = pool.connect();
  return waitAtMost(CONNECT_WAIT_MS, connecting, () => {
    connecting.then(
      (late) => late.release(),
      () => {},
    );
    throw new Error(
      `the pool gave no connection within ${CONNECT_WAIT_MS} ms. ${whyBusy(pool) ?? ""}`,
    );
  });
}

export function createOnce(pool: Pool, table: string, prefix: string): Once {
  // One connection is left free, or a burst of transactions would starve the claims' statements.
  const turns = poolTurns.get(pool) ?? pLimit(Math.max(1, (pool.options?.max ?? 10) - 1));
  poolTurns.set(pool, turns);
  /** Errors from before `work` began, after which a new transaction sees the winner's row. */
  const lostRaces = new WeakSet<object>();

  /** Runs `work` if the key's row is new. A second caller waits here for the first's transaction. */
  async function recordAndRun<Db extends Queryable>(
    db: Db,
    key: string,
    work: (db: Db) => unknown,
    retentionMs: number | undefined,
  ) {
    const { rows } = await db
      .query(
        `INSERT INTO ${table} AS o (prefix, key, expires_at) VALUES ($1, $2, ${after("$3::float8")})
         ON CONFLICT (prefix, key) DO UPDATE SET done_at = now(), expires_at = excluded.expires_at
         WHERE o.expires_at <= now() RETURNING txid_current()::text AS transaction`,
        [prefix, toKeyColumn(key), retentionMs ?? null],
      )
      .catch((cause) => {
        const error = unavailable(cause);
        if (hasLostRace(cause)) lostRaces.add(error);
        throw error;
      });
    if (rows.length === 0) return false;

    const scope = {
      pool,
      db,
      transactionId: rows[0].transaction,
      turns: pLimit(1),
      isOpen: true,
    };
    try {
      await scopes.run(scope, work, db);
    } finally {
      // Inner calls that `work` has not waited for end first.
      scope.isOpen = false;
      await scope.turns(() => {});
    }
    // After an SQL error that `work` has swallowed, COMMIT would roll back and report success.
    const now = await db.query(TRANSACTION_ID).catch((cause) => {
      if (sqlStateOf(cause) !== "25P02") throw unavailable(cause);
      throw new UniBeeKitError(
        "invalid_input",
        "once: a statement in work failed and its error was swallowed, so nothing is recorded. Let it throw, or use a savepoint.",
      );
    });
    if (now.rows[0].transaction === rows[0].transaction) return true;
    throw new UniBeeKitError(
      "invalid_input",
      "once: work has ended the transaction. Leave COMMIT and ROLLBACK to once().",
    );
  }

  async function inOwnTransaction(run: (db: PoolClient) => Promise<boolean>): Promise<boolean> {
    const db = await connect(pool).catch((cause) => Promise.reject(unavailable(cause)));
    const command = (sql: string) =>
      db.query(sql).catch((cause) => Promise.reject(unavailable(cause)));
    // A connection that is cut between two statements would otherwise end the process.
    let isBroken = false;
    const onError = (): void => {
      isBroken = true;
    };
    db.on("error", onError);
    try {
      await command("BEGIN");
      const ran = await run(db);
      await command("COMMIT");
      return ran;
    } catch (error) {
      await db.query("ROLLBACK").catch(onError);
      throw error;
    } finally {
      if (!isBroken) db.off("error", onError);
      db.release(isBroken);
    }
  }

  /** The savepoint undoes the key if the app catches what `work` threw, and commits all the same. */
  async function inSavepoint(db: Queryable, run: () => Promise<boolean>): Promise<boolean> {
    await db.query("SAVEPOINT unibee_kit_once").catch((cause) => {
      if (sqlStateOf(cause) !== "25P01") throw unavailable(cause);
      throw new UniBeeKitError(
        "invalid_input",
        "once: transaction must be a connection on which you have run BEGIN, and not a pool.",
      );
    });
    try {
      const ran = await run();
      await db.query("RELEASE SAVEPOINT unibee_kit_once");
      return ran;
    } catch (error) {
      // If that fails too, the whole transaction has failed.
      await db
        .query("ROLLBACK TO SAVEPOINT unibee_kit_once; RELEASE SAVEPOINT unibee_kit_once")
        .catch(() => {});
      throw error;
    }
  }

  return async <Db extends Queryable>(
    key: string,
    work: (db: Db) => unknown,
    options: OnceOptions<Db> = {},
  ) => {
    if (typeof key !== "string" || key === "" || typeof work !== "function")
      throw new UniBeeKitError(
        "invalid_input",
        "once takes a key that is not empty, such as the invoice's id, and a function.",
      );
    const { transaction, retentionMs } = options;
    if (retentionMs !== undefined) wholeNumberOption("retentionMs", retentionMs);
    const run = (db: Queryable) => recordAndRun(db as Db, key, work, retentionMs);
    if (transaction) {
      const found = await transaction
        .query(TRANSACTION_ID)
        .catch((cause) => Promise.reject(unavailable(cause)));
      const id = rowsOf(found)[0].transaction;
      return inTransactionTurn(id, () => inSavepoint(transaction, () => run(transaction)));
    }
    // A connection of its own could be the one that the outer call is waiting to free.
    const outer = scopes.getStore();
    if (outer?.isOpen && outer.pool === pool)
      return outer.turns(() => inSavepoint(outer.db, () => run(outer.db)));
    for (let tries = 1; ; tries++) {
      try {
        return await turns(() => inOwnTransaction(run));
      } catch (error) {
        if (!lostRaces.delete(error as object) || tries === MAX_TRIES) throw error;
      }
    }
  };
}
