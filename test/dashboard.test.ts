import express from "express";
import Koa from "koa";
import { createDashboard, createSubscriptions } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import * as forExpress from "unibee-kit/express";
import * as forKoa from "unibee-kit/koa";
import { describe, expect, onTestFinished, test } from "vitest";
import { breakableStore, listen } from "./support/basics.ts";
import { gatewayLoop, paid } from "./support/loop.ts";
import { startRedis } from "./support/redis-server.ts";
import { redisServerPath } from "./support/tools.ts";

const PATH = "/admin/billing";
const MOUNTS = {
  Express: (dashboard, options) =>
    express().use(PATH, forExpress.dashboardMiddleware(dashboard, options)),
  "Express, behind a form parser": (dashboard, options) =>
    express()
      .use(express.urlencoded())
      .use(PATH, forExpress.dashboardMiddleware(dashboard, options)),
  Koa: (dashboard, options) =>
    new Koa().use(forKoa.dashboardMiddleware(dashboard, { path: PATH, ...options })).callback(),
};

async function onCall(options = {}, mount = MOUNTS.Express, authorize = () => true) {
  const loop = await gatewayLoop(options);
  const { client, webhooks, unibee } = loop;
  const dashboard = createDashboard({ client, webhooks, olderThanMs: 0 });
  const origin = await listen(mount(dashboard, { authorize }));
  const send = (query = "", init = {}) => fetch(`${origin}${PATH}${query}`, init);
  const post = (fields, headers = {}) =>
    send("", { method: "POST", headers, body: new URLSearchParams(fields) });
  return {
    ...loop,
    dashboard,
    origin,
    send,
    post,
    page: async (query) => (await send(query)).text(),
    summary: async () => (await send("?format=json")).json(),
    act: async (fields) => (await post({ kind: "payment", gatewayId: 71, ...fields })).text(),
    strand(scenario) {
      unibee.faults.dropEvent({ type: "payment.created" });
      return unibee.renewal(scenario);
    },
  };
}

describe.each(Object.entries(MOUNTS))("in %s", (_, mount) => {
  const collect = (id) => ({ action: "settle", kind: "payment", gatewayId: 71, id });

  test("it does not start without authorize", async () => {
    const { dashboard } = await onCall();
    expect(() => mount(dashboard, {})).toThrow(/needs authorize/);
  });

  test.each([
    ["false", () => false],
    ["nothing", () => undefined],
    ["a truthy value", () => "admin"],
    ["a promise of one", async () => 1],
    ["a throw", () => JSON.parse("{")],
    ["a rejection", () => Promise.reject(new Error("no session"))],
  ])("%s from authorize is 403 on every route", async (_, authorize) => {
    const { send, post, strand, charge } = await onCall({}, mount, authorize);
    const { paymentId } = await strand();
    const answers = await Promise.all([
      ...["", "/", "/more", "?format=json", `?q=${paymentId}`].map((query) => send(query)),
      post(collect(paymentId)),
    ]);
    expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([403]));
    expect(charge).not.toHaveBeenCalled();
  });

  test("only a POST from its own pages acts", async () => {
    const { send, post, strand, charge, origin } = await onCall({}, mount);
    const fields = collect((await strand()).paymentId);
    for (const headers of [
      { "sec-fetch-site": "cross-site" },
      { "sec-fetch-site": "same-site" },
      { origin: "https://other.example.com" },
      { origin: "null" },
      { referer: "https://other.example.com/page" },
    ])
      expect((await post(fields, headers)).status).toBe(403);
    await send(`?${new URLSearchParams(fields)}`);
    expect(charge).not.toHaveBeenCalled();

    const answer = await post(fields, { origin });
    expect([answer.status, charge.mock.calls.length]).toEqual([200, 1]);
    expect(answer.headers.get("content-security-policy")).toMatch(/^default-src 'none'/);
  });
});

