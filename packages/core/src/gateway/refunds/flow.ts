import * as z from "zod";
import { id, text } from "../../client/fields.ts";
import { BULK } from "../../client/types.ts";
import type { RefundDetail } from "../../events/models/index.ts";
import { refundedAfterGivingUp } from "../findings.ts";
import {
  type Flow,
  idempotencyKeyOf,
  NOTHING_MOVED,
  statusOf,
  type UniBeeRecord,
} from "../flow.ts";
import type { Ledgers } from "../records/ledgers.ts";
import type { Records } from "../records/open-records.ts";
import { amountToMove, forProvider, shareOf } from "../rules/amounts.ts";
import type { GatewayOptions, RefundResult } from "../types.ts";
import type { FindOtherCharge } from "./charged-money.ts";
import { madeAtProvider } from "./provider-refund.ts";
import { createReversals } from "./reversals.ts";

const schema: z.ZodType<RefundResult> = z.discriminatedUnion("status", [
  z.object({ status: z.literal("refunded"), externalRefundId: id }),
  z.object({ status: z.literal("failed"), externalRefundId: id.optional(), failureReason: text }),
  z.object({ status: z.literal("pending"), externalRefundId: id.optional().catch(undefined) }),
]);

export function refundRecordOf(detail: RefundDetail): UniBeeRecord<RefundDetail> {
  const { refund } = detail;
  const { refundId, paymentId, invoiceId, gatewayId } = refund;
  const status = statusOf(refund.status);
  return {
    id: refundId,
    ids: { refundId, paymentId, invoiceId },
    gatewayId,
    status,
    dueStatus: status === "pending" ? "due" : "closed",
    money: amountToMove(refund.refundAmount, refund),
    userId: refund.userId,
    createdAt: (refund.createTime ?? 0) * 1000,
    readAt: Date.now(),
    detail,
  };
}

export function refundFlow(
  options: GatewayOptions,
  { store, notes, payments }: Records,
  refunds: Ledgers<RefundResult>,
  findOtherCharge: FindOtherCharge,
): Flow<RefundResult, RefundDetail> {
  const { gatewayId, client } = options;
  const read = async (refundId: string) =>
    refundRecordOf((await client.refunds.get({ refundId }, BULK)).refundDetail);

  /** The payment that a refund belongs to, and the provider's id of its charge. */
  async function chargeOf(detail: RefundDetail) {
    const { paymentId } = detail.refund;
    const payment =
      detail.payment ?? (await client.payments.get({ paymentId }, BULK)).paymentDetail.payment;
    const charged = (await payments.read(paymentId)).current?.result;
    const externalTransactionId =
      charged?.status === "paid"
        ? charged.externalTransactionId
        : payment.gatewayPaymentId || undefined;
    return { payment, externalTransactionId };
  }

  return {
    kind: "refund",
    gatewayId,
    names: { handler: "refund", report: "reportRefund", settle: "payOut", lookup: "lookupRefund" },
    canLookUp: options.lookupRefund !== undefined,
    hasHandler: options.refund !== undefined,
    successStatus: "refunded",
    schema,
    optionalFields: [],
    externalId: (result) => result.externalRefundId,
    withExternalId: (result, externalRefundId) => ({ ...result, externalRefundId }),
    ids: (refundId, result) => ({
      gatewayId,
      refundId,
      externalRefundId: result?.externalRefundId,
    }),

    nothingMoved: (refundId) => ({
      status: "failed",
      externalRefundId: idempotencyKeyOf("refund", refundId),
      failureReason: NOTHING_MOVED,
    }),
    async lookUp(refundId, { externalId, idempotencyKey, signal }, atUniBee) {
      const { detail, ids } = atUniBee ?? (await read(refundId));
      const { externalTransactionId } = await chargeOf(detail);
      return options.lookupRefund?.({
        refundId,
        externalRefundId: externalId,
        // Nested, since one function may serve as both lookups and tell them apart by these ids.
        charge: { paymentId: ids.paymentId, externalTransactionId },
        user: detail.user ?? null,
        idempotencyKey,
        signal,
      });
    },
    read,
    gatewayOf: async (refundId) => ({
      gatewayId: (await read(refundId)).gatewayId,
      isCertain: true,
    }),
    findingsOf: ({ id, ids, status }) =>
      status === "failed" || status === "cancelled"
        ? [refundedAfterGivingUp(id, ids.paymentId)]
        : [],
    reversals: createReversals({
      notes,
      ledgers: refunds,
      hasSucceededAtUniBee: async (id) => (await read(id)).status === "succeeded",
    }),

    async *pending(signal) {
      const rows = client.refunds.pending({ gatewayIds: [gatewayId] }, { ...BULK, signal });
      for await (const detail of rows) yield refundRecordOf(detail);
    },

    async knownResult({ detail }) {
      const externalRefundId = await madeAtProvider(store, detail.refund);
      return externalRefundId ? { status: "refunded", externalRefundId } : undefined;
    },

    async prepare({ id: refundId, ids, detail }) {
      const { refund, user = null } = detail;
      const { payment, externalTransactionId } = await chargeOf(detail);
      const request = { ...ids, refundId, externalTransactionId, refund, payment, user };
      const charged = await findOtherCharge(payment, externalTransactionId);
      if (!charged) return (call) => options.refund?.({ ...request, ...call });

      const amount = shareOf(charged.amount, refund.refundAmount, payment.totalAmount);
      const money = forProvider({ amount, currency: charged.currency });
      return (call) => options.refund?.({ ...request, ...call, ...money });
    },

    async send(refundId, result) {
      const { externalRefundId = idempotencyKeyOf("refund", refundId) } = result;
      const ids = { refundId, gatewayId, externalRefundId };
      if (result.status === "refunded") return client.refunds.markSuccess(ids);
      if (result.status === "failed")
        return client.refunds.markFailed({ ...ids, failureReason: result.failureReason });
    },
  };
}
