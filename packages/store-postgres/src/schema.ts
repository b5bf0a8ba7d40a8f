// Format 1 of the two tables. docs/stored-format.md describes them.
import { configError } from "@unibee-kit/core/internal";
import type { Pool } from "./pool.ts";

export interface Tables {
  records: string;
  once: string;
}

/** The table of the recipe that the manual once had in place of this package. */
const RECIPE_TABLE = "unibee_keys";

function quote(schema: string): string {
  // PostgreSQL would silently cut a longer name.
  if (
    typeof schema !== "string" ||
    schema === "" ||
    schema.includes("\0") ||
    Buffer.byteLength(schema) > 63
  )
    throw configError(
      "schema must be a name of 1 to 63 bytes. Leave it out to use the search path.",
    );
  return `"${schema.replaceAll('"', '""')}"`;
}

export function tablesIn(schema: string | undefined): Tables {
  const within = schema === undefined ? "" : `${quote(schema)}.`;
  return { records: `${within}unibee_kit_records`, once: `${within}unibee_kit_once` };
}

function tablesSql({ records, once }: Tables): string {
  return `CREATE TABLE IF NOT EXISTS ${records} (
  prefix text COLLATE "C" NOT NULL,
  key text COLLATE "C" NOT NULL,
  completed boolean NOT NULL DEFAULT false,
  saved text,
  attempt integer NOT NULL DEFAULT 1,
  owner text,
  leased_until timestamptz,
  expires_at timestamptz NOT NULL,
  PRIMARY KEY (prefix, key)
);
CREATE INDEX IF NOT EXISTS unibee_kit_records_expiry ON ${records} (expires_at);
CREATE TABLE IF NOT EXISTS ${once} (
  prefix text COLLATE "C" NOT NULL,
  key text COLLATE "C" NOT NULL,
  done_at timestamptz NOT NULL DEFAULT now(),
  expires_at timestamptz,
  PRIMARY KEY (prefix, key)
);
CREATE INDEX IF NOT EXISTS unibee_kit_once_expiry ON ${once} (expires_at) WHERE expires_at IS NOT NULL;
`;
}

const schemaSql = (schema: string | undefined): string =>
  schema === undefined ? "" : `CREATE SCHEMA IF NOT EXISTS ${quote(schema)};\n`;

/**
 * The SQL that creates the store's tables, for your own migration tool. It is safe to repeat.
 *
 * @example
 * writeFileSync("migrations/0042_unibee_kit.sql", migrationSql({ schema: "billing" }));
 */
export function migrationSql({ schema }: { schema?: string | undefined } = {}): string {
  return schemaSql(schema) + tablesSql(tablesIn(schema));
}

export async function migrate(
  pool: Pool,
  schema: string | undefined,
  prefix: string,
): Promise<void> {
  const tables = tablesIn(schema);
  const found = await pool.query(
    `SELECT to_regclass($1) IS NOT NULL AND to_regclass($2) IS NOT NULL AS ready,
       to_regnamespace($3) IS NOT NULL AS has_schema, to_regclass($4) IS NOT NULL AS has_recipe`,
    [tables.records, tables.once, schema === undefined ? null : quote(schema), RECIPE_TABLE],
  );
  const { ready, has_schema, has_recipe } = found.rows[0];

  // Skipped where all exists, so that a role that may not create anything can call it too.
  if (!ready) {
    // Statements that are sent together run as one transaction, which the lock lasts for.
    const lock = "SELECT pg_advisory_xact_lock(hashtext('unibee-kit'));\n";
    await pool.query(lock + (has_schema ? "" : schemaSql(schema)) + tablesSql(tables));
  }
  if (!has_recipe) return;

  // In key order, so that servers that do this at once cannot deadlock.
  await pool.query(
    `INSERT INTO ${tables.records} AS r (prefix, key, completed, saved, attempt, owner, leased_until, expires_at)
     SELECT $1, key, completed, saved, attempt, owner, leased_until, expires_at
     FROM ${RECIPE_TABLE} WHERE expires_at > now() ORDER BY key
     ON CONFLICT (prefix, key) DO UPDATE
     SET completed = true, saved = excluded.saved, owner = NULL, leased_until = NULL, expires_at = excluded.expires_at
     WHERE excluded.completed AND NOT r.completed`,
    [prefix],
  );
}
