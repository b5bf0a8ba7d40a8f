import { randomUUID } from "node:crypto";

interface Order {
  amount: number;
  currency: string;
  idempotencyKey: string;
}

export interface Transaction extends Order {
  id: string;
  kind: "charge" | "refund";
}

export type Provider = ReturnType<typeof createProvider>;

/** Stands in for your payment provider. Like a real one, it books each idempotency key once. */
export function createProvider() {
  const ledger: Transaction[] = [];

  const book = (kind: Transaction["kind"]) => async (order: Order) => {
    const earlier = ledger.find(({ idempotencyKey }) => idempotencyKey === order.idempotencyKey);
    if (earlier) return earlier;
    const transaction = { ...order, kind, id: `${kind}_${randomUUID().slice(0, 8)}` };
    ledger.push(transaction);
    return transaction;
  };

  return { ledger, charge: book("charge"), refund: book("refund") };
}
