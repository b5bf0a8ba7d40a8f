import { CompiledQuery, type Kysely } from "kysely";
import type { PostgresStore } from "unibee-kit/postgres";

export interface Tables {
  wallets: { user_id: number; balance: number };
}

/** Adds a paid invoice to a wallet, in a transaction that the app begins and commits. */
export function credit(
  db: Kysely<Tables>,
  store: PostgresStore,
  invoice: { invoiceId: string; userId: number; totalAmount: number },
) {
  return db.transaction().execute((trx) => {
    const transaction = {
      query: (sql: string, values: unknown[] = []) =>
        trx.executeQuery(CompiledQuery.raw(sql, values)),
    };
    const add = () =>
      trx
        .updateTable("wallets")
        .set((column) => ({ balance: column("balance", "+", invoice.totalAmount) }))
        .where("user_id", "=", invoice.userId)
        .execute();
    return store.once(`credit:${invoice.invoiceId}`, add, { transaction });
  });
}
