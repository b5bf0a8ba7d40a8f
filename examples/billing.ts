// The part that the small apps share: it is the same in every framework.
import {
  createClient,
  createGateway,
  createWebhooks,
  isCreditNote,
  type WebhooksOptions,
} from "unibee-kit";
import type { BullmqQueue } from "unibee-kit/bullmq";
import { createProvider } from "./fake-provider.ts";

export function createBilling({
  store,
  queue,
}: {
  store: WebhooksOptions["store"];
  queue?: BullmqQueue;
}) {
  const apiKey = process.env.UNIBEE_API_KEY;
  const gatewayId = Number(process.env.UNIBEE_GATEWAY_ID ?? 71);
  const provider = createProvider();

  const webhooks = createWebhooks({ apiKey, store, queue });
  webhooks.on("invoice.paid", ({ data: invoice }) => {
    if (!isCreditNote(invoice)) console.log(`Invoice ${invoice.invoiceId} is paid`);
  });

  const client = createClient({
    apiKey,
    // The provider is fake, so the default is `unibee-kit simulate` and not the real UniBee.
    baseUrl: process.env.UNIBEE_BASE_URL ?? "http://127.0.0.1:8088",
    gatewayKeys: { [gatewayId]: process.env.UNIBEE_GATEWAY_KEY },
  });
  const gateway = createGateway({
    gatewayId,
    client,
    webhooks,
    queue,
    async charge({ amount, currency, idempotencyKey }) {
      const { id, status } = await provider.charge({ amount, currency, idempotencyKey });
      return { status: status === "succeeded" ? "paid" : "failed", externalTransactionId: id };
    },
    async refund({ amount, currency, idempotencyKey }) {
      const { id, status } = await provider.refund({ amount, currency, idempotencyKey });
      return status === "succeeded"
        ? { status: "refunded", externalRefundId: id }
        : { status: "failed", externalRefundId: id, failureReason: status };
    },
  });

  return { webhooks, client, gateway };
}
