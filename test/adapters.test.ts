import { once } from "node:events";
import { request as httpRequest } from "node:http";
import { connect } from "node:net";
import { bodyParser } from "@koa/bodyparser";
import Router from "@koa/router";
import express5 from "express";
import express4 from "express4";
import Koa3 from "koa";
import Koa2 from "koa2";
import request from "supertest";
import { webhookMiddleware as forExpress, keepRawBody } from "unibee-kit/express";
import { webhookMiddleware as forKoa } from "unibee-kit/koa";
import { describe, expect, test, vi } from "vitest";
import { delivery, fixture, gate, listen, receiver, vectors } from "./support/basics.ts";

const PATH = "/hooks/unibee";

/** Each framework builds the same app. `before` is plain Node code that runs ahead of the route. */
const expressApp = (express) => ({
  parsers: {
    "express.raw()": express.raw({ type: "*/*" }),
    "express.json({ verify: keepRawBody })": express.json({ verify: keepRawBody }),
    "express.urlencoded() with keepRawBody": express.urlencoded({
      extended: false,
      verify: keepRawBody,
    }),
  },
  build(webhooks, { parser, before, nested, errors }) {
    const app = express();
    if (parser) app.use(parser);
    if (before) app.use((req, res, next) => before(req, res).then(() => next()));
    if (nested) app.use("/hooks", express.Router().post("/unibee", forExpress(webhooks)));
    else app.post(PATH, forExpress(webhooks));
    app.use(express.json(), (req, res) => res.send(`other ${req.body?.n}`));
    return app.use((error, _req, _res, _next) => errors.push(error));
  },
});

const koaApp = (Koa) => ({
  parsers: { "@koa/bodyparser": bodyParser() },
  build(webhooks, { parser, before, nested, errors }) {
    const app = new Koa().on("error", (error) => errors.push(error));
    if (parser) app.use(parser);
    if (before) app.use((ctx, next) => before(ctx.req, ctx.res).then(next));
    const inner = new Router().post("/unibee", forKoa(webhooks));
    app.use(
      nested
        ? new Router().use("/hooks", inner.routes()).routes()
        : forKoa(webhooks, { path: PATH }),
    );
    app
      .use(bodyParser())
      .use((ctx) => Object.assign(ctx, { body: `other ${ctx.request.body?.n}` }));
    return app.callback();
  },
});

/** Fits both frameworks: `next` comes last, and Koa's context holds the request. */
const watcher = (first, ...rest) => (first.req ?? first).on("data", () => {}) && rest.at(-1)();

const drain = async (req) => Buffer.concat(await req.toArray());

