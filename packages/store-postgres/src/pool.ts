// The parts of `pg` that the store uses, so that it needs neither the package nor its types.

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
  options?: { max?: number | undefined };
}

export const sqlStateOf = (error: unknown): unknown => (error as { code?: unknown } | null)?.code;

/** Adds the fix to the error for a table or schema that is missing. */
export function explain(error: unknown): unknown {
  if (sqlStateOf(error) !== "42P01" && sqlStateOf(error) !== "3F000") return error;
  const message = `its tables are missing (${(error as Error).message}). Call await store.migrate() once, or run migrationSql() with your own migration tool`;
  return new Error(message, { cause: error });
}
