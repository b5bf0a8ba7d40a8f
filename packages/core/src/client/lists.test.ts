import { expect, test, vi } from "vitest";
import { fakeTime, simulator } from "#support/basics";
import { createClient } from "../index.ts";
import { toArray } from "./lists.ts";

async function withTwoRefunds(options) {
  const unibee = await simulator();
  const client = createClient({ ...unibee.clientOptions, ...options });
  const bills = [await unibee.renewal(), await unibee.renewal()];
  for (const bill of bills) {
    await unibee.markInvoicePaid(bill.invoiceId);
    Object.assign(bill, await unibee.refund(bill));
  }
  return { unibee, client, bills };
}
const refundIds = (details) => details.map(({ refund }) => refund.refundId);

test("refunds.list gives one payment's refunds, though UniBee sends everyone's", async () => {
  const { client, bills } = await withTwoRefunds();
  const { paymentId, refundId } = bills[0];
  expect((await client.request({ path: "payment/refund/list", query: { paymentId } })).total).toBe(
    2,
  );
  const { refundDetails, total } = await client.refunds.list({ paymentId });
  expect([refundIds(refundDetails), total]).toEqual([[refundId], 1]);
});

test("a server that ignores every filter adds no rows", async () => {
  const unfiltered = (url, init) =>
    fetch(url.split("?")[0], {
      ...init,
      body: init.body && /timeline/.test(url) ? "{}" : init.body,
    });
  const { unibee, client, bills } = await withTwoRefunds({ fetch: unfiltered });
  const { userId, paymentId, refundId } = bills[0];
  await client.refunds.markSuccess({ refundId, externalRefundId: "re-1" });
  const email = `CUSTOMER-${userId}@example.com`;
  await unibee.renewal({ gatewayId: 25, currency: "USD" });

  for (const filter of [{ userId }, { email }]) {
    expect(await toArray(client.payments.list(filter))).toMatchObject([{ payment: { paymentId } }]);
  }
  for (const filter of [{ gatewayId: 25 }, { status: 10 }, { currency: "usd" }]) {
    expect(await toArray(client.payments.list(filter))).toHaveLength(1);
  }
  expect(refundIds(await toArray(client.refunds.pending()))).toEqual([bills[1].refundId]);
  expect(await toArray(client.refunds.pending({ gatewayIds: [25] }))).toEqual([]);
});

test("an unknown refund id is a final error", async () => {
  const { unibee, client } = await withTwoRefunds();
  await expect(client.refunds.get({ refundId: "none" })).rejects.toMatchObject({
    code: "not_found",
    retryable: false,
    message: expect.stringContaining("unknown refundId"),
  });
  expect(unibee.calls).toHaveLength(1);
});

test("request sends a list in the form that UniBee reads", async () => {
  const { unibee, client } = await withTwoRefunds();
  await unibee.subscribe();
  const totalWith = async (status) =>
    (await client.request({ path: "subscription/list", query: { status } })).total;
  expect([await totalWith([2, 1]), await totalWith([1])]).toEqual([3, 1]);
});

test.each([
  ["seconds", () => "7"],
  ["a date", () => new Date(Date.now() + 7000).toUTCString()],
])("Retry-After is honoured as %s", async (_, header) => {
  fakeTime({ now: 1_800_000_000_000 });
  const sentAt = [];
  async function fetch() {
    const status = sentAt.push(Date.now()) === 1 ? 503 : 200;
    return {
      status,
      headers: new Headers({ "retry-after": header() }),
      text: async () => '{"code":0}',
    };
  }
  const call = createClient({ apiKey: "key", fetch }).gateways.list();
  await vi.runAllTimersAsync();
  await call;
  expect(sentAt[1] - sentAt[0]).toBe(7000);
});

test("a flood of background calls delays no other call", async () => {
  fakeTime();
  const fetch = vi.fn(async () => ({
    status: 200,
    headers: new Headers(),
    text: async () => '{"code":0}',
  }));
  const client = createClient({ apiKey: "key", fetch });
  for (let sent = 0; sent < 500; sent++) void client.gateways.list({ background: true });
  await vi.advanceTimersByTimeAsync(3010);
  const answered = vi.fn();
  void client.webhookEndpoints.list().then(answered);
  await vi.advanceTimersByTimeAsync(0);
  expect(answered).toHaveBeenCalled();
  expect(fetch.mock.calls.length).toBeLessThan(70);
});
