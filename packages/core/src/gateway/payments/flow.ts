import * as z from "zod";
import type { Client } from "../../client/create-client.ts";
import { id, text } from "../../client/fields.ts";
import { linkFields, paidFields } from "../../client/resources/payments.ts";
import { BULK } from "../../client/types.ts";
import type { PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus } from "../../events/statuses.ts";
import { paymentReversed } from "../findings.ts";
import { type Flow, idempotencyKeyOf, NOTHING_MOVED, type PeriodSteps } from "../flow.ts";
import { type Records, withStates } from "../records/open-records.ts";
import type { ChargeResult, GatewayOptions } from "../types.ts";
import { destinationOf, paymentBookedAs, successorOf } from "./booking.ts";
import { linksAmong, type PeriodGuard } from "./period-guard.ts";
import { type PeriodReview, plainFindings } from "./period-review.ts";
import { entryOf, isCustomerPresent, isUpgrade, paymentRecordOf } from "./read-payment.ts";

const result = <Status extends string>(status: Status) =>
  z.object({ status: z.literal(status), externalTransactionId: id });
const optionalId = { externalTransactionId: id.optional() };

const schema: z.ZodType<ChargeResult> = z.discriminatedUnion("status", [
  result("paid").extend({
    ...paidFields,
    amount: z.int().nonnegative().optional(),
    amountDecimal: z.string().optional(),
    currency: text.optional(),
  }),
  result("failed").extend({ ...optionalId, failureReason: z.string().optional() }),
  result("redirect").extend(linkFields),
  // Earlier releases ignored whatever came with `pending`.
  result("pending").extend({ externalTransactionId: id.optional().catch(undefined) }),
]);

function periodSteps(
  client: Client,
  { periods, payments: ledgers }: Records,
  guard: PeriodGuard,
  review: PeriodReview,
): PeriodSteps<ChargeResult, PaymentDetail> {
  return {
    reserve: ({ detail, readAt }, { stopAtLinks }) => guard.reserve(detail, readAt, stopAtLinks),
    blockerOf: ({ detail }) => guard.blockerOf(detail),
    review: ({ detail }, result) => review.ofResult(detail, result),
    destinationOf: ({ detail }, transactionId) =>
      destinationOf(client, ledgers, detail, transactionId),
    // If the renewal has been paid meanwhile, an upgrade's report would set the period back.
    needsNewRead: ({ detail }) => isUpgrade(detail),
    hasBooked: async ({ detail }, transactionId) =>
      (await paymentBookedAs(client, detail, transactionId)) !== undefined,
    successorOf: ({ detail }) => successorOf(client, detail),

    async linksBeside({ detail }) {
      const own = entryOf(detail.payment);
      const { payments } = await periods.read(own.invoiceId);
      const samePart = payments.filter(({ part }) => part === own.part);
      return linksAmong(await withStates(ledgers, samePart));
    },

    pack({ readAt, detail: { payment, invoice } }) {
      // Money for an invoice that UniBee has closed may belong on another, which needs a new read.
      if (invoice && invoice.status !== InvoiceStatus.Processing) return undefined;
      if (isUpgrade({ payment, invoice })) return undefined;
      const { paymentId, invoiceId, gatewayId, status, totalAmount, splitSequence } = payment;
      return {
        readAt,
        payment: { paymentId, invoiceId, gatewayId, status, totalAmount, splitSequence },
        invoice: invoice && { status: invoice.status, totalAmount: invoice.totalAmount },
      };
    },
    unpack(packed) {
      const { readAt, ...detail } = packed as PaymentDetail & { readAt: number };
      return { ...paymentRecordOf(detail), readAt };
    },
  };
}

export function paymentFlow(
  options: GatewayOptions,
  records: Records,
  guard: PeriodGuard,
  review: PeriodReview,
): Flow<ChargeResult, PaymentDetail> {
  const { gatewayId, client } = options;
  const read = async (paymentId: string) =>
    paymentRecordOf((await client.payments.get({ paymentId }, BULK)).paymentDetail);

  /** A chargeback can come months after the store has forgotten the payment, so UniBee is asked. */
  async function wasPaidAs(paymentId: string, transactionId: string): Promise<boolean> {
    const { state, current } = await records.payments.read(paymentId);
    if (state === "paid") return current?.id === transactionId;
    const { detail, dueStatus } = await read(paymentId);
    return (
      dueStatus !== "due" && (await paymentBookedAs(client, detail, transactionId)) !== undefined
    );
  }

  return {
    kind: "payment",
    gatewayId,
    names: { handler: "charge", report: "reportPayment", settle: "collect", lookup: "lookup" },
    hasHandler: true,
    canLookUp: options.lookup !== undefined,
    successStatus: "paid",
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
    lookUp(paymentId, { externalId, idempotencyKey, signal }, atUniBee) {
      const user = atUniBee?.detail.user ?? null;
      const externalTransactionId = externalId;
      return options.lookup?.({ paymentId, externalTransactionId, idempotencyKey, user, signal });
    },
    cancelLink:
      options.cancelLink &&
      (({ id, externalId }, signal) =>
        options.cancelLink?.({ paymentId: id, externalTransactionId: externalId, signal })),
    read,

    async gatewayOf(paymentId, ids) {
      const atUniBee = ids ? undefined : await read(paymentId);
      const { payments } = await records.periods.read(
        (ids ?? atUniBee?.ids)?.invoiceId || paymentId,
      );
      const entry = payments.find((one) => one.paymentId === paymentId);
      const { gatewayId } = entry ?? atUniBee ?? (await read(paymentId));
      return { gatewayId, isCertain: entry !== undefined && !entry.isFromList };
    },

    async *pending(signal) {
      const filter = { gatewayId, status: PaymentStatus.Pending };
      for await (const detail of client.payments.list(filter, { ...BULK, signal }))
        yield paymentRecordOf(detail);
    },

    async prepare({ ids, detail: { payment, user = null, invoice = null } }) {
      const customerPresent = isCustomerPresent(payment);
      const returnUrl = payment.returnUrl || invoice?.subscription?.returnUrl || undefined;
      const request = { ...ids, payment, user, invoice, customerPresent, returnUrl };
      return (call) => options.charge({ ...request, ...call });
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

    findingsOf: ({ detail }, result) => plainFindings(detail, result),
    reversals: {
      async ofFailure(paymentId, { externalTransactionId }, wasSuperseded) {
        // A failure that names nothing, or another transaction, is about a link or an earlier try.
        if (externalTransactionId === undefined || !wasSuperseded) return undefined;
        if (!(await wasPaidAs(paymentId, externalTransactionId))) return undefined;
        return paymentReversed(paymentId, externalTransactionId);
      },
    },
    period: periodSteps(client, records, guard, review),
  };
}
