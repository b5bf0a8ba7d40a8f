// Finds money that the guard could not stop: a customer who paid two links, or an invoice that
// was cancelled, expired or paid by other means while its charge was under way.
import type { InvoiceDetail, PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus } from "../../events/statuses.ts";
import { overpaid, paidAfterCancel, paidAfterExpiry, paidWhileEnding } from "../findings.ts";
import type { Finding } from "../flow.ts";
import type { Records } from "../records/open-records.ts";
import { withEntries } from "../records/periods.ts";
import { conflicting, type Entry } from "../rules/period.ts";
import type { ChargeResult } from "../types.ts";
import {
  bookedTransaction,
  entryOf,
  totalOf,
  undoesCancellation,
  userInvoiceOf,
  wouldUndoRenewal,
} from "./read-payment.ts";

/** A finding about a payment that is known to be paid. */
export type PaidFinding = Finding & { paymentId: string; result: ChargeResult };

export interface PeriodReview {
  /** Enters a payment that has a result, and says what is wrong if that is `paid`. */
  ofResult(detail: PaymentDetail, result: ChargeResult): Promise<Finding[]>;
  /** For `payment.success`, which the kit's own report may or may not have caused. */
  ofSuccess(detail: PaymentDetail): Promise<PaidFinding[]>;
  ofCancellation(invoice: InvoiceDetail): Promise<PaidFinding[]>;
}

type Transaction = Entry & { id: string; result?: ChargeResult };

/** What UniBee's record alone shows about a result that is `paid`. */
export function plainFindings(detail: PaymentDetail, result?: ChargeResult): Finding[] {
  const { payment, invoice } = detail;
  const { paymentId, invoiceId } = payment;
  const booked = bookedTransaction(payment);
  if (result && booked && booked !== result.externalTransactionId)
    return [overpaid(paymentId, invoiceId, `transaction ${booked}`)];
  if (invoice?.status === InvoiceStatus.Cancelled) return [paidAfterCancel(paymentId, invoiceId)];
  if (payment.status === PaymentStatus.Paid) return [];
  if (invoice?.status === InvoiceStatus.Paid)
    return [overpaid(paymentId, invoiceId, "other means")];
  if (invoice?.status === InvoiceStatus.Failed) return [paidAfterExpiry(paymentId, invoiceId)];
  return undoesCancellation(detail) ? [paidWhileEnding(paymentId, invoiceId)] : [];
}

const names = (all: Transaction[]): string =>
  all.map(({ id, paymentId }) => `transaction ${id} on payment ${paymentId}`).join(" and ");

export function createPeriodReview({
  periods,
  payments: ledgers,
}: Pick<Records, "periods" | "payments">): PeriodReview {
  const resultOf = async (paymentId: string) => (await ledgers.read(paymentId)).current?.result;

  /** Every transaction known to have paid towards the period, with the last payment that has it. */
  async function transactionsOf(entries: Entry[]): Promise<Transaction[]> {
    const found = new Map<string, Transaction>();
    // One transfer can pay several parts of a split invoice.
    const keyOf = ({ part }: Entry, transactionId: string): string => `${part} ${transactionId}`;
    for (const entry of entries) {
      if (entry.paidAs && !found.has(keyOf(entry, entry.paidAs)))
        found.set(keyOf(entry, entry.paidAs), { ...entry, id: entry.paidAs });
      const result = await resultOf(entry.paymentId);
      if (result?.status !== "paid") continue;
      const id = result.externalTransactionId;
      found.set(keyOf(entry, id), { ...entry, id, result });
    }
    return [...found.values()];
  }

  /** The app can report a payment that the kit never charged, and so never entered. */
  async function enter(detail: PaymentDetail, paidAs: string | undefined) {
    const own = { ...entryOf(detail.payment), paidAs };
    const saved = await periods.read(own.invoiceId);
    if (!paidAs && saved.payments.some(({ paymentId }) => paymentId === own.paymentId))
      return saved;
    const invoice = userInvoiceOf(detail);
    if (invoice) await periods.register(detail.payment.userId, invoice);
    await periods.update(own.invoiceId, (record) => ({
      ...record,
      payments: withEntries(record.payments, [own]),
    }));
    return periods.read(own.invoiceId);
  }

  async function otherMoney(detail: PaymentDetail, entries: Entry[], transactionId: string) {
    const others = (await transactionsOf(entries)).filter(({ id }) => id !== transactionId);
    return conflicting(entryOf(detail.payment), others, totalOf(detail));
  }

  return {
    async ofResult(detail, result) {
      const { paymentId, invoiceId } = detail.payment;
      const booked = bookedTransaction(detail.payment);
      const isForeign = result.status === "paid" && booked !== result.externalTransactionId;
      const { payments, wasCancelled } = await enter(detail, isForeign ? booked : undefined);
      if (result.status !== "paid") return [];

      // A second transaction in the payment's own ledger raises `report_conflict` instead.
      const entries = payments.filter((entry) => entry.paymentId !== paymentId || entry.paidAs);
      const others = await otherMoney(detail, entries, result.externalTransactionId);
      const findings = plainFindings(detail);
      if (wasCancelled) findings.push(paidAfterCancel(paymentId, invoiceId));
      if (others.length > 0) findings.unshift(overpaid(paymentId, invoiceId, names(others)));
      return findings;
    },

    async ofSuccess(detail) {
      const { paymentId, invoiceId } = detail.payment;
      const booked = bookedTransaction(detail.payment);
      if (!booked) return [];
      const reported = await resultOf(paymentId);
      // The id alone does not show that the kit reported this success. If the store missed `paid`,
      // it still has the link or the debit under the same id.
      if (reported?.status === "paid" && reported.externalTransactionId === booked) return [];

      const others = await otherMoney(detail, (await enter(detail, booked)).payments, booked);
      const by = names([{ ...entryOf(detail.payment), id: booked }]);
      const findings = others.flatMap(({ paymentId, result }) =>
        result ? { ...overpaid(paymentId, invoiceId, by), paymentId, result } : [],
      );
      if (findings.length > 0 || others.length === 0) return findings;
      // The store has a result for neither, so the problem goes to this one.
      const result = { status: "paid", externalTransactionId: booked } as const;
      return [{ ...overpaid(paymentId, invoiceId, names(others)), paymentId, result }];
    },

    async ofCancellation(invoice) {
      const { invoiceId, userId } = invoice;
      await periods.markCancelled(invoiceId);
      const { payments } = await periods.read(invoiceId);
      // Releases before 0.3.0 listed no invoice under its user, and from now on only that list
      // leads to a debit that is still on its way for it.
      const userInvoice = userInvoiceOf({ invoice });
      if (userInvoice && userId && payments.length > 0) await periods.register(userId, userInvoice);
      // The money for such an upgrade is never reported, and has raised a problem of its own.
      if (wouldUndoRenewal({ invoice })) return [];
      const paid = await transactionsOf(payments);
      return paid.flatMap(({ paymentId, result, ...entry }) =>
        result && entry.invoiceId === invoiceId
          ? { ...paidAfterCancel(paymentId, invoiceId), paymentId, result }
          : [],
      );
    },
  };
}
