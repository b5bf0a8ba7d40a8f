// What several servers need: a shared store, a queue, the reconciler and a clean shutdown.
import { once } from "node:events";
import express from "express";
import { webhookMiddleware } from "unibee-kit/express";
import { createBilling } from "../billing.ts";
import { openStorage } from "./storage.ts";

const port = Number(process.env.PORT ?? 3000);
const url = process.env.WEBHOOK_URL ?? `http://127.0.0.1:${port}/webhooks/unibee`;

const storage = await openStorage(
  process.env.STORAGE_URL ?? process.env.REDIS_URL ?? "redis://127.0.0.1:6379",
);
const billing = createBilling({
  url,
  store: storage.store,
  queue: storage.queue,
  reconciler: {
    onReport: ({ replayed, failedEvents, collected }) =>
      console.log(`Recovered ${replayed}, failed ${failedEvents}, collected ${collected}`),
  },
});
const app = express().post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
const server = app.listen(port, "127.0.0.1");
await once(server, "listening");
console.log(`Listening on ${url}`);
await billing.start();

// A signal that has a listener no longer ends the process, so everything open must be closed.
await Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);
server.close();
await billing.close();
server.closeAllConnections();
await storage.close();
