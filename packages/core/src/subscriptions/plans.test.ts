// What `plans()` offers, what `plan` may buy, and the features that a plan gives.
import { describe, expect, test } from "vitest";
import { codeOf, rewriting, saas, saasServer } from "#support/saas";
import { featuresIn } from "./features.ts";
import { createGuard } from "./guard.ts";

const plans = [
  { id: 1, planName: "Basic", amount: 1900, limits: { exports: 2 }, metadata: { features: "api" } },
  {
    id: 2,
    planName: "Pro",
    amount: 2000,
    trialDays: 7,
    trialAmount: 100,
    exchangeRates: { USD: 1.1 },
    metadata: { features: ["api", "sso"] },
  },
  { id: 3, planName: "Staff", amount: 1, published: false, metadata: { features: "admin" } },
  { id: 4, planName: "Audit", amount: 500, addon: true, metadata: { features: "audit, api" } },
];
const shop = (options) => saas({ simulator: { plans }, ...options });
const email = "u1@example.com";

test("an offer has its trial's price and its other currencies, and a quote agrees", async () => {
  const { subscriptions } = await shop();
  expect((await subscriptions.plans())[1]).toMatchObject({
    trialAmount: 100,
    prices: { EUR: 2000, USD: 2200 },
    features: ["api", "sso"],
  });
  expect(await subscriptions.quote(undefined, { plan: "pro", currency: "usd" })).toMatchObject({
    amountDue: 110,
    nextAmount: 2200,
    currency: "USD",
  });
});

test("an offer has its edited limits, and no archived add-on", async () => {
  const fetch = rewriting("plan/list", (data) => {
    const basic = data.plans.find(({ plan }) => plan.id === 1);
    basic.metricPlanLimits[0].metricLimit = 9;
    basic.addons[0].status = 4;
  });
  const { subscriptions } = await shop({ client: { fetch } });
  expect((await subscriptions.plans())[0]).toMatchObject({ limits: { exports: 9 }, addons: [] });
});

describe("plan", () => {
  test.each(["basic", 1, "1"])("%j buys that plan", async (plan) => {
    const { subscriptions, pay } = await shop();
    const { token } = await subscriptions.quote(undefined, { plan });
    await pay((await subscriptions.checkout("u1", { plan, email, quote: token })).link);
    expect((await subscriptions.access("u1")).subscriptions).toMatchObject([{ planId: 1 }]);
  });

  test.each(["staff", 3, "audit", "gold"])("%j is refused, with what is for sale", async (plan) => {
    const { subscriptions, subscriber } = await shop();
    await subscriber("payer", { planId: 1 });
    for (const buying of [
      () => subscriptions.quote(undefined, { plan }),
      () => subscriptions.checkout("u1", { plan, email }),
      () => subscriptions.changePlan("payer", { plan }),
    ])
      await expect(buying()).rejects.toThrow('Choose from "basic" (1), "pro" (2).');
  });

  test("may be the user's own, although it is not published", async () => {
    const { subscriptions, subscriber } = await shop();
    await subscriber("u1", { planId: 3 });
    const { status } = await subscriptions.changePlan("u1", { plan: "staff", quantity: 2 });
    expect(status).toBe("pending");
  });

  test("is refused once it is unpublished, although the cached list still has it", async () => {
    const fetch = rewriting("plan/detail", ({ plan }) => {
      plan.plan.publishStatus = 1;
    });
    const { subscriptions } = await shop({ client: { fetch } });
    const buying = subscriptions.checkout("u1", { plan: "basic", email });
    expect(await codeOf(buying)).toBe("invalid_input");
  });
});

describe("features", () => {
  test.each([[" a, b,,a "], [["a", " b", 3]], ['["a", "b"]'], ["[a, b]"]])(
    "are read from %j",
    (features) => {
      expect(featuresIn({ features })).toEqual(["a", "b"]);
    },
  );

  const statusFor = async (subscriptions, feature) =>
    (await createGuard(subscriptions, { user: () => "u1", feature })({})).denial?.status;

  test("of the plan and its add-ons let a user in", async () => {
    const { subscriptions, subscriber } = await shop();
    await subscriber("u1", { planId: 1, addons: [{ addonPlanId: 4, quantity: 1 }] });
    expect((await subscriptions.access("u1")).features).toEqual(["api", "audit"]);
    const statuses = [];
    for (const feature of ["api", "audit", "admin"])
      statuses.push(await statusFor(subscriptions, feature));
    expect(statuses).toEqual([undefined, undefined, 402]);
    await expect(statusFor(subscriptions, undefined)).rejects.toThrow("feature must be");
  });

  test("that no plan has are an error that names those that exist, and ask nobody to pay", async () => {
    const { subscriptions, logger } = await shop();
    const names = "The plans have admin, api, audit, sso.";
    await expect(statusFor(subscriptions, "ssso")).rejects.toMatchObject({
      code: "invalid_config",
      message: expect.stringContaining(names),
    });
    expect(logger.text()).toContain(names);
  });

  test("of an archived plan are no error, and neither is any while the plans cannot be read", async () => {
    const { unibee, subscriptions } = await shop();
    unibee.archivePlan(2);
    expect(await statusFor(subscriptions, "sso")).toBe(402);
    unibee.faults.serverError({ path: "plan/list" });
    expect(await statusFor(saasServer(unibee).subscriptions, "ssso")).toBe(402);
  });

  test("of add-ons are fetched for a record that 0.2.0 saved", async () => {
    const { unibee, store, subscriber } = await shop();
    await subscriber("u1", { planId: 1, addons: [{ addonPlanId: 4, quantity: 1 }] });
    const lease = { owner: "old", leaseMs: 1000, retentionMs: 60_000 };
    const { note } = await store.claim("access:x:u1", lease);
    await store.release("access:x:u1", lease, note.replace(/,"addonFeatures":\[.*?]/, ""));

    const { subscriptions } = saasServer(unibee, { webhooks: { store } });
    const features = async () => (await subscriptions.access("u1")).features;
    expect(await features()).toEqual(["api"]);
    await expect.poll(features).toEqual(["api", "audit"]);
  });
});
