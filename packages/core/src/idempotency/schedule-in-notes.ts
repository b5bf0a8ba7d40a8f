// A schedule for a store that has none of its own. Releases up to 0.2.0 kept their lists in this
// form on every store, so the keys, the number of shards and the hash must never change.
import { DAY_MS } from "../runtime/timing.ts";
import type { ScheduleEntry, StoreSchedule } from "./store.ts";
import type { Values } from "./values.ts";

export interface Shard {
  members: [id: string, at: number][];
}

const SHARDS = 32;
export const KEEP_SHARD_MS: number = 3650 * DAY_MS;

export const shardKeys = (name: string): string[] =>
  Array.from({ length: SHARDS }, (_, shard) => `set:${name}:${shard}`);

export function shardKey(name: string, id: string): string {
  let hash = 0;
  for (let index = 0; index < id.length; index++)
    hash = (hash * 31 + id.charCodeAt(index)) % 65_521;
  return `set:${name}:${hash % SHARDS}`;
}

const timeIn = (shard: Shard | undefined, id: string): number | undefined =>
  shard?.members.find(([member]) => member === id)?.[1];

const othersIn = (shard: Shard | undefined, id: string): Shard["members"] =>
  shard?.members.filter(([member]) => member !== id) ?? [];

const withMember = (shard: Shard | undefined, id: string, at: number): Shard => ({
  members: [...othersIn(shard, id), [id, at]],
});

export function scheduleInNotes(notes: Values): StoreSchedule {
  const timeOf = async (name: string, id: string) =>
    timeIn(await notes.read<Shard>(shardKey(name, id)), id);

  async function between(name: string, from: number, until: number): Promise<ScheduleEntry[]> {
    const shards = await notes.readMany<Shard>(shardKeys(name));
    return shards
      .flatMap((shard) => shard?.members ?? [])
      .map(([id, at]) => ({ id, at: Math.floor(at) }))
      .filter(({ at }) => at >= from && at <= until)
      .sort((a, b) => a.at - b.at);
  }

  return {
    async put(name, id, at) {
      const put = (shard: Shard | undefined) => withMember(shard, id, at);
      await notes.update(shardKey(name, id), put, KEEP_SHARD_MS);
    },
    async add(name, id, at) {
      const add = (shard: Shard | undefined) =>
        timeIn(shard, id) === undefined ? withMember(shard, id, at) : undefined;
      return timeIn(await notes.update(shardKey(name, id), add, KEEP_SHARD_MS), id) ?? at;
    },
    async remove(name, id) {
      if ((await timeOf(name, id)) === undefined) return;
      const remove = (shard: Shard | undefined) => ({ members: othersIn(shard, id) });
      await notes.update(shardKey(name, id), remove, KEEP_SHARD_MS);
    },
    timeOf,
    count: async (name, until) => (await between(name, Number.NEGATIVE_INFINITY, until)).length,
    range: async (name, { from, until, offset, limit }) =>
      (await between(name, from, until)).slice(offset, offset + limit),
  };
}
