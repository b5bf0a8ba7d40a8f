// Finds money that the guard could not stop: a customer who paid two links, or an invoice that
// was cancelled, or paid by other means, while its charge was under way.
import type { Payment, PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus } from "../../events/statuses.ts";
import { invoiceKey } from "../../idempotency/keys.ts";
import type { Finding } from "../flow.ts";
import { type Entry, inTheWay } from "../rules/invoice.ts";
import type { ChargeResult } from "../types.ts";
import {
  entryOf,
  type InvoiceParts,
  type InvoiceRecord,
  recordKeyOf,
  totalOf,
  withEntries,
} from "./invoice-guard.ts";

/** A finding about a payment that is known to be paid. */
export type PaidFinding = Finding & { paymentId: string; result: ChargeResult };

export interface InvoiceReview {
  /** Enters a payment that has a result, and says what is wrong if that is `paid`. */
  ofResult(detail: PaymentDetail, result: ChargeResult): Promise<Finding[]>;
  /** For `payment.success`, which the kit's own report may or may not have caused. */
  ofSuccess(detail: PaymentDetail): Promise<PaidFinding[]>;
  ofCancellation(invoiceId: string): Promise<PaidFinding[]>;
}

/** Until a payment is paid, UniBee fills `gatewayPaymentId` with its own id or nothing. */
function bookedTransaction({ status, gatewayPaymentId, paymentId }: Payment): string | undefined {
  const isReal =
    status === PaymentStatus.Paid && gatewayPaymentId && gatewayPaymentId !== paymentId;
  return isReal ? gatewayPaymentId : undefined;
}

const afterCancel = (paymentId: string, invoiceId: string): Finding => ({
  code: "paid_after_cancel",
  message: `Payment ${paymentId} was paid, but its invoice ${invoiceId} had been cancelled. It is reported all the same, which can bring a cancelled subscription back. Check the customer's subscriptions, and refund the payment if it was not wanted.`,
});

const overpaid = (paymentId: string, invoiceId: string, others: string): Finding => ({
  code: "invoice_overpaid",
  message: `Invoice ${invoiceId} has been paid twice: by payment ${paymentId}, and by ${others}. Check both at the provider, and refund one.`,
});

/** What UniBee's record alone shows about a result that is `paid`. */
export function plainFindings(
  { payment, invoice }: PaymentDetail,
  result?: ChargeResult,
): Finding[] {
  const { paymentId, invoiceId } = payment;
  const booked = bookedTransaction(payment);
  if (result && booked && booked !== result.externalTransactionId)
    return [overpaid(paymentId, invoiceId, `transaction ${booked}`)];
  if (invoice?.status === InvoiceStatus.Cancelled) return [afterCancel(paymentId, invoiceId)];
  const isPaidByOther =
    invoice?.status === InvoiceStatus.Paid && payment.status !== PaymentStatus.Paid;
  return isPaidByOther ? [overpaid(paymentId, invoiceId, "other means")] : [];
}

export function createInvoiceReview({ notes, ledgers }: InvoiceParts): InvoiceReview {
  const standingOf = async (paymentId: string) => (await ledgers.read(paymentId)).standing?.result;

  /** Every transaction known to have paid towards the invoice. */
  async function transactionsOf({ payments }: InvoiceRecord) {
    const found = new Map<string, Entry & { id: string; result?: ChargeResult }>();
    // One transfer can pay several parts of a split invoice.
    const keyOf = ({ part }: Entry, transactionId: string): string => `${part} ${transactionId}`;
    for (const entry of payments) {
      if (entry.paidAs && !found.has(keyOf(entry, entry.paidAs)))
        found.set(keyOf(entry, entry.paidAs), { ...entry, id: entry.paidAs });
      const result = await standingOf(entry.paymentId);
      if (result?.status !== "paid") continue;
      found.set(keyOf(entry, result.externalTransactionId), {
        ...entry,
        id: result.externalTransactionId,
        result,
      });
    }
    return [...found.values()];
  }

  async function enter(payment: Payment, paidAs: string | undefined): Promise<InvoiceRecord> {
    const key = recordKeyOf(payment);
    const isOwn = ({ paymentId }: Entry): boolean => paymentId === payment.paymentId;
    const saved = await notes.read<InvoiceRecord>(key);
    if (saved?.payments.some(isOwn) && !paidAs) return saved;
    const entered = await notes.update<InvoiceRecord>(key, (record) => ({
      ...record,
      payments: withEntries(record?.payments ?? [], [entryOf(payment)]).map((entry) =>
        isOwn(entry) && paidAs ? { ...entry, paidAs } : entry,
      ),
    }));
    return entered as InvoiceRecord;
  }

  const names = (all: (Entry & { id: string })[]): string =>
    all.map(({ id, paymentId }) => `transaction ${id} on payment ${paymentId}`).join(" and ");

  return {
    async ofResult(detail, result) {
      const { payment, invoice } = detail;
      const { paymentId, invoiceId } = payment;
      const booked = bookedTransaction(payment);
      const isForeign = result.status === "paid" && booked !== result.externalTransactionId;
      const record = await enter(payment, isForeign ? booked : undefined);
      if (result.status !== "paid") return [];

      const all = await transactionsOf(record);
      const others = all.filter(({ id }) => id !== result.externalTransactionId);
      const rivals = inTheWay(entryOf(payment), others, totalOf(detail));
      const findings = plainFindings(detail);
      if (record.wasCancelled) findings.push(afterCancel(paymentId, invoiceId));
      if (rivals.length > 0) findings.unshift(overpaid(paymentId, invoiceId, names(rivals)));

      // A reused link can be reported under two payments, with one transaction.
      const payerId = invoice?.paymentId !== paymentId && rivals.length === 0 && invoice?.paymentId;
      const payer = payerId && findings.length > 0 ? await standingOf(payerId) : undefined;
      const isSameMoney = payer?.externalTransactionId === result.externalTransactionId;
      return findings.filter(({ code }) => !isSameMoney || code !== "invoice_overpaid");
    },

    async ofSuccess(detail) {
      const { payment } = detail;
      const booked = bookedTransaction(payment);
      const reported = booked ? await standingOf(payment.paymentId) : undefined;
      // A link or a debit has this id too, and stays the saved result if the store missed `paid`.
      if (!booked || (reported?.status === "paid" && reported.externalTransactionId === booked))
        return [];

      const all = await transactionsOf(await enter(payment, booked));
      const others = all.filter(({ id }) => id !== booked);
      const by = names([{ ...entryOf(payment), id: booked }]);
      const rivals = inTheWay(entryOf(payment), others, totalOf(detail));
      const findings = rivals.flatMap(({ paymentId, result }) =>
        result ? { ...overpaid(paymentId, payment.invoiceId, by), paymentId, result } : [],
      );
      if (findings.length > 0 || rivals.length === 0) return findings;
      // The store has a result for neither, so the problem goes to this one.
      const { paymentId, invoiceId } = payment;
      const result = { status: "paid", externalTransactionId: booked } as const;
      return [{ ...overpaid(paymentId, invoiceId, names(rivals)), paymentId, result }];
    },

    async ofCancellation(invoiceId) {
      const record = await notes.update<InvoiceRecord>(invoiceKey(invoiceId), (saved) => ({
        ...saved,
        payments: saved?.payments ?? [],
        wasCancelled: true,
      }));
      return (await transactionsOf(record as InvoiceRecord)).flatMap(({ paymentId, result }) =>
        result ? { ...afterCancel(paymentId, invoiceId), paymentId, result } : [],
      );
    },
  };
}
