// Life cycles recorded on UniBee's public server, against the kit and against the simulator.
import { readdirSync } from "node:fs";
import { json } from "node:stream/consumers";
import { createClient, createSubscriptions, signWebhook } from "unibee-kit";
import { describe, expect, test } from "vitest";
import { apiKey, fakeTime, fixtureLines, listen, receiver, simulator } from "./support/basics.ts";
import { seeded, shuffled } from "./support/random.ts";

const NAMES = readdirSync(new URL("fixtures/stories", import.meta.url)).map((file) =>
  file.replace(".jsonl", ""),
);
const storyOf = (name) => fixtureLines(`stories/${name}.jsonl`);
const givesAccess = (status) => status === 2 || status === 7;

/** The kit, and a server that answers as the real one did after the step that `stage` holds. */
async function replaying(story) {
  fakeTime({ toFake: ["Date"], now: story[0].now * 1000 });
  const stage = { step: story[0] };
  const routes = {
    "subscription/list": ({ status }) => ({
      subscriptions: stage.step.subscriptions.filter(({ subscription }) =>
        status.includes(stage.step.storedStatus[subscription.subscriptionId]),
      ),
    }),
    "subscription/detail": ({ subscriptionId }) =>
      stage.step.subscriptions.find(
        ({ subscription }) => subscription.subscriptionId === subscriptionId,
      ),
    "metric/user/metric": () => ({ userMetric: { limitStats: stage.step.limitStats } }),
    "user/list": () => ({ userAccounts: stage.step.subscriptions.map(({ user }) => user) }),
  };
  const baseUrl = await listen(async (request, response) => {
    const route = routes[request.url.replace("/merchant/", "").split("?")[0]];
    response.end(JSON.stringify({ code: 0, data: route(await json(request).catch(() => ({}))) }));
  });
  const { webhooks } = receiver();
  const client = createClient({ apiKey, baseUrl, requestsPerSecond: Infinity });
  async function deliver(event) {
    const body = JSON.stringify(event);
    const answer = await webhooks.receive({
      headers: { "x-signature": signWebhook({ apiKey, body }) },
      body,
    });
    expect(answer.status).toBeOneOf([200, 409]);
  }
  return { stage, deliver, subscriptions: createSubscriptions({ client, webhooks }) };
}

test.each(NAMES.flatMap((name) => [1, 2].map((seed) => [name, seed])))(
  "%s, with its events shuffled, doubled and late (seed %i), leaves access as UniBee has it",
  async (name, seed) => {
    const [story, random] = [storyOf(name), seeded(seed * 7919)];
    const { stage, deliver, subscriptions } = await replaying(story);
    const mirror = new Map();
    subscriptions.onChange(({ externalUserId, after }) => mirror.set(externalUserId, after.active));
    await subscriptions.access(name);

    const earlier = [];
    for (const step of story) {
      stage.step = step;
      const late = earlier
        .filter(() => random() < 0.5)
        .map((event) => ({ ...event, eventId: `late-${random()}` }));
      await Promise.all(
        shuffled([...step.deliveries, ...step.deliveries, ...late], random).map(deliver),
      );
      earlier.push(...step.deliveries);

      // The last step of `users` moves the account to another id.
      for (const id of [name, "other"]) {
        const expected = step.subscriptions
          .filter(
            ({ user, subscription }) =>
              user.externalUserId === id &&
              givesAccess(step.storedStatus[subscription.subscriptionId]),
          )
          .map(({ subscription: { subscriptionId, planId, cancelAtPeriodEnd } }) => ({
            subscriptionId,
            planId,
            cancelAtPeriodEnd: cancelAtPeriodEnd === 1,
            state:
              step.storedStatus[subscriptionId] === 7
                ? "past_due"
                : expect.stringMatching(/active|trialing/),
          }));
        const active = expected.length > 0;
        expect(await subscriptions.access(id), step.step).toMatchObject({
          active,
          subscriptions: expected,
        });
        expect(mirror.get(id) ?? false, step.step).toBe(active);
      }
    }
  },
);

test.each([
  ["trial", ["trialing", "trialing", "active", "active"]],
  ["trial-end-given", ["trialing", "trialing", "past_due", undefined]],
  ["renewal-paid", [undefined, "active", "active", "active", "active"]],
  ["free-plan", ["active", "active", "past_due", undefined]],
  ["pay-later", ["past_due", "past_due"]],
  ["saved-card", ["active", "active", "active"]],
  ["change-plan", [undefined, ...Array(8).fill("active")]],
])("the states of %s are %j", async (name, expected) => {
  const story = storyOf(name);
  const { stage, subscriptions } = await replaying(story);
  const states = [];
  for (stage.step of story) states.push((await subscriptions.sync(name)).subscriptions[0]?.state);
  expect(states).toEqual(expected);
});

