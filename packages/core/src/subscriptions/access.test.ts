import { describe, expect, test, vi } from "vitest";
import { breakableStore, delivery, fakeTime, gate, MINUTE } from "#support/basics";
import { DAY, saas, saasServer, TRIAL } from "#support/saas";

const stateOf = async ({ subscriptions }, user) =>
  (await subscriptions.access(user)).subscriptions[0]?.state;

test("access follows a subscription through its trial, grace and expiry, by events alone", async () => {
  const app = await saas();
  await app.subscriber(7, { planId: TRIAL });
  const states = [await stateOf(app, "7")];
  for (const ms of [7 * DAY + MINUTE, DAY]) {
    await app.unibee.advance(ms);
    expect(await app.callsOf(async () => states.push(await stateOf(app, 7)))).toEqual([]);
  }
  expect(states).toEqual(["trialing", "past_due", undefined]);
});

test("a cold read syncs once for all who ask, and no subscription is saved too", async () => {
  const store = breakableStore();
  const { unibee, subscriptions, callsOf } = await saas({ webhooks: { store } });
  const second = saasServer(unibee, { webhooks: { store } }).subscriptions;
  const askAll = () =>
    Promise.all(
      Array.from({ length: 50 }, (_, n) => (n % 2 ? second : subscriptions).access("nobody")),
    );
  expect(await callsOf(askAll)).toEqual(["subscription/list", "user/list"]);
  const read = vi.spyOn(store, "read");
  expect([await callsOf(askAll), read.mock.calls.length]).toEqual([[], 50]);
});

test("the events of one payment cost at most four calls", async () => {
  const { unibee, subscriptions, callsOf } = await saas();
  const { invoiceId } = await unibee.subscribe({ externalUserId: "u1" });
  expect((await callsOf(() => unibee.markInvoicePaid(invoiceId))).length).toBeLessThanOrEqual(4);
  expect((await subscriptions.access("u1")).active).toBe(true);
});

describe("old state", () => {
  async function afterLostCancellation(ms, subscriptions) {
    fakeTime({ toFake: ["Date"] });
    const app = await saas({ subscriptions });
    const subscriptionId = await app.subscriber("u1");
    app.unibee.faults.dropEvent({ times: Infinity });
    await app.client.subscriptions.cancel({ subscriptionId });
    vi.advanceTimersByTime(ms);
    return app;
  }

  test.each([
    ["maxAgeMs", DAY, {}],
    ["its period's end", 32 * DAY, { maxAgeMs: 99 * DAY }],
  ])("past %s is served, and refreshed behind the request", async (_, ms, options) => {
    const app = await afterLostCancellation(ms, options);
    expect(await stateOf(app, "u1")).toBe("active");
    await expect.poll(() => stateOf(app, "u1")).toBeUndefined();
  });

  test("is served while UniBee is down, with no call for each request", async () => {
    const app = await afterLostCancellation(DAY);
    app.unibee.faults.serverError({ times: Infinity });
    const calls = await app.callsOf(async () => {
      await stateOf(app, "u1");
      await expect.poll(app.logger.text).toContain("could not be refreshed");
      for (let asked = 0; asked < 20; asked++) expect(await stateOf(app, "u1")).toBe("active");
    });
    expect(calls).toHaveLength(1);
  });

  test("is repaired by the reconciler", async () => {
    const app = await afterLostCancellation(0);
    expect([(await app.reconcile()).synced, await stateOf(app, "u1")]).toEqual([1, undefined]);
  });
});

describe("an empty list", () => {
  test("takes no access away", async () => {
    const { unibee, subscriptions, subscriber } = await saas();
    await subscriber("u1");
    unibee.faults.emptyList({ times: Infinity });
    expect((await subscriptions.sync("u1")).active).toBe(true);
  });

  test("does not hide a payment that an event tells of", async () => {
    const { unibee, subscriptions } = await saas();
    const { invoiceId } = await unibee.subscribe({ externalUserId: "u1" });
    unibee.faults.emptyList({ times: Infinity });
    await unibee.markInvoicePaid(invoiceId);
    expect((await subscriptions.access("u1")).active).toBe(true);
  });

  test.each([
    [1, true],
    [2, false],
  ])(
    "on %i lists of a cold read gives %s at first, and access within a minute",
    async (times, atFirst) => {
      fakeTime({ toFake: ["Date"] });
      const app = await saas();
      await app.unibee.renewal({ externalUserId: "u1" });
      app.unibee.faults.emptyList({ times });
      expect((await app.subscriptions.access("u1")).active).toBe(atFirst);
      vi.advanceTimersByTime(MINUTE + 1);
      await expect.poll(() => stateOf(app, "u1")).toBe("active");
    },
  );
});

