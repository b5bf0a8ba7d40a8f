import { createDashboard } from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { describe, expect, test, vi } from "vitest";
import { breakableStore, fakeTime, MINUTE } from "#support/basics";
import { metered, serverOn } from "#support/metered";
import { codeOf, DAY, rewriting } from "#support/saas";

const times = (count, work) => Promise.all(Array.from({ length: count }, (_, n) => work(n)));
const allowedOf = (answers) => answers.filter(({ allowed }) => allowed).length;
const [exports, tokens] = [{ metric: "exports" }, (value) => ({ metric: "tokens", value })];

function dashboardOf({ client, webhooks }) {
  const dashboard = createDashboard({ client, webhooks });
  return async (url, fields) => {
    const form = async () => new URLSearchParams(fields);
    return (await dashboard.handle({ method: fields ? "POST" : "GET", url, headers: {}, form }))
      .body;
  };
}

describe("the store decides", () => {
  test("three servers at once allow exactly the limit, and UniBee gets each use", async () => {
    const { unibee, store, meter, atUniBee } = await metered();
    const meters = [meter, serverOn(unibee, store).meter, serverOn(unibee, store).meter];
    expect(allowedOf(await times(60, (n) => meters[n % 3].record("u1", exports)))).toBe(5);
    await Promise.all(meters.map((one) => one.flush()));
    expect(await atUniBee("exports")).toBe(5);
    expect(await meter.check("u1", exports)).toEqual({
      allowed: false,
      reason: "limit_reached",
      used: 5,
      limit: 5,
      resetsAt: expect.any(Date),
    });
  });

  test("uses that arrive together share their store operations, and wait for no call", async () => {
    const store = breakableStore();
    const { meter, callsOf } = await metered({ webhooks: { store } });
    await meter.record("u1", tokens(1));
    store.before = vi.fn();
    expect(await callsOf(() => times(500, () => meter.record("u1", tokens(1))))).toEqual([]);
    expect(
      store.before.mock.calls.filter(([, key]) => key.startsWith("meter:")).length,
    ).toBeLessThan(10);
  });

  test("a hold counts until it is released or lapses, and a commit counts even beyond the limit", async () => {
    const { meter } = await metered();
    const used = async () => (await meter.check("u1", tokens(0))).used;
    const [first, second] = await times(2, () => meter.reserve("u1", tokens(40_000)));
    const third = await meter.reserve("u1", { ...tokens(20_000), holdMs: MINUTE });
    const refused = await meter.reserve("u1", tokens(1));
    await Promise.all([refused.commit(), first.release(), first.commit()]);
    expect([third.allowed, refused.allowed, await used()]).toEqual([true, false, 60_000]);
    fakeTime({ toFake: ["Date"], now: Date.now() + MINUTE + 1 });
    expect(await used()).toBe(40_000);
    await Promise.all([second.commit(150_000), third.commit(1)]);
    expect(await used()).toBe(150_001);
  });

  test.each(["claim", "release"])(
    "a commit whose %s fails resolves, and is counted once later",
    async (failing) => {
      const store = breakableStore();
      const { meter } = await metered({ webhooks: { store } });
      const hold = await meter.reserve("u1", tokens(10));
      store.breaks = (operation) => operation === failing;
      await hold.commit(7);
      store.breaks = () => false;
      await expect.poll(async () => (await meter.check("u1", tokens(0))).used).toBe(7);
    },
  );

  test("a repeated eventId is allowed and not counted, also at the limit and after a flush", async () => {
    const { meter, atUniBee } = await metered();
    const all = () => times(10, (n) => meter.record("u1", { ...exports, eventId: `e${n % 5}` }));
    expect(allowedOf(await all())).toBe(10);
    await meter.flush();
    expect(allowedOf(await all())).toBe(10);
    await meter.flush();
    expect(await atUniBee("exports")).toBe(5);
  });
});

