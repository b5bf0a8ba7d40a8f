import { expect, test } from "vitest";
import { receiver, simulator } from "#support/basics";
import { createClient, EVENT_TYPES } from "../../index.ts";

const url = "http://127.0.0.1:9/webhooks";

async function setUp() {
  const unibee = await simulator();
  const endpoints = createClient(unibee.clientOptions).webhookEndpoints;
  const subscribed = async () =>
    (await endpoints.list()).endpointList.map(({ webhookEvents }) => webhookEvents);
  return { unibee, endpoints, subscribed };
}

test("follows the app's listeners from deploy to deploy", async () => {
  const { endpoints, subscribed } = await setUp();
  const { webhooks } = receiver();
  const deploy = () => endpoints.ensure({ url, events: webhooks.eventTypes() });
  const stop = webhooks.on("user.created", () => {});
  webhooks.on("invoice.paid", () => {});
  expect(await deploy()).toMatchObject({ endpointId: 1, action: "created" });
  expect(await deploy()).toMatchObject({ endpointId: 1, action: "unchanged" });
  stop();
  expect(await deploy()).toMatchObject({ endpointId: 1, action: "updated" });
  expect(await subscribed()).toEqual([["invoice.paid"]]);
  webhooks.onAny(() => {});
  expect((await deploy()).events.toSorted()).toEqual(EVENT_TYPES.toSorted());
  await endpoints.delete({ endpointId: 1 });
  expect(await subscribed()).toEqual([]);
});

test("leaves one endpoint when servers race and an answer is lost", async () => {
  const { unibee, endpoints, subscribed } = await setUp();
  unibee.faults.lostAnswer({ path: "new_endpoint" });
  const results = await Promise.all(
    [1, 2, 3].map(() => endpoints.ensure({ url, events: ["invoice.paid"] })),
  );
  expect(new Set(results.map(({ endpointId }) => endpointId)).size).toBe(1);
  expect(await subscribed()).toEqual([["invoice.paid"]]);
});

test.each(["create", "ensure"])(
  "%s suggests the real name for one from the guide",
  async (method) => {
    const { endpoints, subscribed } = await setUp();
    await expect(
      endpoints[method]({ url, events: ["invoice.refund.success"] }),
    ).rejects.toMatchObject({
      code: "unknown_event_type",
      message: expect.stringContaining('Did you mean "refund.success"?'),
    });
    expect(await subscribed()).toEqual([]);
  },
);
