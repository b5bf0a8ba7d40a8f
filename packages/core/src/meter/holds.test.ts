// Holds and ids on a store that is slow, or loses its answers.
import { memoryStore } from "unibee-kit/memory";
import { describe, expect, test } from "vitest";
import { fakeTime, gate } from "#support/basics";
import { metered, serverOn, watchedStore } from "#support/metered";
import { seeded } from "#support/random";
import { END_BY_GUARD } from "./reservations.ts";

const tokens = (value) => ({ metric: "tokens", value });
const BIG = {
  metrics: { tokens: "sum", files: "unique" },
  plans: [{ id: 913, planName: "Big", amount: 900, limits: { tokens: 1e9, files: 1e9 } }],
};

describe.each([true, false])("with a store that can swap: %s", (canSwap) => {
  test.each([1, 2, 3])("failed writes neither lose nor double a use (seed %i)", async (seed) => {
    const random = seeded(seed);
    const store = watchedStore({ canSwap });
    const app = await metered({ simulator: BIG, webhooks: { store } });
    const meters = [app.meter, serverOn(app.unibee, store).meter];
    for (const meter of meters) await meter.check("u1", tokens(1));

    store.around = async (operation, run) => {
      const luck = operation === "swap" || operation === "release" ? random() : 1;
      // A release that never arrives would keep its lock for a second, which only makes this slow.
      if (luck < 0.15 && canSwap && operation === "swap") throw new Error("not sent");
      const result = await run();
      if (luck < 0.3) throw new Error("the answer was lost");
      return result;
    };
    let total = 0;
    async function work(meter) {
      const hold = await meter.reserve("u1", tokens(100)).catch(() => undefined);
      if (!hold) return;
      const [luck, value] = [random(), Math.floor(200 * random())];
      if (luck < 0.25) return hold.release();
      if (luck < 0.6) hold[END_BY_GUARD]()(luck < 0.5);
      total += value;
      await hold.commit(value);
    }
    for (let round = 0; round < 30; round++)
      await Promise.all([0, 1, 0, 0].map((server) => work(meters[server])));

    store.around = undefined;
    for (const meter of meters) await meter.check("u1", tokens(0));
    await app.meter.flush();
    expect(total).toBeGreaterThan(2000);
    expect([(await app.meter.check("u1", tokens(0))).used, await app.atUniBee("tokens")]).toEqual([
      total,
      total,
    ]);
  });

  test.each([
    ["event ids", (meter, nth) => meter.record("u1", { ...tokens(1), eventId: `event-${nth}` })],
    ["unique ids", (meter, nth) => meter.record("u1", { metric: "files", uniqueId: `f-${nth}` })],
    ["open holds", (meter) => meter.reserve("u1", tokens(1))],
    ["holds of ids", (meter, nth) => meter.reserve("u1", { metric: "files", uniqueId: `${nth}` })],
  ])("a use costs as many bytes at 1,000 %s as at 100", async (_, use) => {
    const store = watchedStore({ canSwap });
    const { meter } = await metered({ simulator: BIG, webhooks: { store } }, { flushMs: 1e9 });
    const answers = [];
    async function bytesUpTo(uses) {
      while (answers.length < uses - 64) answers.push(await use(meter, answers.length));
      const before = store.bytes;
      while (answers.length < uses) answers.push(await use(meter, answers.length));
      return store.bytes - before;
    }
    const [few, many] = [await bytesUpTo(100), await bytesUpTo(1000)];
    expect(answers.at(-1).used).toBe(1000);
    expect(many / few).toBeLessThan(1.2);
    // The meter would otherwise send all of that when it closes.
    store.around = () => Promise.reject(new Error("closed"));
    await Promise.all(answers.map((answer) => answer.release?.()));
  });
});

test("a hold whose write arrives after it was refused with an error is taken back", async () => {
  const store = watchedStore();
  const { meter, unibee } = await metered({ webhooks: { store } });
  await meter.check("u1", tokens(1));
  store.around = async (_, run) => {
    store.around = undefined;
    await run();
    throw new Error("timed out");
  };
  await expect(meter.reserve("u1", tokens(500))).rejects.toThrow("timed out");
  const other = serverOn(unibee, store).meter;
  expect((await other.check("u1", tokens(0))).used).toBe(500);
  await expect.poll(async () => (await other.check("u1", tokens(0))).used).toBe(0);
});

test("parallel holds of one unique id take one unit, on any number of servers", async () => {
  const { meter, unibee, store, atUniBee } = await metered();
  const meters = [meter, serverOn(unibee, store).meter];
  const reserve = (nth, uniqueId) =>
    meters[nth % 2].reserve("u1", { metric: "projects", uniqueId });
  const holds = await Promise.all(Array.from({ length: 6 }, (_, nth) => reserve(nth, "a")));
  holds.push(await reserve(0, "b"), await reserve(0, "c"));
  expect(holds.map(({ allowed }) => allowed)).toEqual([...Array(7).fill(true), false]);
  await Promise.all(holds.map((hold) => hold.commit()));
  await meter.flush();
  expect(await atUniBee("projects")).toBe(2);
});

test("an estimate that was sent and proved too high is made up for by later uses", async () => {
  const { meter, atUniBee } = await metered();
  const hold = await meter.reserve("u1", tokens(100));
  hold[END_BY_GUARD]()(true);
  await meter.check("u1", tokens(0));
  await meter.flush();
  await hold.commit(40);
  expect((await meter.record("u1", tokens(70))).used).toBe(110);
  await meter.flush();
  expect([(await meter.check("u1", tokens(0))).used, await atUniBee("tokens")]).toEqual([110, 110]);
});

test("a commit counts although its hold lapsed hours ago", async () => {
  const { meter } = await metered();
  const hold = await meter.reserve("u1", tokens(100));
  fakeTime({ toFake: ["Date"], now: Date.now() + 3 * 3_600_000 });
  await (await meter.reserve("u1", tokens(1))).release();
  await hold.commit(70);
  expect((await meter.check("u1", tokens(0))).used).toBe(70);
});

test("a commit into a store that has lost the counter adds to UniBee's count", async () => {
  const store = watchedStore();
  const { meter } = await metered({ webhooks: { store } });
  await meter.record("u1", tokens(5));
  await meter.flush();
  const hold = await meter.reserve("u1", tokens(100));
  store.inner = memoryStore();
  await hold.commit(70);
  expect((await meter.check("u1", tokens(0))).used).toBe(75);
});

test("a use stays in the schedule when the reconciler clears its entry just before its write", async () => {
  const store = watchedStore();
  const app = await metered({ webhooks: { store } });
  const serverless = serverOn(app.unibee, store, { flushMs: 1e9 }).meter;
  await serverless.check("u1", tokens(1));
  const [listed, goOn] = [gate(), gate()];
  store.around = async (operation, run) => {
    const result = await run();
    if (operation !== "put") return result;
    store.around = undefined;
    listed.open();
    return goOn.opened;
  };
  const recording = serverless.record("u1", tokens(7));
  await listed.opened;
  await app.meter.flush();
  goOn.open();
  await recording;
  await app.meter.flush();
  expect(await app.atUniBee("tokens")).toBe(7);
});
