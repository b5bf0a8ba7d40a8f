import * as z from "zod";
import { id, text } from "../client/fields.ts";
import { RefundStatus } from "../events/statuses.ts";
import type { Store } from "../idempotency/store.ts";
import { amountToMove } from "./amounts.ts";
import type { Flow } from "./flow.ts";
import { madeAtProvider } from "./provider-refund.ts";
import type { Results } from "./results.ts";
import type { ChargeResult, GatewayOptions, RefundResult } from "./types.ts";

const schema: z.ZodType<RefundResult> = z.discriminatedUnion("status", [
  z.object({ status: z.literal("refunded"), externalRefundId: id }),
  z.object({ status: z.literal("failed"), externalRefundId: id, failureReason: text }),
  z.object({ status: z.literal("pending") }),
]);

export function refundFlow(
  options: GatewayOptions,
  store: Store,
  payments: Results<ChargeResult>,
): Flow<RefundResult> {
  const { gatewayId, client } = options;
  const externalId = (result?: RefundResult): string | undefined =>
    result?.status === "pending" ? undefined : result?.externalRefundId;

  return {
    kind: "refund",
    gatewayId,
    handlerName: "refund",
    reportName: "reportRefund",
    finalStatus: "refunded",
    schema,
    optionalFields: [],
    externalId,
    ids: (refundId, result) => ({ gatewayId, refundId, externalRefundId: externalId(result) }),

    async read(refundId, signal) {
      const { refundDetail } = await client.refunds.get({ refundId }, { signal });
      const { refund, user = null } = refundDetail;
      const { paymentId, invoiceId } = refund;

      return {
        gatewayId: refund.gatewayId,
        pending: refund.status === RefundStatus.Pending,
        succeeded: refund.status === RefundStatus.Refunded,
        async prepare() {
          const externalRefundId = await madeAtProvider(store, refund);
          if (externalRefundId) return () => ({ status: "refunded", externalRefundId });

          const money = amountToMove(refundId, refund.refundAmount, refund);
          const payment =
            refundDetail.payment ??
            (await client.payments.get({ paymentId }, { signal })).paymentDetail.payment;
          const charged = await payments.read(paymentId);
          const externalTransactionId =
            charged?.status === "paid"
              ? charged.externalTransactionId
              : payment.gatewayPaymentId || undefined;
          const ids = { refundId, paymentId, invoiceId, externalTransactionId };
          const request = { ...ids, ...money, refund, payment, user };
          return (call) => options.refund?.({ ...request, ...call });
        },
      };
    },

    async send(refundId, result) {
      if (result.status === "pending") return;
      const ids = { refundId, gatewayId, externalRefundId: result.externalRefundId };
      if (result.status === "refunded") return client.refunds.markSuccess(ids);
      return client.refunds.markFailed({ ...ids, failureReason: result.failureReason });
    },
  };
}
