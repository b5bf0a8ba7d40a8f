// One server of the app under test. It uses the built package, as a user would.
import express from "express";
import { Redis } from "ioredis";
import { createClient, createGateway, createWebhooks, recoverWebhooks } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { webhookMiddleware } from "unibee-kit/express";
import { redisStore } from "unibee-kit/redis";
import { serve } from "../support/net.ts";
import { post } from "./post.ts";

const { clientOptions, connection, provider, queued, leaseMs, endpointId, since } = JSON.parse(
  process.argv[2],
);
const store = redisStore({ client: new Redis(connection).on("error", () => {}), prefix: "app" });
const queue = queued
  ? bullmqQueue({
      connection,
      name: "app",
      leaseMs,
      backoffMs: 100,
      maxBackoffMs: 1000,
      reportsPerSecond: 500,
    })
  : undefined;
const logger = { warn() {}, error() {} };
const webhooks = createWebhooks({ apiKey: clientOptions.apiKey, store, queue, leaseMs, logger });
const client = createClient({
  ...clientOptions,
  requestsPerSecond: 200,
  maxRetries: 1,
  retryDelayMs: 20,
});

async function move(id, { amount, idempotencyKey }) {
  return (await post(`${provider}/move`, { id, amount, idempotencyKey, pid: process.pid }))
    .transactionId;
}

createGateway({
  gatewayId: 71,
  client,
  webhooks,
  store,
  queue,
  charge: async (request) => ({
    status: "paid",
    externalTransactionId: await move(request.paymentId, request),
  }),
  refund: async (request) => ({
    status: "refunded",
    externalRefundId: await move(request.refundId, request),
  }),
  onProblem: ({ code, message }) => post(`${provider}/problem`, { code, message }),
});
webhooks.on("invoice.paid", ({ data }) => post(`${provider}/grant`, { invoiceId: data.invoiceId }));

const app = express()
  .post("/webhooks", webhookMiddleware(webhooks))
  .post("/recover", async (_request, response) => {
    const report = await recoverWebhooks({ client, webhooks, endpointId, since }).catch(() => ({
      recovered: 0,
    }));
    response.json(report.recovered);
  });
process.on("disconnect", () => process.exit()).send((await serve(app)).url);
