import {
  type Checkout,
  CheckoutExpiredError,
  type CheckoutTokens,
  type ExternalGateway,
  type GatewayHandlers,
} from "unibee-kit";

export function renewedLink(tokens: CheckoutTokens, origin: string) {
  async function newLink({ paymentId, amount, currency }: Checkout) {
    const paymentLink = `${origin}/checkout/${await tokens.sign({ paymentId, amount, currency })}`;
    return {
      status: "redirect",
      externalTransactionId: `order-${paymentId}`,
      paymentLink,
    } as const;
  }

  const handlers: GatewayHandlers = {
    charge: async (request) => ({ ...(await newLink(request)), sendInvoice: true }),
  };

  /** For `GET /checkout/:token`. It rejects if the token is forged. */
  async function open(gateway: ExternalGateway, token: string) {
    try {
      return { checkout: await tokens.verify(token) };
    } catch (error) {
      if (!(error instanceof CheckoutExpiredError)) throw error;
      // The new link goes to UniBee alone, so an old token is no key to the checkout.
      const { paymentId } = error.checkout;
      await gateway.reportPayment({ paymentId, ...(await newLink(error.checkout)) });
      const { result } = await gateway.inspect(paymentId);
      const isPaid = result?.status === "paid";
      return { notice: isPaid ? "Already paid." : "Open the link in your invoice again." };
    }
  }

  return { handlers, open };
}
