export type { MigrateOptions } from "./migrate.ts";
export type { Once, OnceOptions } from "./once.ts";
export type { Pool, PoolClient, Queryable } from "./pool.ts";
export { type PostgresStore, type PostgresStoreOptions, postgresStore } from "./postgres-store.ts";
export { migrationSql } from "./schema.ts";
