// What several servers need: Redis, a queue, recovery, an audit and a clean shutdown.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import express from "express";
import { Redis } from "ioredis";
import { recoverWebhooks } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { webhookMiddleware } from "unibee-kit/express";
import { redisStore } from "unibee-kit/redis";
import { createBilling } from "../billing.ts";

const HOUR = 3_600_000;
const port = Number(process.env.PORT ?? 3000);
const url = process.env.WEBHOOK_URL ?? `http://127.0.0.1:${port}/webhooks/unibee`;
const redisUrl = process.env.REDIS_URL ?? "redis://127.0.0.1:6379";

const redis = new Redis(redisUrl).on("error", (error) => console.error(`Redis: ${error.message}`));
const { webhooks, client, gateway } = createBilling({
  store: redisStore({ client: redis, prefix: "billing" }),
  queue: bullmqQueue({ connection: { url: redisUrl }, name: "billing" }),
});
const server = express()
  .post("/webhooks/unibee", webhookMiddleware(webhooks))
  .listen(port, "127.0.0.1");

const stopping = new AbortController();
const { signal } = stopping;

async function reconcile(lookBackMs: number) {
  const { endpointId } = await client.webhookEndpoints.ensure(
    { url, events: webhooks.eventTypes() },
    { signal },
  );
  const since = Date.now() - lookBackMs;
  const { recovered, failed } = await recoverWebhooks({
    client,
    webhooks,
    endpointId,
    since,
    signal,
  });
  const { unseen, unfinished, unreported } = await gateway.audit({ signal });
  console.log(
    `Recovered ${recovered}, failed ${failed}; overdue payments: ${unseen.length} unseen, ${unfinished.length} unfinished, ${unreported.length} unreported`,
  );
  return failed === 0;
}

/** On start-up and every 15 minutes. The window shrinks only after a run that left nothing. */
async function keepReconciling() {
  let cleanAt = Date.now() - 72 * HOUR;
  while (!signal.aborted) {
    const startedAt = Date.now();
    const clean = await reconcile(startedAt - cleanAt + HOUR).catch((error) =>
      console.error(`Recovery: ${error.message}`),
    );
    if (clean) cleanAt = startedAt;
    await sleep(HOUR / 4, undefined, { signal }).catch(() => {});
  }
}

await once(server, "listening");
console.log(`Listening on ${url}`);
void keepReconciling();

await Promise.race([once(process, "SIGTERM"), once(process, "SIGINT")]);
stopping.abort();
await webhooks.close();
server.close();
redis.disconnect();
