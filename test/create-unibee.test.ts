import express from "express";
import request from "supertest";
import { createClient, createUniBee, PaymentStatus } from "unibee-kit";
import {
  dashboardMiddleware,
  requireAccess,
  requireQuota,
  webhookMiddleware,
} from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery } from "unibee-kit/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { apiKey, listen, recordingLogger, simulator } from "./support/basics.ts";
import { paid } from "./support/loop.ts";

const user = (req) => req.query.user;
const ok = (_req, res) => res.send("ok");

/** An app on `createUniBee`, whose endpoint only `start()` has registered. */
async function startedApp({ gateway, ...options } = {}) {
  const unibee = await simulator();
  const app = express();
  const origin = new URL(await listen(app)).origin;
  const charge = vi.fn(paid);
  const onReport = vi.fn();
  const logger = recordingLogger();
  const billing = createUniBee({
    apiKey: unibee.apiKey,
    baseUrl: unibee.clientOptions.baseUrl,
    store: memoryStore(),
    url: `${origin}/webhooks/unibee`,
    logger,
    gateways: [{ gatewayId: 71, gatewayKey: unibee.gatewayKey, charge, ...gateway }],
    reconciler: { onReport },
    ...options,
  });
  onTestFinished(billing.close);
  app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
  await billing.start();
  await expect.poll(() => onReport.mock.calls.length).toBe(1);
  return { unibee, app, billing, charge, logger };
}

/** Options that reach no server. */
const offline = (options) => ({
  apiKey,
  baseUrl: "http://127.0.0.1:1",
  store: memoryStore(),
  url: "https://app.example.com/webhooks/unibee",
  ...options,
});
const gateway = (gatewayId) => ({ gatewayId, gatewayKey: `key-${gatewayId}`, charge: paid });

function fakeQueue() {
  const methods = ["add", "consumeEvents", "consumeReports", "drain", "close"];
  return Object.fromEntries(methods.map((name) => [name, vi.fn(async () => {})]));
}

test("one call gives an app that sells, charges, guards, meters and shows its dashboard", async () => {
  const { unibee, app, billing, charge, logger } = await startedApp({ free: { exports: 1 } });
  app.get("/reports", requireAccess(billing.subscriptions, { user }), ok);
  app.get("/export", requireQuota(billing.meter, { user, metric: "exports" }), ok);
  app.use("/admin", dashboardMiddleware(billing.dashboard, { authorize: () => true }));
  const statusOf = async (path) => (await request(app).get(path).query({ user: "u1" })).status;

  expect(await statusOf("/reports")).toBe(402);
  expect(await statusOf("/export")).toBe(200);
  expect(await statusOf("/export")).toBe(429);

  await billing.subscriptions.checkout("u1", { planId: 913, email: "u1@example.com" });
  await unibee.settle();
  expect(charge).toHaveBeenCalledTimes(1);
  expect(await statusOf("/reports")).toBe(200);
  expect(await statusOf("/export")).toBe(200);
  expect((await request(app).get("/admin?format=json")).body).toMatchObject({ ok: true });
  expect(logger.lines).toEqual([]);
});

test("with subscriptions: false, only the gateway's events are asked for", async () => {
  const { unibee, billing } = await startedApp({ subscriptions: false });
  const { paymentId } = await unibee.renewal();
  expect(unibee.getPayment(paymentId).status).toBe(PaymentStatus.Paid);
  expect(billing).not.toHaveProperty("subscriptions");
  expect(billing).not.toHaveProperty("meter");
  expect(billing.webhooks.eventTypes()).not.toContain("subscription.activated");
});

test("onProblem hears of a gateway's problem, unless the gateway has its own", async () => {
  const charge = () => ({ status: "unheard of" });
  const shared = vi.fn();
  const own = vi.fn();
  const first = await startedApp({ onProblem: shared, gateway: { charge } });
  await first.unibee.renewal();
  const second = await startedApp({ onProblem: shared, gateway: { charge, onProblem: own } });
  await second.unibee.renewal();

  expect(shared.mock.calls.map(([problem]) => problem.code)).toEqual(["invalid_result"]);
  expect(own.mock.calls.map(([problem]) => problem.code)).toEqual(["invalid_result"]);
});

test("close() waits for a checkout that is still reading the plans", async () => {
  const { billing } = await startedApp();
  const ended = [];
  const order = { plan: 912, email: "u1@example.com" };
  await Promise.all([
    billing.subscriptions.checkout("u1", order).then(() => ended.push("checkout")),
    billing.close().then(() => ended.push("close")),
  ]);
  expect(ended).toEqual(["checkout", "close"]);
});

