import { describe, expect, test, vi } from "vitest";
import { fakeTime, MINUTE } from "#support/basics";
import {
  BUSINESS,
  codeOf,
  DAY,
  rewriting,
  SOLO,
  saas,
  saasServer,
  TEAM,
  TRIAL,
} from "#support/saas";

const discounts = [
  { code: "ALWAYS20", percent: 20, recurring: true },
  { code: "FIRST5", amount: 500 },
];
// December has 31 days.
const simulator = { discounts, startTime: new Date("2099-12-01T00:00:00Z") };
const totalOf = ({ unibee }, link) => unibee.getInvoice(link.split("/").at(-1)).totalAmount;
const submits = ({ unibee }) => unibee.calls.filter(({ path }) => path.endsWith("_submit")).length;

test.each([
  [{ planId: SOLO, quantity: 3, discountCode: "FIRST5", taxPercentage: 1900 }, 6188, 6783],
  [{ planId: SOLO, discountCode: "ALWAYS20" }, 1520, 1520],
  [{ planId: TRIAL, discountCode: "ALWAYS20", taxPercentage: 1900 }, 0, 1809],
])(
  "a visitor's quote for %j is what the first two invoices come to",
  async (order, amountDue, nextAmount) => {
    const { client, subscriptions, subscriber } = await saas({ simulator });
    const quote = await subscriptions.quote(undefined, order);
    expect(quote).toMatchObject({
      action: "checkout",
      when: "now",
      amountDue,
      nextAmount,
      currency: "EUR",
    });
    expect(await client.request({ path: "user/list" })).toMatchObject({ total: 0 });
    await subscriber("u1", { ...order, quote: quote.token });
    expect(await subscriptions.billing("u1")).toMatchObject({
      invoices: [{ amount: amountDue }],
      subscriptions: [{ nextInvoice: { amount: nextAmount } }],
    });
  },
);

test("an upgrade costs what was quoted, although time has passed, and a downgrade nothing", async () => {
  const app = await saas({ simulator });
  const { unibee, subscriptions } = app;
  await app.subscriber("u1");
  await unibee.advance(10 * DAY);
  const quote = await subscriptions.quote("u1", { planId: BUSINESS });
  expect(quote).toMatchObject({
    action: "changePlan",
    when: "now",
    amountDue: 3387,
    nextAmount: 9900,
  });
  await unibee.advance(DAY);
  const buy = () => subscriptions.changePlan("u1", { planId: BUSINESS, quote: quote.token });
  expect([
    totalOf(app, (await buy()).link),
    totalOf(app, (await buy()).link),
    submits(app),
  ]).toEqual([3387, 3387, 2]);

  // A newer quote is lower, so the link for the older one will not do.
  const later = await subscriptions.quote("u1", { planId: BUSINESS });
  const { link } = await subscriptions.changePlan("u1", { planId: BUSINESS, quote: later.token });
  expect([later.amountDue, totalOf(app, link)]).toEqual([3225, 3225]);

  for (const when of [undefined, "now"]) {
    const down = await subscriptions.quote("u1", { planId: SOLO, when });
    expect(down).toMatchObject({ when: "period_end", amountDue: 0, nextAmount: 1900 });
    expect(
      (await subscriptions.changePlan("u1", { planId: SOLO, when, quote: down.token })).status,
    ).toBe("scheduled");
  }
});

