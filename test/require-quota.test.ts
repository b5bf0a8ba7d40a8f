import express from "express";
import Koa from "koa";
import request from "supertest";
import { createDashboard } from "unibee-kit";
import * as forExpress from "unibee-kit/express";
import * as forKoa from "unibee-kit/koa";
import { describe, expect, test } from "vitest";
import { breakableStore, gate, listen } from "./support/basics.ts";
import { metered } from "./support/metered.ts";

const user = ({ headers }) => headers["x-user"];
const SERVERS = {
  Express: (guard, work) =>
    express().use(guard(forExpress), async (_, response) => response.status(await work()).end()),
  Koa(guard, work) {
    const app = Object.assign(new Koa(), { silent: true }).use(guard(forKoa));
    return app.use(async (context) => Object.assign(context, { status: await work() })).callback();
  },
};

describe.each(Object.entries(SERVERS))("in %s", (_, serve) => {
  async function route(work = () => 200) {
    const store = breakableStore();
    const { meter } = await metered({ webhooks: { store } });
    const url = await listen(
      serve((kit) => kit.requireQuota(meter, { user, metric: "exports" }), work),
    );
    async function committed() {
      await meter.flush();
      return (await meter.check("u1", { metric: "exports" })).used;
    }
    return {
      url,
      store,
      meter,
      committed,
      post: (id = "u1") => request(url).post("/").set("x-user", id),
    };
  }

  test("a burst stops at the limit, with Retry-After", async () => {
    const { post } = await route();
    const answers = await Promise.all(Array.from({ length: 12 }, () => post()));
    const refused = answers.filter(({ status }) => status === 429);
    expect([refused.length, answers.filter(({ ok }) => ok).length]).toEqual([7, 5]);
    expect(Number(refused[0].headers["retry-after"])).toBeGreaterThan(86_400);
  });

  test("nobody is 401, no plan is 402, and a store that is down is 503", async () => {
    const { post, store } = await route();
    expect([(await post("")).status, (await post("u2")).status]).toEqual([401, 402]);
    store.breaks = () => true;
    expect((await post()).status).toBe(503);
  });

  test.each([
    ["fails", () => 422],
    ["throws", () => Promise.reject(new Error("a bug"))],
  ])("a handler that %s gives the unit back", async (_, work) => {
    const { post, committed } = await route(work);
    await post();
    await expect.poll(committed).toBe(0);
  });

  test.each([
    [200, 1],
    [500, 0],
  ])("after the client has hung up, an answer of %i counts %i", async (status, expected) => {
    const [begun, goOn, client] = [gate(), gate(), new AbortController()];
    const { url, store, committed } = await route(() => begun.open() ?? goOn.opened);
    const asking = fetch(url, { headers: { "x-user": "u1" }, signal: client.signal }).catch(
      () => {},
    );
    await begun.opened;
    client.abort();
    await asking;
    expect(await committed()).toBe(1);
    const ended = gate();
    store.before = (operation, key) =>
      operation === "release" && key.startsWith("meter:") && ended.open();
    goOn.open(status);
    await ended.opened;
    await expect.poll(committed).toBe(expected);
  });

  test("what either guard lets through is private", async () => {
    const { meter, subscriptions } = await metered();
    for (const guard of [
      (kit) => kit.requireAccess(subscriptions, { user }),
      (kit) => kit.requireQuota(meter, { user, metric: "exports" }),
    ])
      await request(serve(guard, () => 200))
        .get("/")
        .set("x-user", "u1")
        .expect(200)
        .expect("cache-control", "private");
  });
});

test("the dashboard's forms carry the app's CSRF token, and its 403 names the fix for a proxy", async () => {
  const app = await metered();
  await app.reconcile();
  const dashboard = createDashboard({ client: app.client, webhooks: app.webhooks });
  function csrf(incoming, response, next) {
    incoming.csrfToken = () => 'a"b';
    return incoming.method === "GET" || incoming.body._csrf === 'a"b'
      ? next()
      : response.sendStatus(419);
  }
  const server = express().use(
    express.urlencoded(),
    csrf,
    forExpress.dashboardMiddleware(dashboard, { authorize: () => true }),
  );
  await request(server)
    .get("/")
    .expect(/<form method="post"><input type="hidden" name="_csrf" value="a&(quot|#34);b">/);
  const post = () =>
    request(server).post("/").type("form").set("origin", "https://app.example.com");
  const form = { action: "reconcile", _csrf: 'a"b' };
  await post()
    .send(form)
    .expect(403, /X-Forwarded-Host/);
  await post()
    .set("x-forwarded-host", "app.example.com")
    .send(form)
    .expect(200, /The pass replayed/);
});
