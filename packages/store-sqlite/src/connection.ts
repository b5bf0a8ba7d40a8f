// SQLite's drivers are synchronous, so every call stops the event loop. This runs the store's work
// in short turns, lets the writes of a turn share one commit, and never sleeps inside a call.
import { backoffMs, messageOf, sleep } from "@unibee-kit/core/internal";
import { type Operation, SCHEMA, STATEMENTS } from "./statements.ts";

/** What `node:sqlite`, better-sqlite3 and libsql have in common. */
export interface SqliteDatabase {
  exec(sql: string): unknown;
  // biome-ignore lint/suspicious/noExplicitAny: each library types its parameters differently.
  prepare(sql: string): { all(...values: any[]): unknown[] };
  readonly inTransaction?: boolean;
  readonly isTransaction?: boolean;
}

export type Query = <Row>(operation: Operation, values: object) => Row[];

/** It runs again if the database was busy. `now` is in epoch milliseconds. */
export type Work<Result> = (query: Query, now: number) => Result;

export interface Connection {
  read<Result>(work: Work<Result>): Promise<Result>;
  /** Resolves once the work is committed. */
  write<Result>(work: Work<Result>): Promise<Result>;
}

interface Task {
  work: Work<unknown>;
  giveUpAt: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Just under the time after which the kit takes a store for silent. */
const BUSY_WAIT_MS = 1800;
/** No further work is begun in a turn after this long. */
const TURN_MS = 10;
const WHILE_BUSY = { firstMs: 2, maxMs: 8, jitter: true };

// Taken now, so that fake timers in an app's tests do not stop the store.
const { setImmediate } = globalThis;
const nextTurn = () => new Promise((resolve) => setImmediate(resolve));

const isBusy = (error: unknown): boolean => /busy|locked/i.test(messageOf(error));

function explain(error: unknown): unknown {
  if (!/disk is full|disk I\/O/i.test(messageOf(error))) return error;
  const message = `SQLite could not write (${messageOf(error)}). If the disk is full, free some space`;
  return new Error(message, { cause: error });
}

export function connect(db: SqliteDatabase): Connection {
  const prepared = new Map<Operation, ReturnType<SqliteDatabase["prepare"]>>();
  let hasTables = false;

  function prepare(sql: string) {
    const statement = db.prepare(sql);
    if (typeof statement.all === "function") return statement;
    throw new Error("db must be synchronous, as libsql's default export is");
  }

  const query: Query = (operation, values) => {
    const statement = prepared.get(operation) ?? prepare(STATEMENTS[operation]);
    prepared.set(operation, statement);
    return statement.all(values) as never[];
  };

  /**
   * With a busy timeout, SQLite sleeps in the call, and so stops the very code that it waits for.
   * The app may share the connection, so its setting is put back.
   */
  function withoutWaiting<Result>(work: () => Result): Result {
    const [setting] = prepare("PRAGMA busy_timeout").all() as object[];
    const timeoutMs = Number(Object.values(setting ?? {})[0] ?? 0);
    if (timeoutMs > 0) db.exec("PRAGMA busy_timeout = 0");
    try {
      return work();
    } finally {
      if (timeoutMs > 0) db.exec(`PRAGMA busy_timeout = ${timeoutMs}`);
    }
  }

  function inTransaction<Result>(work: () => Result): Result {
    // The lock is taken apart from the statements: one that has failed in libsql keeps its own lock.
    db.exec("BEGIN IMMEDIATE");
    try {
      const result = work();
      db.exec("COMMIT");
      return result;
    } catch (error) {
      try {
        db.exec("ROLLBACK");
      } catch {
        // After some errors, such as a full disk, SQLite has rolled back by itself.
      }
      throw error;
    }
  }

  function createQueue(isWriting: boolean): Connection["write"] {
    const tasks: Task[] = [];
    let isDraining = false;

    /** Moves tasks into `begun` as it runs them, so that the caller knows which have failed. */
    function runTurn(begun: Task[]): unknown[] {
      const endAt = performance.now() + TURN_MS;
      const results: unknown[] = [];
      for (const task of tasks) {
        begun.push(task);
        results.push(task.work(query, Date.now()));
        if (performance.now() > endAt) break;
      }
      return results;
    }

    function tryTurn(begun: Task[]): unknown[] {
      // A write would be part of that transaction, and be undone with it.
      if (db.inTransaction || db.isTransaction) throw new Error("it is busy with your transaction");
      return withoutWaiting(() => {
        if (!hasTables) db.exec(SCHEMA);
        hasTables = true;
        return isWriting ? inTransaction(() => runTurn(begun)) : runTurn(begun);
      });
    }

    function fail(count: number, error: unknown): void {
      for (const { reject } of tasks.splice(0, count)) reject(explain(error));
    }

    async function drain(): Promise<void> {
      isDraining = true;
      let busyTurns = 0;
      while (tasks.length > 0) {
        await nextTurn();
        const begun: Task[] = [];
        try {
          const results = tryTurn(begun);
          busyTurns = 0;
          for (const [index, task] of tasks.splice(0, begun.length).entries())
            task.resolve(results[index]);
        } catch (error) {
          prepared.clear();
          if (!isBusy(error)) {
            fail(begun.length || tasks.length, error);
            continue;
          }
          fail(tasks.filter(({ giveUpAt }) => performance.now() > giveUpAt).length, error);
          await sleep(backoffMs(++busyTurns, WHILE_BUSY));
        }
      }
      isDraining = false;
    }

    return (work) =>
      new Promise((resolve, reject) => {
        tasks.push({ work, giveUpAt: performance.now() + BUSY_WAIT_MS, resolve, reject });
        if (!isDraining) void drain();
      });
  }

  // Reads have a queue of their own, since they need not wait for another writer.
  return { read: createQueue(false), write: createQueue(true) };
}
