// The rules for a store's optional abilities.
import assert from "node:assert/strict";
import type { Store } from "@unibee-kit/core";
import type { StoreSchedule } from "@unibee-kit/core/internal";
import {
  claimed,
  LONG_MS,
  lease,
  outlast,
  powerless,
  RACERS,
  SHORT_MS,
  same,
} from "./store-rules.ts";

type Swapping = Store & Required<Pick<Store, "swap">>;

async function swap(store: Swapping, key: string, expected?: string, note?: string) {
  const [result] = await store.swap([{ key, expected, note, retentionMs: LONG_MS }]);
  return result;
}

const SWAPPED = { swapped: true };
const refused = (record?: object) => ({ swapped: false, ...(record && { record }) });

export const SWAP_RULES: Record<string, (store: Swapping, key: string) => Promise<void>> = {
  async "writes only over the expected note, and otherwise gives the present one"(store, key) {
    same(await swap(store, key, "guess", "lost"), refused());
    assert.equal(await store.read(key), undefined);
    same(await swap(store, key, undefined, "first"), SWAPPED);
    same(await swap(store, key, undefined, "lost"), refused({ state: "open", note: "first" }));
    same(await swap(store, key, "First", "lost"), refused({ state: "open", note: "first" }));
    same(await swap(store, key, "first", "second"), SWAPPED);
    same(await store.read(key), { state: "open", note: "second" });
  },

  async "keeps any text, and tells an empty note from none"(store, key) {
    let expected: string | undefined;
    for (const note of ["", "NULL", '{"a":"|\\n"}', "a|b\nc", "订单 ü 🐝", "x".repeat(10_000)]) {
      same(await swap(store, key, expected, note), SWAPPED);
      same(await swap(store, key, undefined, "lost"), refused({ state: "open", note }));
      expected = note;
    }
  },

  async "without a note only reads"(store, key) {
    same(await swap(store, key), refused());
    const owner = lease();
    same(await store.claim(key, owner), { state: "claimed", attempt: 1 });
    await store.release(key, owner, "kept");
    same(await swap(store, key, "kept"), refused({ state: "open", note: "kept" }));
  },

  async "shares its notes with claim and release"(store, key) {
    await store.release(key, await claimed(store, key));
    same(await swap(store, key, undefined, "swapped"), SWAPPED);
    const owner = lease();
    same(await store.claim(key, owner), { state: "claimed", attempt: 2, note: "swapped" });
    await store.release(key, owner, "released");
    same(await swap(store, key, "released", "again"), SWAPPED);
  },

  async "leaves a running or completed key alone"(store, key) {
    await swap(store, key, undefined, "same");
    const owner = await claimed(store, key);
    same(await swap(store, key, "same", "lost"), refused({ state: "running", note: "same" }));
    assert.equal(await store.complete(key, owner, "same"), true);
    same(await swap(store, key, "same", "lost"), refused({ state: "completed", value: "same" }));
    await store.complete(`${key}:bare`, await claimed(store, `${key}:bare`));
    same(await swap(store, `${key}:bare`, undefined, "lost"), refused({ state: "completed" }));
  },

  async "takes the key from an owner whose lease has ended"(store, key) {
    const stale = await claimed(store, key, { leaseMs: SHORT_MS });
    await outlast();
    same(await swap(store, key, undefined, "kept"), SWAPPED);
    await powerless(store, key, stale);
    same(await store.read(key), { state: "open", note: "kept" });
  },

  async "forgets a note after its retention"(store, key) {
    await store.swap([{ key, note: "old", retentionMs: SHORT_MS }]);
    await outlast();
    same(await swap(store, key, "old", "lost"), refused());
    same(await swap(store, key, undefined, "new"), SWAPPED);
  },

  async "answers for many keys in their order"(store, key) {
    const keys = Array.from({ length: 60 }, (_, index) => `${key}:${(index * 7) % 60}`);
    await store.swap(keys.map((each) => ({ key: each, note: each, retentionMs: LONG_MS })));
    const isRight = (index: number): boolean => index % 3 === 0;
    const swaps = keys.map((each, index) => ({
      key: each,
      expected: isRight(index) ? each : "wrong",
      note: index % 3 === 2 ? undefined : "next",
      retentionMs: LONG_MS,
    }));
    same(
      await store.swap(swaps),
      keys.map((note, index) => (isRight(index) ? SWAPPED : refused({ state: "open", note }))),
    );
  },

  async "lets one of many simultaneous writers win, in any order of keys"(store, key) {
    const keys = [`${key}:new`, `${key}:old`];
    await swap(store, `${key}:old`, undefined, "old");
    async function write(writer: number) {
      const swaps = (writer % 2 ? keys : keys.toReversed()).map((each) => ({
        key: each,
        expected: each.endsWith("old") ? "old" : undefined,
        note: String(writer),
        retentionMs: LONG_MS,
      }));
      const results = await store.swap(swaps);
      return swaps.filter((_, index) => results[index]?.swapped);
    }
    const won = (await Promise.all(Array.from({ length: RACERS }, (_, n) => write(n)))).flat();
    same(won.map((each) => each.key).sort(), keys);
    for (const { key, note } of won) same(await store.read(key), { state: "open", note });
  },
};

