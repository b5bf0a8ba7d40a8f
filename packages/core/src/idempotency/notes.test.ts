import { memoryStore } from "unibee-kit/memory";
import { describe, expect, test, vi } from "vitest";
import { fakeTime, gate, MINUTE } from "../../../../test/support/basics.ts";
import { notesOn, STORE_KINDS, watched } from "../../../../test/support/store-watch.ts";
import { BUSY } from "./lock.ts";

const addOne = (saved) => ({ count: (saved?.count ?? 0) + 1 });
const lease = { owner: "other", leaseMs: MINUTE, retentionMs: MINUTE };

describe.each(STORE_KINDS)("on %s", (_, createStore) => {
  test("three servers lose none of each other's updates", async () => {
    const store = createStore();
    const servers = [notesOn(store), notesOn(store), notesOn(store)];
    async function work(notes) {
      const seen = [];
      for (let turn = 0; turn < 10; turn++) seen.push((await notes.update("key", addOne)).count);
      return seen;
    }
    const seen = await Promise.all([...servers, ...servers].map(work));
    expect(new Set(seen.flat()).size).toBe(60);
    expect(await servers[0].read("key")).toEqual({ count: 60 });
  });

  test("a change that declines or throws is judged on the present note, not a remembered one", async () => {
    const store = createStore();
    const [one, other] = [notesOn(store), notesOn(store)];
    await one.update("key", () => ({ left: 0 }));
    await other.update("key", () => ({ left: 1 }));
    const take = ({ left }) => (left > 0 ? { left: left - 1, taken: true } : undefined);
    expect(await one.update("key", take)).toEqual({ left: 0, taken: true });

    await other.update("key", () => ({ left: 1 }));
    const takeOrThrow = (saved) => take(saved) ?? expect.unreachable();
    expect(await one.update("key", takeOrThrow)).toEqual({ left: 0, taken: true });
  });

  test("of changes that share a write, one that throws undoes only itself", async () => {
    const notes = notesOn(createStore());
    function spoil(saved) {
      if (saved) saved.count = -100;
      throw new Error("a bug");
    }
    const changes = [addOne, addOne, spoil, addOne];
    const endings = await Promise.allSettled(changes.map((change) => notes.update("key", change)));
    expect(endings.map((one) => one.value?.count ?? one.reason.message)).toEqual([
      1,
      2,
      "a bug",
      3,
    ]);
  });

  test("an update waits for the lock, and sees what its holder saved", async () => {
    const store = createStore();
    const [locked, done] = [gate(), gate()];
    const holding = notesOn(store).withLock("key", {}, async (lock) => {
      locked.open();
      await done.opened;
      return lock.save({ count: 10 });
    });
    await locked.opened;
    const updating = notesOn(store).update("key", addOne);
    setTimeout(done.open, 20);
    expect([await holding, await updating]).toEqual([true, { count: 11 }]);
  });

  test("a final value never changes", async () => {
    const notes = notesOn(createStore());
    await notes.withLock("key", {}, (lock) => lock.save({ count: 1 }, { isFinal: true }));
    expect(await notes.update("key", addOne)).toEqual({ count: 1 });
    const again = async (lock) => [lock.isFinal, lock.value, await lock.save({ count: 2 })];
    expect(await notes.withLock("key", {}, again)).toEqual([true, { count: 1 }, false]);
  });

  test("a holder that was frozen past its lease saves nothing, and can start again", async () => {
    fakeTime({ toFake: ["Date"] });
    const store = createStore();
    let runs = 0;
    await notesOn(store).withLock("key", {}, async (lock) => {
      if (++runs === 1) {
        vi.setSystemTime(Date.now() + 6000);
        await notesOn(store).update("key", addOne);
      }
      return (await lock.save(addOne(lock.value))) || BUSY;
    });
    expect([runs, await notesOn(store).read("key")]).toEqual([2, { count: 2 }]);
  });

  test("a lock is freed after a throw, and a busy one gives whenBusy or in_progress", async () => {
    const store = createStore();
    const notes = notesOn(store);
    const fail = () => Promise.reject(new Error("a bug"));
    await expect(notes.withLock("key", {}, fail)).rejects.toThrow("a bug");
    expect(await store.claim("key", lease)).toMatchObject({ state: "claimed" });
    expect(await notes.withLock("key", { whenBusy: () => "busy" }, fail)).toBe("busy");
    await expect(notes.withLock("key", { waitMs: 0 }, fail)).rejects.toMatchObject({
      code: "in_progress",
    });
  });

  test("a note in a newer format is left alone", async () => {
    const store = createStore();
    await store.claim("key", lease);
    await store.release("key", lease, '{"v":2}');
    await expect(notesOn(store).update("key", addOne)).rejects.toThrow(/format/);
    expect(await store.read("key")).toEqual({ state: "open", note: '{"v":2}' });
  });

  test("a shared value is frozen, and is replaced as soon as the note changes", async () => {
    const store = createStore();
    const notes = notesOn(store);
    await notes.update("key", () => ({ list: [{ id: 1 }] }));
    const first = await notes.readShared("key");
    expect(await notes.readShared("key")).toBe(first);
    expect(Object.isFrozen(first.list[0])).toBe(true);
    await notesOn(store).update("key", () => ({ list: [] }));
    expect(await notes.readShared("key")).toEqual({ list: [] });
  });
});

test("with swap, updates of many known keys take one round trip", async () => {
  const store = watched(memoryStore());
  const notes = notesOn(store);
  const updateAll = () =>
    Promise.all(Array.from({ length: 100 }, (_, key) => notes.update(`${key}`, addOne)));
  await updateAll();
  store.calls.length = 0;
  expect(await updateAll()).toEqual(Array(100).fill({ count: 2 }));
  expect(store.calls).toEqual(["swap"]);
});

test("a swap whose answer is lost is not made again, and the next update starts from it", async () => {
  const inner = memoryStore();
  const swap = vi.fn(inner.swap);
  const notes = notesOn({ ...inner, swap });
  await notes.update("key", addOne);
  swap.mockImplementationOnce(async (swaps) => {
    await inner.swap(swaps);
    throw new Error("Connection is closed.");
  });
  await expect(notes.update("key", addOne)).rejects.toMatchObject({
    code: "store_unavailable",
    message: "The store failed: Connection is closed. Check that it is up and reachable.",
  });
  expect(await notes.update("key", addOne)).toEqual({ count: 3 });
});
