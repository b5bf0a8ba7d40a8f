// Runs a webhook through to a signed report, as an app outside the checkout would.
const assert = require("node:assert/strict");
const { once } = require("node:events");
const express = require("express");

const [how, ...names] = process.argv.slice(2);
const load = how === "require" ? require : (name) => import(name);

async function main() {
  const kit = Object.assign({}, ...(await Promise.all(names.map((name) => load(name)))));
  const unibee = await kit.createSimulator();
  const store = kit.memoryStore();
  const webhooks = kit.createWebhooks({ apiKey: unibee.apiKey, store });
  const client = kit.createClient(unibee.clientOptions);
  const charge = () => ({ status: "paid", externalTransactionId: "txn-1" });
  kit.createGateway({ gatewayId: unibee.gatewayId, client, webhooks, store, charge });
  const server = express().post("/", kit.webhookMiddleware(webhooks)).listen(0, "127.0.0.1");
  await once(server, "listening");
  unibee.addEndpoint(`http://127.0.0.1:${server.address().port}/`);

  const { invoiceId } = await unibee.renewal();
  assert.equal(unibee.getInvoice(invoiceId).status, kit.InvoiceStatus.Paid);
  // One copy of the core serves all entry points, or errors could not be told apart.
  assert.throws(() => kit.memoryStore({ maxEntries: 0 }), kit.UniBeeKitError);
  console.log(`paid on Node ${process.versions.node}`);
  await Promise.all([unibee.close(), webhooks.close(), server.close()]);
}

main();
