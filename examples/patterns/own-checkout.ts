import { type GatewayHandlers, InvoiceStatus, type UniBee } from "unibee-kit";

export interface Order {
  externalUserId: string | undefined;
  amount: number;
  currency: string;
  idempotencyKey: string;
  declines: number;
  /** An order stays `charging` after a throw, because money may have moved. */
  state: "open" | "charging" | "ended";
}

interface CardProvider {
  /** It either takes the money or gives a reason. For one that can also wait, see the Stripe recipe. */
  charge(order: Order & { card: string }): Promise<{ id: string; declined?: string }>;
}

const MAX_DECLINES = 3;

/** `orders` stands for a table in your database, by `paymentId`. */
export function ownCheckout(provider: CardProvider, orders: Map<string, Order>) {
  const handlers: GatewayHandlers = {
    charge({ paymentId, user, amount, currency, idempotencyKey }) {
      const order = { externalUserId: user?.externalUserId, amount, currency, idempotencyKey };
      if (!orders.has(paymentId)) orders.set(paymentId, { ...order, declines: 0, state: "open" });
      return { status: "pending" };
    },
  };

  /** Call it from your checkout, and again from your own schedule after a decline. */
  async function pay(billing: UniBee, paymentId: string, card: string) {
    const gateway = billing.gateway();
    const { invoice } = (await billing.client.payments.get({ paymentId })).paymentDetail;
    const order = orders.get(paymentId);
    if (!order) return "not ready";
    if (order.state === "ended") return "closed";
    const save = (changes: Partial<Order>) => orders.set(paymentId, { ...order, ...changes });

    if (order.state === "open" && invoice?.status !== InvoiceStatus.Processing) {
      // If UniBee has billed the period on a new invoice, that one waits for this order to fail.
      await gateway.reportPayment({ paymentId, status: "failed" });
      save({ state: "ended" });
      return "closed";
    }

    save({ state: "charging" });
    // Only a clear decline earns a new key. After a throw or a double click it stays the same.
    const idempotencyKey = `${order.idempotencyKey}-${order.declines}`;
    const { id, declined } = await provider.charge({ ...order, card, idempotencyKey });
    const declines = order.declines + 1;
    if (declined && declines < MAX_DECLINES) {
      save({ state: "open", declines });
      return "declined";
    }

    const ids = { paymentId, externalTransactionId: id };
    await gateway.reportPayment(
      declined ? { ...ids, status: "failed", failureReason: declined } : { ...ids, status: "paid" },
    );
    save({ state: "ended" });
    return declined ? "given up" : "paid";
  }

  return { handlers, pay };
}
