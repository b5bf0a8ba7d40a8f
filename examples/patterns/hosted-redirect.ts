import { createGateway, type GatewayOptions } from "unibee-kit";

interface HostedProvider {
  createSession(order: {
    amount: number;
    currency: string;
    reference: string;
    idempotencyKey: string;
  }): Promise<{ id: string; url: string }>;
  /** Does nothing to a session that is closed already. */
  expireSession(id: string): Promise<void>;
}

export function hostedRedirect(kit: Omit<GatewayOptions, "charge">, provider: HostedProvider) {
  const gateway = createGateway({
    ...kit,
    async charge({ paymentId, amount, currency, idempotencyKey, previous }) {
      // UniBee has replaced the invoice's payment, and the old link could still be paid.
      if (previous?.status === "redirect" && previous.externalTransactionId)
        await provider.expireSession(previous.externalTransactionId);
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
    onSessionPaid: (session: { id: string; reference: string; amount: number }) =>
      gateway.reportPayment({
        paymentId: session.reference,
        status: "paid",
        externalTransactionId: session.id,
        amount: session.amount,
      }),
  };
}
