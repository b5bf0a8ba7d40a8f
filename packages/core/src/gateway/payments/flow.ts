import * as z from "zod";
import { id, text } from "../../client/fields.ts";
import { linkFields, paidFields } from "../../client/resources/payments.ts";
import { BULK } from "../../client/types.ts";
import type { PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus } from "../../events/statuses.ts";
import { type Flow, idempotencyKeyOf, type Live, NOTHING_MOVED, statusOf } from "../flow.ts";
import { amountToMove } from "../rules/amounts.ts";
import type { ChargeResult, GatewayOptions } from "../types.ts";
import type { InvoiceGuard } from "./invoice-guard.ts";
import { type InvoiceReview, plainFindings } from "./invoice-review.ts";

const result = <Status extends string>(status: Status) =>
  z.object({ status: z.literal(status), externalTransactionId: id });
const optionalId = { externalTransactionId: id.optional() };

const schema: z.ZodType<ChargeResult> = z.discriminatedUnion("status", [
  result("paid").extend({
    ...paidFields,
    amount: z.int().nonnegative().optional(),
    currency: text.optional(),
  }),
  result("failed").extend({ ...optionalId, failureReason: z.string().optional() }),
  result("redirect").extend(linkFields),
  // Earlier releases ignored whatever came with `pending`.
  result("pending").extend({ externalTransactionId: id.optional().catch(undefined) }),
]);

function demandOf({ payment, invoice }: PaymentDetail): Live<unknown>["demand"] {
  const status = statusOf(payment.status);
  const isClosed =
    invoice?.status === InvoiceStatus.Paid || invoice?.status === InvoiceStatus.Cancelled;
  if (isClosed || status === "succeeded") return "closed";
  if (status === "pending") return "due";
  const isSameGateway = (invoice?.gatewayId || payment.gatewayId) === payment.gatewayId;
  const isReplaced =
    status === "cancelled" && invoice?.status === InvoiceStatus.Processing && isSameGateway;
  return isReplaced ? "replaced" : "failed";
}

export function livePayment(detail: PaymentDetail): Live<PaymentDetail> {
  const { payment, invoice } = detail;
  const { paymentId, invoiceId, gatewayId } = payment;
  const status = statusOf(payment.status);
  const isStillOwed =
    status !== "pending" && status !== "succeeded" && invoice?.status === InvoiceStatus.Processing;
  return {
    id: paymentId,
    ids: { paymentId, invoiceId },
    gatewayId,
    status,
    demand: demandOf(detail),
    successorId: (isStillOwed && invoice.paymentId !== paymentId && invoice.paymentId) || undefined,
    money: amountToMove(payment.totalAmount, payment),
    createdAt: (payment.createTime ?? 0) * 1000,
    readAt: Date.now(),
    detail,
  };
}

export function paymentFlow(
  options: GatewayOptions,
  guard: InvoiceGuard,
  review: InvoiceReview,
): Flow<ChargeResult, PaymentDetail> {
  const { gatewayId, client } = options;
  const read = async (paymentId: string) =>
    livePayment((await client.payments.get({ paymentId }, BULK)).paymentDetail);

  return {
    kind: "payment",
    gatewayId,
    names: { handler: "charge", report: "reportPayment", settle: "collect", lookup: "lookup" },
    hasHandler: true,
    canLookUp: options.lookup !== undefined,
    finalStatus: "paid",
    schema,
    optionalFields: ["paidTime", "metadata", "failureReason", "sendInvoice", "amount", "currency"],
    externalId: (result) => result.externalTransactionId,
    withExternalId: (result, externalTransactionId) => ({ ...result, externalTransactionId }),
    ids: (paymentId, result) => ({
      gatewayId,
      paymentId,
      externalTransactionId: result?.externalTransactionId,
    }),

    nothingMoved: (paymentId) => ({
      status: "failed",
      externalTransactionId: idempotencyKeyOf("payment", paymentId),
      failureReason: NOTHING_MOVED,
    }),
    lookUp: ({ id: paymentId, externalId: externalTransactionId, ...rest }) =>
      options.lookup?.({ paymentId, externalTransactionId, ...rest }),
    read,

    async gatewayOf(paymentId, ids) {
      const live = ids ? undefined : await read(paymentId);
      const entries = await guard.entriesOf((ids ?? live?.ids)?.invoiceId || paymentId);
      const entry = entries.find((one) => one.paymentId === paymentId);
      const { gatewayId } = entry ?? live ?? (await read(paymentId));
      return { gatewayId, isCertain: entry !== undefined && !entry.isFromList };
    },

    async *pending(signal) {
      const filter = { gatewayId, status: PaymentStatus.Pending };
      for await (const detail of client.payments.list(filter, { ...BULK, signal }))
        yield livePayment(detail);
    },

    async prepare({ ids, detail: { payment, user = null, invoice = null } }) {
      return (call) => options.charge({ ...ids, payment, user, invoice, ...call });
    },

    async send(paymentId, result) {
      const {
        status,
        externalTransactionId = idempotencyKeyOf("payment", paymentId),
        ...fields
      } = result;
      const report = { paymentId, gatewayId, externalTransactionId, ...fields };
      if (status === "paid") return client.payments.markPaid(report);
      if (status === "failed") return client.payments.markFailed(report);
      if (status === "redirect")
        return client.payments.updateLink({ ...report, paymentLink: result.paymentLink });
    },

    invoices: {
      admit: ({ detail, readAt }) => guard.admit(detail, readAt),
      rivalOf: ({ detail }) => guard.rivalOf(detail),
      review: ({ detail }, result) => review.ofResult(detail, result),
      plainFindings: ({ detail }, result) => plainFindings(detail, result),
      pack({ readAt, detail: { payment, invoice } }) {
        const { paymentId, invoiceId, gatewayId, status, totalAmount, splitSequence } = payment;
        return {
          readAt,
          payment: { paymentId, invoiceId, gatewayId, status, totalAmount, splitSequence },
          invoice: invoice && { status: invoice.status, totalAmount: invoice.totalAmount },
        };
      },
      unpack(packed) {
        const { readAt, ...detail } = packed as PaymentDetail & { readAt: number };
        return { ...livePayment(detail), readAt };
      },
    },
  };
}
