import assert from "node:assert/strict";
import { test } from "node:test";
import express from "express";
import { createClient, createGateway, createWebhooks, InvoiceStatus } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";
import { listen } from "../listen.ts";

test("a renewal is charged once, though its report fails", async (t) => {
  const unibee = await createSimulator();
  const webhooks = createWebhooks({ apiKey: unibee.apiKey, store: memoryStore() });
  const charge = t.mock.fn(() => ({ status: "paid", externalTransactionId: "txn-1" }) as const);
  createGateway({
    gatewayId: 71,
    client: createClient(unibee.clientOptions),
    webhooks,
    charge,
  });
  const app = await listen(express().post("/", webhookMiddleware(webhooks)));
  t.after(() => Promise.all([unibee.close(), app.close()]));
  unibee.addEndpoint(app.origin);

  unibee.faults.serverError({ path: "mark_paid", times: 4 });
  const { invoiceId } = await unibee.renewal();
  await unibee.advance(60_000);
  assert.equal(unibee.getInvoice(invoiceId).status, InvoiceStatus.Paid);
  assert.equal(charge.mock.callCount(), 1);
});
