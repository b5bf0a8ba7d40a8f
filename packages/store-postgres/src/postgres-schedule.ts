// A schedule's entries are rows of the records table, so that a new release needs neither a new
// table nor a new grant. `owner` holds the schedule's name, `saved` the id and `leased_until` the
// time. They are the only rows that never expire.
import {
  fromColumn,
  inBatches,
  type Log,
  type ScheduleEntry,
  type StoreSchedule,
  toColumn,
  toKeyColumn,
} from "@unibee-kit/core/internal";
import { IS_ENTRY, type Tables } from "./schema.ts";

// biome-ignore lint/suspicious/noExplicitAny: as in pg, a row's shape is the caller's to know.
export type Run = (statement: string, values: unknown[]) => Promise<any[]>;

type NamedEntry = ScheduleEntry & { name: string };

const MAX_PUTS_IN_A_CALL = 500;

const keyOf = (name: string, id: string): string =>
  toKeyColumn(`schedule:${encodeURIComponent(name)}:${id}`);

const timestamp = (ms: string): string =>
  `timestamptz 'epoch' + ${ms}::float8 * interval '1 millisecond'`;

// As text, since a pool can parse numbers its own way.
const AT = "round(extract(epoch FROM leased_until) * 1000)::bigint::text AS at";

function statementsFor({ records }: Tables): Record<keyof StoreSchedule, string> {
  // $2 to $5 are lists. Rows are locked in the order of their keys, so that nothing can deadlock.
  const insert = `INSERT INTO ${records} AS r (prefix, key, owner, saved, leased_until, expires_at)
    SELECT $1::text, key, name, id, ${timestamp("at")}, 'infinity'
    FROM unnest($2::text[], $3::text[], $4::text[], $5::float8[]) AS given (key, name, id, at)
    ORDER BY key COLLATE "C"
    ON CONFLICT (prefix, key) DO UPDATE`;
  const upTo = `${records} WHERE prefix = $1 AND owner = $2 AND ${IS_ENTRY} AND leased_until <= ${timestamp("$3")}`;
  return {
    put: `${insert} SET leased_until = excluded.leased_until`,
    add: `${insert} SET leased_until = r.leased_until RETURNING ${AT}`,
    remove: `DELETE FROM ${records} WHERE prefix = $1 AND key = $2`,
    timeOf: `SELECT ${AT} FROM ${records} WHERE prefix = $1 AND key = $2`,
    count: `SELECT count(*)::text AS total FROM ${upTo}`,
    range: `SELECT saved, ${AT} FROM ${upTo} AND leased_until >= ${timestamp("$4")}
      ORDER BY leased_until, key OFFSET $5 LIMIT $6`,
  };
}

export function postgresSchedule(
  run: Run,
  tables: Tables,
  prefix: string,
  log: Log,
): StoreSchedule {
  const statements = statementsFor(tables);
  let hasLookedForIndex = false;

  const keyed = (name: string, id: string) => [prefix, keyOf(name, id)];

  function insert(statement: string, given: NamedEntry[]) {
    // One statement cannot change a row twice, so of two entries for one id the later stands.
    const byKey = new Map(given.map((entry) => [keyOf(entry.name, entry.id), entry]));
    const entries = [...byKey.values()];
    return run(statement, [
      prefix,
      [...byKey.keys()],
      entries.map(({ name }) => toColumn(name)),
      entries.map(({ id }) => toColumn(id)),
      entries.map(({ at }) => at),
    ]);
  }
  const put = inBatches<NamedEntry, void>(MAX_PUTS_IN_A_CALL, (entries) =>
    insert(statements.put, entries),
  );

  async function warnOfMissingIndex(): Promise<void> {
    hasLookedForIndex = true;
    const [{ index }] = await run("SELECT to_regclass($1)::text AS index", [tables.scheduleIndex]);
    if (index) return;
    log.warn(
      "The PostgreSQL store lacks the index that unibee-kit 0.3.0 added. Everything works without it, but long lists are slower. As the tables' owner, call store.migrate() or run migrationSql() again.",
    );
  }

  async function readEntries(statement: string, name: string, values: number[]) {
    const rows = await run(statement, [prefix, toColumn(name), ...values]);
    if (!hasLookedForIndex) await warnOfMissingIndex();
    return rows;
  }

  return {
    put: (name, id, at) => put({ name, id, at }),
    add: async (name, id, at) => Number((await insert(statements.add, [{ name, id, at }]))[0].at),
    remove: async (name, id) => void (await run(statements.remove, keyed(name, id))),
    async timeOf(name, id) {
      const [row] = await run(statements.timeOf, keyed(name, id));
      return row && Number(row.at);
    },
    count: async (name, until) =>
      Number((await readEntries(statements.count, name, [until]))[0].total),
    async range(name, { from, until, offset, limit }) {
      const rows = await readEntries(statements.range, name, [until, from, offset, limit]);
      return rows.map(({ saved, at }) => ({ id: fromColumn(saved) as string, at: Number(at) }));
    },
  };
}
