// Whose usage is sent when, and what becomes of usage that UniBee cannot take.
import { once } from "node:events";
import { meterOf, receiverOf } from "@unibee-kit/core/internal";
import { describe, expect, test } from "vitest";
import { breakableStore, gate, MINUTE } from "#support/basics";
import { METERED, metered, serverOn, watchedStore } from "#support/metered";
import { codeOf, DAY } from "#support/saas";
import { END_BY_GUARD } from "./reservations.ts";

const bytes = (value) => ({ metric: "bytes", value });
const files = (uniqueId) => ({ metric: "files", uniqueId });
const simulator = {
  metrics: { ...METERED.metrics, rows: "count", files: "unique" },
  plans: [
    {
      id: 913,
      planName: "Team",
      amount: 4900,
      limits: { rows: 1e6, tokens: 1e6 },
      prices: { bytes: 2, files: 1 },
    },
  ],
};
const featureOf = ({ webhooks }) => meterOf(receiverOf(webhooks));
const billedList = (app) => featureOf(app).undelivered.list("billed", { offset: 0, limit: 9 });

/** A `fetch` that notes each use that is sent, and lets `answer` reply in UniBee's place. */
function watching(answer = () => undefined) {
  const sent = [];
  async function watchingFetch(url, init) {
    if (!url.includes("event/new")) return fetch(url, init);
    const use = JSON.parse(init.body);
    sent.push(use);
    return (await answer(use)) ?? fetch(url, init);
  }
  return { sent, options: { simulator, client: { fetch: watchingFetch } } };
}

describe("turns", () => {
  test("one counter's backlog does not hold up another's", async () => {
    const { sent, options } = watching();
    const app = await metered(options, { flushMs: 10 });
    await app.meter.record("u1", { metric: "rows", value: 150 });
    await expect.poll(() => sent.length).toBeGreaterThan(0);
    await app.meter.record("u1", bytes(7));
    await expect.poll(() => sent.length).toBe(151);
    expect(sent.findIndex(({ metricCode }) => metricCode === "bytes")).toBeLessThan(140);
  });

  test("a counter that fails backs off by itself", async () => {
    const { sent, options } = watching(({ metricCode }) =>
      metricCode === "tokens" ? new Response("", { status: 503 }) : undefined,
    );
    const app = await metered(options, { flushMs: 10 });
    const triesOf = (code) => sent.filter(({ metricCode }) => metricCode === code).length;
    await app.meter.record("u1", { metric: "tokens" });
    await expect.poll(() => triesOf("tokens")).toBeGreaterThan(7);
    const before = triesOf("tokens");
    for (let use = 1; use <= 8; use++) {
      await app.meter.record("u1", bytes(1));
      await expect.poll(() => triesOf("bytes")).toBe(use);
    }
    expect(triesOf("tokens") - before).toBeLessThan(8);
  });

  test("billed usage goes first, and refreshes take what is left", async () => {
    const held = [];
    let isHolding = true;
    const { sent, options } = watching(() => {
      if (isHolding) return held[held.push(gate()) - 1].opened;
    });
    let skippedMs = 0;
    const app = await metered(options, { flushMs: 1, now: () => Date.now() + skippedMs });
    const users = Array.from({ length: 9 }, (_, nth) => `user${nth}`);
    await Promise.all(users.map((user) => app.subscriber(user)));
    await app.meter.check("u1", { metric: "rows" });
    await app.meter.check("u1", bytes(1));
    // Eight of these take every turn, and the ninth waits.
    for (const user of users) await app.meter.record(user, { metric: "tokens" });
    await expect.poll(() => sent.length).toBe(8);

    skippedMs = 2 * MINUTE;
    const calls = await app.callsOf(async () => {
      await app.meter.check("u1", { metric: "rows" });
      await app.meter.record("u1", bytes(7));
      await new Promise((resolve) => setTimeout(resolve, 20));
      for (const nth of [0, 1]) {
        held[nth].open();
        await expect.poll(() => sent.length).toBe(9 + nth);
      }
    });
    isHolding = false;
    for (const { open } of held) open();
    expect(sent.slice(8).map(({ metricCode }) => metricCode)).toEqual(["bytes", "tokens"]);
    // One read before each of those two, and none for the counter that was only looked at.
    expect(calls.filter((path) => path.includes("user/metric"))).toHaveLength(2);
  });

  test("200 unique ids arrive once each, though the counter has room for few", async () => {
    const { sent, options } = watching();
    const app = await metered(options);
    const ids = Array.from({ length: 200 }, (_, nth) => `file-${nth}`);
    for (const id of [...ids, ...ids.slice(0, 50)]) await app.meter.record("u1", files(id));
    await app.meter.flush();
    expect(sent.map((use) => use.aggregationUniqueId).sort()).toEqual(ids.toSorted());
  });

  test("a counter whose turn is cut short keeps its place in the line", async () => {
    const app = await metered({ simulator });
    async function silentOnUses(url, init) {
      if (!url.includes("event/new")) return fetch(url, init);
      await once(init.signal, "abort");
      throw init.signal.reason;
    }
    const closing = serverOn(app.unibee, app.store, undefined, {
      client: { fetch: silentOnUses },
      webhooks: { timeoutMs: 1000 },
    });
    const name = `${app.subscriptionId}:bytes:x:u1`;
    const counter = async () => JSON.parse((await app.store.read(`meter:${name}`)).note);
    await closing.meter.record("u1", bytes(7));
    const { waitingSince } = await counter();
    await closing.webhooks.close();
    expect(await counter()).toMatchObject({ batch: { value: 7, until: 0 }, waitingSince });
  });

  test("close() gives up a long backlog in time, and the next server sends the rest", async () => {
    const { sent, options } = watching();
    const app = await metered(options);
    const closing = serverOn(app.unibee, app.store, undefined, {
      client: { ...options.client, requestsPerSecond: 10 },
      webhooks: { timeoutMs: 1000 },
    });
    await closing.meter.record("u1", { metric: "rows", value: 100 });
    await closing.webhooks.close();
    expect(sent.length).toBeGreaterThan(0);
    expect(sent.length).toBeLessThan(100);
    expect(closing.logger.text()).toContain("The reconciler sends it");
    await app.reconcile();
    expect(await app.atUniBee("rows")).toBe(100);
  });
});

