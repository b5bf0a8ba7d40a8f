// Each contender verifies, parses, hands the event to `onEvent` and answers. Those that leave the
// answer to the app use the cheapest one, without Express's ETag.
import { createHmac, timingSafeEqual } from "node:crypto";
import { createNodeMiddleware, Webhooks as Octokit } from "@octokit/webhooks";
import express from "express";
import { Redis } from "ioredis";
import Koa from "koa";
import { Webhook as StandardWebhook } from "standardwebhooks";
import Stripe from "stripe";
import { createWebhooks, EVENT_TYPES } from "unibee-kit";
import { webhookMiddleware as forExpress } from "unibee-kit/express";
import { webhookMiddleware as forKoa } from "unibee-kit/koa";
import { memoryStore } from "unibee-kit/memory";
import { redisStore } from "unibee-kit/redis";
import { KEY } from "./bodies.ts";

const hmac = (...parts) => parts.reduce((mac, part) => mac.update(part), createHmac("sha256", KEY));
const now = () => Math.floor(Date.now() / 1000);
const succeed = (response) =>
  response.writeHead(200, { "content-type": "text/plain", "content-length": 7 }).end("success");

export const unibeeHeaders = (body) => ({
  authorization: `Bearer ${KEY}`,
  "x-signature": hmac(body).digest("base64"),
});

const kit = (mount, createStore) => ({
  sign: unibeeHeaders,
  app(onEvent, redis) {
    const webhooks = createWebhooks({ apiKey: KEY, store: createStore(redis) });
    webhooks.on(EVENT_TYPES, onEvent);
    return mount(webhooks);
  },
});
const inExpress = (webhooks) => express().post("/hook", forExpress(webhooks));
const inKoa = (webhooks) => new Koa().use(forKoa(webhooks, { path: "/hook" })).callback();
const onMemory = () => memoryStore();
const onRedis = (connection) =>
  redisStore({ client: new Redis(connection), prefix: `bench${process.pid}` });

const behindRaw = (verify) => (onEvent) =>
  express().post("/hook", express.raw({ type: "application/json" }), (request, response) => {
    onEvent(verify(request));
    succeed(response);
  });
const standard = new StandardWebhook(Buffer.from(KEY).toString("base64"));

export const CONTENDERS = {
  floor: {
    sign: unibeeHeaders,
    app: (onEvent) =>
      express().post("/hook", (request, response) => {
        const chunks = [];
        request.on("data", (chunk) => chunks.push(chunk));
        request.on("end", () => {
          const body = Buffer.concat(chunks);
          if (
            !timingSafeEqual(
              hmac(body).digest(),
              Buffer.from(request.headers["x-signature"], "base64"),
            )
          )
            return response.sendStatus(401);
          onEvent(JSON.parse(body.toString()));
          succeed(response);
        });
      }),
  },
  "kit, Express, memory": kit(inExpress, onMemory),
  "kit, Koa, memory": kit(inKoa, onMemory),
  "kit, Express, Redis": kit(inExpress, onRedis),
  "kit, Koa, Redis": kit(inKoa, onRedis),
  "@octokit/webhooks": {
    answer: "ok\n",
    sign: (body) => ({
      "x-github-event": "push",
      "x-github-delivery": "1",
      "x-hub-signature-256": `sha256=${hmac(body).digest("hex")}`,
    }),
    app(onEvent) {
      const webhooks = new Octokit({ secret: KEY });
      webhooks.on("push", onEvent);
      return express().post("/hook", createNodeMiddleware(webhooks, { path: "/hook" }));
    },
  },
  stripe: {
    sign: (body, time = now()) => ({
      "stripe-signature": `t=${time},v1=${hmac(`${time}.`, body).digest("hex")}`,
    }),
    app: behindRaw(({ body, headers }) =>
      Stripe.webhooks.constructEvent(body, headers["stripe-signature"], KEY),
    ),
  },
  standardwebhooks: {
    sign: (body, time = now()) => ({
      "webhook-id": "1",
      "webhook-timestamp": time,
      "webhook-signature": `v1,${hmac(`1.${time}.`, body).digest("base64")}`,
    }),
    app: behindRaw(({ body, headers }) => standard.verify(body, headers)),
  },
};