test.each(["is slow", "is paused past its lease"])(
  "a server that %s cannot undo a cancellation",
  async (how) => {
    const { unibee, client, store, subscriptions, subscriber } = await saas();
    const subscriptionId = await subscriber("u1");
    const [read, resumed] = [gate(), gate()];
    async function stall(...call) {
      const answer = await fetch(...call);
      read.open();
      return resumed.opened.then(() => answer);
    }
    const paused = how !== "is slow";
    const slowStore = paused
      ? { ...store, renew: () => Promise.reject(new Error("paused")) }
      : store;
    const slow = saasServer(unibee, {
      client: { fetch: stall },
      webhooks: { store: slowStore, leaseMs: paused ? 200 : 30_000 },
    });

    const syncing = slow.subscriptions.sync("u1");
    await read.opened;
    await client.subscriptions.cancel({ subscriptionId });
    if (paused) await unibee.settle();
    resumed.open();
    await Promise.all([syncing, unibee.settle()]);
    expect((await subscriptions.access("u1")).active).toBe(false);
  },
);

describe("ids", () => {
  test.each([
    [""],
    [" "],
    [null],
    [undefined],
    [1.5],
    [-1],
    [{}],
    [{ userId: 0 }],
    [{ userId: 5, name: "x" }],
    [["a"]],
    ["a\0"],
  ])("%j is an error and no call", async (user) => {
    const { unibee, subscriptions } = await saas();
    for (const method of [
      "access",
      "sync",
      "checkout",
      "billing",
      "updateCustomer",
      "changePlan",
      "cancel",
      "resume",
      "portalUrl",
      "recordUsage",
      "usage",
    ])
      await expect(subscriptions[method](user, {})).rejects.toThrow(`${method}: the user must be`);
    expect(unibee.calls).toEqual([]);
  });

  test("are matched exactly", async () => {
    const app = await saas();
    await app.subscriber("user");
    expect([
      await stateOf(app, "user"),
      await stateOf(app, "USER"),
      await stateOf(app, "u:1001"),
    ]).toEqual(["active", undefined, undefined]);
  });

  test("a user who has none is asked for by userId", async () => {
    const app = await saas();
    const heard = vi.fn();
    app.subscriptions.onChange(heard);
    const { userId, invoiceId } = await app.unibee.subscribe({ externalUserId: "" });
    await app.unibee.markInvoicePaid(invoiceId);
    expect(await stateOf(app, { userId })).toBe("active");
    expect(heard.mock.calls).toMatchObject([
      [{ externalUserId: "", userId, after: { active: true } }],
    ]);
  });

  test("one that its account no longer carries loses its access", async () => {
    const app = await saas();
    await app.subscriber("old");
    await app.client.users.update({ userId: 1001, externalUserId: "new" });
    await app.unibee.settle();
    expect([await stateOf(app, "old"), await stateOf(app, "new")]).toEqual([undefined, "active"]);
  });
});

describe("onChange", () => {
  const summary = ({ before, after }) =>
    [before, after]
      .map(({ subscriptions: [one] }) => (one ? `ends ${one.cancelAtPeriodEnd}` : "none"))
      .join(" > ");

  test("hears each real change in order, also after it has thrown", async () => {
    const { unibee, subscriptions, subscriber } = await saas();
    const heard = [];
    let isBroken = true;
    subscriptions.onChange((change) =>
      isBroken ? Promise.reject(new Error("down")) : heard.push(summary(change)),
    );
    await subscriber("u1");
    await subscriptions.cancel("u1");
    await subscriptions.cancel("u1", { immediately: true });
    await unibee.settle();
    isBroken = false;
    await unibee.advance(30 * MINUTE);
    await subscriptions.sync("u1");
    expect(heard).toEqual(["none > ends false", "ends false > ends true", "ends true > none"]);
  });

  test("hears from the reconciler what a crashed server had saved", async () => {
    const app = await saas();
    const crashed = saasServer(app.unibee, { webhooks: { store: app.store } }).subscriptions;
    crashed.onChange(() => Promise.reject(new Error("killed")));
    await app.unibee.renewal({ externalUserId: "u1" });
    await crashed.sync("u1");
    const heard = vi.fn();
    app.subscriptions.onChange(heard);
    app.unibee.faults.emptyList({ times: Infinity });
    await app.reconcile();
    expect(heard.mock.calls.map(([change]) => summary(change))).toEqual(["none > ends false"]);
  });

  test("ends on the latest state, though a paused server tells an old one last", async () => {
    const { unibee, store, subscriptions } = await saas();
    const [entered, resumed] = [gate(), gate()];
    const mirror = {};
    const webhooks = {
      store: { ...store, renew: () => Promise.reject(new Error("paused")) },
      leaseMs: 100,
    };
    const paused = saasServer(unibee, { webhooks }).subscriptions;
    paused.onChange(async ({ after }) => {
      entered.open();
      await resumed.opened;
      mirror.active = after.active;
    });
    subscriptions.onChange(({ after }) => Object.assign(mirror, { active: after.active }));

    await unibee.renewal({ externalUserId: "u1" });
    const syncing = paused.sync("u1");
    await entered.opened;
    await subscriptions.cancel("u1", { immediately: true });
    await unibee.settle();
    expect(mirror.active).toBe(false);
    resumed.open();
    await syncing;
    expect(mirror.active).toBe(false);
  });

  test("can call sync", async () => {
    const { subscriptions, subscriber } = await saas();
    const seen = [];
    subscriptions.onChange(async ({ externalUserId }) =>
      seen.push((await subscriptions.sync(externalUserId)).active),
    );
    await subscriber("u1");
    expect(seen).toEqual([true]);
  });
});