test("a subscription has its plan, add-ons and limits", async () => {
  const story = storyOf("add-on");
  const { stage, subscriptions } = await replaying(story);
  stage.step = story[1];
  expect((await subscriptions.access("add-on")).subscriptions).toEqual([
    {
      subscriptionId: "sub20261220cdfwQLWun4qc5AE",
      productId: 0,
      planId: 246,
      externalPlanId: "basic",
      planName: "Basic",
      quantity: 1,
      state: "active",
      cancelAtPeriodEnd: false,
      periodEnd: new Date(1800467192000),
      metadata: { tier: "basic" },
      addons: [{ planId: 245, externalPlanId: "extra", planName: "Extra", quantity: 3 }],
      limits: { exports: 32, tokens: 1000 },
    },
  ]);
});

describe("the simulator, put through the same steps", () => {
  const plans = [
    { id: 245, planName: "Extra", amount: 500, addon: true, limits: { exports: 10 } },
    { id: 246, planName: "Basic", amount: 1900, limits: { exports: 2, tokens: 1000 } },
    { id: 247, planName: "Pro", amount: 4900, limits: { exports: 50, tokens: 50_000 } },
    { id: 248, planName: "Trial", amount: 1900, trialDays: 7 },
    { id: 249, planName: "Free", amount: 0 },
  ].map((plan) => ({ ...plan, currency: "USD" }));

  /** Every step where the event types differ. docs/unibee-differences.md says why. */
  const DIFFERENCES = {
    "renewal-unpaid: 25 hours after the period ends": { extra: ["payment.created"] },
    "users: Create the same user": { missing: ["user.updated"] },
  };

  test.each(NAMES)("gives the statuses and event types of %s", async (name) => {
    const story = storyOf(name);
    const webhookUrl = await listen((request, response) =>
      request.resume().on("end", () => response.end("success")),
    );
    const unibee = await simulator({ plans, webhookUrl, startTime: story[0].now * 1000 });
    const client = createClient(unibee.clientOptions);
    const latest = (type) =>
      JSON.parse(unibee.deliveries.findLast((one) => one.type === type)?.body ?? "{}");
    const subscriptionIds = [];

    /** The recording's calls, with the simulator's ids in place of the server's. */
    async function play({ method, path, request, refusal }) {
      const { payment } = latest("payment.created");
      if (path.startsWith("/in/")) return unibee.openInvoiceLink(payment.invoiceId);
      if (path === "invoice/mark_refund_success")
        return client.refunds.markSuccess({
          refundId: latest("refund.created").refund.refundId,
          externalRefundId: "re",
        });
      if (method === "GET" || /list|detail|get|_url/.test(path)) return;
      const own = {
        gatewayId: request.gatewayId === 55 ? 25 : 71,
        userId: 1001,
        subscriptionId: subscriptionIds.at(-1),
        invoiceId: payment?.invoiceId,
        paymentId: payment?.paymentId,
      };
      const body = Object.fromEntries(
        Object.entries(request).map(([field, value]) => [field, own[field] ?? value]),
      );
      const answer = await client.request({ path, body }).catch((error) => error);
      if (path !== "user/new")
        expect(refusal ?? "accepted").toContain(answer.unibeeMessage ?? "accepted");
    }

    for (const step of story) {
      const heard = unibee.deliveries.length;
      await unibee.advance(Math.max(0, step.now * 1000 - unibee.now()));
      for (const call of step.calls) await play(call);
      await unibee.settle();
      const created = latest("subscription.created").subscription?.subscriptionId;
      if (created && !subscriptionIds.includes(created)) subscriptionIds.push(created);

      const statuses = subscriptionIds.map((id) => unibee.getSubscription(id).status);
      expect(statuses.sort(), step.step).toEqual(Object.values(step.storedStatus).sort());
      const { extra = [], missing = [] } = DIFFERENCES[`${name}: ${step.step}`] ?? {};
      const recorded = [...step.deliveries.map(({ eventType }) => eventType), ...extra];
      const simulated = [...unibee.deliveries.slice(heard).map(({ type }) => type), ...missing];
      expect([...new Set(simulated)].sort(), step.step).toEqual([...new Set(recorded)].sort());
    }
  });
});
