// Holds the simulator to the recordings: each story's calls are made again, and what comes back
// must be what UniBee's public server gave.
import { createClient } from "unibee-kit";
import { expect, test } from "vitest";
import { listen, simulator } from "./support/basics.ts";
import { STORIES, storyOf } from "./support/stories.ts";

const PLANS = {
  Extra: { amount: 500, addon: true, limits: { exports: 10 } },
  Basic: { amount: 1900, limits: { exports: 2, tokens: 1000 }, published: true },
  Pro: { amount: 4900, limits: { exports: 50, tokens: 50_000 }, published: true },
  Trial: { amount: 1900, trialDays: 7 },
  Free: { amount: 0 },
  Kinds: { amount: 2900, limits: { exports: 5, tokens: 1000, members: 2, size: 100, peak: 100 } },
  Metered: { amount: 1000, prices: { requests: { amount: 10, included: 1 }, bytes: 2 } },
  Yearly: {
    amount: 19_000,
    intervalUnit: "year",
    limits: { exports: 24, tokens: 12_000 },
    published: true,
  },
  Pack: { amount: 700, topUp: true, limits: { tokens: 500 } },
  "Bare pack": { amount: 700, topUp: true, intervalUnit: "none", limits: { tokens: 300 } },
  "With packs": { amount: 1900, limits: { exports: 2, tokens: 1000 } },
  Recurring: { amount: 1000, recurringPrices: { stored: 3 } },
  "Paid trial": { amount: 1900, trialDays: 7, trialAmount: 100 },
  Retired: { amount: 100 },
};
// The first database that the stories ran on numbered the plans differently from the later ones.
const FIRST_IDS = { Extra: 245, Basic: 246, Pro: 247, Trial: 248, Free: 249 };
const LATER_IDS = {
  Extra: 239,
  Basic: 240,
  Pro: 241,
  Kinds: 245,
  Metered: 246,
  Yearly: 247,
  Pack: 248,
  "Bare pack": 249,
  "With packs": 250,
  Recurring: 251,
  "Paid trial": 252,
  Retired: 253,
};
const FIRST_DATABASE_UNTIL = Date.UTC(2026, 11, 21) / 1000;
const CARD_GATEWAYS = [53, 55];

const catalogueOf = (name, startedAt) => ({
  plans: Object.entries(startedAt < FIRST_DATABASE_UNTIL ? FIRST_IDS : LATER_IDS).map(
    ([planName, id]) => ({
      published: false,
      ...PLANS[planName],
      id,
      planName,
      currency: "USD",
    }),
  ),
  ...(name.startsWith("vat-") && { vatRates: { DE: 1900 } }),
  metrics: {
    tokens: "sum",
    members: "unique",
    size: "latest",
    peak: "max",
    bytes: "sum",
    stored: "sum",
  },
  discounts: [
    { code: "ALWAYS20", percent: 20, recurring: true },
    { code: "FIRST5", amount: 500 },
  ],
});

/** Edits each recorded step that the simulator does not follow. docs/unibee-differences.md says why. */
const DIFFERENCES = {
  "users: Create the same user"(step) {
    step.calls[0].refusal = "same email exist";
    step.deliveries = [];
  },
  "users: Ask for hosted pages"(step) {
    for (const call of step.calls.slice(2)) call.refusal = `${call.path} is not simulated`;
  },
  "top-up-by-card: Check out with a saved card"(step) {
    step.calls[0].refusal = "invoice not paid";
    step.calls[0].answer = undefined;
    step.deliveries = storyOf("saved-card")[0].deliveries;
  },
  "top-up: One hour before the period ends"(step) {
    const expiry = ["payment.cancelled", "invoice.failed", "subscription.onetime_addon.expired"];
    step.deliveries.push(...expiry.map((eventType) => ({ eventType })));
  },
  "promo-credit: Give a new user credit"(step, story) {
    for (const call of step.calls.filter(({ path }) => path.startsWith("credit/")))
      call.refusal = `${call.path} is not simulated`;
    // The rest of the story spends that credit.
    story.length = 1;
  },
  "usage-kinds: Twelve exports at once, with four left"(step, story) {
    for (const [nth, call] of step.calls.entries()) {
      call.answer = nth < 4 ? { merchantMetricEvent: { used: 2 + nth } } : undefined;
      call.refusal = nth < 4 ? null : "metric limit reached, current used: 5, limit: 5";
    }
    for (const stat of story.flatMap(({ limitStats }) => limitStats))
      if (stat.CurrentUsedValue === 11) stat.CurrentUsedValue = 5;
  },
};

/** A step's time was noted some seconds after its calls, so times agree only that closely. */
const SLACK_SECONDS = 15;

function withSlack(recorded) {
  if (typeof recorded === "number" && recorded > 1e9)
    return expect.toSatisfy(
      (time) => Math.abs(time - recorded) <= SLACK_SECONDS,
      `about ${recorded}`,
    );
  if (Array.isArray(recorded)) return recorded.map(withSlack);
  if (typeof recorded !== "object" || recorded === null) return recorded;
  return Object.fromEntries(Object.entries(recorded).map(([key, one]) => [key, withSlack(one)]));
}

