import { once } from "node:events";
import { get } from "node:http";
import { connect } from "node:net";
import { PassThrough } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setTimeout as sleep } from "node:timers/promises";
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

describe("a hold ends when the work ends", () => {
  /** Serves `route` behind a guard that holds 100 tokens. `closed` opens when a response closes. */
  async function serveRoute(framework, route) {
    const app = await metered();
    const given = { user: () => "u1", metric: "tokens", value: 100 };
    const handler =
      framework === "Express"
        ? express()
            .set("env", "test")
            .use(forExpress.requireQuota(app.meter, given), (_, response, next) =>
              route({ response, hold: response.locals.quota, next }),
            )
        : new Koa()
            .on("error", () => {})
            .use(forKoa.requireQuota(app.meter, given))
            .use((context) => route({ context, response: context.res, hold: context.state.quota }))
            .callback();
    const closed = gate();
    const url = await listen((incoming, response) => {
      response.on("close", () => setImmediate(closed.open));
      handler(incoming, response);
    });
    const used = async () => (await app.meter.check("u1", { metric: "tokens" })).used;
    async function counted() {
      await used();
      await app.meter.flush();
      return app.atUniBee("tokens");
    }
    return { ...app, url, used, counted, closed: closed.opened };
  }

  /** Gives what a route writes its answer to. */
  const OUTPUTS = {
    "Express, res.write": ({ response }) => response,
    "Express, a piped stream": ({ response }) => {
      const stream = new PassThrough();
      stream.pipe(response);
      return stream;
    },
    "Koa, a stream as body": ({ context }) => {
      context.body = new PassThrough();
      return context.body;
    },
    "Koa, respond = false": ({ context, response }) => {
      context.respond = false;
      response.statusCode = 200;
      return response;
    },
  };
  const frameworkOf = (name) => name.split(",")[0];

  describe.each(Object.entries(OUTPUTS))("%s", (name, outputOf) => {
    async function streaming() {
      const begun = gate();
      const app = await serveRoute(frameworkOf(name), (given) => {
        const output = outputOf(given);
        output.write("data: words\n\n");
        begun.open({ output, hold: given.hold });
      });
      const [answer] = await once(get(app.url), "response");
      answer.on("error", () => {}).resume();
      return { ...app, ...(await begun.opened), answer };
    }

    test.each([40, 5000])("a commit of %i before the end wins", async (value) => {
      const { output, hold, closed, counted, used } = await streaming();
      expect([await used(), await counted()]).toEqual([100, 0]);
      await hold.commit(value);
      output.end();
      await closed;
      expect([await used(), await counted()]).toEqual([value, value]);
    });

    test.each([40, 5000])("a commit of %i after the end wins", async (value) => {
      const { output, hold, closed, counted, used } = await streaming();
      output.end();
      await closed;
      await hold.commit(value);
      expect([await used(), await counted()]).toEqual([value, value]);
    });

    test("a commit after the client has hung up wins", async () => {
      const { answer, hold, closed, counted, used } = await streaming();
      answer.destroy();
      await closed;
      await hold.commit(5000);
      expect([await used(), await counted()]).toEqual([5000, 5000]);
    });

    test("without a commit, a client that hangs up has still used what was held", async () => {
      const { answer, output, closed, counted } = await streaming();
      answer.destroy();
      await closed;
      output.end();
      expect(await counted()).toBe(100);
    });

    test("close() waits for the commit, and sends it", async () => {
      const { webhooks, output, hold, atUniBee } = await streaming();
      const closing = webhooks.close();
      await sleep(50);
      await hold.commit(5000);
      output.end();
      await closing;
      expect(await atUniBee("tokens")).toBe(5000);
    });
  });

  test.each([
    ["Express, an error after the first bytes", ({ next }) => next(new Error("a bug"))],
    ["Express, a destroyed response", ({ response }) => response.destroy(new Error("a bug"))],
  ])("%s counts nothing", async (_, fail) => {
    const { url, closed, used, counted } = await serveRoute("Express", (given) => {
      given.response.write("begun", () => fail(given));
    });
    await expect(fetch(url).then((answer) => answer.text())).rejects.toThrow();
    await closed;
    expect([await used(), await counted()]).toEqual([0, 0]);
  });

  test("Koa, a stream that fails midway counts nothing", async () => {
    const body = new PassThrough();
    const { url, used, counted } = await serveRoute("Koa", ({ context }) => {
      context.body = body;
      body.write("begun");
    });
    const [answer] = await once(get(url), "response");
    answer.on("error", () => {});
    body.destroy(new Error("the model has failed"));
    await expect.poll(used).toBe(0);
    expect(await counted()).toBe(0);
  });

  test("Koa, a route that throws because its client has hung up midway still counts", async () => {
    const [body, thrown] = [new PassThrough(), gate()];
    const { url, counted } = await serveRoute("Koa", async ({ context, response }) => {
      context.respond = false;
      context.status = 200;
      body.write("nearly all of the answer");
      await pipeline(body, response).finally(() => setImmediate(thrown.open));
    });
    const [answer] = await once(get(url), "response");
    answer.on("error", () => {}).destroy();
    await thrown.opened;
    expect(await counted()).toBe(100);
  });

  test("Express, requests that were pipelined on a connection that has ended each count", async () => {
    const responses = [];
    const { url, closed, counted } = await serveRoute("Express", ({ response }) => {
      responses.push(response);
    });
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    socket.write("GET / HTTP/1.1\r\nhost: localhost\r\n\r\n".repeat(3));
    await expect.poll(() => responses.length).toBe(3);
    socket.destroy();
    await closed;
    for (const response of responses) response.end();
    expect(await counted()).toBe(300);
  });

  test("Koa, a body that cannot be written as JSON counts nothing", async () => {
    const { url, closed, used } = await serveRoute("Koa", ({ context }) => {
      context.body = { total: 1n };
    });
    expect((await fetch(url)).status).toBe(500);
    await closed;
    expect(await used()).toBe(0);
  });

  describe.each(["Express", "Koa"])("in %s", (framework) => {
    test.each([
      ["GET", 200, 100],
      ["HEAD", 200, 0],
      ["OPTIONS", 204, 0],
      ["GET", 304, 0],
    ])("%s with %i counts %i", async (method, status, expected) => {
      const { url, closed, used, counted } = await serveRoute(
        framework,
        ({ context, response }) => {
          if (context) context.status = status;
          else response.status(status).end();
        },
      );
      expect((await fetch(url, { method })).status).toBe(status);
      await closed;
      expect([await used(), await counted()]).toEqual([expected, expected]);
    });
  });
});
