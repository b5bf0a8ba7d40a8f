import { configError, type Log, messageOf } from "@unibee-kit/core/internal";
import { type Pool, rowsOf, sqlStateOf } from "./pool.ts";
import { LOST, literal, quote, schemaSql, tablesIn, tablesSql } from "./schema.ts";

export interface MigrateOptions {
  /**
   * Takes over `unibee_keys`, the table of the store that the first manual had you copy. It is
   * copied and renamed in one step, so that servers which still use it stop, and charge nothing.
   */
  takeOver?: boolean;
}

interface Parts {
  pool: Pool;
  schema: string | undefined;
  prefix: string;
  log: Log;
}

const RECIPE_TABLE = "unibee_keys";
/** The owner of a claim that an old server held when it was copied. */
const OLD_SERVER = literal(RECIPE_TABLE);
// Statements that are sent together run as one transaction, which the lock lasts for.
const LOCK =
  "SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(hashtext('unibee-kit'));\n";

const INDEX_NOT_BUILT =
  "The PostgreSQL store could not build the index that unibee-kit 0.3.0 added, and works without it. On a large table, build it with CREATE INDEX CONCURRENTLY, as docs/stores.md shows.";

async function copyRecipe({ pool, schema, prefix, log }: Parts, takeOver: boolean): Promise<void> {
  const { records } = tablesIn(schema);
  const finish =
    "SET completed = true, saved = excluded.saved, owner = NULL, leased_until = NULL, expires_at = excluded.expires_at";
  const copy = `INSERT INTO ${records} AS r (prefix, key, completed, saved, attempt, owner, leased_until, expires_at)
    SELECT ${literal(prefix)}, key, completed, saved, attempt,
      CASE WHEN owner IS NOT NULL THEN ${OLD_SERVER} END, leased_until, expires_at
    FROM ${RECIPE_TABLE} WHERE expires_at > now()
    ON CONFLICT (prefix, key) DO UPDATE ${finish} WHERE excluded.completed AND NOT r.completed;`;
  if (takeOver) {
    const rename = `ALTER TABLE ${RECIPE_TABLE} RENAME TO ${RECIPE_TABLE}_retired`;
    // Another server may have done it meanwhile.
    await pool.query(`${LOCK} LOCK TABLE ${RECIPE_TABLE}; ${copy} ${rename}`).catch((error) => {
      if (sqlStateOf(error) !== "42P01") throw error;
    });
    return;
  }
  // The table may be another service's, so a prefix that is in use gets no new key from it.
  const used = await pool.query(`SELECT 1 FROM ${records} WHERE prefix = $1 LIMIT 1`, [prefix]);
  if (used.rows.length > 0) {
    await pool.query(`${LOCK} UPDATE ${records} AS r ${finish} FROM ${RECIPE_TABLE} AS excluded
      WHERE r.prefix = ${literal(prefix)} AND r.key = excluded.key AND r.owner = ${OLD_SERVER} AND excluded.completed`);
    return;
  }
  await pool.query(LOCK + copy);
  log.warn(
    `The keys of ${RECIPE_TABLE} are copied once. If it is this service's old store, call migrate({ takeOver: true }), or servers that still use it can charge a second time.`,
  );
}

export async function migrate(
  parts: Parts,
  { takeOver = false }: MigrateOptions = {},
): Promise<void> {
  const { pool, schema } = parts;
  const tables = tablesIn(schema);
  // As text, since a pool can parse booleans its own way.
  const [found] = rowsOf(
    await pool.query(
      `SELECT to_regclass($1)::text AS records, to_regclass($2)::text AS once, to_regprocedure($3)::text AS mark,
         to_regnamespace($4)::text AS schema, to_regclass($5)::text AS recipe, to_regclass($6)::text AS index`,
      [
        tables.records,
        tables.once,
        tables.mark,
        schema === undefined ? null : quote(schema),
        RECIPE_TABLE,
        tables.scheduleIndex,
      ],
    ),
  );
  const isReady = found.records && found.once;
  if (!isReady || !found.mark || !found.index) {
    await pool
      .query(LOCK + (found.schema ? "" : schemaSql(schema)) + tablesSql(tables))
      .catch((error) => {
        if (messageOf(error).includes(LOST)) throw configError(error.message);
        // A role that may create nothing can go on with tables that exist.
        if (isReady && sqlStateOf(error) === "42501") return;
        // The store works without the index, so a timeout while it is built must not stop the app.
        if (!isReady || !found.mark) throw error;
        parts.log.warn(INDEX_NOT_BUILT, { err: error });
      });
  }
  if (found.recipe) await copyRecipe(parts, takeOver);
}
