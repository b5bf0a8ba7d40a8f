import { randomBytes } from "node:crypto";
import { fileURLToPath } from "node:url";
import express, { type ErrorRequestHandler, type Request } from "express";
import { dashboardMiddleware, webhookMiddleware } from "unibee-kit/express";
import { createSimulator } from "unibee-kit/testing";
import { createProvider } from "../fake-provider.ts";
import { listen } from "../listen.ts";
import { checkoutRoutes } from "./checkout-routes.ts";
import { createIntegration } from "./integration.ts";
import { messagePage, show } from "./pages.ts";
import { noteCall, noteEvent, noteMoney, panelRoutes } from "./panel.ts";
import { createPayments } from "./payments.ts";
import { shopRoutes } from "./routes.ts";
import { userOf } from "./users.ts";

// Slow enough to see that the shop does not wait for webhooks.
const unibee = await createSimulator({
  realTime: true,
  deliveryDelayMs: 1000,
  plans: [
    { id: 912, planName: "Solo", amount: 1900, limits: { exports: 3 } },
    { id: 913, planName: "Team", amount: 4900, limits: { exports: 50 } },
    { id: 914, planName: "Business", amount: 9900 },
  ],
  discounts: [{ code: "ALWAYS20", percent: 20, recurring: true }],
  onActivity: noteCall,
});

const app = express();
const { origin } = await listen(app, Number(process.env.PORT ?? 3000)).catch((error) => {
  console.error(`The shop cannot listen (${error.code}). Choose another port with PORT=3001.`);
  process.exit(1);
});
const billing = createIntegration(unibee.clientOptions, origin);
const payments = createPayments(billing, {
  gatewayId: unibee.gatewayId,
  checkoutSecret: randomBytes(32).toString("base64"),
  origin,
  provider: createProvider(noteMoney),
});

const authorize = (request: Request) => userOf(request)?.isOperator === true;
const onError: ErrorRequestHandler = (error, _request, response, _next) => {
  console.error(error);
  const text = "Go back and try again. You cannot be charged twice.";
  show(response, messagePage("Something went wrong", text), 500);
};

billing.webhooks.emitter.on("outcome", noteEvent);
app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
app.use("/admin/billing", dashboardMiddleware(billing.dashboard, { authorize }));
app.get("/style.css", (_request, response) =>
  response.sendFile("style.css", { root: fileURLToPath(new URL(".", import.meta.url)) }),
);
app.use(express.urlencoded(), panelRoutes(unibee, payments));
app.use(checkoutRoutes(payments), shopRoutes(billing, payments));
app.use((_request, response) =>
  show(response, messagePage("Not found", "There is no such page."), 404),
);
app.use(onError);

// The first pass registers the webhook endpoint.
await billing.reconciler.run();
billing.reconciler.start();
console.log(`The shop is open at ${origin} (Ctrl-C ends it)`);
console.log(`Once you have signed in, its dashboard is at ${origin}/admin/billing`);