test("a stranded payment is listed, collected once, and the action is logged", async () => {
  const { send, page, summary, act, strand, charge, logger, reconciler } = await onCall();
  await reconciler().run();
  expect(await page()).toMatch(/All is well[\s\S]*Last reconciler pass/);
  const { paymentId, invoiceId } = await strand();
  expect(await page()).toMatch(new RegExp(`${paymentId}</a>.*49.00 EUR`, "s"));
  expect((await send("?format=json")).status).toBe(503);

  for (const _ of [1, 2])
    expect(await act({ action: "settle", id: paymentId })).toContain("is paid");
  expect(charge).toHaveBeenCalledOnce();
  expect(await summary()).toMatchObject({ ok: true, stranded: 0 });
  expect(logger.lines.at(-1)).toMatchObject({ action: "settle", paymentId, invoiceId });
});

test("a stranded refund is paid out, and the reconciler can be run", async () => {
  const { unibee, act, summary, strand, refund, reconciler } = await onCall();
  reconciler();
  const { paymentId } = await strand();
  expect(await act({ action: "reconcile" })).toContain("collected 1");
  unibee.faults.dropEvent({ type: "refund.created" });
  const { refundId } = await unibee.refund({ paymentId });
  expect((await summary()).stranded).toBe(1);
  expect(await act({ action: "settle", kind: "refund", id: refundId })).toContain("is paid out");
  expect(refund).toHaveBeenCalledOnce();
});

test("a result is recorded only after confirmation, which cures the problem", async () => {
  const { unibee, act, summary, page } = await onCall({ charge: () => ({ ok: true }) });
  const { paymentId } = await unibee.renewal();
  expect(await page()).toContain("returned no valid result");
  const record = { action: "record", id: paymentId, status: "paid", externalId: "txn-9" };
  expect(await act({ ...record, externalId: " " })).toContain("Nothing was recorded");
  expect(await act(record)).toContain("Yes, I have checked");
  expect(unibee.getPayment(paymentId).status).toBe(10);
  await act({ ...record, confirmed: "yes" });
  expect([unibee.getPayment(paymentId).status, (await summary()).problems]).toEqual([20, 0]);
});

test("after the store is lost, collecting an older payment asks for confirmation", async () => {
  const simulator = { startTime: Date.now() - 3_600_000 };
  const { strand, reconciler, page, act, summary, charge } = await onCall({ simulator });
  const { paymentId } = await strand();
  await reconciler().run();
  expect(await page()).toContain("older than the store");
  expect(await act({ action: "settle", id: paymentId })).toContain("Yes, I have checked");
  expect(charge).not.toHaveBeenCalled();
  await act({ action: "settle", id: paymentId, confirmed: "yes" });
  expect([charge.mock.calls.length, (await summary()).ok]).toEqual([1, true]);
});

test("a refund with no handler is paid at the provider and recorded", async () => {
  const { unibee, reconciler, act, summary } = await onCall({ gateway: { refund: undefined } });
  const own = reconciler();
  const { refundId: id } = await unibee.refund({ paymentId: (await unibee.renewal()).paymentId });
  await own.run();
  expect((await summary()).problems).toBe(1);
  const result = { status: "refunded", externalId: "re-1", confirmed: "yes" };
  await act({ action: "record", kind: "refund", id, ...result });
  expect([unibee.getRefund(id).status, (await summary()).problems]).toEqual([20, 0]);
});

test("a problem stays across a restart until it is dismissed", async () => {
  const first = await onCall();
  const { paymentId } = await first.unibee.renewal();
  const again = { paymentId, status: "paid", externalTransactionId: "txn-2" };
  await expect(first.gateway.reportPayment(again)).rejects.toThrow(/twice/);
  const { summary, act } = await onCall({ webhooks: { store: first.store } });
  expect((await summary()).problems).toBe(1);
  await act({ action: "dismiss", id: paymentId, code: "report_conflict" });
  expect((await summary()).problems).toBe(0);
});

test("an unacknowledged event is listed and replayed", async () => {
  const { unibee, webhooks, page, act, summary } = await onCall({ events: ["invoice.paid"] });
  let runs = 0;
  webhooks.on("invoice.paid", () => {
    if (++runs === 1) throw new Error("no database");
  });
  const { eventId } = await unibee.emit("invoice.paid");
  expect(await page()).toContain(eventId);
  expect(await page(`?q=${eventId}`)).toContain("Tried, and not finished");
  await act({ action: "replay", id: eventId });
  expect([runs, (await summary()).unacknowledgedEvents]).toEqual([2, 0]);
});