describe("a use that UniBee can never take", () => {
  test("is refused when it is recorded, if that can be told", async () => {
    const { meter } = await metered({ simulator });
    await expect(meter.record("u1", files("a\tb"))).rejects.toThrow("no control characters");
    expect((await meter.check("u1", { metric: "files" })).used).toBe(0);
  });

  test("is otherwise set aside, and stops neither the rest nor a cancellation", async () => {
    const refusal = () => Response.json({ code: 51, message: "Data too long" }, { status: 400 });
    const { options } = watching((use) =>
      use.aggregationUniqueId === "b" ? refusal() : undefined,
    );
    const app = await metered(options);
    for (const id of ["a", "b", "c"]) await app.meter.record("u1", files(id));
    expect(await codeOf(app.meter.flush())).toBeDefined();
    expect([await app.atUniBee("files"), await billedList(app)]).toEqual([2, []]);
    const { unbilledUsage } = await app.subscriptions.cancel("u1");
    expect(unbilledUsage).toEqual({ files: 3 });
    expect(await billedList(app)).toMatchObject([
      { value: 3, reason: expect.stringContaining("Data too long") },
    ]);
  });
});

describe("a subscription that is ending", () => {
  test("has its billed usage in the result of cancel, and listed until it is resumed", async () => {
    const app = await metered();
    await app.meter.record("u1", bytes(500));
    await app.meter.record("u1", { metric: "exports" });
    expect((await app.subscriptions.cancel("u1")).unbilledUsage).toEqual({ bytes: 500 });
    expect(await billedList(app)).toMatchObject([{ metric: "bytes", value: 500 }]);
    await app.meter.record("u1", bytes(20));
    await app.meter.flush();
    expect(await billedList(app)).toMatchObject([{ value: 520 }]);
    await app.subscriptions.resume("u1");
    await expect.poll(() => featureOf(app).undelivered.count("billed")).toBe(0);
  });

  test("is listed too when it is cancelled in UniBee's portal", async () => {
    const app = await metered();
    await app.meter.record("u1", bytes(500));
    await app.meter.flush();
    await app.client.subscriptions.cancel({ subscriptionId: app.subscriptionId });
    await expect.poll(() => billedList(app)).toMatchObject([{ value: 500 }]);
  });

  test("does not list twice what UniBee took though its answer was lost", async () => {
    let isCut = true;
    async function losingAnswers(url, init) {
      const answer = await fetch(url, init);
      if (isCut && url.includes("event/new")) throw new Error("the answer was lost");
      return answer;
    }
    const app = await metered({ simulator, client: { fetch: losingAnswers } });
    await app.meter.record("u1", bytes(500));
    for (const id of ["a", "b", "c"]) await app.meter.record("u1", files(id));
    expect(await codeOf(app.meter.flush())).toBe("outcome_unknown");
    expect([await app.atUniBee("bytes"), await app.atUniBee("files")]).toEqual([500, 1]);

    isCut = false;
    await app.client.subscriptions.cancel({ subscriptionId: app.subscriptionId });
    await app.meter.flush();
    const listed = (await billedList(app)).map(({ metric, value }) => [metric, value]);
    expect(Object.fromEntries(listed)).toEqual({ bytes: 500, files: 3 });
  });

  test("has the real amount listed, where UniBee was sent an estimate that was too high", async () => {
    const app = await metered();
    const hold = await app.meter.reserve("u1", bytes(4000));
    hold[END_BY_GUARD]()(true);
    await app.meter.flush();
    await hold.commit(40);
    expect(await app.atUniBee("bytes")).toBe(4000);
    expect((await app.subscriptions.cancel("u1")).unbilledUsage).toEqual({ bytes: 40 });
  });

  test("has only the units that were shown dismissed, and only once", async () => {
    const app = await metered();
    const { undelivered } = featureOf(app);
    await app.meter.record("u1", bytes(10));
    await app.subscriptions.cancel("u1");
    const [{ id, version }] = await undelivered.of({ externalUserId: "u1" });
    await app.meter.record("u1", bytes(9000));
    await app.meter.flush();
    expect([
      await undelivered.dismiss(id, version),
      await undelivered.dismiss(id, version),
    ]).toEqual([true, false]);
    const [left] = await billedList(app);
    expect(left.value).toBe(9000);
    await undelivered.dismiss(id, left.version);
    expect(await undelivered.count("billed")).toBe(0);
  });

  test("keeps that list when the user is forgotten, and loses the other counters", async () => {
    const app = await metered();
    await app.meter.record("u1", bytes(10));
    await app.meter.record("u1", { metric: "exports" });
    await app.subscriptions.forget("u1");
    expect(await billedList(app)).toMatchObject([{ value: 10 }]);
    await expect
      .poll(() => app.store.read(`meter:${app.subscriptionId}:exports:x:u1`))
      .toBeUndefined();
  });

  /** The store fails to read the list of metrics once UniBee has been told to cancel. */
  async function failingAfterCancellation() {
    const store = breakableStore();
    const app = await metered({ webhooks: { store } });
    await app.meter.record("u1", bytes(500));
    const isCancelled = () => app.unibee.calls.some(({ path }) => path.includes("cancel"));
    store.breaks = (_, key) => key === "metrics" && isCancelled();
    return app;
  }

  test("stops forget if its usage cannot be read, so that the repeat gives it", async () => {
    const { subscriptions, store } = await failingAfterCancellation();
    const isDown = store.breaks;
    // The store is back in time for clearing the counters, which would lose the usage for good.
    let hasNoted = false;
    store.breaks = (operation, key) => {
      hasNoted ||= operation === "claim" && key.startsWith("forget:") && isDown("read", "metrics");
      return !hasNoted && isDown(operation, key);
    };
    expect(await codeOf(subscriptions.forget("u1"))).toBe("store_unavailable");
    store.breaks = () => false;
    expect(await subscriptions.forget("u1")).toEqual({ unbilledUsage: { bytes: 500 } });
  });

  test("is cancelled although its usage cannot be read", async () => {
    const { subscriptions } = await failingAfterCancellation();
    expect((await subscriptions.cancel("u1")).subscriptions[0].cancelAtPeriodEnd).toBe(true);
  });
});

