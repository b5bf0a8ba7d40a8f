import { createGateway, type GatewayOptions, InvoiceStatus } from "unibee-kit";

export interface Order {
  amount: number;
  currency: string;
  idempotencyKey: string;
  declines: number;
}

interface CardProvider {
  /** It either takes the money or gives a reason. For one that can also wait, see the Stripe recipe. */
  charge(order: Order & { card: string }): Promise<{ id: string; declined?: string }>;
}

/** `orders` stands for a table in your database. */
export function ownCheckout(
  kit: Omit<GatewayOptions, "charge">,
  provider: CardProvider,
  orders: Map<string, Order>,
) {
  const gateway = createGateway({
    ...kit,
    charge({ paymentId, amount, currency, idempotencyKey }) {
      if (!orders.has(paymentId))
        orders.set(paymentId, { amount, currency, idempotencyKey, declines: 0 });
      return { status: "pending" };
    },
  });

  /** Call it from your checkout, and again from your own schedule after a decline. */
  async function pay(paymentId: string, card: string) {
    const order = orders.get(paymentId);
    if (!order) return "not ready";
    // UniBee may have replaced the payment since. The kit keeps the invoice for this one.
    const { invoice } = (await kit.client.payments.get({ paymentId })).paymentDetail;
    if (invoice?.status !== InvoiceStatus.Processing || order.declines >= 3) return "closed";

    // Only a clear decline earns a new key. After a throw or a double click it stays the same.
    const { declines } = order;
    const { id, declined } = await provider.charge({
      ...order,
      card,
      idempotencyKey: `${order.idempotencyKey}-${declines}`,
    });
    const ids = { paymentId, externalTransactionId: id };
    if (!declined) {
      await gateway.reportPayment({ ...ids, status: "paid" });
      return "paid";
    }
    orders.set(paymentId, { ...order, declines: declines + 1 });
    if (declines + 1 < 3) return "declined";
    await gateway.reportPayment({ ...ids, status: "failed", failureReason: declined });
    return "given up";
  }

  return { gateway, pay };
}