describe("sending", () => {
  test("10,000 uses of a sum cost a few calls, and their record does not grow in an outage", async () => {
    const { unibee, meter, store, subscriptionId, callsOf, atUniBee } = await metered();
    const size = async () => (await store.read(`meter:${subscriptionId}:tokens:x:u1`)).note.length;
    await meter.record("u1", tokens(1));
    const before = await size();
    unibee.faults.serverError({ times: Infinity });
    for (let use = 1; use < 10_000; use++)
      await meter.record("u1", { ...tokens(1), eventId: use % 100 ? undefined : `e${use}` });
    expect(await codeOf(meter.flush())).toBe("server_error");
    expect(await size()).toBeLessThan(before + 20);
    unibee.faults.clear();
    expect((await callsOf(meter.flush)).length).toBeLessThan(5);
    expect(await atUniBee("tokens")).toBe(10_000);
  });

  test.each([
    ["a sum that fills its limit", tokens(100_000), 100_000],
    ["a sum", tokens(7), 7],
    ["a count that fills its limit", { ...exports, value: 5 }, 5],
  ])("%s arrives once although every answer is lost", async (_, use, total) => {
    const app = await metered();
    await app.meter.record("u1", use);
    app.unibee.faults.lostAnswer({ path: "event/new", times: Infinity });
    await app.meter.flush();
    expect(app.unibee.calls.filter(({ lost }) => lost)).not.toEqual([]);
    expect(await app.atUniBee(use.metric)).toBe(total);
    expect(JSON.parse(await dashboardOf(app)("/?format=json")).undeliveredUsage).toBe(0);
  });

  test("uses are sent by themselves, by the reconciler for a dead server, and on close", async () => {
    const app = await metered({}, { flushMs: 20 });
    await app.meter.record("u1", tokens(1));
    await expect.poll(() => app.atUniBee("tokens")).toBe(1);
    const other = serverOn(app.unibee, app.store);
    await other.meter.record("u1", tokens(2));
    await app.reconcile();
    expect(await app.atUniBee("tokens")).toBe(3);
    await other.meter.record("u1", tokens(4));
    await other.webhooks.close();
    expect(await app.atUniBee("tokens")).toBe(7);
  });
});

describe("periods", () => {
  test("a renewal restarts the count, and late uses do not eat the new limit", async () => {
    const app = await metered();
    await times(5, () => app.meter.record("u1", exports));
    await app.renew();
    expect(await app.meter.check("u1", exports)).toMatchObject({ allowed: true, used: 0 });
    await app.meter.flush();
    expect(await app.atUniBee("exports")).toBe(0);
    expect(JSON.parse(await dashboardOf(app)("/?format=json"))).toMatchObject({
      ok: true,
      undeliveredUsage: 1,
    });
  });

  test("a renewal whose events have vanished is found before anything is sent", async () => {
    const app = await metered();
    await times(5, () => app.meter.record("u1", exports));
    app.unibee.faults.dropEvent({ times: Infinity });
    await app.renew();
    await app.meter.flush();
    expect([
      await app.atUniBee("exports"),
      allowedOf(await times(9, () => app.meter.record("u1", exports))),
    ]).toEqual([0, 5]);
  });

  test("one more seat starts a new period with a higher limit", async () => {
    const { meter, subscriptions, pay } = await metered();
    await meter.record("u1", exports);
    await pay((await subscriptions.changePlan("u1", { planId: 913, quantity: 2 })).link);
    expect(await meter.check("u1", exports)).toMatchObject({ used: 0, limit: 10 });
  });

  test("billed usage is sent before the kit cancels, and stops a cancellation if it cannot be", async () => {
    const { unibee, meter, subscriptions, callsOf } = await metered();
    await meter.record("u1", { metric: "bytes", value: 9 });
    const cancel = () => subscriptions.cancel("u1", { immediately: true });
    unibee.faults.serverError({ path: "event/new", times: Infinity });
    await expect(cancel()).rejects.toThrow("metric/event/new");
    unibee.faults.clear();
    expect((await callsOf(cancel)).join()).toMatch(/event\/new.*subscription\/cancel/);
  });

  test("billed usage that UniBee can no longer take needs a person, who can dismiss it", async () => {
    const app = await metered();
    const open = dashboardOf(app);
    await app.meter.record("u1", { metric: "bytes", value: 9 });
    await app.client.subscriptions.cancel({ subscriptionId: app.subscriptionId });
    await app.meter.flush();
    expect(JSON.parse(await open("/?format=json"))).toMatchObject({ ok: false, unbilledUsage: 1 });
    expect(await open("/")).toContain("9 bytes of");
    await open("/", { action: "dismissUsage", id: `${app.subscriptionId}:bytes:x:u1` });
    expect(JSON.parse(await open("/?format=json")).ok).toBe(true);
  });
});

