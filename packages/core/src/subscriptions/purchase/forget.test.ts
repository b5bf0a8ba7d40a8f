import { createGateway, createMeter } from "unibee-kit";
import { expect, test, vi } from "vitest";
import { codeOf, saas, TEAM } from "#support/saas";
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

test("forget sends billed usage first, and says that it will not be invoiced", async () => {
  const plans = [{ id: TEAM, planName: "Team", amount: 1000, prices: { tokens: 2 } }];
  const app = await saas({ simulator: { plans, metrics: { tokens: "sum" } } });
  const { client, webhooks, subscriptions } = app;
  const meter = createMeter({ client, webhooks, subscriptions });
  await app.subscriber("u1");
  await meter.record("u1", { metric: "tokens", value: 40 });
  const result = await subscriptions.forget("u1");
  const calls = app.unibee.calls.map(({ path }) => path);
  expect(calls.filter((path) => /event\/new|subscription\/cancel/.test(path))).toEqual([
    "metric/event/new",
    "subscription/cancel",
  ]);
  expect(result).toEqual({ unbilledUsage: { tokens: 40 } });
});
