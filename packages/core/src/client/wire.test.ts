import { createHmac } from "node:crypto";
import { describe, expect, test } from "vitest";
import { apiKey, fakeTime, fixture, listen, vectors } from "#support/basics";
import { createClient } from "../index.ts";

const { gatewayKey } = vectors;
const timestamp = 1781510400;
const paymentDetail = JSON.parse(fixture("deliveries/payment.created.json"));
const refundDetail = JSON.parse(fixture("deliveries/refund.created.json"));
const data = { paymentDetail, refundDetail, eventList: ["invoice.paid"], secret: "s" };

async function recordingClient(gatewayKeys = { 71: gatewayKey }) {
  fakeTime({ toFake: ["Date"], now: timestamp * 1000 + 999 });
  const requests = [];
  const url = await listen(async (request, response) => {
    const text = Buffer.concat(await request.toArray()).toString();
    const { authorization, "content-type": type } = request.headers;
    requests.push({
      line: `${request.method} ${request.url}`,
      authorization,
      type,
      body: text ? JSON.parse(text) : undefined,
    });
    response.end(JSON.stringify({ code: 0, data }));
  });
  return { requests, client: createClient({ apiKey, baseUrl: `${url}/billing/`, gatewayKeys }) };
}

async function call(client, name, input) {
  const result = name.split(".").reduce((inner, field) => inner[field], client)(input);
  if (!result[Symbol.asyncIterator]) return result;
  for await (const _ of result);
}

function expected(line, body) {
  const [method, path] = line.split(" ");
  const type = body && "application/json";
  return [
    { line: `${method} /billing/merchant/${path}`, authorization: `Bearer ${apiKey}`, type, body },
  ];
}

const [payment, refund, invoice, unicode] = vectors.gatewayCalls;
const ofPayment = { paymentId: payment.id, externalTransactionId: payment.externalId };
const ofRefund = { refundId: refund.id, externalRefundId: refund.externalId };
const ofInvoice = { invoiceId: invoice.id, externalTransactionId: invoice.externalId };
const link = { paymentLink: "https://pay.example.com/a?b=c", sendInvoice: true };
const paid = { paidTime: 1781510000, metadata: { order: 7 } };

test.each([
  [
    "payments.markPaid",
    "payment/external_gateway_payment/mark_paid",
    { ...ofPayment, ...paid },
    payment,
  ],
  [
    "payments.markPaid",
    "payment/external_gateway_payment/mark_paid",
    { ...ofPayment, externalTransactionId: unicode.externalId },
    unicode,
  ],
  [
    "payments.markFailed",
    "payment/external_gateway_payment/mark_failed",
    { ...ofPayment, failureReason: "declined" },
    payment,
  ],
  [
    "payments.updateLink",
    "payment/external_gateway_payment/update_link",
    { ...ofPayment, ...link },
    payment,
  ],
  ["refunds.markSuccess", "payment/external_gateway_refund/mark_success", ofRefund, refund],
  [
    "refunds.markFailed",
    "payment/external_gateway_refund/mark_failed",
    { ...ofRefund, failureReason: "closed" },
    refund,
  ],
  ["invoices.markRefunded", "invoice/external_gateway_invoice/mark_refunded", ofInvoice, invoice],
  [
    "invoices.markPaid",
    "invoice/external_gateway_invoice/mark_paid",
    { ...ofInvoice, ...paid },
    invoice,
  ],
  [
    "invoices.updatePaymentLink",
    "invoice/external_gateway_invoice/update_payment_link",
    { ...ofInvoice, ...link },
    invoice,
  ],
])("%s posts to %s with the known signature", async (name, path, input, { signature }) => {
  const { client, requests } = await recordingClient();
  expect(await call(client, name, input)).toEqual(data);
  expect(requests).toEqual(
    expected(`POST ${path}`, { ...input, gatewayId: 71, timestamp, signature }),
  );
});

test.each([
  ["payments.get", { paymentId: "a&b=c" }, "payment/detail?paymentId=a%26b%3Dc"],
  ["payments.list", undefined, "payment/list?page=0&count=100"],
  [
    "payments.list",
    {
      gatewayId: 71,
      userId: 5,
      email: "a+b@example.com",
      status: 10,
      currency: "EUR",
      page: 2,
      count: 7,
    },
    "payment/list?gatewayId=71&userId=5&email=a%2Bb%40example.com&status=10&currency=EUR&page=2&count=7",
  ],
  ["refunds.get", { refundId: "ref1" }, "payment/refund/detail?refundId=ref1"],
  [
    "refunds.list",
    { paymentId: "pay1", status: 20 },
    "payment/refund/list?paymentId=pay1&status=20",
  ],
  ["gateways.list", undefined, "gateway/list"],
  ["webhookEndpoints.events", undefined, "webhook/event_list"],
  ["webhookEndpoints.list", undefined, "webhook/endpoint_list"],
  ["webhookEndpoints.secret", undefined, "webhook/get_webhook_secret"],
  [
    "webhookEndpoints.logs",
    { endpointId: 3 },
    "webhook/endpoint_log_list?endpointId=3&page=0&count=100",
  ],
  [
    "request",
    { path: "/merchant/plan/list", query: { count: 2, page: undefined } },
    "plan/list?count=2",
  ],
])("%s(%j) gets %s", async (name, input, path) => {
  const { client, requests } = await recordingClient();
  await call(client, name, input);
  expect(requests).toEqual(expected(`GET ${path}`));
});

