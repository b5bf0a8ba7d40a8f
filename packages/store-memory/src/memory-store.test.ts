import { storeConformance } from "unibee-kit/testing";
import { expect, test, vi } from "vitest";
import { fakeTime, recordingLogger } from "#support/basics";
import { checkInterleavings } from "#support/store-model";
import { memoryStore } from "./index.ts";

for (const { name, run } of storeConformance(() => memoryStore())) test(name, run);

test("any interleaving of operations leaves one owner", () => {
  fakeTime({ toFake: ["Date"] });
  return checkInterleavings(memoryStore(), { numRuns: 500, pass: vi.advanceTimersByTime });
});

const lease = { owner: "me", leaseMs: 1000, retentionMs: 5000 };

function smallStore(maxEntries) {
  const logger = recordingLogger();
  const store = memoryStore({ maxEntries, logger });
  async function finish(...keys) {
    for (const key of keys) await store.claim(key, lease).then(() => store.complete(key, lease));
  }
  const states = (...keys) => Promise.all(keys.map(async (key) => (await store.read(key))?.state));
  return { store, logger, finish, states };
}

test("a full store drops its oldest completed keys with one warning, and no live claim", async () => {
  const { store, logger, finish, states } = smallStore(3);
  await store.claim("live", lease);
  await finish("a", "b", "c", "d");
  expect(await states("live", "a", "b", "c", "d")).toEqual([
    "running",
    undefined,
    undefined,
    "completed",
    "completed",
  ]);
  expect(logger.lines).toMatchObject([{ message: expect.stringContaining("maxEntries") }]);
});

test("a store full of live claims refuses another, until one is abandoned", async () => {
  fakeTime();
  const { store } = smallStore(1);
  await store.claim("live", lease);
  await expect(store.claim("new", lease)).rejects.toThrow(/raise maxEntries/);
  vi.advanceTimersByTime(1000);
  expect((await store.claim("new", lease)).state).toBe("claimed");
});

test("expired keys make room silently, with no timer", async () => {
  fakeTime();
  const { logger, finish, states } = smallStore(2);
  for (const keys of [
    ["a", "b"],
    ["c", "d"],
  ]) {
    vi.advanceTimersByTime(5000);
    await finish(...keys);
  }
  expect([await states("c", "d"), logger.lines, vi.getTimerCount()]).toEqual([
    ["completed", "completed"],
    [],
    0,
  ]);
});

test("a long-lived record neither blocks the sweep nor gives way to events", async () => {
  fakeTime();
  const { store, logger, finish, states } = smallStore(3);
  const long = { ...lease, retentionMs: 1e9 };
  await store.claim("charge", long);
  await store.complete("charge", long, "paid");
  for (const key of "abcdef") {
    vi.advanceTimersByTime(5000);
    await finish(key);
  }
  expect(logger.lines).toEqual([]);
  await finish("g", "h", "i");
  expect(await states("charge", "g", "i")).toEqual(["completed", undefined, "completed"]);
});
