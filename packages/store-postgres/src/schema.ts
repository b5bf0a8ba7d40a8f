// Format 1 of the two tables. docs/stored-format.md describes them.
import { configError } from "@unibee-kit/core/internal";

export interface Tables {
  records: string;
  once: string;
  /** A function that does nothing. Tools that drop unknown tables leave it, and so it shows their loss. */
  mark: string;
  /** Added in 0.3.0. The store works without it. */
  scheduleIndex: string;
}

/** Only the entries of schedules never expire. */
export const IS_ENTRY = "expires_at = 'infinity'";

export function quote(schema: string): string {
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
  return {
    records: `${within}unibee_kit_records`,
    once: `${within}unibee_kit_once`,
    mark: `${within}unibee_kit_installed()`,
    scheduleIndex: `${within}unibee_kit_records_schedule`,
  };
}

export const literal = (text: string): string => `E'${text.replace(/['\\]/g, "$&$&")}'`;

export const LOST = "The tables of unibee-kit have been dropped";

/** One block, so that nobody can reach a new table before its grants have gone. */
export function tablesSql({ records, once, mark, scheduleIndex }: Tables): string {
  const both = [records, once].map((table) => `to_regclass(${literal(table)})`).join(", ");
  const body = `
DECLARE
  is_new boolean := num_nulls(${both}) > 0;
  is_marked boolean := to_regprocedure(${literal(mark)}) IS NOT NULL;
  granted record;
BEGIN
  IF is_new AND is_marked THEN
    RAISE '${LOST}, and with them the record of what has been charged and credited. Restore them from a backup. To start anew, run DROP FUNCTION % first.', ${literal(mark)};
  END IF;
  IF is_new THEN
    CREATE TABLE IF NOT EXISTS ${records} (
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
  END IF;
  IF to_regclass(${literal(scheduleIndex)}) IS NULL THEN
    CREATE INDEX IF NOT EXISTS unibee_kit_records_schedule ON ${records} (prefix, owner, leased_until, key) WHERE ${IS_ENTRY};
  END IF;
  IF is_marked THEN RETURN; END IF;

  -- New tables lose every default grant. Older ones lose only those of Supabase's browser roles.
  FOR granted IN
    SELECT DISTINCT c.oid::regclass AS name, CASE a.grantee WHEN 0 THEN 'PUBLIC' ELSE a.grantee::regrole::text END AS grantee
    FROM pg_class c, aclexplode(c.relacl) a
    WHERE c.oid IN (${both}) AND a.grantee <> c.relowner
  LOOP
    IF is_new OR (granted.grantee IN ('anon', 'authenticated') AND granted.grantee <> current_user) THEN
      EXECUTE format('REVOKE ALL ON %s FROM %s', granted.name, granted.grantee);
    END IF;
  END LOOP;
  CREATE FUNCTION ${mark} RETURNS boolean LANGUAGE sql AS 'SELECT true';
END
`;
  let tag = "$kit$";
  while (body.includes(tag)) tag = tag.replace("kit", "kit_");
  return `DO ${tag}${body}${tag};\n`;
}

export const schemaSql = (schema: string | undefined): string =>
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
