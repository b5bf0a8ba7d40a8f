import { createGateway, createMeter } from "unibee-kit";
import { expect, test, vi } from "vitest";
import { breakableStore, fakeTime } from "#support/basics";
import { codeOf, DAY, saas, saasServer, TEAM } from "#support/saas";
import { notesOn } from "#support/store-watch";
import { toArray } from "../../client/lists.ts";

const DETAILS = { firstName: "Sample", address: "1 Example Street", vatNumber: "DE123456789" };
const SECRETS = /u1@example|Sample|Example Street|DE123456789|"u1"/;
const accountsAt = async ({ client }) => JSON.stringify(await toArray(client.users.list()));

test("forget ends access, clears the account and frees its email and id", async () => {
  const app = await saas();
  const { unibee, store, client, subscriptions, subscriber, reconcile } = app;
  const heard = [];
  subscriptions.onChange(({ externalUserId, after }) => heard.push([externalUserId, after.active]));
  const subscriptionId = await subscriber("u1");
  await subscriptions.updateCustomer("u1", DETAILS);
  const upgrade = await subscriptions.changePlan("u1", { planId: TEAM, quantity: 2 });

  for (const _click of [1, 2])
    expect(await subscriptions.forget("u1")).toEqual({ unbilledUsage: {} });
  await unibee.settle();
  await reconcile();
  expect(unibee.getSubscription(subscriptionId).status).toBe(4);
  await expect(app.pay(upgrade.link)).rejects.toThrow("not in processing");
  expect(await accountsAt(app)).not.toMatch(SECRETS);
  expect(heard).toEqual([
    ["u1", true],
    ["u1", false],
  ]);
  for (const key of ["access:x:u1", "purchase:x:u1", "account:1001"])
    expect((await store.read(key)).note).not.toMatch(/"u1"|"userId"|http|Team/);
  expect(await toArray(client.invoices.list({ userId: 1001 }))).toHaveLength(2);

  await subscriber("u1");
  expect((await subscriptions.billing("u1")).invoices).toHaveLength(1);
});

test.each(["subscription/cancel", "user/update", "user/change_email"])(
  "forget finishes when it is repeated after %s has failed",
  async (path) => {
    const app = await saas();
    await app.subscriber("u1");
    await app.subscriptions.updateCustomer("u1", DETAILS);
    app.unibee.faults.serverError({ path });
    await expect(app.subscriptions.forget("u1")).rejects.toThrow("Server Error");
    await app.subscriptions.forget("u1");
    expect((await app.subscriptions.access("u1")).active).toBe(false);
    expect(await accountsAt(app)).not.toMatch(SECRETS);
  },
);

test.each(["paid", "unpaid"])(
  "forget finds a %s subscription although UniBee lists nothing",
  async (state) => {
    const app = await saas();
    const order = { planId: TEAM, email: "u1@example.com" };
    const { subscriptionId, link } = await app.subscriptions.checkout("u1", order);
    if (state === "paid") await app.pay(link);
    app.unibee.faults.emptyList({ times: Infinity });
    await app.subscriptions.forget("u1");
    app.unibee.faults.clear();
    expect(app.unibee.getSubscription(subscriptionId).status).toBe(4);
    expect(await accountsAt(app)).not.toMatch(SECRETS);
  },
);

test("forget waits for money that is on its way", async () => {
  const app = await saas();
  const { unibee, client, webhooks, subscriptions } = app;
  const charge = vi.fn(() => ({ status: "pending", externalTransactionId: "debit" }));
  const gateway = createGateway({ gatewayId: 71, client, webhooks, charge });
  unibee.addEndpoint(`${app.url}/gateway`, ["payment.created"]);
  await subscriptions.checkout("u1", { planId: TEAM, email: "u1@example.com" });
  await unibee.settle();
  expect(await codeOf(subscriptions.forget("u1"))).toBe("payment_pending");
  expect(await accountsAt(app)).toContain("u1@example.com");

  const [{ paymentId }] = charge.mock.lastCall;
  await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: "debit" });
  await subscriptions.forget("u1");
  expect((await subscriptions.access("u1")).active).toBe(false);
});

