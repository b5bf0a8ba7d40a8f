// Moves the lists that releases up to 0.2.0 kept in notes into the store's own schedule.
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { KEEP_SHARD_MS, type Shard, shardKeys } from "./schedule-in-notes.ts";
import { markOwnSchedule } from "./schedule-mark.ts";
import type { StoreSchedule } from "./store.ts";
import type { Values } from "./values.ts";

/**
 * The shard stays locked until it is empty. An old server adds nothing to a shard that has the id
 * already, so without the lock its new work could vanish with the old entry. A crash half way
 * leaves ids in both places, and the next migration repeats the step.
 */
export function moveShard(
  notes: Values,
  schedule: StoreSchedule,
  name: string,
  key: string,
): Promise<void> {
  const options = { retentionMs: KEEP_SHARD_MS, whenBusy: () => {} };
  return notes.withLock<Shard, void>(key, options, async (lock) => {
    for (const [id, time] of lock.value?.members ?? []) {
      const at = Math.floor(time);
      // If both have the id, the earlier time stands, so that no work is put off.
      if ((await schedule.add(name, id, at)) > at) await schedule.put(name, id, at);
    }
    await markOwnSchedule(notes, true);
    await lock.save({ members: [] });
  });
}

/** With nothing to move, it takes one round trip. */
export async function migrateSets(
  notes: Values,
  schedule: StoreSchedule,
  names: string[],
): Promise<void> {
  const places = names.flatMap((name) => shardKeys(name).map((key) => ({ name, key })));
  const shards = await notes.readMany<Shard>(places.map(({ key }) => key));
  const inUse = places.filter((_, index) => shards[index]?.members.length);
  await eachAtOnce(inUse, ({ name, key }) => moveShard(notes, schedule, name, key));
}
