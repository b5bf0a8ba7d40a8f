import type { Notes } from "./notes.ts";

/** Ids that need more work, each with the time when it was added. A store cannot list its keys. */
export interface StoredSet {
  /** Gives the time of the id's first addition. */
  add(id: string, at?: number): Promise<number>;
  /** Adds an id, or gives it another time. */
  put(id: string, at: number): Promise<void>;
  addedAt(id: string): Promise<number | undefined>;
  remove(id: string): Promise<void>;
  /** Oldest first. */
  list(): Promise<Member[]>;
  /** The count and the oldest. For a large set it is what a recent `list` found, in one read. */
  glance(): Promise<Glance>;
}

export type Member = [id: string, addedAt: number];
export interface Glance {
  total: number;
  members: Member[];
}

const LARGE = 100;

export function createStoredSet(notes: Notes, name: string): StoredSet {
  const schedule = notes.schedule(name);
  const first = async (limit: number) =>
    (await schedule.page({ limit })).map(({ id, at }): Member => [id, at]);
  return {
    add: schedule.add,
    put: schedule.put,
    addedAt: schedule.timeOf,
    remove: schedule.remove,
    list: () => first(Number.POSITIVE_INFINITY),
    async glance() {
      const members = await first(LARGE);
      return { total: members.length < LARGE ? members.length : await schedule.count(), members };
    },
  };
}
