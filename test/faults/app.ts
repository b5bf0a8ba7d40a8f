// One server of the app under test. It uses the built package, as a user would.
import express from "express";
import { createClient, createGateway, createReconciler, createWebhooks } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { webhookMiddleware } from "unibee-kit/express";
import { creditWallets } from "../../examples/recipes/wallet.ts";
import { serve } from "../support/net.ts";
import { storeAt } from "../support/store-at.ts";
import { post } from "./post.ts";

const { clientOptions, queueOptions, provider, queued, leaseMs, url } = JSON.parse(process.argv[2]);
const store = storeAt(queueOptions);
const queue = queued
  ? bullmqQueue({
      ...queueOptions,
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
if (queueOptions.postgres) creditWallets(webhooks, store);

const reconciler = createReconciler({ client, webhooks, url, olderThanMs: 0 });
const app = express()
  .post("/webhooks", webhookMiddleware(webhooks))
  .post("/reconcile", async (_request, response) => response.json(await reconciler.run()));
process.on("disconnect", () => process.exit()).send((await serve(app)).url);
