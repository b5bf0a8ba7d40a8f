// Each @ts-expect-error fails the check if its line compiles.
import express from "express";
import Koa from "koa";
import {
  createClient,
  createDashboard,
  createGateway,
  createReconciler,
  createSubscriptions,
  createUniBee,
  createWebhooks,
} from "unibee-kit";
import {
  dashboardMiddleware,
  keepRawBody,
  requireAccess,
  webhookMiddleware,
} from "unibee-kit/express";
import * as forKoa from "unibee-kit/koa";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery } from "unibee-kit/testing";

const store = memoryStore();
export const webhooks = createWebhooks({ apiKey: process.env.KEY, store, logger: console });
export const client = createClient({ apiKey: "key" });
express()
  .use(express.json({ verify: keepRawBody }))
  .post("/", webhookMiddleware(webhooks));

webhooks.on("refund.created", (event) => event.data.refund.refundAmount satisfies number);
webhooks.on("invoice.paid", (event, { signal }) => [
  event.data.invoiceId satisfies string,
  signal.aborted,
]);
webhooks.on(["user.created", "payment.success"], (event) =>
  event.type === "user.created" ? event.data.email : event.data.payment.paymentId,
);
// @ts-expect-error a misspelt name
webhooks.on("refund.craeted", () => {});
// @ts-expect-error another event's field
webhooks.on("user.created", (event) => event.data.refund);
// @ts-expect-error a misspelt field
webhooks.on("invoice.paid", (event) => event.data.totalAmmount);
// @ts-expect-error the emitter's events are typed too
webhooks.emitter.on("invoice.paid", (event) => event.data.totalAmount satisfies string);
// @ts-expect-error the user may be null
webhooks.on("payment.created", (event) => event.data.user.email);

buildDelivery("payment.created", { payment: { totalAmount: 1 }, user: null }, { apiKey: "key" });
// @ts-expect-error an amount is a number
buildDelivery("payment.created", { payment: { totalAmount: "1" } }, { apiKey: "key" });

const { create } = client.subscriptionPayments;
create({ gatewayId: 1, userId: 1, planId: 1 });
create({ gatewayId: 1, externalUserId: "u", email: "e", totalAmount: 1, currency: "EUR" });
// @ts-expect-error an email needs its externalUserId
create({ gatewayId: 1, email: "e", planId: 1 });
// @ts-expect-error a plan or an amount, not both
create({ gatewayId: 1, userId: 1, planId: 1, totalAmount: 1, currency: "EUR" });

export const gateway = createGateway({
  gatewayId: 1,
  client,
  webhooks,
  store,
  charge: async () => ({ status: "pending" }),
});
// @ts-expect-error paid needs the provider's id
gateway.reportPayment({ paymentId: "p", status: "paid" });
export const ensured = () =>
  client.webhookEndpoints.ensure({ url: "", events: webhooks.eventTypes() });

export const subscriptions = createSubscriptions({ client, webhooks });
export const reconciler = createReconciler({ client, webhooks, url: "" });
export const dashboard = createDashboard({ client, webhooks });
export const paying = requireAccess(subscriptions, { user: () => "u1" });
express()
  .use("/admin", dashboardMiddleware(dashboard, { authorize: () => false }))
  .get("/", paying, (_request, response) => {
    // @ts-expect-error the access is typed
    response.locals.access.active satisfies string;
  });
new Koa().use(forKoa.requireAccess(subscriptions, { user: () => "u1" })).use((context) => {
  // @ts-expect-error the access is typed
  context.state.access.active satisfies string;
});

export const billing = createUniBee({
  apiKey: process.env.KEY,
  store,
  url: "",
  gateways: [
    {
      gatewayId: 1,
      gatewayKey: process.env.GATEWAY_KEY,
      charge: ({ amountDecimal, customerPresent }) => ({
        status: "pending",
        externalTransactionId: customerPresent ? amountDecimal : "debit",
      }),
    },
  ],
});
requireAccess(billing.subscriptions, { user: () => "u1", feature: "reports" });
billing.gateway(1).refresh({ externalTransactionId: "t" });
// @ts-expect-error a wrong field, through the one entry point
billing.webhooks.on("subscription.activated", (event) => event.data.invoiceId);
// @ts-expect-error there is no meter without subscriptions
createUniBee({ apiKey: "key", store, url: "", subscriptions: false }).meter;
// @ts-expect-error a gateway needs its charge
createUniBee({ apiKey: "key", store, url: "", gateways: [{ gatewayId: 1, gatewayKey: "key" }] });
