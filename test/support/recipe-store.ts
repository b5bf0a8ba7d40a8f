// The store that the manual of the first release had users copy. Do not change it.
import type { Lease, Store } from "unibee-kit";

export const SCHEMA = `CREATE TABLE IF NOT EXISTS unibee_keys (
  key text PRIMARY KEY,
  completed boolean NOT NULL DEFAULT false,
  saved text,
  attempt integer NOT NULL DEFAULT 1,
  owner text,
  leased_until timestamptz,
  expires_at timestamptz NOT NULL
)`;

type Row = { completed: boolean; saved: string | null; attempt: number; running: boolean };
type Database = { query(sql: string, values: unknown[]): Promise<{ rows: Row[] }> };

const after = (ms: string) => `now() + (${ms}) * interval '1 millisecond'`;

/** `database` is a `pg` Pool, or anything else with its `query`. */
export function postgresStore(database: Database): Store {
  async function asOwner(changes: string, key: string, { owner }: Lease, ...values: unknown[]) {
    const sql = `UPDATE unibee_keys SET ${changes} WHERE key = $1 AND owner = $2 RETURNING key`;
    return (await database.query(sql, [key, owner, ...values])).rows.length > 0;
  }
  const hold = `leased_until = ${after("$3::bigint")}, expires_at = ${after("$3 + $4::bigint")}`;
  const free = `owner = NULL, leased_until = NULL, expires_at = ${after("$3::bigint")}`;

  const store: Store = {
    async claim(key, { owner, leaseMs, retentionMs }) {
      await database.query("DELETE FROM unibee_keys WHERE key = $1 AND expires_at <= now()", [key]);
      const { rows } = await database.query(
        `INSERT INTO unibee_keys AS k (key, owner, leased_until, expires_at)
         VALUES ($1, $2, ${after("$3::bigint")}, ${after("$3 + $4::bigint")})
         ON CONFLICT (key) DO UPDATE SET owner = $2, attempt = k.attempt + 1, ${hold}
         WHERE NOT k.completed AND (k.leased_until > now()) IS NOT TRUE
         RETURNING attempt, saved`,
        [key, owner, leaseMs, retentionMs],
      );
      if (rows[0])
        return { state: "claimed", attempt: rows[0].attempt, note: rows[0].saved ?? undefined };
      const record = await store.read(key);
      return record?.state === "completed" ? record : { state: "running" };
    },
    renew: (key, lease) => asOwner(hold, key, lease, lease.leaseMs, lease.retentionMs),
    complete: (key, lease, value) =>
      asOwner(`${free}, completed = true, saved = $4`, key, lease, lease.retentionMs, value),
    release: (key, lease, note) =>
      asOwner(`${free}, saved = coalesce($4, saved)`, key, lease, lease.retentionMs, note),
    async read(key) {
      const sql =
        "SELECT *, leased_until > now() AS running FROM unibee_keys WHERE key = $1 AND expires_at > now()";
      const [row] = (await database.query(sql, [key])).rows;
      if (row?.completed) return { state: "completed", value: row.saved ?? undefined };
      return row && { state: row.running ? "running" : "open", note: row.saved ?? undefined };
    },
  };
  return store;
}
