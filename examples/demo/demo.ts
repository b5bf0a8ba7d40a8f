// Plays the whole loop over real HTTP against the simulator, and checks each step.
import { isDeepStrictEqual } from "node:util";
import express from "express";
import {
  createClient,
  createGateway,
  createMeter,
  createReconciler,
  createSubscriptions,
  createWebhooks,
  InvoiceStatus,
  isCreditNote,
  RefundStatus,
} from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { buildDelivery, createSimulator } from "unibee-kit/testing";
import { createProvider } from "../fake-provider.ts";
import { listen } from "../listen.ts";

const say = (who: string, what: string) => console.log(`   ${who.padEnd(15)} ${what}`);

/** UniBee sends about ten events for one payment. These tell the story. */
const SHOWN = /^(payment.created|refund.created|invoice.paid|subscription.(activated|expired))$/;
const DAY = 86_400_000;

const unibee = await createSimulator({
  discounts: [{ code: "ALWAYS20", percent: 20, recurring: true }],
  onActivity(activity) {
    if (activity.kind === "delivery") {
      if (!SHOWN.test(activity.type)) return;
      const retry = activity.attempt > 1 ? ` (try ${activity.attempt})` : "";
      say("UniBee -> app", `${activity.type}${retry}: ${activity.status} ${activity.response}`);
    } else if (activity.body.signature) {
      say(
        "app -> UniBee",
        `signed ${activity.path.split("/").at(-1)}: ${activity.code === 0 ? "accepted" : "server error"}`,
      );
    }
  },
});

// The app. Calls are counted here, before the provider's idempotency keys could hide a repeat.
const provider = createProvider();
const calls = { charge: 0, refund: 0, receipt: 0 };
const client = createClient({ ...unibee.clientOptions, maxRetries: 0 });
const webhooks = createWebhooks({
  apiKey: unibee.apiKey,
  store: memoryStore(),
  logger: { warn() {}, error() {} },
});
webhooks.on("invoice.paid", ({ data: invoice }) => {
  if (isCreditNote(invoice)) return;
  calls.receipt++;
  say("app", `sends a receipt for invoice ${invoice.invoiceId}`);
});
const subscriptions = createSubscriptions({ client, webhooks });

const meter = createMeter({ client, webhooks, subscriptions });

const card = { number: "4242", duringCharge: async (_invoiceId: string) => {} };

async function move(kind: "charge" | "refund", order: Parameters<typeof provider.charge>[0]) {
  calls[kind]++;
  say("app -> provider", `${kind} ${(order.amount / 100).toFixed(2)} ${order.currency}`);
  return provider[kind](order);
}

createGateway({
  gatewayId: unibee.gatewayId,
  client,
  webhooks,
  async charge(request) {
    const { id, status } = await move("charge", { ...request, card: card.number });
    await card.duringCharge(request.invoiceId);
    return { status: status === "succeeded" ? "paid" : "failed", externalTransactionId: id };
  },
  async refund(request) {
    const { id, status } = await move("refund", request);
    return status === "succeeded"
      ? { status: "refunded", externalRefundId: id }
      : { status: "failed", failureReason: status };
  },
});
const app = await listen(express().post("/webhooks/unibee", webhookMiddleware(webhooks)));
const url = `${app.origin}/webhooks/unibee`;
const reconciler = createReconciler({ client, webhooks, url, olderThanMs: 0 });
await reconciler.run(); // Its first pass registers the endpoint.

