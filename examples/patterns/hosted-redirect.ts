import { createGateway, type GatewayOptions } from "unibee-kit";

interface HostedProvider {
  createSession(order: {
    amount: number;
    currency: string;
    reference: string;
    idempotencyKey: string;
  }): Promise<{ id: string; url: string }>;
}

export function hostedRedirect(kit: Omit<GatewayOptions, "charge">, provider: HostedProvider) {
  const gateway = createGateway({
    ...kit,
    async charge({ paymentId, amount, currency, idempotencyKey }) {
      const session = await provider.createSession({
        amount,
        currency,
        idempotencyKey,
        reference: paymentId,
      });
      return { status: "redirect", externalTransactionId: session.id, paymentLink: session.url };
    },
  });

  return {
    /** Call it from the provider's verified webhook, and let that fail if this rejects. */
    onSessionPaid: (session: { id: string; reference: string }) =>
      gateway.reportPayment({
        paymentId: session.reference,
        status: "paid",
        externalTransactionId: session.id,
      }),
  };
}