test("the reconciler fills the store for existing subscribers, and then makes at most six calls", async () => {
  const { unibee, subscriptions, reconcile, callsOf } = await saas();
  for (let n = 0; n < 250; n++) await unibee.renewal({ externalUserId: `u${n}` });
  const backfills = [];
  subscriptions.onChange(({ isBackfill }) => backfills.push(isBackfill));
  expect(await reconcile()).toMatchObject({ synced: 250, errors: [] });
  expect(backfills).toEqual(Array(250).fill(true));
  expect(await callsOf(() => subscriptions.access("u0"))).toEqual([]);
  expect((await callsOf(reconcile)).length).toBeLessThanOrEqual(6);
});

test("an event is put off while UniBee or the store is down", async () => {
  const store = breakableStore();
  const { unibee, webhooks } = await saas({ webhooks: { store } });
  const send = async () =>
    (await webhooks.receive(delivery("subscription.cancelled", {}, unibee))).status;
  unibee.faults.serverError();
  expect(await send()).toBe(500);
  store.breaks = (_, key) => key.startsWith("access:");
  expect(await send()).toBe(503);
});

test("sync does not settle for another server's read that began before it", async () => {
  const { unibee, client, store, subscriber } = await saas();
  const subscriptionId = await subscriber("u1");
  unibee.faults.dropEvent({ times: Infinity });
  const [read, waiting] = [gate(), gate()];
  async function stall(...call) {
    const answer = await fetch(...call);
    read.open();
    return waiting.opened.then(() => answer);
  }
  const early = saasServer(unibee, { client: { fetch: stall }, webhooks: { store } }).subscriptions;
  const stale = early.sync("u1");
  await read.opened;
  await client.subscriptions.cancel({ subscriptionId });

  // The first server goes on only once the second has found the lock taken, and seen the old state.
  async function readAndSignal(key) {
    const record = await store.read(key);
    if (key.startsWith("access:")) waiting.open();
    return record;
  }
  const late = saasServer(unibee, { webhooks: { store: { ...store, read: readAndSignal } } });
  const fresh = await late.subscriptions.sync("u1");
  expect([(await stale).active, fresh.active]).toEqual([true, false]);
});

test("an app may change the access that it is given, and the next request does not see that", async () => {
  const { subscriptions, subscriber } = await saas();
  await subscriber("u1", { addons: [{ addonPlanId: 915, quantity: 1 }] });
  const access = await subscriptions.access("u1");
  const before = structuredClone(access);
  const [own] = access.subscriptions;
  own.limits.exports = 0;
  own.metadata.note = "mine";
  own.addons[0].quantity = 9;
  own.features.push("sso");
  own.periodEnd.setTime(0);
  access.subscriptions.pop();
  expect(await subscriptions.access("u1")).toEqual(before);
});

test("limits after an upgrade are read past UniBee's cache", async () => {
  const { unibee, subscriptions, subscriber, pay } = await saas();
  await subscriber("u1", { planId: 912 });
  unibee.faults.staleLimits({ times: Infinity });
  await pay((await subscriptions.changePlan("u1", { planId: 913 })).link);
  expect((await subscriptions.access("u1")).subscriptions[0].limits).toEqual({ exports: 50 });
});
