import { memoryStore } from "unibee-kit/memory";
import { describe, expect, test, vi } from "vitest";
import { fakeTime, gate, MINUTE } from "../../../../test/support/basics.ts";
import { notesOn, STORE_KINDS, watched } from "../../../../test/support/store-watch.ts";
import { createScheduledRecords } from "./scheduled-records.ts";

function serverOn(inner) {
  const store = watched(inner);
  const notes = notesOn(store);
  const schedule = notes.schedule("work");
  const records = createScheduledRecords(notes, {
    keyOf: (id) => `job:${id}`,
    retentionMs: 60 * MINUTE,
    schedules: [{ schedule, timeOf: (job) => job.dueAt }],
  });
  return { store, notes, schedule, records };
}

const addWork = ({ records }) => records.update("a", () => ({ dueAt: 1000 }));
const endWork = ({ records }) => records.update("a", () => ({}));
const tidy = ({ records }) => records.reschedule("a");

/**
 * Runs `action` until its nth store call, which never happens. Gives false if it ended before that.
 */
async function crashesAt(nth, server, action) {
  const crashed = gate();
  let calls = 0;
  server.store.before = () => {
    if (++calls < nth) return;
    crashed.open(true);
    return new Promise(() => {});
  };
  const hasCrashed = await Promise.race([crashed.opened, action(server).then(() => false)]);
  // Calls that were already on their way still arrive.
  await new Promise(setImmediate);
  return hasCrashed;
}

async function expectNoHiddenWork(store) {
  const { records, schedule } = serverOn(store);
  const { dueAt } = (await records.read("a")) ?? {};
  if (dueAt) expect(await schedule.timeOf("a")).toBeDefined();
  await records.reschedule("a");
  expect(await schedule.timeOf("a")).toBe(dueAt);
}

describe.each(STORE_KINDS)("on %s", (_, createStore) => {
  test("due gives each id once, oldest first, while the reader removes, moves or leaves them", async () => {
    const schedule = notesOn(createStore()).schedule("work");
    const times = Array.from({ length: 60 }, (_, nth) => (nth < 25 ? 1 : nth));
    for (const [nth, at] of times.entries()) await schedule.put(`${nth}`, at);
    await schedule.put("later", 5000);

    const given = [];
    for await (const page of schedule.due(1000, 7)) {
      expect(page.length).toBeLessThanOrEqual(7);
      for (const { id, at } of page) {
        given.push(at);
        if (id % 3 === 0) await schedule.remove(id);
        if (id % 3 === 1) await schedule.put(id, 900.5);
      }
    }
    expect(given).toEqual(times);
    expect([await schedule.count(), await schedule.count(899)]).toEqual([41, 20]);
  });

  test.each([
    ["adding work", () => {}, addWork],
    ["ending it", addWork, endWork],
    ["tidying up", addWork, tidy],
  ])("a crash at any point of %s hides no work", async (_, prepare, action) => {
    fakeTime({ toFake: ["Date", "setTimeout", "setInterval", "clearTimeout", "clearInterval"] });
    let nth = 0;
    for (let hasCrashed = true; hasCrashed; ) {
      const store = createStore();
      await prepare(serverOn(store));
      hasCrashed = await crashesAt(++nth, serverOn(store), action);
      vi.setSystemTime(Date.now() + MINUTE);
      await expectNoHiddenWork(store);
    }
    expect(nth).toBeGreaterThan(3);
  });

  test("work that is added while a frozen server removes the entry is scheduled", async () => {
    fakeTime({ toFake: ["Date"] });
    let nth = 0;
    for (let wasFrozen = true; wasFrozen; ) {
      const store = createStore();
      const remover = serverOn(store);
      await addWork(remover);
      wasFrozen = false;
      let callsToGo = ++nth;
      remover.store.before = async () => {
        if (--callsToGo !== 0) return;
        wasFrozen = true;
        vi.setSystemTime(Date.now() + MINUTE);
        await serverOn(store).records.update("a", () => ({ dueAt: 2000 }));
      };
      await endWork(remover);
      await expectNoHiddenWork(store);
    }
    expect(nth).toBeGreaterThan(3);
  });
});

test("an update that leaves the time alone is one swap", async () => {
  const server = serverOn(memoryStore());
  await addWork(server);
  server.store.calls.length = 0;
  await server.records.update("a", (job) => ({ ...job, tries: 1 }));
  expect(server.store.calls).toEqual(["swap"]);
});

test("a removal that arrives after its deadline is undone", async () => {
  fakeTime();
  const store = memoryStore();
  const [slow, other] = [serverOn(store), serverOn(store)];
  await addWork(slow);
  const arrival = gate();
  slow.store.before = (operation) => operation === "remove" && arrival.opened;
  const ending = endWork(slow);
  await vi.advanceTimersByTimeAsync(2500);
  await ending;
  await addWork(other);
  arrival.open();
  await vi.advanceTimersByTimeAsync(1);
  expect(await other.schedule.count()).toBe(1);
});

test("a crash at any point of the migration loses no id, and keeps the earlier time", async () => {
  fakeTime({ toFake: ["Date", "setTimeout", "setInterval", "clearTimeout", "clearInterval"] });
  let nth = 0;
  for (let hasCrashed = true; hasCrashed; ) {
    const store = memoryStore();
    const inSets = serverOn({ ...store }).schedule;
    for (const [id, at] of Object.entries({ a: 1, b: 2, c: 30 })) await inSets.put(id, at);
    await store.schedule.put("work", "b", 20);
    await store.schedule.put("work", "c", 3);

    hasCrashed = await crashesAt(++nth, serverOn(store), ({ notes }) => notes.migrateSchedules());
    vi.setSystemTime(Date.now() + MINUTE);
    expect(await serverOn(store).schedule.page({ limit: 10 })).toEqual([
      { id: "a", at: 1 },
      { id: "b", at: 2 },
      { id: "c", at: 3 },
    ]);
    expect(await inSets.count()).toBe(0);
  }
  expect(nth).toBeGreaterThan(8);
});

test("an id that an old server adds is seen at once, and can then be removed", async () => {
  const store = memoryStore();
  const [old, { schedule }] = [serverOn({ ...store }).schedule, serverOn(store)];
  expect(await schedule.count()).toBe(0);
  await old.put("a", 5);
  expect(await schedule.timeOf("a")).toBe(5);
  await schedule.remove("a");
  expect(await schedule.timeOf("a")).toBeUndefined();
});

test("what is copied back for a rollback stays there, and so does what is added afterwards", async () => {
  fakeTime({ toFake: ["Date"] });
  const store = memoryStore();
  const { notes, schedule } = serverOn(store);
  await schedule.put("a", 1);
  await notes.copySchedulesBack();
  vi.setSystemTime(Date.now() + 2 * MINUTE);
  await schedule.put("b", 2);
  expect(await schedule.count()).toBe(2);
  expect(await serverOn({ ...store }).schedule.count()).toBe(2);
});