test.skipIf(!redisServerPath)("a failed job is listed and retried", async () => {
  const redis = await startRedis();
  onTestFinished(redis.stop);
  const queue = bullmqQueue({ connection: redis.connection, name: "jobs", retryForMs: 0 });
  const options = { webhooks: { queue }, events: ["invoice.paid"] };
  const { unibee, webhooks, page, act, summary } = await onCall(options);
  let runs = 0;
  webhooks.on("invoice.paid", () => {
    if (++runs === 1) throw new Error("no database");
  });
  await unibee.emit("invoice.paid");
  await expect.poll(summary).toMatchObject({ failedJobs: 1 });
  expect(await page()).toContain("no database");
  await act({ action: "retry", queue: 0, id: (await queue.failed())[0].id });
  await expect.poll(() => runs).toBe(2);
});

test("the search finds each kind of id, and shows no key", async () => {
  const { unibee, client, webhooks, page, send, act } = await onCall();
  createSubscriptions({ client, webhooks });
  const { paymentId, invoiceId } = await unibee.renewal({ externalUserId: "u1" });
  const { refundId } = await unibee.refund({ paymentId, amount: 100 });
  expect(await act({ action: "sync", id: "u1" })).toContain("has access");
  const expected = {
    [paymentId]: `Attempt 1 returned paid as txn-${paymentId}`,
    [invoiceId]: "Settled: paid",
    [refundId]: "1.00 EUR",
    [unibee.deliveries[0].eventId]: "Handled",
    u1: "Has access",
  };
  for (const [id, text] of Object.entries(expected)) {
    const shown = await page(`?q=${id}`);
    expect(shown).toContain(text);
    for (const key of [unibee.apiKey, unibee.gatewayKey]) expect(shown).not.toContain(key);
  }
  expect((await send("?q=pay0unknown")).status).toBe(404);
});

test("names, reasons, links and the search itself stay text", async () => {
  const markup = '"><img src=x onerror=alert(1)>';
  const { unibee, page, charge } = await onCall();
  const paymentLink = "javascript:alert(1)";
  const results = [
    () => ({ status: "failed", failureReason: markup }),
    () => ({ status: "redirect", externalTransactionId: markup, paymentLink }),
    () => Promise.reject(new Error(markup)),
  ];
  const pages = [await page(`?q=${encodeURIComponent(markup)}`)];
  for (const [index, result] of results.entries()) {
    charge.mockImplementation(result);
    const externalUserId = `${markup}${index}`;
    const { paymentId } = await unibee.renewal({ externalUserId, email: `${index}${markup}@a.b` });
    pages.push(await page(`?q=${paymentId}`));
  }
  for (const shown of pages) expect(shown).toContain("&#60;img");
  for (const shown of [...pages, await page()]) expect(shown).not.toMatch(/<img|href="(?!\?|")/);
});

test("when UniBee or the store is down, it says so and shows the rest", async () => {
  const store = breakableStore();
  const { unibee, page, summary, charge } = await onCall({ webhooks: { store } });
  charge.mockResolvedValueOnce({ ok: true }).mockImplementation(paid);
  const { paymentId } = await unibee.renewal();
  unibee.faults.serverError({ times: Number.POSITIVE_INFINITY });
  expect(await page()).toMatch(/could not all be read[\s\S]*returned no valid result/);
  expect(await page(`?q=${paymentId}`)).toMatch(/UniBee could not be read[\s\S]*Attempt 1/);

  unibee.faults.clear();
  store.breaks = () => true;
  expect((await summary()).ok).toBe(false);
  expect(await page(`?q=${paymentId}`)).toMatch(/record could not be read[\s\S]*49.00 EUR/);
});

test("with 10,000 stranded payments, a page is paged and costs at most five calls", async () => {
  const { unibee, page } = await onCall({ events: ["invoice.failed"] });
  for (let made = 0; made < 10_000; made++) await unibee.renewal({ wait: false });
  const ids = new Set();
  for (const query of ["", "?stranded=2", "?stranded=100"]) {
    const before = unibee.calls.length;
    const shown = await page(query);
    expect(unibee.calls.length - before).toBeLessThanOrEqual(5);
    expect(shown).toContain("10,000 pending");
    for (const [, id] of shown.matchAll(/name="id" value="(\w+)"/g)) ids.add(id);
  }
  expect(ids.size).toBe(300);
});
