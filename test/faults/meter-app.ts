// One server that uses up a limit as fast as it can. It says what it is about to ask, and each answer.
import { appendFileSync } from "node:fs";
import { createClient, createMeter, createSubscriptions, createWebhooks } from "unibee-kit";
import { storeAt } from "../support/store-at.ts";

const { clientOptions, queueOptions, journal } = JSON.parse(process.argv[2]);
const logger = { warn() {}, error() {} };
const webhooks = createWebhooks({
  apiKey: clientOptions.apiKey,
  store: storeAt(queueOptions),
  logger,
});
const client = createClient(clientOptions);
const subscriptions = createSubscriptions({ client, webhooks });
const meter = createMeter({ client, webhooks, subscriptions, flushMs: 30 });
const note = (entry) => appendFileSync(journal, `${JSON.stringify(entry)}\n`);

async function worker(metric, name) {
  for (let nth = 0, isAllowed = true; isAllowed; nth++) {
    const use = { metric, eventId: `${process.pid}-${name}-${nth}` };
    note(use);
    isAllowed = (await meter.record("u1", use)).allowed;
    note({ ...use, isAllowed });
    await new Promise((resolve) => setTimeout(resolve, metric === "tokens" ? 20 : 100));
  }
}
process.on("disconnect", () => process.exit()).send("ready");
await Promise.allSettled(["tokens", "tokens", "tokens", "exports"].map(worker));
process.exit();