async function withBilledUsage(options) {
  const plans = [{ id: TEAM, planName: "Team", amount: 1000, prices: { tokens: 2 } }];
  const app = await saas({ simulator: { plans, metrics: { tokens: "sum" } }, ...options });
  const { client, webhooks, subscriptions } = app;
  const meter = createMeter({ client, webhooks, subscriptions });
  await app.subscriber("u1");
  await meter.record("u1", { metric: "tokens", value: 40 });
  return app;
}

test("forget sends billed usage first, and says that it will not be invoiced", async () => {
  const app = await withBilledUsage();
  const result = await app.subscriptions.forget("u1");
  const calls = app.unibee.calls.map(({ path }) => path);
  expect(calls.filter((path) => /event\/new|subscription\/cancel/.test(path))).toEqual([
    "metric/event/new",
    "subscription/cancel",
  ]);
  expect(result).toEqual({ unbilledUsage: { tokens: 40 } });
});

const FAILURES = {
  "the cancellation's answer": ({ unibee }) =>
    unibee.faults.lostAnswer({ path: "subscription/cancel" }),
  "the change of email": ({ unibee }) => unibee.faults.serverError({ path: "user/change_email" }),
  "the store, after the account is cleared,": ({ unibee, store }) => {
    const isCleared = () => unibee.calls.filter(({ path }) => path === "user/update").length > 1;
    store.breaks = isCleared;
  },
};

test.each(Object.keys(FAILURES))(
  "if %s fails, the repeat of forget gives the unbilled usage, once",
  async (failure) => {
    const app = await withBilledUsage({ webhooks: { store: breakableStore() } });
    FAILURES[failure](app);
    expect(await codeOf(app.subscriptions.forget("u1"))).toBeDefined();
    app.store.breaks = () => false;
    expect(await app.subscriptions.forget("u1")).toEqual({ unbilledUsage: { tokens: 40 } });
    expect(await app.subscriptions.forget("u1")).toEqual({ unbilledUsage: {} });
  },
);

test("forget clears the meter's counts, and the access that is saved under UniBee's id", async () => {
  const { unibee, client, webhooks, subscriptions, subscriber } = await saas();
  const meter = createMeter({ client, webhooks, subscriptions, free: { exports: 3 } });
  await meter.record("u1", { metric: "exports" });
  expect((await meter.check("u1", { metric: "exports" })).used).toBe(1);
  await subscriber("u1");
  expect((await subscriptions.access({ userId: 1001 })).active).toBe(true);

  unibee.faults.dropEvent({ times: Infinity });
  await subscriptions.forget("u1");
  expect((await subscriptions.access({ userId: 1001 })).active).toBe(false);
  expect(await meter.check("u1", { metric: "exports" })).toMatchObject({ used: 0, limit: 3 });
});

test("onChange hears of the ending, although forget ran in a process that has no listener", async () => {
  const { unibee, store, subscriptions, subscriber, reconcile } = await saas();
  const heard = [];
  subscriptions.onChange(({ after }) => heard.push(after.active));
  await subscriber("u1");
  unibee.faults.dropEvent({ times: Infinity });
  await saasServer(unibee, { webhooks: { store } }).subscriptions.forget("u1");
  await reconcile();
  expect(heard).toEqual([true, false]);
});

test("an ending that no process listens for leaves the schedule after a day", async () => {
  fakeTime({ toFake: ["Date"] });
  const { store, subscriptions, subscriber, reconcile } = await saas();
  const stopListening = subscriptions.onChange(() => {});
  await subscriber("u1");
  stopListening();
  await subscriptions.forget("u1");
  const schedule = notesOn(store).schedule("access-changes");
  await reconcile();
  expect(await schedule.timeOf("x:u1")).toBeDefined();
  vi.advanceTimersByTime(2 * DAY);
  await reconcile();
  expect(await schedule.timeOf("x:u1")).toBeUndefined();
});

test("a user cannot reach a forgotten account's invoices by choosing its placeholder as their id", async () => {
  const { client, subscriptions, subscriber } = await saas();
  await subscriber("u1");
  await subscriptions.forget("u1");
  const { externalUserId } = (await client.users.get({ userId: 1001 })).user;
  expect(await codeOf(subscriptions.billing(externalUserId))).toBe("invalid_input");
  // A listener may ask this of any id that an event names.
  expect((await subscriptions.access(externalUserId)).active).toBe(false);
  expect((await subscriptions.billing({ userId: 1001 })).invoices).toHaveLength(1);
});
