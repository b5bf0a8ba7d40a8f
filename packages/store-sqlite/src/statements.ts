// Format 1 of the tables, which docs/stored-format.md describes, and one statement for each
// operation. Times are epoch milliseconds: all who share the file share a clock.
import { type StoreSchedule, SWEEP_BATCH } from "@unibee-kit/core/internal";

const TABLE = "unibee_kit_records";
const SCHEDULE = "unibee_kit_schedule";
const IS_ENTRY = "prefix = :prefix AND name = :name AND id = :id";
const UP_TO = `${SCHEDULE} WHERE prefix = :prefix AND name = :name AND at <= :until`;
const INSERT_ENTRY = `INSERT INTO ${SCHEDULE} (prefix, name, id, at) VALUES (:prefix, :name, :id, :at)
  ON CONFLICT (prefix, name, id) DO UPDATE`;
const IS_KEY = "prefix = :prefix AND key = :key AND expires_at > :now";
const FREE = "owner = NULL, leased_until = 0, expires_at = :expiresAt";
const asOwner = (changes: string): string =>
  `UPDATE ${TABLE} SET ${changes} WHERE ${IS_KEY} AND owner = :owner RETURNING attempt`;

export type Operation =
  "claim" | "renew" | "complete" | "release" | "read" | "writeNote" | "sweep" | keyof StoreSchedule;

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
CREATE INDEX IF NOT EXISTS ${TABLE}_expiry ON ${TABLE} (expires_at);
CREATE TABLE IF NOT EXISTS ${SCHEDULE} (
  prefix TEXT NOT NULL,
  name TEXT NOT NULL,
  id TEXT NOT NULL,
  at INTEGER NOT NULL,
  PRIMARY KEY (prefix, name, id)
);
CREATE INDEX IF NOT EXISTS ${SCHEDULE}_order ON ${SCHEDULE} (prefix, name, at)`;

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
  writeNote: `INSERT INTO ${TABLE} (prefix, key, saved, attempt, leased_until, expires_at)
    VALUES (:prefix, :key, :saved, 0, 0, :expiresAt)
    ON CONFLICT (prefix, key) DO UPDATE SET
      ${FREE}, completed = 0, saved = :saved,
      attempt = CASE WHEN expires_at > :now THEN attempt ELSE 0 END
    RETURNING attempt`,
  put: `${INSERT_ENTRY} SET at = :at RETURNING at`,
  add: `${INSERT_ENTRY} SET at = at RETURNING at`,
  remove: `DELETE FROM ${SCHEDULE} WHERE ${IS_ENTRY} RETURNING at`,
  timeOf: `SELECT at FROM ${SCHEDULE} WHERE ${IS_ENTRY}`,
  count: `SELECT count(*) AS total FROM ${UP_TO}`,
  range: `SELECT id, at FROM ${UP_TO} AND at >= :from ORDER BY at, rowid LIMIT :limit OFFSET :offset`,
  sweep: `DELETE FROM ${TABLE} WHERE rowid IN
    (SELECT rowid FROM ${TABLE} WHERE expires_at <= :now LIMIT ${SWEEP_BATCH}) RETURNING attempt`,
};
