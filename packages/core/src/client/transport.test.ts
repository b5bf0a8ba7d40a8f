import { inspect } from "node:util";
import { describe, expect, test, vi } from "vitest";
import { apiKey, fakeTime, listen, simulator } from "#support/basics";
import { serve } from "#support/net";
import { createClient } from "../index.ts";

const report = { paymentId: "pay1", externalTransactionId: "txn1" };
const json = (status, code, message) => (response) =>
  response
    .writeHead(status)
    .end(JSON.stringify({ code, message, data: { ok: true }, requestId: "req1" }));
const page = (status, headers) => (response) =>
  response.writeHead(status, headers).end("<html>proxy</html>");
const OK = json(200, 0, "");
const RATE_LIMIT = json(400, 51, "Reached max api qps limitation, please upgrade");

/** A server that gives the answers in turn, and the last one from then on. */
async function scripted(answers, options) {
  const bodies = [];
  const baseUrl = await listen(async (request, response) => {
    const count = bodies.push(Buffer.concat(await request.toArray()).toString());
    (answers[count - 1] ?? answers.at(-1))(response);
  });
  return {
    bodies,
    client: createClient({
      apiKey,
      baseUrl,
      gatewayKeys: { 71: "gateway-key" },
      retryDelayMs: 0,
      ...options,
    }),
  };
}

const UNCLEAR = [
  ["a dropped connection", (response) => response.destroy(), "network_error"],
  [
    "a body that breaks off",
    (response) => response.write("{", () => response.destroy()),
    "network_error",
  ],
  ["HTTP 408", page(408), "server_error"],
  ["HTTP 500", json(500, 50, "boom"), "server_error"],
  ["a proxy's 502", page(502), "server_error"],
  ["a server error as HTTP 400", json(400, 50, "Server Error-req1-50"), "server_error"],
];

describe.each([
  ...UNCLEAR,
  ["HTTP 429", page(429), "rate_limited"],
  ["the rate limit as HTTP 400", RATE_LIMIT, "rate_limited"],
])("%s", (_, answer, code) => {
  test("is retried", async () => {
    const { client } = await scripted([answer, answer, OK]);
    expect(await client.payments.markPaid(report)).toEqual({ ok: true });
  });

  test(`ends as a retryable ${code}`, async () => {
    const { client, bodies } = await scripted([answer], { maxRetries: 2 });
    await expect(client.payments.markPaid(report)).rejects.toMatchObject({ code, retryable: true });
    expect(bodies).toHaveLength(3);
  });
});

test.each([
  [
    json(400, 51, "invalid signature"),
    {
      code: "rejected",
      status: 400,
      unibeeCode: 51,
      unibeeMessage: "invalid signature",
      requestId: "req1",
    },
  ],
  [json(200, 51, "no"), { code: "rejected", status: 200 }],
  [json(401, 61, "invalid token"), { code: "unauthorized" }],
  [json(200, 61, "invalid token"), { code: "unauthorized" }],
  [page(404), { code: "not_found", message: expect.stringContaining("1.9") }],
  [page(200), { code: "invalid_response", message: expect.stringContaining("HTML page") }],
  [page(307, { location: "/elsewhere" }), { code: "invalid_response", status: 307 }],
])("a lasting failure is not retried: %#", async (answer, error) => {
  const { client, bodies } = await scripted([answer]);
  await expect(client.payments.markPaid(report)).rejects.toMatchObject({
    ...error,
    retryable: false,
  });
  expect(bodies).toHaveLength(1);
});

test("a record without the fields that money moves on is an error", async () => {
  const { client } = await scripted([OK]);
  await expect(client.payments.get({ paymentId: "p" })).rejects.toMatchObject({
    code: "invalid_response",
  });
  await expect(client.refunds.get({ refundId: "r" })).rejects.toMatchObject({
    code: "invalid_response",
  });
});

test("keys and control characters in an answer stay out of the error", async () => {
  const { client } = await scripted([json(401, 61, `bad ${apiKey}\u001b[2J gateway-key`)]);
  const error = await client.payments.markPaid(report).catch((thrown) => thrown);
  expect(error.unibeeMessage).toBe("bad [redacted][2J [redacted]");
  expect(inspect([error, client], { depth: 9 })).not.toMatch(new RegExp(`${apiKey}|gateway-key`));
});

