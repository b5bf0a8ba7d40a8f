// The kit among the loggers, wrappers and second copies that real apps have.
import { Console } from "node:console";
import { once } from "node:events";
import { createRequire } from "node:module";
import { Writable } from "node:stream";
import { format } from "node:util";
import bunyan from "bunyan";
import express from "express";
import Koa from "koa";
import { koaBody } from "koa-body6";
import log4js from "log4js";
import pino from "pino";
import serverless from "serverless-http";
import { UniBeeKitError } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { webhookMiddleware as forKoa } from "unibee-kit/koa";
import { expect, onTestFinished, test, vi } from "vitest";
import winston from "winston";
import { apiKey, delivery, gate, listen, receiver, simulator } from "./support/basics.ts";

const sink = (lines) =>
  new Writable({ write: (chunk, _, done) => done(void lines.push(`${chunk}`)) });

function log4jsInto(lines) {
  const type = { configure: () => (event) => lines.push(format(...event.data)) };
  const categories = { default: { appenders: ["out"], level: "info" } };
  return log4js.configure({ appenders: { out: { type } }, categories }).getLogger();
}

const LOGGERS = {
  pino: (lines) => pino(sink(lines)),
  winston: (lines) =>
    winston.createLogger({ transports: new winston.transports.Stream({ stream: sink(lines) }) }),
  bunyan: (lines) => bunyan.createLogger({ name: "app", stream: sink(lines) }),
  log4js: log4jsInto,
  console: (lines) => new Console(sink(lines)),
};

test.each(Object.entries(LOGGERS))(
  "%s gets the message and the cause, and no key",
  async (_, make) => {
    for (const thrown of [new Error(`declined ${apiKey}`), { code: "declined", key: apiKey }]) {
      const lines = [];
      const { webhooks } = receiver({ logger: make(lines) });
      webhooks.on("invoice.paid", () => Promise.reject(thrown));
      await webhooks.receive(delivery());
      await expect.poll(() => lines.join()).toMatch(/listener/i);
      expect(lines.join()).toContain("declined");
      expect(lines.join()).not.toMatch(new RegExp(`${apiKey}|object Object`));
    }
  },
);

async function overHttp(handler) {
  const url = await listen(handler);
  return async (request) => {
    const response = await fetch(url, { method: "POST", ...request });
    return `${response.status} ${await response.text()}`;
  };
}

const onLambda = (app) => async (request) => {
  const event = { httpMethod: "POST", path: "/", requestContext: { identity: {} }, ...request };
  const { statusCode, body } = await serverless(app)(event, {});
  return `${statusCode} ${body}`;
};

/** As Vercel's helpers do: it reads the body, and then lets `read` give it again. */
const afterReading = (handler) => async (request, response) => {
  const body = Buffer.concat(await request.toArray());
  handler(Object.assign(request, { read: () => body }), response);
};

const inExpress = (webhooks, ...before) => express().use(...before, webhookMiddleware(webhooks));
const SET_UPS = {
  "log4js's request logger": (webhooks) =>
    overHttp(inExpress(webhooks, log4js.connectLogger(log4jsInto([])))),
  "koa-body 6": (webhooks) =>
    overHttp(
      new Koa()
        .use(koaBody({ includeUnparsed: true }))
        .use(forKoa(webhooks))
        .callback(),
    ),
  "a Lambda shim, in Express": (webhooks) => onLambda(inExpress(webhooks)),
  "a Lambda shim, in Koa": (webhooks) => onLambda(new Koa().use(forKoa(webhooks))),
  "a host that replays the body": (webhooks) =>
    overHttp(afterReading(new Koa().use(forKoa(webhooks)).callback())),
};

test.each(Object.entries(SET_UPS))("behind %s, it acknowledges and refuses", async (_, setUp) => {
  const { webhooks } = receiver({ maxBodyBytes: 50_000 });
  const listener = vi.fn();
  webhooks.on("invoice.paid", listener);
  const [post, request] = [await setUp(webhooks), delivery()];
  expect(await post({ ...request, body: `${request.body} ` })).toBe("401 unauthorized");
  expect(await post(delivery("invoice.paid", { productName: "x".repeat(60_000) }))).toMatch(/^413/);
  expect([await post(request), listener.mock.calls.length]).toEqual(["200 success", 1]);
});

test.each(["waits for its answer", "has hung up"])(
  "close() ends after a delivery whose sender %s",
  async (sender) => {
    const [{ webhooks }, started, finish] = [receiver(), gate(), gate()];
    webhooks.on("invoice.paid", () => {
      started.open();
      return finish.opened;
    });
    let response = null;
    const middleware = webhookMiddleware(webhooks);
    const post = await overHttp((request, answer) => {
      response = answer;
      middleware(request, answer);
    });
    const answered = post(delivery()).catch(() => "no answer");
    await started.opened;
    const waits = sender.startsWith("waits");
    if (!waits) await once(response.destroy(), "close");
    const closing = webhooks.close();
    finish.open();
    await closing;
    expect([response.writableEnded, await answered]).toEqual([
      true,
      waits ? "200 success" : "no answer",
    ]);
  },
);

test("a second copy of the kit attaches to this one's receiver, and shares its errors", async () => {
  const other = createRequire(import.meta.url)("../dist/index.cjs");
  expect(other.UniBeeKitError).not.toBe(UniBeeKitError);
  const [unibee, problems] = [await simulator(), []];
  const { webhooks } = receiver({ apiKey: unibee.apiKey });
  onTestFinished(webhooks.close);
  other.createGateway({
    gatewayId: 71,
    client: other.createClient({ ...unibee.clientOptions, gatewayKeys: { 71: "the-wrong-key" } }),
    webhooks,
    charge: () => ({ status: "paid", externalTransactionId: "txn-1" }),
    onProblem: (problem) => problems.push(problem),
  });
  unibee.addEndpoint(await listen(webhookMiddleware(webhooks)));
  await unibee.renewal();
  expect(problems).toMatchObject([{ code: "report_refused" }]);
  expect(problems[0]).toBeInstanceOf(UniBeeKitError);
});
