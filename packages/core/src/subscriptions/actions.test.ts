import { describe, expect, test } from "vitest";
import { MINUTE } from "#support/basics";
import { BUSINESS, DAY, EXTRA, SOLO, saas, saasServer, TEAM } from "#support/saas";
import { toArray } from "../client/lists.ts";

const ORDER = { planId: TEAM, email: "u1@example.com" };
const submits = ({ calls }, name) =>
  calls.filter(({ path }) => path.endsWith(`${name}_submit`)).length;

describe("checkout", () => {
  test("clicked on two servers at once gives one subscription and one link", async () => {
    const { unibee, store, subscriptions, pay } = await saas();
    const other = saasServer(unibee, { webhooks: { store } }).subscriptions;
    const results = await Promise.all(
      [subscriptions, other, subscriptions].map((one) => one.checkout("u1", ORDER)),
    );
    unibee.faults.emptyList({ path: "subscription" });
    results.push(await other.checkout("u1", ORDER));
    expect(
      new Set(results.map(({ status, link, subscriptionId }) => status + link + subscriptionId))
        .size,
    ).toBe(1);

    unibee.faults.dropEvent({ times: Infinity });
    await pay(results[0].link);
    expect((await subscriptions.sync("u1")).active).toBe(true);
    expect([(await subscriptions.checkout("u1", ORDER)).status, submits(unibee, "create")]).toEqual(
      ["active", 1],
    );
  });

  test("of something else replaces the unpaid one, and is refused beside an active one", async () => {
    const { unibee, subscriptions, subscriber } = await saas();
    const first = await subscriptions.checkout("u1", ORDER);
    await subscriber("u1", { quantity: 2 });
    expect(unibee.getSubscription(first.subscriptionId).status).toBe(4);
    await expect(subscriptions.checkout("u1", { planId: SOLO })).rejects.toMatchObject({
      code: "already_subscribed",
    });
    expect((await subscriptions.changePlan("u1", { planId: SOLO })).status).toBe("scheduled");
  });

  test("whose answer is lost finds what it made", async () => {
    const { unibee, subscriptions } = await saas({ client: { maxRetries: 3 } });
    unibee.faults.lostAnswer({ path: "create_submit" });
    expect(await subscriptions.checkout("u1", ORDER)).toMatchObject({
      status: "pending",
      link: expect.stringContaining("/invoice/"),
    });
    expect(submits(unibee, "create")).toBe(1);
  });

  test('checks "invoice not paid" against the live state', async () => {
    const { unibee, subscriptions } = await saas();
    const result = await subscriptions.checkout("u1", {
      ...ORDER,
      gatewayId: 25,
      paymentMethodId: "card-1",
    });
    expect(unibee.calls.map(({ message }) => message)).toContain("invoice not paid");
    expect(result).toMatchObject({ status: "active", access: { active: true } });
  });

  test("never takes over the account that has the email, until the app links them", async () => {
    const { client, subscriptions, subscriber } = await saas();
    await subscriber("u1");
    const order = { ...ORDER, email: "U1@example.com" };
    await expect(subscriptions.checkout("intruder", order)).rejects.toMatchObject({
      code: "email_taken",
    });
    expect((await subscriptions.sync("u1")).active).toBe(true);
    await client.users.update({ userId: 1001, externalUserId: "same person" });
    expect((await subscriptions.checkout("same person", order)).status).toBe("active");
  });

  test("names what is missing", async () => {
    const { subscriptions } = await saas();
    await expect(subscriptions.checkout("u1", { planId: TEAM })).rejects.toThrow(
      "give their email",
    );
    await expect(subscriptions.checkout("u1", {})).rejects.toThrow("give either plan or planId");
  });
});

test("an upgrade has one invoice however often it is asked for, and keeps the add-ons", async () => {
  const { unibee, subscriptions, subscriber, pay } = await saas();
  await subscriber("u1", { planId: SOLO, addons: [{ addonPlanId: EXTRA, quantity: 2 }] });
  unibee.faults.lostAnswer({ path: "update_submit" });
  const results = await Promise.all(
    [1, 2].map(() => subscriptions.changePlan("u1", { planId: TEAM })),
  );
  expect([results[0].link, submits(unibee, "update")]).toEqual([results[1].link, 1]);
  await pay(results[0].link);
  expect(await subscriptions.changePlan("u1", { planId: TEAM })).toMatchObject({
    status: "active",
    access: { subscriptions: [{ planId: TEAM, limits: { exports: 70 } }] },
  });
});

test("cancel keeps access to the period's end, and resume takes it back", async () => {
  const { unibee, subscriptions, subscriber } = await saas();
  await subscriber("u1");
  const ends = ({ subscriptions: [one] }) => one?.cancelAtPeriodEnd;
  expect([
    ends(await subscriptions.cancel("u1")),
    ends(await subscriptions.resume("u1")),
    ends(await subscriptions.cancel("u1")),
  ]).toEqual([true, false, true]);
  await unibee.advance(32 * DAY);
  expect([
    (await subscriptions.access("u1")).active,
    (await subscriptions.cancel("u1")).active,
  ]).toEqual([false, false]);
  await expect(subscriptions.resume("u1")).rejects.toMatchObject({ code: "no_subscription" });
});

test("cancel in the grace period is at once", async () => {
  const { unibee, subscriptions } = await saas();
  await unibee.renewal({ externalUserId: "u1" });
  await unibee.advance(180 * MINUTE);
  expect((await subscriptions.cancel("u1")).active).toBe(false);
});

