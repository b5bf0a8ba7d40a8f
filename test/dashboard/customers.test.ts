import { createSubscriptions } from "unibee-kit";
import { expect, test } from "vitest";
import { operatedGateway, operatorOf } from "../support/dashboard.ts";
import { metered, meterOn } from "../support/metered.ts";
import { saas } from "../support/saas.ts";

const exports = { metric: "exports" };
const PLANS = [
  { id: 912, planName: "Solo", amount: 1900, limits: { exports: 3 } },
  { id: 913, planName: "Team", amount: 4900, limits: { exports: 50 } },
];

async function withExportsUsedUp() {
  const app = await saas({ simulator: { plans: PLANS } });
  const meter = meterOn(app);
  const subscriptionId = await app.subscriber("u1", { planId: 912 });
  for (let used = 0; used < 3; used++) await meter.record("u1", exports);
  await meter.flush();
  const { search } = operatorOf(app);
  expect((await search("u1")).text).toContain("exports 3 of 3");
  return { ...app, meter, subscriptionId, search };
}

test("an email, both user ids and a subscription id lead to the same page", async () => {
  const app = await metered();
  await app.meter.record("u1", exports);
  const { userId } = app.unibee.getSubscription(app.subscriptionId);
  const { search } = operatorOf(app);
  const { text } = await search("u1");
  expect(text).toMatch(/^User u1 .*Has access.*exports 1 of 5/);
  for (const id of ["u1@example.com", userId, app.subscriptionId])
    expect((await search(id)).text).toBe(text);
});

test("after an upgrade, the usage is what the meter would say", async () => {
  const { subscriptions, pay, search, meter } = await withExportsUsedUp();
  await pay((await subscriptions.changePlan("u1", { planId: 913 })).link);
  const { text } = await search("u1");
  const { used, limit } = await meter.check("u1", exports);
  expect(limit).toBe(50);
  expect(text).toContain(`exports ${used} of 50`);
});

test("after a renewal, the usage starts from nothing", async () => {
  const { unibee, subscriptionId, search } = await withExportsUsedUp();
  await unibee.advance(
    1000 * unibee.getSubscription(subscriptionId).currentPeriodEnd - unibee.now(),
  );
  await unibee.markInvoicePaid(unibee.getSubscription(subscriptionId).latestInvoiceId);
  expect((await search("u1")).text).toContain("exports 0 of 3");
});

test("in grace, the usage waits for the renewal and not for a date that has passed", async () => {
  const { unibee, subscriptionId, search } = await withExportsUsedUp();
  expect((await search("u1")).text).toMatch(/The count restarts in \d+ days/);
  const { currentPeriodEnd } = unibee.getSubscription(subscriptionId);
  await unibee.advance(1000 * currentPeriodEnd + 3_600_000 - unibee.now());
  expect((await search("u1")).text).toContain("3 of 3 The count restarts once the renewal is paid");
});

test("Sync lets in a locked-out payer who was found by UniBee's id", async () => {
  const app = await saas();
  const { unibee, subscriptions } = app;
  unibee.faults.dropEvent({ times: Number.POSITIVE_INFINITY });
  await subscriptions.access("u1");
  const { userId } = await unibee.renewal({ externalUserId: "u1" });
  expect((await subscriptions.access("u1")).active).toBe(false);

  const { search, submit } = operatorOf(app);
  const page = await search(userId);
  expect(page.text).toMatch(/Has no access.*not saved here. Press Sync/);
  expect((await submit(page.form("Sync"))).banner.text).toBe("u1 is synced, and has access.");
  expect((await subscriptions.access("u1")).active).toBe(true);
});

test.each([
  [
    "ended at UniBee",
    ({ client }, subscriptionId) => client.subscriptions.cancel({ subscriptionId }),
  ],
  [
    "another plan or number of seats",
    async ({ subscriptions, pay }) =>
      pay((await subscriptions.changePlan("u1", { planId: 913, quantity: 2 })).link),
  ],
])("saved access that a lost event has left behind is pointed out: %s", async (words, change) => {
  const app = await saas();
  const subscriptionId = await app.subscriber("u1");
  const { search, submit } = operatorOf(app);
  expect((await search("u1")).text).not.toContain("Press Sync");
  app.unibee.faults.dropEvent({ times: Number.POSITIVE_INFINITY });
  await change(app, subscriptionId);

  const page = await search("u1");
  expect(page.text).toMatch(new RegExp(`${words}.*Press Sync`));
  await submit(page.form("Sync"));
  expect((await search("u1")).text).not.toContain("Press Sync");
});

test("Sync by UniBee's id refreshes the access under both ids", async () => {
  const app = await saas();
  const { unibee, subscriptions } = app;
  unibee.faults.dropEvent({ times: Number.POSITIVE_INFINITY });
  const order = { planId: 913, email: "u1@example.com" };
  const { link, subscriptionId } = await subscriptions.checkout("u1", order);
  const { userId } = unibee.getSubscription(subscriptionId);
  expect((await subscriptions.access({ userId })).active).toBe(false);
  await app.pay(link);

  await operatorOf(app).submit({ action: "sync", id: userId, as: "account" });
  for (const user of ["u1", { userId }])
    expect((await subscriptions.access(user)).active).toBe(true);
});

test("a customer's page has their own open problems, and nobody else's", async () => {
  const app = await operatedGateway({ charge: () => ({ status: "gone" }) });
  createSubscriptions(app);
  const own = await app.unibee.renewal({ externalUserId: "u1" });
  const other = await app.unibee.renewal({ externalUserId: "u2" });
  const { text } = await app.search("u1");
  expect(text).toContain(`Invalid result: ${own.paymentId}`);
  expect(text).not.toContain(other.paymentId);
});

test("usage that a cancellation leaves uninvoiced is on the overview and the customer's page", async () => {
  const app = await metered();
  await app.meter.record("u1", { metric: "bytes", value: 9 });
  await app.subscriptions.cancel("u1", { immediately: true });
  const { open, search, monitor } = operatorOf(app);
  expect(await monitor()).toMatchObject({ status: 503, unbilledUsage: 1 });
  for (const page of [await open(), await search("u1")])
    expect(page.text).toMatch(/9 bytes of u1.*Invoice them by hand/);
});