/** Plays a step, which gives what happened beside what should have. */
async function step(title: string, play: () => Promise<[unknown, unknown]>) {
  console.log(`\n${title}`);
  Object.assign(calls, { charge: 0, refund: 0, receipt: 0 });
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

await step("1. A user checks out and has access, and upgrades at the quoted price", async () => {
  const order = { planId: 912, discountCode: "ALWAYS20", email: "user-0@example.com" };
  await subscriptions.checkout("user-0", order);
  await unibee.settle();
  const { active } = await subscriptions.access("user-0");
  say("access", active ? "active" : "none");

  const { amountDue, nextAmount, token } = await subscriptions.quote("user-0", { planId: 913 });
  say("quote", `${amountDue / 100} EUR now, then ${nextAmount / 100}: the discount is kept`);
  await subscriptions.changePlan("user-0", { planId: 913, quote: token });
  await unibee.settle();
  const { invoices } = await subscriptions.billing("user-0");
  return [
    { active, nextAmount, invoices: invoices.map(({ status, amount }) => `${status} ${amount}`) },
    { active: true, nextAmount: 3920, invoices: [`paid ${amountDue}`, "paid 1520"] },
  ];
});

await step("2. A renewal is charged and its invoice paid", async () => {
  const renewal = await unibee.renewal({ amount: 4900 });
  paymentId = renewal.paymentId;
  return [
    { charges: calls.charge, paid: isPaid(renewal.invoiceId), receipts: calls.receipt },
    { charges: 1, paid: true, receipts: 1 },
  ];
});

await step("3. A duplicate is ignored", async () => {
  const eventId = unibee.deliveries.find(({ type }) => type === "invoice.paid")?.eventId;
  await unibee.emit("invoice.paid", { eventId });
  await unibee.emit("payment.created", { payment: { paymentId } });
  const acknowledged = unibee.deliveries.every((delivery) => delivery.acknowledged);
  return [
    { charges: calls.charge, receipts: calls.receipt, acknowledged },
    { charges: 0, receipts: 0, acknowledged: true },
  ];
});

await step("4. A forgery is refused", async () => {
  const { headers, body } = buildDelivery("invoice.paid", {}, { apiKey: "ub_test_guessed" });
  const response = await fetch(url, {
    method: "POST",
    headers: { "x-signature": headers["x-signature"] ?? "" },
    body,
  });
  say("forger -> app", `invoice.paid: ${response.status} ${await response.text()}`);
  return [
    { status: response.status, receipts: calls.receipt },
    { status: 401, receipts: 0 },
  ];
});

await step(
  "5. The customer opens the invoice link in mid-charge, and is charged once",
  async () => {
    card.duringCharge = async (invoiceId) => {
      card.duringCharge = async () => {};
      say("customer", "opens the link, and UniBee replaces the payment");
      await unibee.openInvoiceLink(invoiceId, { wait: false });
    };
    const { invoiceId } = await unibee.renewal();
    return [
      { charges: calls.charge, paid: isPaid(invoiceId) },
      { charges: 1, paid: true },
    ];
  },
);

await step("6. An event vanishes, and the reconciler collects its payment", async () => {
  unibee.faults.dropEvent({ type: "payment.created" });
  const { invoiceId } = await unibee.renewal();
  say("UniBee", "loses payment.created, and logs nothing");
  const { collected } = await reconciler.run();
  await unibee.settle();
  return [
    { collected, charges: calls.charge, paid: isPaid(invoiceId) },
    { collected: 1, charges: 1, paid: true },
  ];
});

await step("7. The report fails once, and the customer is still charged once", async () => {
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

await step("8. A refund completes, and its credit note is not taken for a payment", async () => {
  const { refundId } = await unibee.refund({ paymentId, amount: 2000 });
  const refunded = unibee.getRefund(refundId).status === RefundStatus.Refunded;
  return [
    { payouts: calls.refund, refunded, receipts: calls.receipt },
    { payouts: 1, refunded: true, receipts: 0 },
  ];
});

await step("9. Access is granted, kept through the grace period, and then withdrawn", async () => {
  // The earlier customers leave, so that only this one renews.
  for await (const { subscription } of client.subscriptions.list({}))
    await client.subscriptions.cancel({ subscriptionId: subscription?.subscriptionId ?? "" });

  const states: string[] = [];
  async function look() {
    const [subscription] = (await subscriptions.access("user-1")).subscriptions;
    const state = subscription?.state ?? "none";
    if (state !== states.at(-1)) say("access", state);
    if (state !== states.at(-1)) states.push(state);
  }
  await look();
  await subscriptions.checkout("user-1", {
    planId: 913,
    email: "user-1@example.com",
  });
  await unibee.settle();
  await look();
  card.number = "0002";
  say("clock", "a month passes, and the card is declined from now on");
  for (let day = 0; day < 45; day++) await unibee.advance(DAY).then(look);
  return [states, ["none", "active", "past_due", "none"]];
});

await step("10. A burst of uses stops at the plan's limit, and UniBee gets each once", async () => {
  card.number = "4242";
  await subscriptions.checkout("user-2", { planId: 912, email: "user-2@example.com" });
  await unibee.settle();
  const burst = Array.from({ length: 20 }, () => meter.record("user-2", { metric: "exports" }));
  const allowed = (await Promise.all(burst)).filter((answer) => answer.allowed).length;
  say("meter", `allows ${allowed} of 20 exports that arrive at once`);
  await meter.flush();
  const { exports } = await subscriptions.usage("user-2");
  return [
    { allowed, atUniBee: exports },
    { allowed: 3, atUniBee: { used: 3, limit: 3 } },
  ];
});

console.log(
  process.exitCode ? "\nA step went wrong." : "\nAll steps went right. UniBee was simulated.",
);
await webhooks.close();
await unibee.close();
app.close();
