import assert from "node:assert/strict";
import { test } from "node:test";
import express from "express";
import { createUniBee, InvoiceStatus } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";
import { listen } from "../listen.ts";

test("a renewal is charged once, though its report fails", async (t) => {
  const unibee = await createSimulator();
  const app = express();
  const server = await listen(app);
  const url = `${server.origin}/webhooks/unibee`;
  const charge = t.mock.fn(() => ({ status: "paid", externalTransactionId: "txn-1" }) as const);
  const billing = createUniBee({
    apiKey: unibee.apiKey,
    baseUrl: unibee.url,
    store: memoryStore(),
    url,
    gateways: [{ gatewayId: unibee.gatewayId, gatewayKey: unibee.gatewayKey, charge }],
    client: { retryDelayMs: 0 },
  });
  app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
  t.after(() => Promise.all([billing.close(), unibee.close(), server.close()]));
  unibee.addEndpoint(url);

  unibee.faults.serverError({ path: "mark_paid", times: 4 });
  const { invoiceId } = await unibee.renewal();
  await unibee.advance(60_000);
  assert.equal(unibee.getInvoice(invoiceId).status, InvoiceStatus.Paid);
  assert.equal(charge.mock.callCount(), 1);
});
