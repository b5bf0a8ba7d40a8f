// The counter follows the plan, through the simulator.
import { expect, test } from "vitest";
import { gate, MINUTE } from "#support/basics";
import { meterOn } from "#support/metered";
import { DAY, saas } from "#support/saas";

const [SMALL, UNLIMITED, BY_USE, NEWSLETTER, PACK] = [1, 2, 3, 4, 5];
const simulator = {
  metrics: { exports: "count", bytes: "sum", stored: "sum" },
  plans: [
    { id: SMALL, planName: "Small", amount: 1000, limits: { exports: 2 } },
    { id: UNLIMITED, planName: "Unlimited", amount: 2000 },
    {
      id: BY_USE,
      planName: "By use",
      amount: 3000,
      prices: { bytes: 2 },
      recurringPrices: { stored: 3 },
    },
    { id: NEWSLETTER, planName: "Newsletter", amount: 100, productId: 7 },
    {
      id: PACK,
      planName: "Pack",
      amount: 500,
      topUp: true,
      intervalUnit: "week",
      limits: { exports: 10 },
    },
  ],
};
const exports = { metric: "exports" };
const bytes = { metric: "bytes", value: 10 };

async function appOn(planId, options, client) {
  const app = await saas({ simulator, client });
  const { unibee, subscriptions, pay } = app;
  const subscriptionId = await app.subscriber("u1", { planId });
  const meter = meterOn(app, { now: unibee.now, ...options });
  return {
    ...app,
    meter,
    subscriptionId,
    upgrade: async (to) => pay((await subscriptions.changePlan("u1", { planId: to })).link),
    atUniBee: async (metric) => (await subscriptions.usage("u1"))[metric].used,
    async allowedOf(tries, user = "u1") {
      let allowed = 0;
      for (let nth = 0; nth < tries; nth++)
        if ((await meter.record(user, exports)).allowed) allowed++;
      return allowed;
    },
    async renew() {
      const { currentPeriodEnd } = unibee.getSubscription(subscriptionId);
      await unibee.advance(1000 * currentPeriodEnd - unibee.now() - 60 * MINUTE);
      await unibee.markInvoicePaid(unibee.getSubscription(subscriptionId).latestInvoiceId);
      await unibee.advance(DAY);
    },
  };
}

test("an upgrade to a plan without the limit lifts it at the next use", async () => {
  const app = await appOn(SMALL);
  expect(await app.allowedOf(3)).toBe(2);
  await app.upgrade(UNLIMITED);
  expect(await app.meter.check("u1", exports)).toMatchObject({ used: 0, limit: undefined });
  expect(await app.allowedOf(9)).toBe(9);
});

test("a billed metric is allowed from the upgrade that has it to the downgrade that lacks it", async () => {
  const app = await appOn(SMALL);
  const use = async () => (await app.meter.record("u1", bytes)).reason ?? "allowed";
  expect(await use()).toBe("no_access");
  await app.upgrade(BY_USE);
  expect(await use()).toBe("allowed");
  await app.subscriptions.changePlan("u1", { planId: SMALL });
  await app.renew();
  expect(await use()).toBe("no_access");
  expect((await app.subscriptions.cancel("u1", { immediately: true })).active).toBe(false);
});

test("a plan of another product lifts nothing", async () => {
  const app = await appOn(NEWSLETTER, { free: { exports: 3 } });
  expect(await app.allowedOf(5)).toBe(3);
});

test("a subscriber gets the free allowance where that is more, and nothing is set aside", async () => {
  const app = await appOn(SMALL, { free: { exports: 3 } });
  expect(await app.allowedOf(5)).toBe(3);
  await app.meter.flush();
  const { unsent, undelivered } = JSON.parse(
    (await app.store.read(`meter:${app.subscriptionId}:exports:x:u1`)).note,
  );
  expect([await app.atUniBee("exports"), unsent, undelivered]).toEqual([2, undefined, undefined]);
});

