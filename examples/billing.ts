// The part that the small apps share: it is the same in every framework.
import { createClient, createGateway, createWebhooks, type WebhooksOptions } from "unibee-kit";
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
  webhooks.on("invoice.paid", (event) => console.log(`Invoice ${event.data.invoiceId} is paid`));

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
    store,
    queue,
    async charge({ amount, currency, idempotencyKey }) {
      const order = await provider.charge({ amount, currency, idempotencyKey });
      return { status: "paid", externalTransactionId: order.id };
    },
    async refund({ amount, currency, idempotencyKey }) {
      const payout = await provider.refund({ amount, currency, idempotencyKey });
      return { status: "refunded", externalRefundId: payout.id };
    },
  });

  return { webhooks, client, gateway };
}
