// What UniBee's source says of plans, limits and users, where no recording shows it.
import { createClient } from "unibee-kit";
import { expect, test } from "vitest";
import { simulator } from "#support/basics";

const DAY = 86_400_000;
const PLANS = [
  { id: 1, planName: "Solo", amount: 1000, limits: { exports: 3 }, exchangeRates: { USD: 2 } },
  {
    id: 2,
    planName: "Pack",
    amount: 500,
    topUp: true,
    intervalUnit: "week",
    limits: { exports: 10 },
    exchangeRates: { USD: 2 },
  },
  {
    id: 3,
    planName: "Trial",
    amount: 1000,
    trialDays: 7,
    trialAmount: 100,
    exchangeRates: { USD: 2 },
  },
  { id: 4, planName: "Other product's pack", amount: 500, topUp: true, productId: 1 },
];
const DISCOUNTS = [{ code: "FREE", percent: 100, recurring: true }];

async function subscribed(order = {}) {
  const unibee = await simulator({ plans: PLANS, discounts: DISCOUNTS });
  const client = createClient({ ...unibee.clientOptions, maxRetries: 0 });
  const post = (path, body) => client.request({ method: "POST", path, body });
  const { subscription, invoiceId, paid } = await post("subscription/create_submit", {
    planId: 1,
    gatewayId: 25,
    externalUserId: "René",
    email: "rene@example.com",
    ...order,
  });
  if (!paid) await unibee.payByCard(invoiceId);
  const { subscriptionId, userId } = subscription;

  async function limit(query = {}) {
    const path = "metric/user/metric";
    const answer = await client.request({ method: "GET", path, query: { userId, ...query } });
    return answer.userMetric.limitStats[0].metricLimit.TotalLimit;
  }
  const topUp = (fields) =>
    post("subscription/new_onetime_addon_payment", { subscriptionId, addonId: 2, ...fields });
  return { unibee, post, limit, topUp, subscriptionId, userId, invoiceId };
}

test("a top-up runs out, which the cache hides for up to a day", async () => {
  const { unibee, limit, topUp } = await subscribed();
  await topUp();
  await unibee.advance(6.5 * DAY);
  expect(await limit()).toBe(13);
  await unibee.advance(0.75 * DAY);
  expect([await limit(), await limit({ reloadCache: true })]).toEqual([13, 3]);
});

test("staleLimits gives the limits from before a purchase, unless the cache is reloaded", async () => {
  const { unibee, limit, topUp } = await subscribed();
  await topUp();
  unibee.faults.staleLimits();
  expect([await limit({ reloadCache: true }), await limit(), await limit()]).toEqual([13, 3, 13]);
});

test("a top-up is in its own currency by default, and is sold to an ended subscription", async () => {
  const { post, topUp, subscriptionId } = await subscribed({ currency: "USD" });
  await post("subscription/cancel", { subscriptionId });
  expect((await topUp()).invoice).toMatchObject({ currency: "EUR", totalAmount: 500 });
  expect((await topUp({ currency: "USD" })).invoice).toMatchObject({ totalAmount: 1000 });
});

test("a top-up of another product is refused", async () => {
  const { topUp } = await subscribed();
  await expect(topUp({ addonId: 4 })).rejects.toThrow("addon is not offered with this plan");
});

test("a top-up's payment names its order, and does not say whether a customer is present", async () => {
  const { unibee, topUp } = await subscribed();
  const { subscriptionOnetimeAddon: order, invoice } = await topUp();
  const { externalPaymentId, metadata } = unibee.getPayment(invoice.paymentId);
  expect([externalPaymentId, metadata.manualPayment]).toEqual([String(order.id), undefined]);
});

test.each([
  ["subscription/update_submit", "Quantity", { newPlanId: 3 }],
  ["metric/event/new", "ExternalEventId", { metricCode: "exports", externalEventId: "" }],
  ["session/new_session", "Email", {}],
  ["user/new", "Email", {}],
])("%s is refused without its %s", async (path, name, fields) => {
  const { post, subscriptionId, userId } = await subscribed();
  await expect(post(path, { subscriptionId, userId, ...fields })).rejects.toThrow(
    `The ${name} field is required`,
  );
});

test("an upgrade is billed at the gateway that it names, which must exist", async () => {
  const { unibee, post, subscriptionId } = await subscribed();
  const upgrade = (gatewayId) =>
    post("subscription/update_submit", { subscriptionId, newPlanId: 1, quantity: 2, gatewayId });
  await expect(upgrade(99)).rejects.toThrow("gateway not found");
  expect(unibee.getPayment((await upgrade(71)).paymentId).gatewayId).toBe(71);
});

test("an edited limit shows in metricPlanLimits at once, and to a user after a day", async () => {
  const { unibee, post, limit } = await subscribed();
  expect(await limit()).toBe(3);
  unibee.editLimit(1, "exports", 8);
  expect((await post("plan/detail", { planId: 1 })).plan).toMatchObject({
    plan: { metricLimits: [{ metricLimit: 3 }] },
    metricPlanLimits: [{ metricLimit: 8 }],
  });
  expect(await limit()).toBe(3);
  await unibee.advance(DAY);
  expect(await limit()).toBe(8);
});

test("a remade metric counts as its new kind, and the list keeps the old one", async () => {
  const { unibee, post, userId } = await subscribed();
  async function use(externalEventId) {
    const fields = { userId, metricCode: "exports", externalEventId, aggregationValue: 2 };
    return (await post("metric/event/new", fields)).merchantMetricEvent.used;
  }
  expect(await use("a")).toBe(1);
  unibee.remakeMetric("exports", "sum");
  expect(await use("b")).toBe(2);
  await expect(use("c")).rejects.toThrow("limit: 3");
  const { merchantMetrics } = await post("metric/list", {});
  expect(merchantMetrics.map(({ archived }) => Boolean(archived))).toEqual([false, true]);
});

test("a paid trial is billed in the order's currency", async () => {
  const { unibee, invoiceId } = await subscribed({ planId: 3, currency: "USD" });
  expect(unibee.getInvoice(invoiceId)).toMatchObject({ currency: "USD", totalAmount: 200 });
});

test("a currency in lower case cannot be confirmed", async () => {
  const order = { currency: "usd", confirmCurrency: "USD", confirmTotalAmount: 2000 };
  await expect(subscribed(order)).rejects.toThrow("outdated");
  await subscribed({ ...order, currency: "USD" });
});

test("a recurring code for the whole price renews by itself, even on an archived plan", async () => {
  const { unibee, subscriptionId } = await subscribed({ discountCode: "FREE" });
  unibee.archivePlan(1);
  await unibee.advance(100 * DAY);
  const { status, currentPeriodEnd } = unibee.getSubscription(subscriptionId);
  expect([status, currentPeriodEnd * 1000 > unibee.now()]).toEqual([2, true]);
});

test.each(["RENÉ", "Rene", "René "])("the id %j takes over the account of René", async (id) => {
  const { post, userId } = await subscribed();
  const { user } = await post("user/new", { externalUserId: id, email: "other@example.com" });
  expect(user).toMatchObject({ id: userId, externalUserId: id, email: "rene@example.com" });
});
