import { randomUUID } from "node:crypto";

export interface Order {
  amount: number;
  currency: string;
  idempotencyKey: string;
  /** A number that ends in 0002 is declined. */
  card?: string;
  /** A bank debit is `processing` until `clear` is called. */
  isDebit?: boolean;
}

export interface Transaction extends Order {
  id: string;
  kind: "charge" | "refund";
  status: "succeeded" | "declined" | "processing";
}

export type Provider = ReturnType<typeof createProvider>;

/** Stands in for your payment provider. Like a real one, it books each idempotency key once. */
export function createProvider(onBooked?: (transaction: Transaction) => void) {
  /** The transactions that have moved money, or are about to. */
  const ledger: Transaction[] = [];
  const find = (key: string) => ledger.find(({ idempotencyKey }) => idempotencyKey === key);

  const book = (kind: Transaction["kind"]) => async (order: Order) => {
    const earlier = find(order.idempotencyKey);
    if (earlier) return earlier;
    const id = `${kind}_${randomUUID().slice(0, 8)}`;
    const transaction: Transaction = { ...order, kind, id, status: firstStatusOf(order) };
    if (transaction.status !== "declined") ledger.push(transaction);
    onBooked?.(transaction);
    return transaction;
  };

  /** The bank has paid a debit. */
  function clear(debit: Transaction) {
    debit.status = "succeeded";
  }

  return { ledger, find, clear, charge: book("charge"), refund: book("refund") };
}

function firstStatusOf({ card, isDebit }: Order): Transaction["status"] {
  if (isDebit) return "processing";
  return card?.endsWith("0002") ? "declined" : "succeeded";
}
