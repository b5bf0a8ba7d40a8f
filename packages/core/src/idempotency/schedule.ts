import { hasCode } from "../errors.ts";
import type { Log } from "../logging/log.ts";
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { migrateSets, moveShard } from "./migrate-sets.ts";
import { scheduleInNotes, shardKey } from "./schedule-in-notes.ts";
import { checkNothingIsHidden, markOwnSchedule } from "./schedule-mark.ts";
import type { ScheduleEntry, StoreSchedule } from "./store.ts";
import type { Values } from "./values.ts";

/**
 * Ids that need more work, each with a time. An id can outlast its work, as after a crash, so
 * whoever reads one checks its record.
 */
export interface Schedule {
  /** Adds an id, or gives it another time. */
  put(id: string, at: number): Promise<void>;
  /** Adds an id unless it is there, and gives the time that it then has. Default: now. */
  add(id: string, at?: number): Promise<number>;
  remove(id: string): Promise<void>;
  timeOf(id: string): Promise<number | undefined>;
  /** How many there are, or how many have a time up to `until`. */
  count(until?: number): Promise<number>;
  /** One page, oldest first. */
  page(options: { limit: number; offset?: number; until?: number }): Promise<ScheduleEntry[]>;
  /**
   * All with a time up to `until`, oldest first, a page at a time. Each id comes once at most, and
   * the caller may remove ids or change their times as it goes.
   */
  due(until?: number, pageSize?: number): AsyncGenerator<ScheduleEntry[]>;
}

export interface Schedules {
  named(name: string): Schedule;
  migrate(): Promise<void>;
  copyBack(): Promise<void>;
}

/** Every store keeps the times between these exactly. */
const EARLIEST = 0;
const LATEST = Date.UTC(2200, 0, 1);

const PAGE_SIZE = 200;

/** An old server may still be running, so a read looks for its additions this often. */
const MIGRATE_EVERY_MS = MINUTE_MS;

const toWhole = (time: number): number => Math.min(LATEST, Math.max(EARLIEST, Math.floor(time)));

async function* pagesDue(store: StoreSchedule, name: string, until: number, pageSize: number) {
  const given = new Set<string>();
  // Entries come and go meanwhile, so an offset would skip some. Each read starts at the last time
  // seen instead, and asks for as many more as had that time.
  let from = EARLIEST;
  let limit = pageSize;
  for (;;) {
    const entries = await store.range(name, { from, until, offset: 0, limit });
    const fresh = entries.filter(({ id }) => !given.has(id));
    for (const { id } of fresh) given.add(id);
    for (let first = 0; first < fresh.length; first += pageSize)
      yield fresh.slice(first, first + pageSize);

    const last = entries.at(-1);
    if (!last || entries.length < limit) return;
    from = last.at;
    limit = pageSize + entries.filter(({ at }) => at === from).length;
  }
}

export function createSchedules(
  ofStore: StoreSchedule | undefined,
  notes: Values,
  log: Log,
): Schedules {
  const sets = scheduleInNotes(notes);
  /** It is given up by `copyBack`. */
  let own = ofStore;
  const inUse = (): StoreSchedule => own ?? sets;
  const names = new Set<string>();
  let migration: { startedAt: number; done: Promise<void> } | undefined;
  let hasWritten = false;

  function migrate(): Promise<void> {
    if (!own) return checkNothingIsHidden(notes);
    const done = migrateSets(notes, own, [...names]);
    migration = { startedAt: Date.now(), done };
    done.catch(() => {
      if (migration?.done === done) migration = undefined;
    });
    return done;
  }

  async function migrated(): Promise<void> {
    if (!own) return;
    const isRecent = migration && Date.now() - migration.startedAt < MIGRATE_EVERY_MS;
    await (isRecent ? migration?.done : migrate());
  }

  /** No write waits for this, and after a failure of the store the next write tries again. */
  function onWrite(): void {
    if (hasWritten) return;
    hasWritten = true;
    (own ? markOwnSchedule(notes, true) : checkNothingIsHidden(notes)).catch((err) => {
      if (hasCode(err, "invalid_config")) log.error(err.message);
      else hasWritten = false;
    });
  }

  /** Decisions about money rest on this, so it sees at once what an old server has added. */
  async function timeOf(name: string, id: string): Promise<number | undefined> {
    // The set is read first, because an id moves from there to the schedule and never back.
    const inSet = await sets.timeOf(name, id);
    if (!own) return inSet;
    if (inSet !== undefined) await moveShard(notes, own, name, shardKey(name, id));
    return (await inUse().timeOf(name, id)) ?? inSet;
  }

  function named(name: string): Schedule {
    if (!names.has(name)) migration = undefined;
    names.add(name);
    return {
      put(id, at) {
        onWrite();
        return inUse().put(name, id, toWhole(at));
      },
      add(id, at = Date.now()) {
        onWrite();
        return inUse().add(name, id, toWhole(at));
      },
      remove: (id) => inUse().remove(name, id),
      timeOf: (id) => timeOf(name, id),
      async count(until = LATEST) {
        await migrated();
        return inUse().count(name, toWhole(until));
      },
      async page({ limit, offset = 0, until = LATEST }) {
        await migrated();
        const range = { from: EARLIEST, until: toWhole(until), offset, limit: toWhole(limit) };
        return limit > 0 ? inUse().range(name, range) : [];
      },
      async *due(until = LATEST, pageSize = PAGE_SIZE) {
        await migrated();
        yield* pagesDue(inUse(), name, toWhole(until), pageSize);
      },
    };
  }

  async function copyBack(): Promise<void> {
    if (!ofStore) return;
    // From now on this process uses the sets, or its next read would move everything forward again.
    own = undefined;
    hasWritten = true;
    await migration?.done.catch(() => {});
    for (const name of names) {
      for await (const page of pagesDue(ofStore, name, LATEST, PAGE_SIZE)) {
        await eachAtOnce(page, ({ id, at }) => sets.add(name, id, at));
      }
    }
    await markOwnSchedule(notes, false);
  }

  return { named, migrate, copyBack };
}
