import { setKey } from "./keys.ts";
import { type Notes, TEN_YEARS_MS } from "./notes.ts";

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
const GLANCE_MS = 5 * 60_000;

type Shard = { members: Member[] };

// Spread over several keys, so that writers seldom wait and no value grows large. The count and
// the hash are part of the stored format.
const SHARDS = 32;

function shardOf(id: string): number {
  let hash = 0;
  for (let index = 0; index < id.length; index++)
    hash = (hash * 31 + id.charCodeAt(index)) % 65_521;
  return hash % SHARDS;
}

export function createStoredSet(notes: Notes, name: string): StoredSet {
  const keyOf = (id: string): string => setKey(name, shardOf(id));
  const timeOf = (id: string, shard: Shard | undefined) =>
    shard?.members.find(([member]) => member === id)?.[1];
  const addedAt = async (id: string) => timeOf(id, await notes.read<Shard>(keyOf(id)));

  let wasLarge = false;

  async function list(): Promise<Member[]> {
    const members: Member[] = [];
    // A few at a time, so that a small connection pool is not flooded.
    for (let first = 0; first < SHARDS; first += 4) {
      const reads = [0, 1, 2, 3].map((next) => notes.read<Shard>(setKey(name, first + next)));
      for (const shard of await Promise.all(reads)) members.push(...(shard?.members ?? []));
    }
    members.sort((a, b) => a[1] - b[1]);
    const glance = { total: members.length, members: members.slice(0, LARGE) };
    if (wasLarge || glance.total > LARGE)
      await notes.update(setKey(name, "glance"), () => glance, GLANCE_MS);
    wasLarge = glance.total > LARGE;
    return members;
  }

  return {
    addedAt,
    async add(id, at = Date.now()) {
      const add = (shard: Shard | undefined): Shard | undefined =>
        timeOf(id, shard) === undefined
          ? { members: [...(shard?.members ?? []), [id, at]] }
          : undefined;
      return timeOf(id, await notes.update(keyOf(id), add, TEN_YEARS_MS)) ?? at;
    },
    async put(id, at) {
      const put = (shard: Shard | undefined): Shard => ({
        members: [...(shard?.members.filter(([member]) => member !== id) ?? []), [id, at]],
      });
      await notes.update(keyOf(id), put, TEN_YEARS_MS);
    },
    async remove(id) {
      if ((await addedAt(id)) === undefined) return;
      const remove = (shard: Shard | undefined): Shard => ({
        members: shard?.members.filter(([member]) => member !== id) ?? [],
      });
      await notes.update(keyOf(id), remove, TEN_YEARS_MS);
    },
    list,
    async glance() {
      const saved = await notes.read<Glance>(setKey(name, "glance"));
      if (saved && saved.total > LARGE) return saved;
      const members = await list();
      return { total: members.length, members: members.slice(0, LARGE) };
    },
  };
}
