// One unnamed statement for each operation, so that none needs a session or a transaction.
// $1 is the prefix and $2 the key. All times are the database's.
import { SWEEP_BATCH } from "@unibee-kit/core/internal";
import type { Tables } from "./schema.ts";

export type Operation =
  "claim" | "renew" | "complete" | "release" | "read" | "readMany" | "swap" | "sweep";

export const after = (ms: string): string => `now() + (${ms}) * interval '1 millisecond'`;

export function statementsFor({ records, once }: Tables): Record<Operation, string> {
  const isKey = "prefix = $1 AND key = $2";
  const asOwner = (changes: string): string =>
    `UPDATE ${records} SET ${changes} WHERE ${isKey} AND owner = $3 AND expires_at > now() RETURNING 1`;
  const [leaseEnd, expiry] = [after("$4::float8"), after("$4::float8 + $5::float8")];
  const free = `owner = NULL, leased_until = NULL, expires_at = ${after("$4::float8")}`;
  const state = `CASE WHEN completed THEN 'completed' WHEN leased_until > now() THEN 'running' ELSE 'open' END AS state`;
  const expired = (table: string): string =>
    `DELETE FROM ${table} WHERE ctid = ANY (ARRAY(
       SELECT ctid FROM ${table} WHERE expires_at <= now() ORDER BY expires_at LIMIT ${SWEEP_BATCH} FOR UPDATE SKIP LOCKED
     )) RETURNING 1`;

  return {
    // A duplicate is answered by the first part, and so writes nothing. No row means "running".
    claim: `WITH done AS (
        SELECT saved FROM ${records} WHERE ${isKey} AND completed AND expires_at > now()
      ), claimed AS (
        INSERT INTO ${records} AS r (prefix, key, owner, leased_until, expires_at)
        SELECT $1, $2, $3, ${leaseEnd}, ${expiry} WHERE NOT EXISTS (SELECT FROM done)
        ON CONFLICT (prefix, key) DO UPDATE SET
          completed = false, owner = excluded.owner,
          leased_until = excluded.leased_until, expires_at = excluded.expires_at,
          attempt = CASE WHEN r.expires_at > now() THEN r.attempt + 1 ELSE 1 END,
          saved = CASE WHEN r.expires_at > now() THEN r.saved END
        WHERE r.expires_at <= now() OR NOT (r.completed OR coalesce(r.leased_until > now(), false))
        RETURNING attempt, saved
      )
      SELECT attempt, saved FROM claimed UNION ALL SELECT NULL, saved FROM done`,
    renew: asOwner(`leased_until = ${leaseEnd}, expires_at = ${expiry}`),
    complete: asOwner(`${free}, completed = true, saved = $5`),
    release: asOwner(`${free}, saved = coalesce($5, saved)`),
    read: `SELECT saved, ${state} FROM ${records} WHERE ${isKey} AND expires_at > now()`,
    readMany: `SELECT key, saved, ${state} FROM ${records}
      WHERE prefix = $1 AND key = ANY ($2::text[]) AND expires_at > now()`,
    // $2 to $5 are the keys, the expected notes, the new notes and their retentions. Rows are locked
    // in the order of their keys, so that two such statements cannot deadlock.
    swap: `INSERT INTO ${records} AS r (prefix, key, saved, attempt, expires_at)
      SELECT $1::text, given.key, note, 0, ${after("retention")}
      FROM unnest($2::text[], $3::text[], $4::text[], $5::float8[]) AS given (key, expected, note, retention)
      WHERE expected IS NULL OR (SELECT true FROM ${records}
        WHERE prefix = $1 AND key = given.key AND expires_at > now())
      ORDER BY given.key COLLATE "C"
      ON CONFLICT (prefix, key) DO UPDATE SET
        completed = false, owner = NULL, leased_until = NULL,
        saved = excluded.saved, expires_at = excluded.expires_at,
        attempt = CASE WHEN r.expires_at > now() THEN r.attempt ELSE 0 END
      WHERE (r.expires_at <= now() OR NOT (r.completed OR coalesce(r.leased_until > now(), false)))
        AND CASE WHEN r.expires_at > now() THEN r.saved END
          IS NOT DISTINCT FROM ($3::text[])[array_position($2::text[], r.key)]
      RETURNING key`,
    sweep: `WITH a AS (${expired(records)}), b AS (${expired(once)})
      SELECT greatest((SELECT count(*) FROM a), (SELECT count(*) FROM b)) AS deleted`,
  };
}