test("the queue takes both events and reports, and close() closes it", async () => {
  const queue = fakeQueue();
  const billing = createUniBee(offline({ queue, gateways: [gateway(71)] }));
  expect(queue.consumeEvents).toHaveBeenCalledTimes(1);
  expect(queue.consumeReports).toHaveBeenCalledWith(71, expect.anything());

  await billing.close();
  expect(queue.close).toHaveBeenCalledTimes(1);
  expect(
    (await billing.webhooks.receive(buildDelivery("user.created", {}, { apiKey }))).status,
  ).toBe(503);
});

test.each([
  ["a later gateway", { gateways: [gateway(71), { ...gateway(72), charge: undefined }] }],
  ["the meter", { gateways: [gateway(71)], free: { exports: -1 } }],
])("a bad option of %s leaves no worker taking jobs", async (_part, options) => {
  const queue = fakeQueue();
  expect(() => createUniBee(offline({ queue, ...options }))).toThrow(/must be/);
  expect(queue.drain).toHaveBeenCalledTimes(1);
  await expect.poll(() => queue.close.mock.calls.length).toBe(1);
});

test("a queue that refuses a second receiver keeps working for its first", () => {
  const queue = fakeQueue();
  queue.consumeEvents.mockImplementation(() => {
    throw new Error("Two receivers share one queue.");
  });
  expect(() => createUniBee(offline({ queue, gateways: [gateway(71)] }))).toThrow(/Two receivers/);
  expect(queue.drain).not.toHaveBeenCalled();
});

test("during a rotation both keys are let in, and calls use the first", async () => {
  const fetch = vi.fn(async () => Response.json({ code: 0, data: { gateways: [] } }));
  const keys = ["ub_test_new", "ub_test_old"];
  const billing = createUniBee(
    offline({ apiKey: keys, logger: recordingLogger(), client: { fetch } }),
  );
  const statusWith = async (key) =>
    (await billing.webhooks.receive(buildDelivery("user.created", {}, { apiKey: key }))).status;

  expect(await Promise.all([...keys, "ub_test_other"].map(statusWith))).toEqual([200, 200, 401]);
  await billing.client.request({ method: "GET", path: "gateway/list" });
  expect(new Headers(fetch.mock.calls[0][1].headers).get("authorization")).toBe(
    "Bearer ub_test_new",
  );
});

test("gateway() needs an id only among several, and names those that exist", () => {
  const one = createUniBee(offline({ gateways: [gateway(71)] }));
  expect(one.gateway()).toBe(one.gateway(71));
  expect(() => one.gateway(72)).toThrow(/as a number: 71\./);

  const two = createUniBee(offline({ gateways: [gateway(71), gateway(72)] }));
  expect(two.gateway(72)).not.toBe(two.gateway(71));
  expect(() => two.gateway()).toThrow(/71, 72/);
  expect(() => createUniBee(offline()).gateway()).toThrow(/no gateways/);
});

test.each([
  [{ apiKey: undefined }, /apiKey is missing/],
  [{ store: undefined }, /store/],
  [{ url: "/webhooks/unibee" }, /url must be the public/],
  [{ gateways: gateway(71) }, /must be a list/],
  [{ gateways: [gateway(71), gateway(71)] }, /71 twice/],
  [{ gateways: [gateway("71")] }, /gateways\[0\]\.gatewayId must be a whole number/],
  [{ gateways: [{ gatewayId: 71, charge: paid }] }, /gateways\[0\]\.gatewayKey is missing/],
  [{ subscriptions: false, free: { exports: 3 } }, /need subscriptions/],
  [{ client: createClient({ apiKey }) }, /makes its own client/],
  [{ client: { baseUrl: "http://127.0.0.1:1" } }, /Give baseUrl to createUniBee itself/],
  [{ client: { gatewayKeys: { 71: "key" } } }, /as gatewayKey in gateways/],
  [{ baseURL: "http://127.0.0.1:1" }, /as baseUrl, and not as baseURL/],
  [{ client: { base_url: "http://127.0.0.1:1" } }, /as baseUrl, and not as base_url/],
  [{ subscriptions: "false" }, /subscriptions must be true, false or an object/],
  [{ meter: false }, /meter must be an object/],
  [{ reconciler: false }, /reconciler must be an object/],
])("bad options %# are refused with the fix", (options, message) => {
  expect(() => createUniBee(offline(options))).toThrow(
    expect.objectContaining({ code: "invalid_config", message: expect.stringMatching(message) }),
  );
});

test("a misspelt option is logged", () => {
  const logger = recordingLogger();
  createUniBee(offline({ logger, gateway: [gateway(71)] }));
  expect(logger.text()).toContain("Did you mean gateways?");
});
