// Keeps records and their schedule entries in step. An entry is written before the record that
// needs it, and removed after, both under the record's lock. So a crash can leave an entry without
// work, which `reschedule` clears, but never work without an entry.
import { BUSY, type Lock, type LockOptions } from "./lock.ts";
import type { Notes } from "./notes.ts";
import type { Schedule } from "./schedule.ts";
import type { BeforeSaving, Change } from "./update.ts";

export interface ScheduledRecordsOptions<Value> {
  keyOf(id: string): string;
  retentionMs: number;
  schedules: {
    schedule: Schedule;
    /**
     * The time that a record should have in this schedule, or nothing to keep it out. It must come
     * from the record alone, and not from the clock. An update that changes it takes three round
     * trips instead of one.
     */
    timeOf(value: Value): number | undefined;
  }[];
}

export interface ScheduledRecords<Value> {
  read(id: string): Promise<Value | undefined>;
  /** As `notes.update`. */
  update(id: string, change: Change<Value>): Promise<Value | undefined>;
  /** As `notes.withLock`. */
  withLock<Result>(
    id: string,
    options: LockOptions<Result>,
    work: (lock: Lock<Value>) => Promise<Result | typeof BUSY>,
  ): Promise<Result>;
  /** Makes the entries match the record. Call it for an id that is due but has no work. */
  reschedule(id: string): Promise<void>;
}

export function createScheduledRecords<Value extends object>(
  notes: Notes,
  { keyOf, retentionMs, schedules }: ScheduledRecordsOptions<Value>,
): ScheduledRecords<Value> {
  const timesOf = (value: Value | undefined) =>
    schedules.map(({ timeOf }) => (value === undefined ? undefined : timeOf(value)));
  type Times = ReturnType<typeof timesOf>;

  const needsPut = (before: Times, after: Times): boolean =>
    after.some((at, index) => at !== undefined && at !== before[index]);

  const endedIn = (before: Times, after: Times): number[] =>
    [...before.keys()].filter((index) => before[index] !== undefined && after[index] === undefined);

  async function put(id: string, before: Times, after: Times): Promise<void> {
    for (const [index, at] of after.entries())
      if (at !== undefined && at !== before[index]) await schedules[index]?.schedule.put(id, at);
  }

  /** `indexes` says which schedules to look at. */
  async function match(id: string, indexes: number[]): Promise<void> {
    await notes.withLock<Value, void>(keyOf(id), { retentionMs }, async (lock) => {
      const times = timesOf(lock.value);
      for (const index of indexes) {
        const at = times[index];
        const schedule = schedules[index]?.schedule;
        await (at === undefined ? schedule?.remove(id) : schedule?.put(id, at));
      }
      if (lock.isFinal || (await lock.release().catch(() => false))) return undefined;
      // The lock was lost, so another server may have added work whose entry has just been removed.
      // The entries go back at once, since taking the lock again can fail.
      for (const index of indexes) await schedules[index]?.schedule.add(id);
      return BUSY;
    });
  }

  /** The record is saved by now, and an entry that stays behind does no harm. */
  async function removeEnded(id: string, ended: number[]): Promise<void> {
    if (ended.length > 0) await match(id, ended).catch(() => {});
  }

  const beforeSaving: BeforeSaving<Value> = (before, after, id) => {
    const [from, to] = [timesOf(before), timesOf(after)];
    return needsPut(from, to) ? () => put(id, from, to) : undefined;
  };

  return {
    read: (id) => notes.read<Value>(keyOf(id)),

    async update(id, change) {
      let ended: number[] = [];
      function changeAndCompare(current: Value | undefined): Value | undefined {
        const before = timesOf(current);
        const next = change(current);
        ended = next ? endedIn(before, timesOf(next)) : [];
        return next;
      }
      const value = await notes.update(keyOf(id), changeAndCompare, retentionMs, {
        id,
        beforeSaving,
      });
      if (ended.length > 0) await removeEnded(id, ended);
      return value;
    },

    withLock: (id, options, work) =>
      notes.withLock(keyOf(id), { retentionMs, ...options }, (lock: Lock<Value>) => {
        const before = timesOf(lock.value);
        const save: Lock<Value>["save"] = async (value, how) => {
          const after = timesOf(value);
          await put(id, before, after);
          const isSaved = await lock.save(value, how);
          if (isSaved) await removeEnded(id, endedIn(before, after));
          return isSaved;
        };
        return work({ ...lock, save });
      }),

    reschedule: (id) => match(id, [...schedules.keys()]),
  };
}