describe.each([
  ["Express 4", expressApp(express4)],
  ["Express 5", expressApp(express5)],
  ["Koa 2", koaApp(Koa2)],
  ["Koa 3", koaApp(Koa3)],
])("%s", (_, { parsers, build }) => {
  async function start(setup = {}, options = {}) {
    const { webhooks, logger } = receiver(options);
    const listener = vi.fn();
    const [errors, outcomes] = [[], []];
    webhooks.onAny(listener);
    webhooks.onOutcome(({ result }) => outcomes.push(result));
    const url = await listen(build(webhooks, { ...setup, errors }));
    // Not supertest, which would add a Content-Type and re-encode a Buffer.
    const open = (headers) =>
      httpRequest(url + PATH, { method: "POST", headers, agent: false }).on("error", () => {});
    async function post({ headers, body }) {
      const [response] = await once(open(headers).end(body), "response");
      return `${response.statusCode} ${await drain(response)}`;
    }
    return { url, open, post, listener, logger, errors, outcomes };
  }

  describe.each([
    ["no parser", {}],
    ["a sub-router", { nested: true }],
    [
      "a platform's req.rawBody",
      { before: async (req) => Object.assign(req, { rawBody: await drain(req), body: {} }) },
    ],
    ["middleware that watches the bytes go by", { parser: watcher }],
    ["middleware that paused the request", { before: async (req) => req.pause() }],
    ...Object.entries(parsers).map(([name, parser]) => [name, { parser }]),
  ])("with %s", (_, setup) => {
    test("accepts all eleven samples and refuses a forgery", async () => {
      const { post, listener } = await start(setup);
      for (const [file, signature] of Object.entries(vectors.deliveries)) {
        const body = fixture(`deliveries/${file}`);
        const headers = { "content-type": "application/json", "x-signature": signature };
        expect(await post({ headers, body: `${body} ` })).toBe("401 unauthorized");
        expect(await post({ headers, body })).toBe("200 success");
        expect(listener.mock.lastCall[0].data).toEqual(JSON.parse(body));
      }
      expect(listener).toHaveBeenCalledTimes(11);
    });

    test("takes any or no Content-Type", async () => {
      const { post } = await start(setup);
      for (const type of [
        undefined,
        "text/plain",
        "application/x-www-form-urlencoded",
        "application/json; charset=utf-8",
      ]) {
        const {
          headers: { "content-type": _, ...headers },
          body,
        } = delivery();
        expect(
          await post({ headers: { ...headers, ...(type && { "content-type": type }) }, body }),
        ).toBe("200 success");
      }
    });
  });

  test("of fifty copies at once one runs, and none hears success before it has finished", async () => {
    const { post, listener } = await start();
    const { opened, open } = gate();
    listener.mockReturnValue(opened);
    const [copy, answers] = [delivery(), []];
    const all = Promise.all(Array.from({ length: 50 }, async () => answers.push(await post(copy))));
    await expect.poll(() => answers).toEqual(Array(49).fill("409 in progress"));
    open();
    await all;
    expect([answers.at(-1), await post(copy)]).toEqual(["200 success", "200 success"]);
    expect(listener).toHaveBeenCalledOnce();
  });

  test("a body that arrives in pieces is accepted", async () => {
    const arrived = gate();
    const { open } = await start({ before: async () => arrived.open() });
    const { headers, body } = delivery();
    const sender = open({ ...headers, "content-length": Buffer.byteLength(body) });
    sender.write(body.slice(0, 100));
    await arrived.opened;
    expect((await once(sender.end(body.slice(100)), "response"))[0].statusCode).toBe(200);
  });

  test("a body that a parser consumed is a 500 whose log names the fixes", async () => {
    const { post, logger } = await start({ before: drain });
    expect(await post(delivery())).toBe("500 raw body unavailable");
    expect(logger.text()).toContain("keepRawBody");
  });

  test("a declared gigabyte is refused before any of it is sent", async () => {
    const { open } = await start();
    const upload = open({ "content-length": 2 ** 30 });
    upload.flushHeaders();
    const [response] = await once(upload, "response");
    expect([response.statusCode, response.headers.connection]).toEqual([413, "close"]);
  });

  test("an endless stream is refused, and then left unread", async () => {
    let socket = null;
    const { url } = await start(
      { before: async (req) => (socket = req.socket) },
      { maxBodyBytes: 1000 },
    );
    const sender = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
    const chunk = `10000\r\n${"x".repeat(0x10000)}\r\n`;
    const flood = () => {
      while (sender.write(chunk));
    };
    sender
      .on("drain", flood)
      .write(`POST ${PATH} HTTP/1.1\r\nhost: x\r\ntransfer-encoding: chunked\r\n\r\n`);
    flood();
    expect(String(await once(sender, "data"))).toMatch(/^HTTP\/1.1 413/);
    await new Promise((resolve) => sender.on("close", resolve));
    expect(socket.bytesRead).toBeLessThan(8 * 2 ** 20);
  });

  test("a sender that disconnects does not interrupt the listener", async () => {
    const { opened, open: finish } = gate();
    const gone = gate();
    const { open, post, listener, outcomes } = await start({
      before: async (req) => req.socket.on("close", gone.open),
    });
    listener.mockReturnValue(opened);
    const copy = delivery();
    const sender = open(copy.headers).end(copy.body);
    await expect.poll(() => listener.mock.calls.length).toBe(1);
    sender.destroy();
    await gone.opened;
    expect(listener.mock.calls[0][1].signal.aborted).toBe(false);
    finish();
    await post(copy);
    expect(outcomes).toEqual(["handled", "duplicate"]);
  });

  test("a body that breaks off ends the delivery", async () => {
    const arrived = gate();
    const { open, outcomes } = await start({ before: async () => arrived.open() });
    const sender = open({ "content-length": 100 });
    sender.write("{");
    await arrived.opened;
    sender.destroy();
    await expect.poll(() => outcomes).toEqual(["aborted"]);
  });

  test("never answers after other middleware has", async () => {
    const before = async (req, res) =>
      Object.assign(req, { rawBody: await drain(req) }) && res.writeHead(504).end("gave up");
    const { post, outcomes, errors } = await start({ before });
    expect(await post(delivery())).toBe("504 gave up");
    await expect.poll(() => outcomes).toEqual(["handled"]);
    expect(errors).toEqual([]);
  });

  test("answers in plain text, and leaves other routes and their bodies alone", async () => {
    const { url } = await start();
    const { headers, body } = delivery();
    await request(url)
      .post(`${PATH}/?via=proxy`)
      .set(headers)
      .send(body)
      .expect("content-type", /^text\/plain/)
      .expect(200, "success");
    await request(url).post("/orders").send({ n: 7 }).expect(200, "other 7");
    await request(url).get(PATH).expect(200, "other undefined");
  });
});

test("a mistake in mounting fails at start-up", () => {
  expect(() => forExpress({})).toThrow(/createWebhooks/);
  expect(() => forKoa(receiver().webhooks, { path: "hooks" })).toThrow(/must start with/);
});