const endpoint = { url: "https://shop.example.com/hook", events: ["invoice.paid"] };
const items = [
  { amount: 300, description: "Seats", quantity: 3 },
  { amount: 200, description: "Setup" },
];
const oneTime = { gatewayId: 71, userId: 5, totalAmount: 500, currency: "EUR" };

test.each([
  [
    "subscriptionPayments.create",
    "subscription/payment/new",
    { ...oneTime, items, externalPaymentId: "order-1" },
  ],
  [
    "subscriptionPayments.create",
    "subscription/payment/new",
    { gatewayId: 71, externalUserId: "u", email: "u@example.com", planId: 9 },
  ],
  [
    "refunds.create",
    "payment/refund/new",
    {
      paymentId: "pay1",
      externalRefundId: "re1",
      refundAmount: 5,
      currency: "EUR",
      reason: "r",
      metadata: {},
    },
  ],
  ["webhookEndpoints.create", "webhook/new_endpoint", endpoint],
  ["webhookEndpoints.update", "webhook/update_endpoint", { ...endpoint, endpointId: 3 }],
  ["webhookEndpoints.delete", "webhook/delete_endpoint", { endpointId: 3 }],
  ["webhookEndpoints.resend", "webhook/resend", { logId: 8 }],
])("%s posts its input to %s", async (name, path, input) => {
  const { client, requests } = await recordingClient();
  await call(client, name, input);
  // A payer who is named by id and email is looked up by both first.
  const lookUp = (input.email ? ["externalUserId", "email"] : []).flatMap((field) =>
    expected("POST user/list", { [field]: input[field], page: 0, count: 100 }),
  );
  expect(requests).toEqual([...lookUp, ...expected(`POST ${path}`, input)]);
});

test("request posts a body", async () => {
  const { client, requests } = await recordingClient();
  expect(await client.request({ path: "plan/new", body: { planName: "Team" } })).toEqual(data);
  expect(requests).toEqual(expected("POST plan/new", { planName: "Team" }));
});

test("with several keys, gatewayId picks the one that signs", async () => {
  const { client, requests } = await recordingClient({ 71: gatewayKey, 72: "second-key" });
  await expect(client.payments.markPaid(ofPayment)).rejects.toThrow(/71, 72\. Pass gatewayId/);
  await expect(client.payments.markPaid({ ...ofPayment, gatewayId: 9 })).rejects.toThrow(
    /no key for gateway 9/,
  );
  await client.payments.markPaid({ ...ofPayment, gatewayId: 72 });
  const signature = createHmac("sha256", "second-key")
    .update(`${payment.id}|txn_0001|${timestamp}`)
    .digest("hex");
  expect(requests).toMatchObject([{ body: { gatewayId: 72, signature } }]);
});

describe("bad input is refused before anything is sent", () => {
  test.each([
    [
      "payments.markPaid",
      { ...ofPayment, paidTime: 1781510400000 },
      /paidTime: .*not milliseconds/,
    ],
    [
      "payments.markPaid",
      { ...ofPayment, externalTransactionId: " " },
      /externalTransactionId: must not be empty/,
    ],
    ["payments.markPaid", { ...ofPayment, paidtime: 1 }, /paidtime/],
    ["payments.markPaid", { ...ofPayment, metadata: { total: 1n } }, /metadata: must be JSON/],
    [
      "payments.updateLink",
      { ...ofPayment, paymentLink: "javascript:alert(1)" },
      /paymentLink: .*http/,
    ],
    [
      "payments.updateLink",
      { ...ofPayment, paymentLink: "https://a.example/\r\nx: y" },
      /paymentLink: .*http/,
    ],
    ["refunds.markFailed", ofRefund, /failureReason/],
    [
      "refunds.create",
      { paymentId: "p", externalRefundId: "r", refundAmount: 9.99, currency: "EUR" },
      /small unit/,
    ],
    [
      "subscriptionPayments.create",
      { ...oneTime, userId: undefined, email: "u@example.com" },
      /either userId, or/,
    ],
    ["subscriptionPayments.create", { ...oneTime, planId: 9 }, /either planId, or/],
    ["subscriptionPayments.create", { ...oneTime, currency: undefined }, /either planId, or/],
    [
      "subscriptionPayments.create",
      { ...oneTime, items: items.slice(1) },
      /add up to 200, but totalAmount is 500/,
    ],
    [
      "subscriptionPayments.create",
      { ...oneTime, items: [{ amount: 500 }] },
      /items.0.description/,
    ],
    ["webhookEndpoints.ensure", { ...endpoint, events: [] }, /register your listeners first/],
    ["request", { path: "//127.0.0.1/x" }, /path: must look like/],
    ["request", { path: "../user/list" }, /path: must look like/],
  ])("%s %#", async (name, input, message) => {
    const { client, requests } = await recordingClient();
    await expect(call(client, name, input)).rejects.toMatchObject({
      code: "invalid_input",
      message: expect.stringMatching(message),
    });
    expect(requests).toEqual([]);
  });
});

test.each([
  [{ baseUrl: "api.example.com" }, /http\(s\) address/],
  [{ baseUrl: "https://user:pass@example.com" }, /no user name/],
  [{ gatewayKeys: { 71: undefined } }, /gatewayKeys\[71\] is missing/],
  [{ gatewayKeys: "key" }, /must map/],
  [{ requestsPerSecond: 0 }, /requestsPerSecond/],
])("the option %j fails at start-up", (options, message) => {
  expect(() => createClient({ apiKey, ...options })).toThrow(message);
});
