// What UniBee leaves out, or the store never saw, takes nothing from a payer and hides no ending.
import { memoryStore } from "unibee-kit/memory";
import { expect, test, vi } from "vitest";
import { fakeTime, MINUTE, simulator } from "#support/basics";
import { EXTRA, rewriting, saas, saasServer, TEAM } from "#support/saas";

const addons = [{ addonPlanId: EXTRA, quantity: 2 }];
const WHOLE = [{ externalPlanId: "team", addons: [{ planId: EXTRA }], limits: { exports: 70 } }];
const withoutPlans = (data) => {
  for (const row of data.subscriptions ?? [data]) Object.assign(row, { plan: null, addons: null });
};

test.each([
  ["the list, for a new payer", "subscription/list", () => memoryStore()],
  ["the list and the detail, for a known one", "subscription/", (store) => store],
])("a plan that is missing from %s is not lost", async (_, path, storeOf) => {
  const { unibee, store, subscriber } = await saas();
  await subscriber("u1", { addons });
  const client = { fetch: rewriting(path, withoutPlans) };
  const { subscriptions } = saasServer(unibee, { client, webhooks: { store: storeOf(store) } });
  expect((await subscriptions.sync("u1")).subscriptions).toMatchObject(WHOLE);
});

test.each(["metric/user", "metric/"])(
  "with %s down a new payer gets in, with the plan's limits",
  async (path) => {
    fakeTime({ toFake: ["Date"] });
    const { unibee, subscriptions, subscriber, callsOf } = await saas();
    unibee.faults.serverError({ path, times: Infinity });
    await subscriber("u1", { addons });
    expect((await subscriptions.access("u1")).subscriptions).toMatchObject(WHOLE);

    unibee.faults.clear();
    vi.advanceTimersByTime(MINUTE + 1);
    const refreshed = async () =>
      (await subscriptions.access("u1")).syncedAt.getTime() > Date.now() - MINUTE;
    expect(await callsOf(() => expect.poll(refreshed).toBe(true))).toContain("metric/user/metric");
  },
);

test.each([
  ["its event", false],
  ["the reconciler", true],
])("an ending that comes before the first sync is told once, by %s", async (_, isLost) => {
  const { unibee, client, subscriptions, reconcile } = await saas();
  const heard = [];
  subscriptions.onChange(({ before, after }) => heard.push([before.active, after.active]));
  const { subscriptionId } = await unibee.renewal({ externalUserId: "u1" });
  const never = await unibee.subscribe({ externalUserId: "never paid" });
  if (isLost) unibee.faults.dropEvent({ times: Infinity });
  for (const id of [subscriptionId, never.subscriptionId])
    await client.subscriptions.cancel({ subscriptionId: id });
  await unibee.settle();
  await subscriptions.access("u1");
  expect(heard).toHaveLength(isLost ? 0 : 1);
  for (const _pass of [1, 2]) await reconcile();
  expect(heard).toEqual([[true, false]]);
});

test("the next pass finds a lost cancellation behind three pages of newer subscribers", async () => {
  const { unibee, client, subscriptions, reconcile } = await saas();
  const { subscriptionId } = await unibee.renewal({ externalUserId: "oldest" });
  for (let n = 0; n < 310; n++) await unibee.subscribe({ wait: false });
  await subscriptions.sync("oldest");
  unibee.faults.dropEvent({ times: Infinity });
  await client.subscriptions.cancel({ subscriptionId });
  await reconcile();
  expect((await subscriptions.access("oldest")).active).toBe(false);
});

test("a user whose account is another one now loses the subscription that UniBee does not know", async () => {
  const { unibee, store, subscriber } = await saas();
  await subscriber("u1");
  const { subscriptions } = saasServer(await simulator({ firstUserId: 5000 }), {
    webhooks: { store, apiKey: unibee.apiKey },
  });
  await expect(subscriptions.sync("u1")).rejects.toThrow("subscription not found");
  const { status, access } = await subscriptions.checkout("u1", {
    planId: TEAM,
    email: "u1@example.com",
  });
  expect([status, access.active, (await subscriptions.sync("u1")).active]).toEqual([
    "pending",
    false,
    false,
  ]);
});

test("events that come one by one, and repeat what was just read, cost no call", async () => {
  const app = await saas({ simulator: { concurrency: 1 } });
  expect(await app.callsOf(() => app.subscriber("u1", { gatewayId: 25 }))).toEqual([
    ...["user/list", "user/list", "user/list", "user/new", "subscription/create_submit"],
    ...["subscription/list", "metric/user/metric"],
  ]);
  // One that says something else is followed, however soon it comes.
  const [{ subscriptionId }] = (await app.subscriptions.access("u1")).subscriptions;
  app.unibee.faults.dropEvent({ type: "subscription.end.of.this.cycle" });
  await app.client.subscriptions.cancelAtPeriodEnd({ subscriptionId });
  await app.unibee.settle();
  expect((await app.subscriptions.access("u1")).subscriptions[0].cancelAtPeriodEnd).toBe(true);
});
