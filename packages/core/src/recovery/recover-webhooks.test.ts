import { expect, test } from "vitest";
import { MINUTE, receiver } from "#support/basics";
import { gatewayLoop } from "#support/loop";
import { createClient, createGateway, recoverWebhooks } from "../index.ts";

/** Renewals that fall into an outage longer than all eight attempts. */
async function afterOutage(count) {
  const loop = await gatewayLoop({ simulator: { startTime: Date.now() - 60 * MINUTE } });
  const { unibee, network, client, webhooks, endpointId } = loop;
  await unibee.renewal();
  loop.charge.mockClear();
  network.up = false;
  const missed = [];
  while (missed.length < count) missed.push((await unibee.renewal()).paymentId);
  await unibee.advance(29 * MINUTE);
  network.up = true;
  const recover = (options) =>
    recoverWebhooks({ client, webhooks, endpointId, since: Date.now() - 120 * MINUTE, ...options });
  const charged = () => loop.charge.mock.calls.map(([{ paymentId }]) => paymentId);
  return { ...loop, missed, recover, charged };
}

test("runs what UniBee gave up on, oldest first and only once", async () => {
  const { missed, recover, charged } = await afterOutage(30);
  expect(await recover()).toMatchObject({ scanned: 241, recovered: 30, failed: 0 });
  expect(charged()).toEqual(missed);
  const again = await recover();
  expect(again.events.map(({ result }) => result)).toEqual(missed.map(() => "duplicate"));
  expect(charged()).toEqual(missed);
});

test("a dry run finds the same and runs nothing", async () => {
  const { recover, charged } = await afterOutage(2);
  const missed = { type: "payment.created", result: "missed" };
  expect(await recover({ dryRun: true })).toMatchObject({
    recovered: 0,
    failed: 0,
    events: [missed, missed],
  });
  expect(charged()).toEqual([]);
});

test("skips an event that a later attempt delivered, and rows before since", async () => {
  const { unibee, network, recover } = await afterOutage(1);
  await unibee.advance(MINUTE);
  const since = unibee.now();
  network.up = false;
  await unibee.renewal();
  network.up = true;
  await unibee.advance(MINUTE);
  expect(await recover({ since: new Date(since) })).toMatchObject({ scanned: 2, events: [] });
});

test("carries on past a failing event, which the next run picks up", async () => {
  const { charge, recover } = await afterOutage(3);
  charge.mockRejectedValueOnce(new Error("provider down"));
  expect(await recover()).toMatchObject({
    recovered: 2,
    failed: 1,
    events: [{ error: { message: "provider down" } }, {}, {}],
  });
  expect(await recover()).toMatchObject({ recovered: 1, failed: 0 });
});

test("finds every body while live traffic pushes the log along", async () => {
  const { unibee, webhooks, missed, recover, charged } = await afterOutage(110);
  const live = new Set();
  webhooks.on("payment.created", async ({ data }) => {
    if (!missed.includes(data.payment.paymentId)) return;
    live.add((await unibee.renewal()).paymentId).add((await unibee.renewal()).paymentId);
  });
  expect(await recover()).toMatchObject({ recovered: 110, failed: 0 });
  expect(charged().filter((id) => !live.has(id))).toEqual(missed);
});

test("is safe on three servers at once", async () => {
  const { unibee, store, charge, missed, recover, charged } = await afterOutage(20);
  const reports = await Promise.all(
    [1, 2, 3].map(() => {
      const { webhooks } = receiver({ store });
      createGateway({
        gatewayId: 71,
        client: createClient(unibee.clientOptions),
        webhooks,
        store,
        charge,
      });
      return recover({ webhooks });
    }),
  );
  expect(charged().sort()).toEqual(missed.toSorted());
  expect(reports.map(({ failed }) => failed)).toEqual([0, 0, 0]);
});

test("lists a row whose body was cut off", async () => {
  const { unibee, recover } = await afterOutage(1);
  const cutOff = async (...args) => {
    const answer = await (await fetch(...args)).json();
    answer.data.endpointLogList[0].body = '{"eventId":"ev';
    return Response.json(answer);
  };
  const client = createClient({ ...unibee.clientOptions, fetch: cutOff });
  expect(await recover({ client, dryRun: true })).toMatchObject({
    unreadableLogIds: [9],
    events: [{ result: "missed" }],
  });
});

test.each([
  [Date.now() - 61 * 24 * 60 * MINUTE, /further back than the store remembers/],
  [Math.floor(Date.now() / 1000), /epoch milliseconds/],
  [undefined, /must be a Date/],
])("refuses the since %#", async (since, message) => {
  const { recover } = await afterOutage(0);
  await expect(recover({ since })).rejects.toThrow(message);
});
