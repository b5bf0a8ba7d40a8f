// Life cycles recorded on UniBee's public server, played to the kit.
import { json } from "node:stream/consumers";
import { createClient, createSubscriptions, signWebhook } from "unibee-kit";
import { expect, test } from "vitest";
import { apiKey, fakeTime, listen, receiver } from "./support/basics.ts";
import { seeded, shuffled } from "./support/random.ts";
import { STORIES, storyOf } from "./support/stories.ts";

const givesAccess = (status) => status === 2 || status === 7;

/** The kit, and a server that answers as the real one did after the step that `stage` holds. */
async function replaying(story) {
  fakeTime({ toFake: ["Date"], now: story[0].now * 1000 });
  // A renewal that UniBee fails to bill also stops its test clock, which real time would not do.
  for (const { now, subscriptions, storedStatus } of story) {
    for (const { subscription } of subscriptions)
      if (storedStatus[subscription.subscriptionId] === 7) subscription.testClock = now;
  }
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
    // The steps do not record these two lists. The kit asks for them only about top-ups.
    "subscription/onetime_addon_purchase_list": () => ({ subscriptionOnetimeAddons: [] }),
    "invoice/list": () => ({ invoices: [] }),
  };
  const baseUrl = await listen(async (request, response) => {
    const route = routes[request.url.replace("/merchant/", "").split("?")[0]];
    if (!route) return void response.writeHead(404).end();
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

test.each(STORIES.flatMap((name) => [1, 2].map((seed) => [name, seed])))(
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
      features: [],
      limits: { exports: 32, tokens: 1000 },
    },
  ]);
});
