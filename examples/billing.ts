// The part that the small apps share: it is the same in every framework.
import { createUniBee, type GatewayHandlers, isCreditNote, type UniBeeOptions } from "unibee-kit";
import { createProvider } from "./fake-provider.ts";

const provider = createProvider();

const handlers: GatewayHandlers = {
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
};

export function createBilling(
  options: Pick<UniBeeOptions, "url" | "store" | "queue" | "reconciler">,
) {
  const billing = createUniBee({
    ...options,
    apiKey: process.env.UNIBEE_API_KEY,
    // The provider is fake, so the default is `unibee-kit simulate` and not the real UniBee.
    baseUrl: process.env.UNIBEE_BASE_URL ?? "http://127.0.0.1:8088",
    subscriptions: false,
    gateways: [
      {
        gatewayId: Number(process.env.UNIBEE_GATEWAY_ID ?? 71),
        gatewayKey: process.env.UNIBEE_GATEWAY_KEY,
        ...handlers,
      },
    ],
  });
  billing.webhooks.on("invoice.paid", ({ data: invoice }) => {
    if (!isCreditNote(invoice)) console.log(`Invoice ${invoice.invoiceId} is paid`);
  });
  return billing;
}
