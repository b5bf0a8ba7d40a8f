import { randomBytes } from "node:crypto";
import express from "express";
import { webhookMiddleware } from "unibee-kit/express";
import { type Activity, createSimulator } from "unibee-kit/testing";
import { createProvider } from "../fake-provider.ts";
import { listen } from "../listen.ts";
import { createIntegration } from "./integration.ts";
import { shopRoutes } from "./routes.ts";

const activities: Activity[] = [];
const unibee = await createSimulator({
  realTime: true,
  // Slow enough to see the waiting page, and the subscription turn active.
  deliveryDelayMs: 1500,
  onActivity(activity) {
    if (activity.kind === "call" && activity.method === "GET") return;
    if (activities.push(activity) > 50) activities.shift();
  },
});

const app = express();
const { origin } = await listen(app, Number(process.env.PORT ?? 3000)).catch((error) => {
  console.error(`The shop cannot listen (${error.code}). Choose another port with PORT=3001.`);
  process.exit(1);
});
const billing = createIntegration({
  unibee: unibee.clientOptions,
  gatewayId: unibee.gatewayId,
  checkoutSecret: randomBytes(32).toString("base64"),
  origin,
  provider: createProvider(),
});

app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
app.use(shopRoutes(billing, activities));
await billing.register(`${origin}/webhooks/unibee`);
console.log(`The shop is open at ${origin} (Ctrl-C ends it)`);
