// UniBee's timeline: payments and refunds in one list.
import type { Payment, Refund } from "@unibee-kit/core";
import type { Merchant } from "../merchant.ts";
import { found } from "../refusal.ts";
import { isAmong, isByChange, type Params, pageOf } from "./route.ts";

const [PAYMENT, REFUND] = [0, 1];
/** Pending, done, failed or cancelled. */
const STATUS: Record<number, number> = { 10: 0, 20: 1, 30: 2, 40: 3 };

export function listTimeline(merchant: Merchant, params: Params): object {
  const timeOf = (record: Payment | Refund): number =>
    (isByChange(params) &&
      !("refundId" in record) &&
      merchant.orders.get(record.paymentId)?.markedAt) ||
    record.createTime ||
    0;
  const payments = isAmong(PAYMENT, params.timelineTypes) ? merchant.orders.values() : [];
  const refunds = isAmong(REFUND, params.timelineTypes) ? merchant.refunds.values() : [];
  const records = [...Array.from(payments, ({ payment }) => payment), ...refunds]
    .filter(
      ({ status, gatewayId }) =>
        isAmong(STATUS[status], params.status) && isAmong(gatewayId, params.gatewayIds),
    )
    .sort((a, b) => timeOf(a) - timeOf(b));

  const rows = pageOf(records, params)?.map((record) => {
    const { status, gatewayId, paymentId } = record;
    const refund = "refundId" in record ? record : null;
    return {
      timelineType: refund ? REFUND : PAYMENT,
      status: STATUS[status],
      paymentId,
      refundId: refund?.refundId ?? "",
      gatewayId,
      payment: found(merchant.orders, paymentId, "payment").payment,
      refund,
    };
  });
  return { paymentTimeLines: rows ?? null, total: records.length };
}
