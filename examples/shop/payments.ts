// The shop's own payment provider, as an External Gateway. Leave it out if UniBee takes the money.
import { type Checkout, createCheckoutTokens, createGateway, PaymentStatus } from "unibee-kit";
import type { Provider } from "../fake-provider.ts";
import type { Integration } from "./integration.ts";

interface Options {
  gatewayId: number;
  checkoutSecret: string;
  origin: string;
  provider: Provider;
}

export type Payments = ReturnType<typeof createPayments>;

export function createPayments(
  { client, webhooks }: Integration,
  { gatewayId, checkoutSecret, origin, provider }: Options,
) {
  /** By user id. It stands for the payment methods that your provider keeps. */
  const savedCards = new Map<string, string>();
  const tokens = createCheckoutTokens({ secret: checkoutSecret });

  async function link({ paymentId, amount, currency }: Checkout) {
    const paymentLink = `${origin}/checkout/${await tokens.sign({ paymentId, amount, currency })}`;
    return {
      status: "redirect",
      externalTransactionId: `order-${paymentId}`,
      paymentLink,
    } as const;
  }

  const gateway = createGateway({
    gatewayId,
    client,
    webhooks,
    async charge({ paymentId, amount, currency, idempotencyKey, user }) {
      const card = savedCards.get(user?.externalUserId ?? "");
      if (!card) return link({ paymentId, amount, currency });
      const { id, status } = await provider.charge({ amount, currency, idempotencyKey, card });
      return { status: status === "succeeded" ? "paid" : "failed", externalTransactionId: id };
    },
    async refund({ amount, currency, idempotencyKey }) {
      const { id, status } = await provider.refund({ amount, currency, idempotencyKey });
      return status === "succeeded"
        ? { status: "refunded", externalRefundId: id }
        : { status: "failed", externalRefundId: id, failureReason: status };
    },
  });

  return {
    savedCards,

    /** A token proves what is owed. Only UniBee knows whether it still is. */
    async openCheckout(token: string) {
      const checkout = await tokens.verify(token);
      const { payment, user } = (await client.payments.get({ paymentId: checkout.paymentId }))
        .paymentDetail;
      const isDue = payment.status === PaymentStatus.Pending;
      return { ...checkout, isDue, userId: user?.externalUserId ?? "" };
    },

    /** Gives whether it is paid. A decline is not reported, so that another card can be tried. */
    async pay(
      { paymentId, amount, currency, userId }: Checkout & { userId: string },
      card: string,
    ) {
      // One key for each payment, so that a double click charges once.
      const idempotencyKey = `checkout-${paymentId}`;
      const { id, status } = await provider.charge({ amount, currency, idempotencyKey, card });
      if (status !== "succeeded") return false;
      savedCards.set(userId, card);
      await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: id });
      return true;
    },

    giveUp: ({ paymentId }: Checkout) =>
      gateway.reportPayment({ paymentId, status: "failed", failureReason: "card declined" }),

    renewLink: async (checkout: Checkout) =>
      gateway.reportPayment({ paymentId: checkout.paymentId, ...(await link(checkout)) }),
  };
}
