// Plays the whole loop over real HTTP against the simulator, and checks each step.
import { isDeepStrictEqual } from "node:util";
import express from "express";
import {
  createClient,
  createGateway,
  createWebhooks,
  InvoiceStatus,
  RefundStatus,
} from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery, createSimulator } from "unibee-kit/testing";
import { createProvider } from "../fake-provider.ts";
import { listen } from "../listen.ts";

const say = (who: string, what: string) => console.log(`   ${who.padEnd(15)} ${what}`);

const unibee = await createSimulator({
  onActivity(activity) {
    if (activity.kind === "delivery") {
      const retry = activity.attempt > 1 ? ` (try ${activity.attempt})` : "";
      say("UniBee -> app", `${activity.type}${retry}: ${activity.status} ${activity.response}`);
    } else if (activity.method === "POST") {
      say(
        "app -> UniBee",
        `signed ${activity.path.split("/").at(-1)}: ${activity.code === 0 ? "accepted" : "server error"}`,
      );
    }
  },
});

// The app. Calls are counted here, before the provider's idempotency keys could hide a repeat.
const provider = createProvider();
const calls = { charge: 0, refund: 0, access: 0 };
const store = memoryStore();
const webhooks = createWebhooks({
  apiKey: unibee.apiKey,
  store,
  logger: { warn() {}, error() {} },
});
webhooks.on("invoice.paid", (event) => {
  calls.access++;
  say("app", `grants access for invoice ${event.data.invoiceId}`);
});

async function move(kind: "charge" | "refund", order: Parameters<typeof provider.charge>[0]) {
  calls[kind]++;
  say("app -> provider", `${kind} ${(order.amount / 100).toFixed(2)} ${order.currency}`);
  return (await provider[kind](order)).id;
}

createGateway({
  gatewayId: unibee.gatewayId,
  client: createClient({ ...unibee.clientOptions, maxRetries: 0 }),
  webhooks,
  store,
  charge: async (request) => ({
    status: "paid",
    externalTransactionId: await move("charge", request),
  }),
  refund: async (request) => ({
    status: "refunded",
    externalRefundId: await move("refund", request),
  }),
});
const app = await listen(express().post("/webhooks/unibee", webhookMiddleware(webhooks)));
const url = `${app.origin}/webhooks/unibee`;
unibee.addEndpoint(url, ["payment.created", "refund.created", "invoice.paid"]);

/** Plays a step, which gives what happened beside what should have. */
async function step(title: string, play: () => Promise<[unknown, unknown]>) {
  console.log(`\n${title}`);
  Object.assign(calls, { charge: 0, refund: 0, access: 0 });
  const [actual, expected] = await play().catch((error) => [String(error), "no error"]);
  const ok = isDeepStrictEqual(actual, expected);
  say(
    ok ? "ok" : "WRONG",
    JSON.stringify(actual) + (ok ? "" : `, expected ${JSON.stringify(expected)}`),
  );
  if (!ok) process.exitCode = 1;
}

const isPaid = (invoiceId: string) => unibee.getInvoice(invoiceId).status === InvoiceStatus.Paid;
let paymentId = "";

await step("1. A renewal is charged and its invoice paid", async () => {
  const renewal = await unibee.renewal({ amount: 4900 });
  paymentId = renewal.paymentId;
  return [
    { charges: calls.charge, paid: isPaid(renewal.invoiceId), grants: calls.access },
    { charges: 1, paid: true, grants: 1 },
  ];
});

await step("2. A duplicate is ignored", async () => {
  const eventId = unibee.deliveries.find(({ type }) => type === "invoice.paid")?.eventId;
  await unibee.emit("invoice.paid", { eventId });
  await unibee.emit("payment.created", { payment: { paymentId } });
  const acknowledged = unibee.deliveries.every((delivery) => delivery.acknowledged);
  return [
    { charges: calls.charge, grants: calls.access, acknowledged },
    { charges: 0, grants: 0, acknowledged: true },
  ];
});

await step("3. A forgery is refused", async () => {
  const { headers, body } = buildDelivery("invoice.paid", {}, { apiKey: "ub_test_guessed" });
  const response = await fetch(url, {
    method: "POST",
    headers: { "x-signature": headers["x-signature"] ?? "" },
    body,
  });
  say("forger -> app", `invoice.paid: ${response.status} ${await response.text()}`);
  return [
    { status: response.status, grants: calls.access },
    { status: 401, grants: 0 },
  ];
});

await step("4. The report fails once, and the customer is still charged once", async () => {
  unibee.faults.serverError({ path: "mark_paid" });
  const { invoiceId } = await unibee.renewal({ amount: 9900 });
  const paidAtFirst = isPaid(invoiceId);
  say("clock", "a minute passes");
  await unibee.advance(60_000);
  return [
    { charges: calls.charge, paidAtFirst, paid: isPaid(invoiceId) },
    { charges: 1, paidAtFirst: false, paid: true },
  ];
});

await step("5. A refund completes", async () => {
  const { refundId } = await unibee.refund({ paymentId, amount: 2000 });
  const refunded = unibee.getRefund(refundId).status === RefundStatus.Refunded;
  return [
    { payouts: calls.refund, refunded },
    { payouts: 1, refunded: true },
  ];
});

console.log(
  process.exitCode ? "\nA step went wrong." : "\nAll steps went right. UniBee was simulated.",
);
await Promise.all([unibee.close(), webhooks.close()]);
app.close();
