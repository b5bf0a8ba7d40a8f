// The demo's app, with the simulator on one side and a fake provider on the other.
import express from "express";
import { type ChargeResult, createUniBee, type GatewayHandlers, isCreditNote } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";
import { createProvider, type Order, type Transaction } from "../fake-provider.ts";
import { listen } from "../listen.ts";

export const say = (who: string, what: string) => console.log(`   ${who.padEnd(15)} ${what}`);

/** UniBee sends about ten events for one payment. These tell the story. */
const SHOWN =
  /^(payment.created|refund.created|invoice.(paid|failed)|subscription.(activated|expired))$/;
export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

export const unibee = await createSimulator({
  // UniBee's default is a day, which would end a user's access while their bank debit is on its way.
  gracePeriodMs: 5 * DAY,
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
export const provider = createProvider();
export const calls = { charge: 0, refund: 0, receipt: 0 };
export const method = { card: "4242", isDebit: false };
/** What the customer does while the provider is charging them. */
export const customer = { duringCharge: async (_invoiceId: string) => {} };

async function move(kind: "charge" | "refund", order: Order) {
  calls[kind]++;
  say("app -> provider", `${kind} ${(order.amount / 100).toFixed(2)} ${order.currency}`);
  return provider[kind](order);
}

function resultOf({ id: externalTransactionId, status }: Transaction): ChargeResult {
  if (status === "processing") return { status: "pending", externalTransactionId };
  return { status: status === "succeeded" ? "paid" : "failed", externalTransactionId };
}

const handlers: GatewayHandlers = {
  async charge({ amount, currency, idempotencyKey, invoiceId }) {
    const transaction = await move("charge", { amount, currency, idempotencyKey, ...method });
    await customer.duringCharge(invoiceId);
    return resultOf(transaction);
  },
  lookup({ idempotencyKey }) {
    const transaction = provider.find(idempotencyKey);
    return transaction ? resultOf(transaction) : { status: "not_found" };
  },
  async refund({ amount, currency, idempotencyKey }) {
    const { id, status } = await move("refund", { amount, currency, idempotencyKey });
    return status === "succeeded"
      ? { status: "refunded", externalRefundId: id }
      : { status: "failed", failureReason: status };
  },
};

const app = express();
const server = await listen(app);
export const url = `${server.origin}/webhooks/unibee`;
export const billing = createUniBee({
  apiKey: unibee.apiKey,
  baseUrl: unibee.url,
  store: memoryStore(),
  url,
  logger: { warn() {}, error() {} },
  gateways: [{ gatewayId: unibee.gatewayId, gatewayKey: unibee.gatewayKey, ...handlers }],
  client: { maxRetries: 0, requestsPerSecond: Number.POSITIVE_INFINITY },
  reconciler: { olderThanMs: 0 },
});
billing.webhooks.on("invoice.paid", ({ data: invoice }) => {
  if (isCreditNote(invoice)) return;
  calls.receipt++;
  say("app", `sends a receipt for invoice ${invoice.invoiceId}`);
});
billing.webhooks.on("invoice.failed", ({ data: invoice }) => {
  say("app", `hears that invoice ${invoice.invoiceId} has expired unpaid`);
});
app.post("/webhooks/unibee", webhookMiddleware(billing.webhooks));
await billing.reconciler.run(); // Its first pass registers the endpoint.

export async function close() {
  await billing.close();
  await unibee.close();
  server.close();
}
