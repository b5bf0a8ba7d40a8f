// Runs the README's first example, saved beside this file, with what it takes for granted.
import { once } from "node:events";
import express from "express";
import { createSimulator } from "unibee-kit/testing";

const unibee = await createSimulator();
const app = express().use((request, _response, next) => {
  request.user = { id: request.query.user };
  next();
});
const server = app.listen(0, "127.0.0.1");
await once(server, "listening");

process.env.UNIBEE_API_KEY = unibee.apiKey;
process.env.UNIBEE_BASE_URL = unibee.url;
process.env.APP_ORIGIN = `http://127.0.0.1:${server.address().port}`;
globalThis.app = app;
globalThis.showReports = (_request, response) => response.send("Reports");
const { billing } = await import("./readme.mjs");

const visit = async () => (await fetch(`${process.env.APP_ORIGIN}/reports?user=u1`)).status;
const before = await visit();
// The first pass registers the route. Only a webhook can then tell the app of the payment.
await billing.reconciler.run();
const { link } = await billing.subscriptions.checkout("u1", {
  plan: "team",
  email: "u1@example.com",
});
await unibee.markInvoicePaid(link.split("/").at(-1));
console.log(`${before}, then ${await visit()}`);

await billing.close();
await unibee.close();
server.close();
server.closeAllConnections();