describe("UniBee's count", () => {
  test("a new store gives no second allowance", async () => {
    const { unibee, meter } = await metered();
    await times(4, () => meter.record("u1", exports));
    await meter.flush();
    const fresh = serverOn(unibee, memoryStore()).meter;
    expect(allowedOf(await times(5, () => fresh.record("u1", exports)))).toBe(1);
  });

  test("uses from elsewhere and an edited limit are picked up", async () => {
    let limit = 5;
    const edit = ({ userMetric }) =>
      Object.assign(userMetric.limitStats[0].metricLimit, { TotalLimit: limit });
    const { meter, subscriptions } = await metered({
      client: { fetch: rewriting("user/metric", edit) },
    });
    await meter.record("u1", exports);
    await subscriptions.recordUsage("u1", { ...exports, eventId: "elsewhere" });
    limit = 8;
    fakeTime({ toFake: ["Date"], now: Date.now() + 2 * MINUTE });
    await expect.poll(() => meter.check("u1", exports)).toMatchObject({ used: 2, limit: 8 });
  });

  test.each([
    ["seats", [4, 11, 2], [true, false, true], 2],
    ["peak", [4, 11, 2], [true, false, true], 4],
    ["projects", ["a", "A", "b", "c"], [true, true, true, false], 2],
  ])("%s: %j", async (metric, uses, allowed, total) => {
    const { meter, atUniBee } = await metered();
    const answers = [];
    for (const use of uses)
      answers.push(
        await meter.record("u1", { metric, [typeof use === "string" ? "uniqueId" : "value"]: use }),
      );
    await meter.flush();
    expect(answers.map((answer) => answer.allowed)).toEqual(allowed);
    expect([answers.at(-1).used, await atUniBee(metric)]).toEqual([total, total]);
  });

  test("a free allowance lasts a calendar month, and UniBee never hears of it", async () => {
    const { meter, callsOf } = await metered({}, { free: { exports: 2 } });
    const answers = await times(3, () => meter.record("visitor", exports));
    expect([allowedOf(answers), await callsOf(meter.flush)]).toEqual([2, []]);
    expect((await meter.record("visitor", tokens(1))).reason).toBe("no_access");
    expect(answers[0].resetsAt.toISOString()).toMatch(/-01T00:00:00/);
    fakeTime({ toFake: ["Date"], now: Date.now() + 31 * DAY });
    expect(await meter.record("visitor", exports)).toMatchObject({ allowed: true, used: 1 });
  });

  test("recordUsage sends one use of a limit at a time, and takes a unique id", async () => {
    let [running, most] = [0, 0];
    async function counting(url, init) {
      if (url.includes("event/new")) most = Math.max(most, ++running);
      return fetch(url, init).finally(() => url.includes("event/new") && running--);
    }
    const { subscriptions, atUniBee } = await metered({ client: { fetch: counting } });
    await times(12, (n) =>
      subscriptions.recordUsage("u1", { metric: "projects", eventId: `e${n}`, uniqueId: `p${n}` }),
    );
    expect([most, await atUniBee("projects")]).toEqual([1, 2]);
  });
});

test.each([
  ...[-1, 1.5, Number.NaN, "1", 2 ** 53, null].map((value) => [tokens(value), "value must be"]),
  [{ metric: "tokens", valeu: 9 }, "takes no valeu"],
  [{ metric: "export" }, 'Did you mean "exports"'],
  [{ metric: "constructor" }, "has no metric"],
  [{ metric: "projects" }, "give uniqueId"],
])("%j is invalid_input", async (use, message) => {
  const { meter } = await metered({}, { free: { projects: 1 } });
  for (const user of ["u1", "visitor"])
    await expect(meter.record(user, use)).rejects.toMatchObject({
      code: "invalid_input",
      message: expect.stringContaining(message),
    });
});

test("the dashboard finds a customer by email or subscription, and shows their usage", async () => {
  const app = await metered();
  await app.meter.record("u1", exports);
  for (const query of ["U1@example.com", app.subscriptionId])
    expect(await dashboardOf(app)(`/?q=${query}`)).toMatch(/User u1.*1 of 5, 1 not sent yet/s);
});