test("no action reaches another user's subscription, and several products need naming", async () => {
  const plans = [
    { id: TEAM, planName: "Team", amount: 1 },
    { id: 1, planName: "Storage", amount: 1, productId: 2 },
  ];
  const { subscriptions, subscriber } = await saas({ simulator: { plans } });
  const subscriptionId = await subscriber("victim");
  for (const planId of [TEAM, 1]) await subscriber("u1", { planId });
  for (const [action, more] of [["cancel"], ["resume"], ["changePlan", { planId: BUSINESS }]])
    await expect(subscriptions[action]("u1", { subscriptionId, ...more })).rejects.toMatchObject({
      code: "no_subscription",
    });
  await expect(subscriptions.cancel("u1")).rejects.toThrow("Say which");
  expect(
    (await subscriptions.cancel("u1", { productId: 2, immediately: true })).subscriptions,
  ).toMatchObject([{ productId: 0 }]);
  await expect(subscriptions.portalUrl("VICTIM")).rejects.toMatchObject({
    code: "no_subscription",
  });
});

test("portalUrl falls back on a server with no portal, and its login reaches no log", async () => {
  const { unibee, webhooks, logger, subscriptions, subscriber } = await saas();
  await subscriber("u1");
  const url = await subscriptions.portalUrl("u1");
  webhooks.on("user.updated", () =>
    Promise.reject(new Error(`cannot mail ${url} or UniBee.Portal.abc`)),
  );
  await unibee.emit("user.updated");
  expect(logger.text()).toContain("session=[redacted] or UniBee.Portal.[redacted]");
  expect(logger.text()).not.toContain(new URL(url).searchParams.get("session"));
});

describe("recordUsage", () => {
  async function metered() {
    const app = await saas();
    await app.subscriber("u1", { planId: SOLO });
    return {
      ...app,
      use: async (eventId) =>
        (await app.subscriptions.recordUsage("u1", { metric: "exports", eventId })).status,
    };
  }

  test("counts each use once, also the one that took the last unit", async () => {
    const { subscriptions, use } = await metered();
    expect(await Promise.all(["a", "a", "b", "c", "c"].map(use))).toEqual(
      Array(5).fill("recorded"),
    );
    expect([await use("d"), await use("d"), await use("c")]).toEqual([
      "limit_reached",
      "limit_reached",
      "recorded",
    ]);
    expect(await subscriptions.recordUsage("u1", { metric: "exports", eventId: "e" })).toEqual({
      status: "limit_reached",
      used: 3,
      limit: 3,
    });
    expect([await subscriptions.usage("u1"), await subscriptions.usage("nobody")]).toEqual([
      { exports: { used: 3, limit: 3 } },
      {},
    ]);
  });

  test("survives lost answers", async () => {
    const { unibee, subscriptions, use } = await metered();
    unibee.faults.lostAnswer({ path: "event/new", times: Infinity });
    for (const eventId of ["a", "b", "c"]) expect(await use(eventId)).toBe("recorded");
    expect((await subscriptions.usage("u1")).exports.used).toBe(3);
  });
});

describe("the client's calls", () => {
  test("read users, plans, previews and metrics", async () => {
    const { client, subscriber } = await saas();
    const subscriptionId = await subscriber("u1");
    const userId = 1001;
    expect(await client.users.get({ userId })).toMatchObject({ user: { externalUserId: "u1" } });
    expect((await client.plans.get({ externalPlanId: "team" })).plan.plan.id).toBe(TEAM);
    expect(await toArray(client.plans.list({ type: [2] }))).toMatchObject([
      { plan: { id: EXTRA } },
    ]);
    expect(await client.subscriptions.preview({ planId: SOLO, quantity: 2 })).toMatchObject({
      totalAmount: 3800,
    });
    expect(
      await client.subscriptions.previewChange({
        subscriptionId,
        newPlanId: BUSINESS,
        quantity: 1,
      }),
    ).toMatchObject({ totalAmount: 5000 });
    expect(await toArray(client.metrics.list())).toMatchObject([{ code: "exports" }]);
    expect(await client.metrics.currentValue({ userId, metricCode: "exports" })).toEqual({
      currentValue: 0,
    });
  });

  test("repeat nothing blindly that is unsafe to repeat", async () => {
    const { unibee, client, subscriber, callsOf } = await saas({ client: { maxRetries: 3 } });
    const subscriptionId = await subscriber("u1");
    unibee.faults.serverError({ times: Infinity });
    for (const call of [
      () => client.subscriptions.create({ planId: TEAM, userId: 1001 }),
      () => client.subscriptions.renew({ subscriptionId }),
      () => client.subscriptions.submitChange({ subscriptionId, newPlanId: SOLO, quantity: 1 }),
      () => client.users.create({ email: "new@example.com" }),
      () => client.metrics.record({ userId: 1001, metricCode: "exports", externalEventId: "e" }),
    ]) {
      expect(
        await callsOf(() => expect(call()).rejects.toMatchObject({ code: "outcome_unknown" })),
      ).toHaveLength(1);
    }
  });

  test.each([{ externalUserId: "" }, { userId: 0 }, { status: [] }])(
    "refuse %j, which would list everyone",
    async (filter) => {
      const { client } = await saas();
      expect(() => client.subscriptions.list(filter)).toThrow("Nothing was sent");
    },
  );
});
