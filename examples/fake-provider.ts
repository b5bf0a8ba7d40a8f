import { randomUUID } from "node:crypto";

interface Order {
  amount: number;
  currency: string;
  idempotencyKey: string;
  /** A number that ends in 0002 is declined. */
  card?: string;
}

export interface Transaction extends Order {
  id: string;
  kind: "charge" | "refund";
  status: "succeeded" | "declined";
}

export type Provider = ReturnType<typeof createProvider>;

/** Stands in for your payment provider. Like a real one, it books each idempotency key once. */
export function createProvider(onBooked?: (transaction: Transaction) => void) {
  const ledger: Transaction[] = [];

  const book = (kind: Transaction["kind"]) => async (order: Order) => {
    const earlier = ledger.find(({ idempotencyKey }) => idempotencyKey === order.idempotencyKey);
    if (earlier) return earlier;
    const status = order.card?.endsWith("0002") ? "declined" : "succeeded";
    const id = `${kind}_${randomUUID().slice(0, 8)}`;
    const transaction: Transaction = { ...order, kind, id, status };
    if (status === "succeeded") ledger.push(transaction);
    onBooked?.(transaction);
    return transaction;
  };

  return { ledger, charge: book("charge"), refund: book("refund") };
}