test("each try is signed afresh", async () => {
  fakeTime({ toFake: ["Date"], now: 1_000_000 });
  const slowFailure = (response) => vi.setSystemTime(1_005_000) && page(503)(response);
  const { client, bodies } = await scripted([slowFailure, OK]);
  await client.payments.markPaid(report);
  const [first, second] = bodies.map((body) => JSON.parse(body));
  expect([first.timestamp, second.timestamp]).toEqual([1000, 1005]);
  expect(second.signature).not.toBe(first.signature);
});

test("silence is a timeout", async () => {
  const { client } = await scripted([() => {}], { timeoutMs: 20, maxRetries: 0 });
  await expect(client.gateways.list()).rejects.toMatchObject({ code: "timeout", retryable: true });
});

test.each([
  ["an answer", () => {}],
  ["a retry", page(503)],
])("a signal ends the wait for %s", async (_, answer) => {
  const { client, bodies } = await scripted([answer], { retryDelayMs: 600_000 });
  const controller = new AbortController();
  const call = client.gateways.list({ signal: controller.signal });
  await expect.poll(() => bodies.length).toBe(1);
  controller.abort();
  await expect(call).rejects.toMatchObject({ code: "aborted", retryable: false });
});

describe.each([
  [
    "subscriptionPayments.create",
    (client) =>
      client.subscriptionPayments.create({
        gatewayId: 71,
        userId: 1,
        planId: 1,
        externalPaymentId: "o1",
      }),
    /"o1" in payments.list/,
  ],
  [
    "refunds.create",
    (client) =>
      client.refunds.create({
        paymentId: "p",
        externalRefundId: "r1",
        refundAmount: 1,
        currency: "EUR",
      }),
    /"r1" in refunds.list/,
  ],
  ["resend", (client) => client.webhookEndpoints.resend({ logId: 1 }), /your app's own log/],
  [
    "a POST through request",
    (client) => client.request({ method: "POST", path: "plan/new" }),
    /idempotent: true/,
  ],
])("%s", (_, call, advice) => {
  test.each(UNCLEAR)("is not repeated after %s", async (_, answer) => {
    const { client, bodies } = await scripted([answer, OK]);
    await expect(call(client)).rejects.toMatchObject({
      code: "outcome_unknown",
      retryable: false,
      message: expect.stringMatching(advice),
    });
    expect(bodies).toHaveLength(1);
  });

  test("is repeated after the rate limit", async () => {
    expect(await call((await scripted([RATE_LIMIT, OK])).client)).toEqual({ ok: true });
  });
});

test("a lost answer leaves the one-time payment pending and findable, where a repeat cancels it", async () => {
  const unibee = await simulator();
  const client = createClient(unibee.clientOptions);
  const order = {
    gatewayId: 71,
    externalUserId: "u",
    email: "u@example.com",
    planId: 913,
    externalPaymentId: "o1",
  };
  unibee.faults.lostAnswer({ path: "payment/new" });
  await expect(client.subscriptionPayments.create(order)).rejects.toMatchObject({
    code: "outcome_unknown",
  });
  const { value } = await client.payments
    .list({ email: order.email })
    [Symbol.asyncIterator]()
    .next();
  expect(value.payment).toMatchObject({ externalPaymentId: "o1", status: 10 });

  await expect(client.subscriptionPayments.create(order)).rejects.toMatchObject({
    code: "rejected",
  });
  expect(unibee.getPayment(value.payment.paymentId).status).toBe(40);
});

test("a call that is unsafe to repeat is tried again if its connection was refused", async () => {
  const { url, close } = await serve(() => {});
  await close();
  const send = vi.fn(fetch);
  const client = createClient({
    apiKey: "ub_test_local",
    baseUrl: url,
    retryDelayMs: 0,
    fetch: send,
  });
  const refund = { paymentId: "pay1", externalRefundId: "r1", refundAmount: 500, currency: "EUR" };
  await expect(client.refunds.create(refund)).rejects.toMatchObject({
    code: "network_error",
    retryable: true,
  });
  expect(send).toHaveBeenCalledTimes(4);
});
