// Format 1 of the table, which docs/stored-format.md describes, and one statement for each
// operation. Times are epoch milliseconds: all who share the file share a clock.
import { SWEEP_BATCH } from "@unibee-kit/core/internal";

const TABLE = "unibee_kit_records";
const IS_KEY = "prefix = :prefix AND key = :key AND expires_at > :now";
const FREE = "owner = NULL, leased_until = 0, expires_at = :expiresAt";
const asOwner = (changes: string): string =>
  `UPDATE ${TABLE} SET ${changes} WHERE ${IS_KEY} AND owner = :owner RETURNING attempt`;

export type Operation = "claim" | "renew" | "complete" | "release" | "read" | "sweep";

export const SCHEMA: string = `CREATE TABLE IF NOT EXISTS ${TABLE} (
  prefix TEXT NOT NULL,
  key TEXT NOT NULL,
  completed INTEGER NOT NULL DEFAULT 0,
  saved TEXT,
  attempt INTEGER NOT NULL DEFAULT 1,
  owner TEXT,
  leased_until INTEGER NOT NULL,
  expires_at INTEGER NOT NULL,
  PRIMARY KEY (prefix, key)
);
CREATE INDEX IF NOT EXISTS ${TABLE}_expiry ON ${TABLE} (expires_at)`;

export const STATEMENTS: Record<Operation, string> = {
  claim: `INSERT INTO ${TABLE} (prefix, key, owner, leased_until, expires_at)
    VALUES (:prefix, :key, :owner, :leasedUntil, :expiresAt)
    ON CONFLICT (prefix, key) DO UPDATE SET
      completed = 0, owner = :owner, leased_until = :leasedUntil, expires_at = :expiresAt,
      attempt = CASE WHEN expires_at > :now THEN attempt + 1 ELSE 1 END,
      saved = CASE WHEN expires_at > :now THEN saved END
    WHERE expires_at <= :now OR NOT (completed OR leased_until > :now)
    RETURNING attempt, saved`,
  renew: asOwner("leased_until = :leasedUntil, expires_at = :expiresAt"),
  complete: asOwner(`${FREE}, completed = 1, saved = :saved`),
  release: asOwner(`${FREE}, saved = coalesce(:saved, saved)`),
  read: `SELECT saved, CASE WHEN completed THEN 'completed' WHEN leased_until > :now THEN 'running' ELSE 'open' END AS state
    FROM ${TABLE} WHERE ${IS_KEY}`,
  sweep: `DELETE FROM ${TABLE} WHERE rowid IN
    (SELECT rowid FROM ${TABLE} WHERE expires_at <= :now LIMIT ${SWEEP_BATCH}) RETURNING attempt`,
};