test("a metric that never restarts keeps its total through a renewal", async () => {
  const app = await appOn(BY_USE);
  await app.meter.record("u1", { metric: "stored", value: 10 });
  await app.meter.flush();
  await app.renew();
  app.unibee.faults.serverError({ path: "user/metric", times: Infinity });
  expect(await app.meter.check("u1", { metric: "stored" })).toEqual({
    allowed: true,
    used: 10,
    limit: undefined,
    resetsAt: undefined,
  });
});

test("a count that is made anew as a sum is sent as one", async () => {
  const app = await appOn(UNLIMITED);
  await app.meter.record("u1", exports);
  await app.meter.flush();
  app.unibee.remakeMetric("exports", "sum");
  await app.meter.record("u1", { ...exports, value: 30 });
  // This plan does not list the metric, so the first sign is that UniBee refuses the uses.
  await expect(app.meter.flush()).rejects.toThrow("not found in metricProperties");
  await app.meter.flush();
  const { userId } = app.unibee.getSubscription(app.subscriptionId);
  expect(await app.client.metrics.currentValue({ userId, metricCode: "exports" })).toEqual({
    currentValue: 30,
  });
});

test("a limited count that is made anew as a sum starts again, with what was waiting", async () => {
  const app = await appOn(SMALL);
  await app.meter.record("u1", exports);
  await app.meter.flush();
  app.unibee.remakeMetric("exports", "sum");
  app.unibee.editLimit(SMALL, "exports", 100);
  await app.meter.record("u1", exports);
  await app.meter.flush();
  expect(await app.atUniBee("exports")).toBe(1);
  expect(await app.meter.check("u1", exports)).toMatchObject({ used: 1, limit: 100 });
});

test("a top-up counts from its payment until it runs out", async () => {
  const app = await appOn(SMALL);
  expect(await app.allowedOf(3)).toBe(2);
  await app.pay((await app.subscriptions.topUp("u1", { plan: PACK, orderId: "o1" })).link);
  expect(await app.meter.record("u1", exports)).toMatchObject({ allowed: true, limit: 12 });
  await app.unibee.advance(8 * DAY);
  expect(await app.meter.record("u1", exports)).toMatchObject({ allowed: false, limit: 2 });
});

test("a top-up is not undone by a slow answer from before its payment", async () => {
  const [asked, answered] = [gate(), gate()];
  let isNextSlow = false;
  async function slowFetch(url, init) {
    if (!isNextSlow || !url.includes("user/metric")) return fetch(url, init);
    isNextSlow = false;
    const answer = await fetch(url, init);
    asked.open();
    await answered.opened;
    return answer;
  }
  const app = await appOn(SMALL, {}, { fetch: slowFetch });
  expect(await app.allowedOf(2)).toBe(2);
  const { link } = await app.subscriptions.topUp("u1", { plan: PACK, orderId: "o1" });

  isNextSlow = true;
  const beforePaying = app.meter.record("u1", exports);
  await asked.opened;
  await app.pay(link);
  const afterPaying = app.meter.record("u1", { ...exports, value: 11 });
  await new Promise((resolve) => setTimeout(resolve, 20));
  answered.open();
  await Promise.all([beforePaying, afterPaying]);
  expect(await app.meter.record("u1", exports)).toMatchObject({ allowed: true, limit: 12 });
});

test("skipping a month on the meter's clock restarts the free allowance", async () => {
  const app = await appOn(SMALL, { free: { exports: 3 } });
  expect(await app.allowedOf(4, "visitor")).toBe(3);
  await app.unibee.advance(31 * DAY, { jump: true });
  expect(await app.allowedOf(4, "visitor")).toBe(3);
});

test("a clock that is no function is refused", async () => {
  const app = await saas();
  expect(() => meterOn(app, { now: Date.now() })).toThrow("now must be a function");
});
