import { randomBytes } from "node:crypto";
import { fileURLToPath } from "node:url";
import express, { type ErrorRequestHandler, type Request } from "express";
import { createDashboard } from "unibee-kit";
import { dashboardMiddleware, webhookMiddleware } from "unibee-kit/express";
import { createSimulator } from "unibee-kit/testing";
import { createProvider } from "../fake-provider.ts";
import { listen } from "../listen.ts";
import { billingRoutes } from "./billing-routes.ts";
import { checkoutRoutes } from "./checkout-routes.ts";
import { explain } from "./explain.ts";
import { createBilling } from "./integration.ts";
import { messagePage, send, show } from "./layout.ts";
import { noteCall, noteEvent, noteMoney, panelPage } from "./panel.ts";
import { createPayments } from "./payments.ts";
import { pricingRoutes } from "./pricing-routes.ts";
import { productRoutes } from "./product-routes.ts";
import { requireUser, signInRoutes } from "./sign-in-routes.ts";
import { simulatorRoutes } from "./simulator-routes.ts";
import { userOf } from "./users.ts";

// Slow enough to see that the shop does not wait for webhooks.
const unibee = await createSimulator({
  realTime: true,
  deliveryDelayMs: 1000,
  plans: [
    { id: 912, planName: "Solo", amount: 1900, limits: { exports: 3 } },
    { id: 913, planName: "Team", amount: 4900, limits: { exports: 50 } },
    { id: 914, planName: "Business", amount: 9900 },
    { id: 920, planName: "10 more exports", amount: 500, topUp: true, limits: { exports: 10 } },
  ],
  discounts: [{ code: "ALWAYS20", percent: 20, recurring: true }],
  onActivity: noteCall,
});

const app = express();
const { origin } = await listen(app, Number(process.env.PORT ?? 3000)).catch((error) => {
  console.error(`The shop cannot listen (${error.code}). Choose another port with PORT=3001.`);
  process.exit(1);
});
const payments = createPayments({
  checkoutSecret: randomBytes(32).toString("base64"),
  origin,
  provider: createProvider(noteMoney),
});
const billing = createBilling({
  apiKey: unibee.apiKey,
  baseUrl: unibee.clientOptions.baseUrl,
  origin,
  gateway: { gatewayId: unibee.gatewayId, gatewayKey: unibee.gatewayKey, ...payments.handlers },
  now: unibee.now,
});
const { client, webhooks } = billing;
// `billing.dashboard` leaves a stranded payment five minutes to settle. This one counts it at once.
const dashboard = createDashboard({ client, webhooks, olderThanMs: 0 });

const authorize = (request: Request) => userOf(request)?.isOperator === true;
const onMistake: ErrorRequestHandler = (error, _request, response, _next) =>
  show(response, messagePage("Nothing was changed", explain(error)), 400);
const onError: ErrorRequestHandler = (error, _request, response, _next) => {
  console.error(error);
  const text = "Go back and try again. You cannot be charged twice.";
  show(response, messagePage("Something went wrong", text), 500);
};

webhooks.emitter.on("outcome", noteEvent);
app.post("/webhooks/unibee", webhookMiddleware(webhooks));
app.use("/admin/billing", dashboardMiddleware(dashboard, { authorize }));
app.get("/style.css", (_request, response) =>
  response.sendFile("style.css", { root: fileURLToPath(new URL(".", import.meta.url)) }),
);
app.get("/panel", (_request, response) => send(response, panelPage()));

app.use(express.urlencoded());
app.use(simulatorRoutes(unibee, billing, payments));
app.use(signInRoutes());
app.use(pricingRoutes(billing, payments, origin));
app.use(checkoutRoutes(billing, payments));
app.use(requireUser, billingRoutes(billing, payments), productRoutes(billing, payments, origin));
app.use((_request, response) =>
  show(response, messagePage("Not found", "There is no such page."), 404),
);
app.use(onMistake, onError);

// The first pass registers the webhook endpoint.
await billing.reconciler.run();
await billing.start();
console.log(`The shop is open at ${origin} (Ctrl-C ends it)`);
console.log(`Once you have signed in, its dashboard is at ${origin}/admin/billing`);