const NOW = Date.UTC(2027, 0, 1, 0, 0, 0, 123);
const ALL = { from: 0, until: 2 * NOW, offset: 0, limit: 1000 };

type ScheduleRule = (schedule: StoreSchedule, name: string) => Promise<void>;

export const SCHEDULE_RULES: Record<string, ScheduleRule> = {
  async "put moves an id, add does not, and remove ends it"(schedule, name) {
    assert.equal(await schedule.timeOf(name, "a"), undefined);
    assert.equal(await schedule.add(name, "a", NOW), NOW);
    assert.equal(await schedule.add(name, "a", NOW - 1), NOW);
    await schedule.put(name, "a", NOW + 1);
    assert.equal(await schedule.timeOf(name, "a"), NOW + 1);
    same(await schedule.range(name, ALL), [{ id: "a", at: NOW + 1 }]);
    await schedule.remove(name, "a");
    await schedule.remove(name, "a");
    same(await schedule.range(name, ALL), []);
    assert.equal(await schedule.count(name, ALL.until), 0);
  },

  async "ranges are oldest first, and include both ends"(schedule, name) {
    for (const step of [3, 0, 4, 1, 2]) await schedule.put(name, `id${9 - step}`, NOW + step);
    const steps = async (range: object) =>
      (await schedule.range(name, { ...ALL, ...range })).map(({ at }) => at - NOW);
    same(await steps({ from: NOW + 1, until: NOW + 3 }), [1, 2, 3]);
    same(await steps({ from: NOW + 1, offset: 1, limit: 2 }), [2, 3]);
    assert.equal(await schedule.count(name, NOW + 3), 4);
  },

  async "pages of entries with one time neither skip nor repeat"(schedule, name) {
    const ids = Array.from({ length: 20 }, (_, index) => `id${10 + index}`);
    await Promise.all([...ids, ...ids].map((id) => schedule.put(name, id, NOW)));
    const found: string[] = [];
    for (let offset = 0; offset < ids.length; offset += 3) {
      const page = await schedule.range(name, { ...ALL, offset, limit: 3 });
      found.push(...page.map(({ id }) => id));
    }
    same(found.sort(), ids);
  },

  async "names and ids are told apart exactly"(schedule, name) {
    const ids = ["a", "A", "a ", "ä", "{a}", "b:c", "%", "1", "订单", "x".repeat(3000)];
    for (const [index, id] of ids.entries()) await schedule.put(name, id, index);
    await schedule.put(`${name}:b`, "c", NOW);
    same(
      await schedule.range(name, ALL),
      ids.map((id, at) => ({ id, at })),
    );
  },

  async "simultaneous additions agree on one time"(schedule, name) {
    const adding = Array.from({ length: RACERS }, (_, n) => schedule.add(name, "a", NOW + n));
    same([...new Set(await Promise.all(adding))], [await schedule.timeOf(name, "a")]);
  },
};
