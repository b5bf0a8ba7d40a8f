import { eachAtOnce } from "../runtime/each-at-once.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { migrateSets } from "./migrate-sets.ts";
import { scheduleInNotes } from "./schedule-in-notes.ts";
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

export function createSchedules(own: StoreSchedule | undefined, notes: Values): Schedules {
  const store = own ?? scheduleInNotes(notes);
  const names = new Set<string>();
  let migration: { startedAt: number; done: Promise<void> } | undefined;

  function migrate(): Promise<void> {
    if (!own) return Promise.resolve();
    const done = migrateSets(notes, own, [...names]);
    migration = { startedAt: Date.now(), done };
    done.catch(() => {
      if (migration?.done === done) migration = undefined;
    });
    return done;
  }

  function migrated(): Promise<void> {
    if (migration && Date.now() - migration.startedAt < MIGRATE_EVERY_MS) return migration.done;
    return migrate();
  }

  function named(name: string): Schedule {
    if (!names.has(name)) migration = undefined;
    names.add(name);
    return {
      put: (id, at) => store.put(name, id, toWhole(at)),
      add: (id, at = Date.now()) => store.add(name, id, toWhole(at)),
      remove: (id) => store.remove(name, id),
      async timeOf(id) {
        await migrated();
        return store.timeOf(name, id);
      },
      async count(until = LATEST) {
        await migrated();
        return store.count(name, toWhole(until));
      },
      async page({ limit, offset = 0, until = LATEST }) {
        await migrated();
        const range = { from: EARLIEST, until: toWhole(until), offset, limit: toWhole(limit) };
        return limit > 0 ? store.range(name, range) : [];
      },
      async *due(until = LATEST, pageSize = PAGE_SIZE) {
        await migrated();
        yield* pagesDue(store, name, toWhole(until), pageSize);
      },
    };
  }

  async function copyBack(): Promise<void> {
    if (!own) return;
    const sets = scheduleInNotes(notes);
    for (const name of names) {
      for await (const page of pagesDue(own, name, LATEST, PAGE_SIZE)) {
        await eachAtOnce(page, ({ id, at }) => sets.add(name, id, at));
      }
    }
  }

  return { named, migrate, copyBack };
}
