import { isCreditNote, type Webhooks } from "unibee-kit";
import type { PostgresStore } from "unibee-kit/postgres";

export function creditWallets(webhooks: Webhooks, store: PostgresStore) {
  webhooks.on("invoice.paid", async ({ data: invoice }) => {
    if (isCreditNote(invoice)) return;
    // The key names the invoice and not the event, since one invoice can come under two event ids.
    await store.once(`credit:${invoice.invoiceId}`, (db) =>
      db.query(
        `insert into wallets (user_id, balance) values ($1, $2)
         on conflict (user_id) do update set balance = wallets.balance + excluded.balance`,
        [invoice.userId, invoice.totalAmount],
      ),
    );
  });
}
