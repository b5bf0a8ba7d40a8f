// The parts of `pg` that the store uses, so that it needs neither the package nor its types.
import { configError } from "@unibee-kit/core/internal";

export interface Queryable {
  // biome-ignore lint/suspicious/noExplicitAny: as in pg, a row's shape is the caller's to know.
  query(text: string, values?: any[]): Promise<{ rows: any[] }>;
}

export interface PoolClient extends Queryable {
  release(destroy?: boolean): void;
  on(event: "error", listener: (error: Error) => void): unknown;
  off(event: "error", listener: (error: Error) => void): unknown;
}

export interface Pool extends Queryable {
  connect(): Promise<PoolClient>;
  on?(event: "error", listener: (error: Error) => void): unknown;
  listenerCount?(event: "error"): number;
  totalCount?: number;
  idleCount?: number;
  waitingCount?: number;
  options?: { max?: number | undefined };
}

export const sqlStateOf = (error: unknown): unknown => (error as { code?: unknown } | null)?.code;

/** Under a stricter isolation level, the loser of a race is told to try again. */
export const hasLostRace = (error: unknown): boolean =>
  sqlStateOf(error) === "40001" || sqlStateOf(error) === "40P01";

export const NOT_A_POOL = 'pool must be a Pool from "pg", as in new Pool({ connectionString }).';

export function checkPool(given: Pool | undefined): Pool {
  // pg-promise has one inside.
  const pool = (given as { $pool?: Pool } | undefined)?.$pool ?? given;
  if (typeof pool?.connect !== "function" || typeof pool.query !== "function")
    throw configError(NOT_A_POOL);
  if ("createQueryRunner" in pool)
    throw configError(
      `${NOT_A_POOL} With TypeORM, pass dataSource.driver.master once it is initialized.`,
    );
  // A single client would mix every transaction of `once` into one.
  if ("connectionParameters" in pool) throw configError(NOT_A_POOL);
  return pool;
}

/** Other libraries give the rows alone. */
export function rowsOf(result: Awaited<ReturnType<Queryable["query"]>>): typeof result.rows {
  if (Array.isArray(result?.rows)) return result.rows;
  throw configError(`A query gave no { rows }. ${NOT_A_POOL}`);
}

export function whyBusy({ waitingCount = 0, totalCount = 0, options }: Pool): string | undefined {
  if (waitingCount === 0 || totalCount < (options?.max ?? 10)) return undefined;
  return `Its pool is full: all ${totalCount} connections are in use, and ${waitingCount} calls wait. Raise max, or give the store a pool of its own.`;
}

/** Adds the fix to the error for a table that is missing or closed. */
export function explain(error: unknown): unknown {
  if (sqlStateOf(error) === "42501") {
    const message = `${(error as Error).message}. Other roles get nothing by default, so as the owner run GRANT SELECT, INSERT, UPDATE, DELETE ON unibee_kit_records, unibee_kit_once TO your_role`;
    return new Error(message, { cause: error });
  }
  if (sqlStateOf(error) !== "42P01" && sqlStateOf(error) !== "3F000") return error;
  const message = `its tables are missing (${(error as Error).message}). Call await store.migrate() once, or run migrationSql() with your own migration tool`;
  return new Error(message, { cause: error });
}