/** What a row says that does not depend on the server's own ids and clock. */
function comparable({ subscription, discount, latestInvoice: { status, totalAmount } }) {
  const { subscriptionId, userId, testClock, firstPaidTime, ...fields } = subscription;
  return { subscription: fields, discount, latestInvoice: { status, totalAmount } };
}

const codeOf = (stat) => (stat.metricLimit ?? stat.merchantMetric).code;
const byCode = (stats) => (stats ?? []).toSorted((a, b) => codeOf(a).localeCompare(codeOf(b)));
const withoutRequestId = (message) => (message ?? "").replace(/^Server Error-\w+/, "Server Error");

async function startReplay(name, story) {
  const webhookUrl = await listen((request, response) =>
    request.resume().on("end", () => response.end("success")),
  );
  const startTime = story[0].now * 1000;
  const unibee = await simulator({ ...catalogueOf(name, story[0].now), webhookUrl, startTime });
  const client = createClient({ ...unibee.clientOptions, maxRetries: 0 });
  const latest = (type) =>
    JSON.parse(unibee.deliveries.findLast((one) => one.type === type)?.body ?? "{}");

  /** The simulator's id in place of the server's. One that was made up for the story stays. */
  function ownValue(field, value) {
    const { payment } = latest("payment.created");
    const periodStart = latest("subscription.updated").subscription?.currentPeriodStart;
    const own = {
      prorationDate: Math.abs(value - periodStart) <= SLACK_SECONDS ? periodStart : value,
      gatewayId: CARD_GATEWAYS.includes(value) ? 25 : 71,
      gatewayIds: [71],
      userId: 1001,
      subscriptionId: latest("subscription.created").subscription?.subscriptionId,
      invoiceId: latest("invoice.created").invoiceId,
      paymentId: payment?.paymentId,
      refundId: latest("refund.created").refund?.refundId,
    };
    return value && !/^no/.test(value) ? (own[field] ?? value) : value;
  }

  async function call({ method, path, request }) {
    if (path.startsWith("/in/")) return unibee.openInvoiceLink(ownValue("invoiceId", path));
    if (path === "invoice/mark_refund_success")
      return client.refunds.markSuccess({
        refundId: ownValue("refundId", path),
        externalRefundId: "re",
      });
    const fields = Object.fromEntries(
      Object.entries(request).map(([field, value]) => [field, ownValue(field, value)]),
    );
    return client.request({ method, path, [method === "GET" ? "query" : "body"]: fields });
  }
  return { unibee, call };
}

test("all 40 stories are here, and each listed difference is in one", () => {
  const steps = STORIES.flatMap((name) => storyOf(name).map(({ step }) => `${name}: ${step}`));
  expect(STORIES).toHaveLength(40);
  expect(steps).toEqual(expect.arrayContaining(Object.keys(DIFFERENCES)));
});

test.each(STORIES)("the simulator replays %s", async (name) => {
  const story = storyOf(name);
  const { unibee, call } = await startReplay(name, story);
  const read = (method, path) => call({ method, path, request: { userId: 1 } });

  for (const step of story) {
    DIFFERENCES[`${name}: ${step.step}`]?.(step, story);
    const heard = unibee.deliveries.length;
    await unibee.advance(Math.max(0, step.now * 1000 - unibee.now()), { jump: true });
    for (const recorded of step.calls) {
      const where = `${step.step}: ${recorded.path}`;
      const answer = await call(recorded).catch((error) => ({
        refusal: error.unibeeMessage ?? error.message,
      }));
      expect(withoutRequestId(answer.refusal), where).toBe(withoutRequestId(recorded.refusal));
      expect(answer, where).toMatchObject(withSlack(recorded.answer ?? {}));
    }
    await unibee.settle();

    const typesOf = (types) => [...new Set(types)].sort();
    expect(typesOf(unibee.deliveries.slice(heard).map(({ type }) => type)), step.step).toEqual(
      typesOf(step.deliveries.map(({ eventType }) => eventType)),
    );
    const rows = (await read("POST", "subscription/list")).subscriptions ?? [];
    expect(rows, step.step).toMatchObject(withSlack(step.subscriptions.map(comparable)));
    const statusesOf = (list, statusOf) =>
      list.map((row) => statusOf(row.subscription.subscriptionId));
    expect(
      statusesOf(rows, (id) => unibee.getSubscription(id).status),
      step.step,
    ).toEqual(statusesOf(step.subscriptions, (id) => step.storedStatus[id]));
    if (rows.length === 0) continue;
    const { userMetric } = await read("GET", "metric/user/metric");
    for (const stats of ["limitStats", "meteredChargeStats", "recurringChargeStats"])
      expect(byCode(userMetric[stats]), step.step).toMatchObject(byCode(step[stats]));
  }
});
