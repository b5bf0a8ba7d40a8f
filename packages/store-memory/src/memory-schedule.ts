import type { ScheduleEntry, StoreSchedule } from "@unibee-kit/core/internal";

interface List {
  times: Map<string, number>;
  /** Sorted when it is read, and dropped by the next change. */
  sorted?: ScheduleEntry[] | undefined;
}

/** Schedules do not count towards `maxEntries`, because a forgotten entry would hide work. */
export function memorySchedule(): StoreSchedule {
  const lists = new Map<string, List>();

  const timeOf = (name: string, id: string) => lists.get(name)?.times.get(id);

  function put(name: string, id: string, at: number): number {
    const times = lists.get(name)?.times ?? new Map<string, number>();
    lists.set(name, { times: times.set(id, at) });
    return at;
  }

  function between(name: string, from: number, until: number): ScheduleEntry[] {
    const list = lists.get(name);
    if (!list) return [];
    list.sorted ??= Array.from(list.times, ([id, at]) => ({ id, at })).sort((a, b) => a.at - b.at);
    return list.sorted.filter(({ at }) => at >= from && at <= until);
  }

  return {
    put: async (name, id, at) => void put(name, id, at),
    add: async (name, id, at) => timeOf(name, id) ?? put(name, id, at),
    async remove(name, id) {
      const list = lists.get(name);
      if (list?.times.delete(id)) list.sorted = undefined;
    },
    timeOf: async (name, id) => timeOf(name, id),
    count: async (name, until) => between(name, Number.NEGATIVE_INFINITY, until).length,
    range: async (name, { from, until, offset, limit }) =>
      between(name, from, until).slice(offset, offset + limit),
  };
}
