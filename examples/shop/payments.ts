// The shop's own payment provider, as an External Gateway. Leave it out if UniBee takes the money.
import {
  type ChargeResult,
  type Checkout,
  type CheckoutTokens,
  createCheckoutTokens,
  type UniBeeGateway,
} from "unibee-kit";
import type { Provider } from "../fake-provider.ts";

interface Options {
  checkoutSecret: string;
  origin: string;
  provider: Provider;
}

export interface Payments {
  provider: Provider;
  /** By user id. It stands for the payment methods that your provider keeps. */
  savedCards: Map<string, string>;
  /** The invoices that wait for the customer at the checkout page, even if a card is saved later. */
  linkedInvoices: Set<string>;
  tokens: CheckoutTokens;
  /** Sends the customer to the shop's own checkout page. */
  link(checkout: Checkout): Promise<ChargeResult>;
  handlers: Pick<UniBeeGateway, "charge" | "refund">;
}

export function createPayments({ checkoutSecret, origin, provider }: Options): Payments {
  const savedCards = new Map<string, string>();
  const linkedInvoices = new Set<string>();
  const tokens = createCheckoutTokens({ secret: checkoutSecret });

  async function link({ paymentId, amount, currency }: Checkout) {
    const paymentLink = `${origin}/checkout/${await tokens.sign({ paymentId, amount, currency })}`;
    return {
      status: "redirect",
      externalTransactionId: `order-${paymentId}`,
      paymentLink,
    } as const;
  }

  const handlers: Payments["handlers"] = {
    async charge({ paymentId, invoiceId, amount, currency, idempotencyKey, user }) {
      const card = savedCards.get(user?.externalUserId ?? "");
      if (!card) {
        linkedInvoices.add(invoiceId);
        return link({ paymentId, amount, currency });
      }
      const { id, status } = await provider.charge({ amount, currency, idempotencyKey, card });
      return { status: status === "succeeded" ? "paid" : "failed", externalTransactionId: id };
    },
    async refund({ amount, currency, idempotencyKey }) {
      const { id, status } = await provider.refund({ amount, currency, idempotencyKey });
      return status === "succeeded"
        ? { status: "refunded", externalRefundId: id }
        : { status: "failed", externalRefundId: id, failureReason: status };
    },
  };

  return { provider, savedCards, linkedInvoices, tokens, link, handlers };
}
