import {
  createClient,
  createGateway,
  createReconciler,
  createSubscriptions,
  createWebhooks,
} from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { serve } from "../support/net.ts";

const options = JSON.parse(process.argv[2]);
const client = createClient({ ...options, requestsPerSecond: Infinity });
const webhooks = createWebhooks({
  apiKey: options.apiKey,
  store: memoryStore(),
});
const charge = ({ paymentId }) => ({ status: "paid", externalTransactionId: `txn-${paymentId}` });
createGateway({ gatewayId: 71, client, webhooks, charge });
createSubscriptions({ client, webhooks });
const { url } = await serve(webhookMiddleware(webhooks));
const reconciler = createReconciler({ client, webhooks, url, olderThanMs: 0 });

let peakHeap = 0;
setInterval(() => {
  peakHeap = Math.max(peakHeap, process.memoryUsage().heapUsed);
}, 20);
process.on("message", async () => process.send({ ...(await reconciler.run()), peakHeap }));
process.on("disconnect", () => process.exit()).send("ready");
