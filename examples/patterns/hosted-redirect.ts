import type { ChargeResult, GatewayHandlers } from "unibee-kit";

interface Session {
  id: string;
  url: string;
  status: "open" | "paid" | "expired";
}

interface HostedProvider {
  createSession(order: {
    amountDecimal: string;
    currency: string;
    returnUrl: string | undefined;
    reference: string;
    idempotencyKey: string;
  }): Promise<Session>;
  findSession(reference: string): Promise<Session | undefined>;
  /** Does nothing to a session that is closed already. */
  expireSession(id: string): Promise<void>;
}

function resultOf({ id: externalTransactionId, url, status }: Session): ChargeResult {
  if (status === "open") return { status: "redirect", externalTransactionId, paymentLink: url };
  return { status: status === "paid" ? "paid" : "failed", externalTransactionId };
}

export function hostedRedirect(provider: HostedProvider): GatewayHandlers {
  return {
    async charge({ paymentId, amountDecimal, currency, returnUrl, idempotencyKey }) {
      const order = { amountDecimal, currency, returnUrl, idempotencyKey, reference: paymentId };
      return resultOf(await provider.createSession(order));
    },
    async lookup({ paymentId }) {
      const session = await provider.findSession(paymentId);
      return session ? resultOf(session) : { status: "not_found" };
    },
    cancelLink: ({ externalTransactionId }) => provider.expireSession(externalTransactionId),
  };
}