describe("a price that has changed since its quote is price_changed", () => {
  test.each([
    ["checkout", "create_preview", TEAM, (data) => data.totalAmount--],
    ["checkout", "create_preview", TRIAL, (data) => data.plan.amount--],
    ["changePlan", "update_preview", BUSINESS, (data) => data.totalAmount--],
    ["changePlan", "update_preview", SOLO, (data) => data.nextPeriodInvoice.totalAmount--],
  ])("for %s, by %s of plan %i", async (method, path, planId, lower) => {
    const app = await saas({ simulator });
    if (method === "changePlan") await app.subscriber("u1");
    const earlier = saasServer(app.unibee, { client: { fetch: rewriting(path, lower) } });
    const order = method === "checkout" ? { planId, email: "u1@example.com" } : { planId };
    const buy = async ({ token }) =>
      codeOf(app.subscriptions[method]("u1", { ...order, quote: token }));
    const before = await app.subscriptions.billing("u1");
    expect(await buy(await earlier.subscriptions.quote("u1", order))).toBe("price_changed");
    expect((await app.subscriptions.billing("u1")).invoices).toEqual(before.invoices);
    expect(await buy(await app.subscriptions.quote("u1", order))).toBeUndefined();
  });

  test("after a renewal", async () => {
    const app = await saas({ simulator });
    await app.subscriber("u1", { gatewayId: 25, paymentMethodId: "card" });
    const { token } = await app.subscriptions.quote("u1", { planId: BUSINESS });
    await app.unibee.advance(32 * DAY);
    expect(
      await codeOf(app.subscriptions.changePlan("u1", { planId: BUSINESS, quote: token })),
    ).toBe("price_changed");
  });
});

test("an altered, foreign or expired token changes nothing", async () => {
  fakeTime({ toFake: ["Date"] });
  const app = await saas();
  const { subscriptions } = app;
  for (const user of ["u1", "u2"]) await app.subscriber(user);
  const order = { planId: BUSINESS };
  const { token } = await subscriptions.quote("u1", order);
  const [head, body, signature] = token.split(".");
  const claims = JSON.parse(Buffer.from(body, "base64url"));
  claims.price.prorationDate += 86_400;
  const altered = [head, Buffer.from(JSON.stringify(claims)).toString("base64url"), signature].join(
    ".",
  );
  const elsewhere = saasServer(app.unibee, {
    webhooks: { apiKey: "ub_test_another" },
  }).subscriptions;

  for (const [user, input] of [
    ["u1", { quote: altered }],
    ["u1", { quote: "" }],
    ["u2", { quote: token }],
    ["u1", { quote: token, quantity: 2 }],
    ["u1", { quote: (await subscriptions.quote(undefined, order)).token }],
    ["u1", { quote: (await elsewhere.quote("u1", order)).token }],
  ])
    expect(await codeOf(subscriptions.changePlan(user, { ...order, ...input }))).toBe(
      "token_invalid",
    );
  const others = {
    ...order,
    email: "u3@example.com",
    quote: (await subscriptions.quote("u4", order)).token,
  };
  expect(await codeOf(subscriptions.checkout("u3", others))).toBe("token_invalid");
  vi.advanceTimersByTime(31 * MINUTE);
  expect(await codeOf(subscriptions.changePlan("u1", { ...order, quote: token }))).toBe(
    "token_expired",
  );
  expect(submits(app)).toBe(2);
});

test.each([
  ["a saved country", { countryCode: "DE" }, {}, 5831],
  ["the order's country", {}, { vatCountryCode: "de" }, 5831],
  ["a saved VAT number", { countryCode: "DE", vatNumber: "DE123456789" }, {}, 4900],
  ["a new VAT number", { countryCode: "DE" }, { vatNumber: "DE123456789" }, 4900],
])(
  "with VAT rates, %s counts in the quote and in both invoices",
  async (_, saved, terms, total) => {
    const { subscriptions, subscriber } = await saas({ simulator: { vatRates: { DE: 1900 } } });
    await subscriptions.updateCustomer("u1", { email: "u1@example.com", ...saved });
    const { amountDue, nextAmount, token } = await subscriptions.quote("u1", {
      planId: TEAM,
      ...terms,
    });
    await subscriber("u1", { ...terms, quote: token });
    const billing = await subscriptions.billing("u1");
    const billed = [billing.invoices[0].amount, billing.subscriptions[0].nextInvoice.amount];
    expect([amountDue, nextAmount, ...billed]).toEqual(Array(4).fill(total));
  },
);
