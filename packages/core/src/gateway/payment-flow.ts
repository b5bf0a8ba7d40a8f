import * as z from "zod";
import { id } from "../client/fields.ts";
import { linkFields, paidFields } from "../client/resources/payments.ts";
import { PaymentStatus } from "../events/statuses.ts";
import { amountToMove } from "./amounts.ts";
import type { Flow } from "./flow.ts";
import type { ChargeResult, GatewayOptions } from "./types.ts";

const result = <Status extends string>(status: Status) =>
  z.object({ status: z.literal(status), externalTransactionId: id });

const schema: z.ZodType<ChargeResult> = z.discriminatedUnion("status", [
  result("paid").extend(paidFields),
  result("failed").extend({ failureReason: z.string().optional() }),
  result("redirect").extend(linkFields),
  z.object({ status: z.literal("pending") }),
]);

export function paymentFlow(options: GatewayOptions): Flow<ChargeResult> {
  const { gatewayId, client } = options;
  const externalId = (result?: ChargeResult): string | undefined =>
    result?.status === "pending" ? undefined : result?.externalTransactionId;

  return {
    kind: "payment",
    gatewayId,
    handlerName: "charge",
    reportName: "reportPayment",
    finalStatus: "paid",
    schema,
    optionalFields: ["paidTime", "metadata", "failureReason", "sendInvoice"],
    externalId,
    ids: (paymentId, result) => ({
      gatewayId,
      paymentId,
      externalTransactionId: externalId(result),
    }),

    async read(paymentId, signal) {
      const { paymentDetail } = await client.payments.get({ paymentId }, { signal });
      const { payment, user = null, invoice = null } = paymentDetail;
      return {
        gatewayId: payment.gatewayId,
        pending: payment.status === PaymentStatus.Pending,
        succeeded: payment.status === PaymentStatus.Paid,
        async prepare() {
          const money = amountToMove(paymentId, payment.totalAmount, payment);
          const request = {
            paymentId,
            invoiceId: payment.invoiceId,
            ...money,
            payment,
            user,
            invoice,
          };
          return (call) => options.charge({ ...request, ...call });
        },
      };
    },

    async send(paymentId, result) {
      const to = { paymentId, gatewayId };
      if (result.status === "paid") return client.payments.markPaid({ ...to, ...fieldsOf(result) });
      if (result.status === "failed")
        return client.payments.markFailed({ ...to, ...fieldsOf(result) });
      if (result.status === "redirect")
        return client.payments.updateLink({ ...to, ...fieldsOf(result) });
    },
  };
}

function fieldsOf<R extends ChargeResult>({ status: _, ...fields }: R): Omit<R, "status"> {
  return fields;
}
