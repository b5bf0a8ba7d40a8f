// The payments and refunds that could be stranded, a batch at a time.
import { PaymentStatus } from "@unibee-kit/core";
import {
  type GatewayFeature,
  PAYMENTS,
  PENDING_REFUNDS,
  pagesOf,
  paymentRecordOf,
  refundRecordOf,
  sendThrough,
} from "@unibee-kit/core/internal";
import type { Kit } from "../kit.ts";
import { type AnyLive, MONEY_KINDS, type MoneyKind } from "../money/target.ts";
import { briefly } from "../reading.ts";
import { pageOf } from "./listing.ts";

export const BATCH = 100;

export interface Candidate {
  kind: MoneyKind;
  id: string;
  gateway: GatewayFeature;
  since: number;
  /** One from the store's list has no record from UniBee. */
  live?: AnyLive;
}

export interface PendingBatch {
  candidates: Candidate[];
  /** The length of the longer of UniBee's two lists. */
  total: number;
  /** No row of a later batch was created after this time. */
  restCreatedBy: number;
}

/** Newest first. It takes one call for payments and one for refunds, for any number of gateways. */
export async function pendingAtUniBee(kit: Kit, batch: number): Promise<PendingBatch> {
  const send = sendThrough(kit.client.request);
  const gatewayIds = kit.gateways.map(({ gatewayId }) => gatewayId);
  const filter = {
    status: PaymentStatus.Pending,
    gatewayId: gatewayIds.length === 1 ? gatewayIds[0] : undefined,
  };
  const [payments, refunds] = await Promise.all([
    pagesOf(send, PAYMENTS, filter, briefly(kit))(batch, BATCH),
    pagesOf(send, PENDING_REFUNDS, { gatewayIds }, briefly(kit))(batch, BATCH),
  ]);
  const pending: Record<MoneyKind, AnyLive[]> = {
    payment: payments.rows.filter((row) => PAYMENTS.matches(row, filter)).map(paymentRecordOf),
    refund: refunds.rows.filter((row) => PENDING_REFUNDS.matches(row, {})).map(refundRecordOf),
  };
  const totals = { payment: payments.total, refund: refunds.total };

  const candidates: Candidate[] = [];
  let restCreatedBy = 0;
  for (const kind of MONEY_KINDS) {
    for (const live of pending[kind]) {
      const gateway = kit.gateways.find(({ gatewayId }) => gatewayId === live.gatewayId);
      if (gateway) candidates.push({ kind, id: live.id, gateway, since: live.createdAt, live });
    }
    if (totals[kind] > (batch + 1) * BATCH)
      restCreatedBy = Math.max(restCreatedBy, pending[kind].at(-1)?.createdAt ?? Date.now());
  }
  return { candidates, total: Math.max(totals.payment, totals.refund), restCreatedBy };
}

/** Money that may have moved, also for payments that UniBee has cancelled since. */
export async function unsettledInStore(
  { gateways }: Kit,
  batch: number,
): Promise<{ candidates: Candidate[]; hasMore: boolean }> {
  const end = (batch + 1) * BATCH;
  const all: Candidate[] = [];
  for (const gateway of gateways) {
    for (const kind of MONEY_KINDS) {
      for (const { id, since } of await gateway.operator[kind].outstanding(end + 1))
        all.push({ kind, id, gateway, since });
    }
  }
  return { candidates: pageOf(all, batch, BATCH), hasMore: all.length > end };
}