test("forget clears the unique ids that still waited to be sent", async () => {
  const store = watchedStore();
  const plans = [{ id: 913, planName: "Team", amount: 4900, limits: { files: 1000 } }];
  const app = await metered({ simulator: { ...simulator, plans }, webhooks: { store } });
  for (let nth = 0; nth < 100; nth++) await app.meter.record("u1", files(`${nth}@example.com`));
  const noteAt = async (key) => JSON.parse((await store.read(key)).note);
  const newest = (await noteAt(`meter:${app.subscriptionId}:files:x:u1`)).idPages.newest;
  const { older } = await noteAt(`meter-ids:${newest}`);

  await app.subscriptions.forget("u1");
  for (const page of [newest, older]) expect((await noteAt(`meter-ids:${page}`)).ids).toEqual([]);
});

test("flush sends a use whose write to the store is still on its way", async () => {
  const store = watchedStore();
  const app = await metered({ webhooks: { store } });
  const hold = await app.meter.reserve("u1", bytes(7));
  store.around = async (operation, run) => {
    if (operation === "put") await new Promise((resolve) => setTimeout(resolve, 50));
    return run();
  };
  // A guard ends its hold after the answer has gone, so the app has nothing to await.
  hold[END_BY_GUARD]()(true);
  await app.meter.flush();
  expect(await app.atUniBee("bytes")).toBe(7);
});

test("uses that were not billed and came too late are listed for a week", async () => {
  let skippedMs = 0;
  const app = await metered({}, { now: () => Date.now() + skippedMs });
  await app.meter.record("u1", { metric: "exports" });
  await app.renew();
  await app.reconcile();
  expect(await featureOf(app).undelivered.count("unbilled")).toBe(1);
  skippedMs = 8 * DAY;
  await app.reconcile();
  expect(await featureOf(app).undelivered.count("unbilled")).toBe(0);
});

test("recordUsage and the meter share one limit, and recordUsage keeps its own event ids", async () => {
  const { sent, options } = watching();
  const { meter, subscriptions, atUniBee } = await metered({ client: options.client });
  const direct = (eventId) => subscriptions.recordUsage("u1", { metric: "exports", eventId });
  await meter.record("u1", { metric: "exports", value: 3 });
  expect([await direct("a"), await direct("b"), await direct("c"), await direct("b")]).toEqual([
    { status: "recorded" },
    { status: "recorded" },
    { status: "limit_reached", used: 5, limit: 5 },
    { status: "recorded" },
  ]);
  expect((await meter.record("u1", { metric: "exports" })).allowed).toBe(false);
  await meter.flush();
  expect([
    await atUniBee("exports"),
    (await meter.check("u1", { metric: "exports" })).used,
  ]).toEqual([5, 5]);
  expect(sent.map((use) => use.externalEventId).slice(0, 2)).toEqual(["a", "b"]);
});
