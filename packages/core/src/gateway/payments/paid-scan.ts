// Stands in for `payment.success` events that never came. A payment that someone else marks paid
// in mid-charge shows nowhere else, since UniBee accepts the kit's own report after it.
import type { Client } from "../../client/create-client.ts";
import { rowsOf, sendThrough } from "../../client/lists.ts";
import { PAID_PAYMENTS } from "../../client/resources/payments.ts";
import type { PaymentDetail } from "../../events/models/index.ts";
import type { Notes } from "../../idempotency/notes.ts";
import { DAY_MS, MINUTE_MS } from "../../runtime/timing.ts";
import type { Pass } from "../../webhooks/feature.ts";
import { paidScanKey } from "../keys.ts";

interface Position {
  /** When the newest payment that has been reviewed was paid, in epoch milliseconds. */
  paidAt?: number | undefined;
  /** The delivery log's newest row and the number of due payments, at the last scan. */
  activity: string;
}

interface Needs {
  gatewayId: number;
  client: Client;
  notes: Notes;
  firstRunAt(): Promise<number>;
  review(detail: PaymentDetail): Promise<void>;
}

/** A row can appear a little after its `paidTime`, and clocks differ. */
const OVERLAP_MS = 10 * MINUTE_MS;
/** A refund or a backdated report puts an old payment among the new, so one does not end the scan. */
const OLD_ROWS_TO_STOP = 20;
const FIRST_LOOK_BACK_MS = 3 * DAY_MS;

/** Reviews the payments that were paid since the last scan, unless nothing has happened. */
export async function scanPaid(
  { gatewayId, client, notes, firstRunAt, review }: Needs,
  { signal, newestLogId }: Pass,
  dueCount: number | undefined,
): Promise<void> {
  const key = paidScanKey(gatewayId);
  const saved = await notes.read<Position>(key);
  const activity = `${newestLogId} ${dueCount}`;
  if (activity === saved?.activity) return;

  const startedAt = Date.now();
  const from = saved?.paidAt ?? Math.max(await firstRunAt(), startedAt - FIRST_LOOK_BACK_MS);
  const filter = { gatewayIds: [gatewayId], count: 50 };
  const options = { signal, background: true };
  let newest: number | undefined;
  let oldRows = 0;

  const rows = rowsOf(sendThrough(client.request), PAID_PAYMENTS, filter, options);
  for await (const { payment } of rows) {
    const paidAt = 1000 * (payment.paidTime || payment.createTime || 0);
    newest = Math.max(newest ?? from, Math.min(paidAt, startedAt));
    oldRows = paidAt < from - OVERLAP_MS ? oldRows + 1 : 0;
    if (oldRows >= OLD_ROWS_TO_STOP) break;
    if (oldRows === 0) await review({ payment });
  }

  // A list that has had rows cannot be empty, except when UniBee's database fails.
  if (newest === undefined && saved?.paidAt !== undefined) return;
  await notes.update<Position>(key, () => ({ paidAt: newest, activity }));
}
