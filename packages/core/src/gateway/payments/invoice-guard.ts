// Keeps each invoice's record of its payments, and admits one at a time to be charged.
import type { Client } from "../../client/create-client.ts";
import { BULK } from "../../client/types.ts";
import { UniBeeApiError } from "../../errors.ts";
import type { Payment, PaymentDetail } from "../../events/models/index.ts";
import { PaymentStatus } from "../../events/statuses.ts";
import { invoiceKey } from "../../idempotency/keys.ts";
import type { Notes } from "../../idempotency/notes.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import type { Feature } from "../../webhooks/feature.ts";
import type { Admission, Rival } from "../flow.ts";
import type { Ledgers } from "../records/ledgers.ts";
import { type Entry, holderOf, isHolding, previousOf, type Standing } from "../rules/invoice.ts";
import type { ChargeResult } from "../types.ts";

export interface InvoiceRecord {
  /** Oldest first. */
  payments: Entry[];
  wasCancelled?: boolean | undefined;
  /** The app may have cancelled the invoice up to this time, so an earlier read of it is void. */
  pausedUntil?: number | undefined;
}

export interface InvoiceGuard {
  admit(detail: PaymentDetail, readAt: number): Promise<Admission | { verdict: "paused" }>;
  pauseCharges: NonNullable<Feature["pauseCharges"]>;
  rivalOf(detail: PaymentDetail): Promise<Rival | undefined>;
  entriesOf(invoiceId: string): Promise<Entry[]>;
}

export interface InvoiceParts {
  client: Client;
  notes: Notes;
  ledgers: Ledgers<ChargeResult>;
  vouchesFor(createdAt: number): Promise<boolean>;
}

export const entryOf = ({ paymentId, gatewayId, totalAmount, splitSequence }: Payment): Entry => ({
  paymentId,
  gatewayId,
  amount: totalAmount,
  part: splitSequence ?? 0,
});

export const recordKeyOf = ({ invoiceId, paymentId }: Payment): string =>
  invoiceKey(invoiceId || paymentId);

export const totalOf = ({ payment, invoice }: PaymentDetail): number =>
  invoice?.totalAmount ?? (payment.splitSequence ? Number.POSITIVE_INFINITY : payment.totalAmount);

export function withEntries(entries: Entry[], added: Entry[]): Entry[] {
  const isNew = ({ paymentId }: Entry) => !entries.some((entry) => entry.paymentId === paymentId);
  return [...entries, ...added.filter(isNew)];
}

async function standingsOf({ ledgers }: InvoiceParts, entries: Entry[]) {
  const standings: (Standing & { result: ChargeResult | undefined })[] = [];
  for (const entry of entries) {
    const { state, standing } = await ledgers.read(entry.paymentId);
    standings.push({ ...entry, state: entry.paidAs ? "paid" : state, result: standing?.result });
  }
  return standings;
}

async function judge(
  parts: InvoiceParts,
  detail: PaymentDetail,
  entries: Entry[],
): Promise<Admission> {
  const own = entryOf(detail.payment);
  const standings = await standingsOf(parts, entries);
  const holder = holderOf(own, standings, totalOf(detail));
  if (holder)
    return {
      verdict: "blocked",
      by: { id: holder.paymentId, gatewayId: holder.gatewayId, state: holder.state },
    };
  const { paymentId = "", result } = previousOf(own, standings) ?? {};
  if (!result) return { verdict: "clear" };
  const ids = { paymentId, externalTransactionId: result.externalTransactionId };
  return {
    verdict: "clear",
    previous:
      result.status === "redirect"
        ? { ...ids, status: "redirect", paymentLink: result.paymentLink }
        : { ...ids, status: "failed" },
  };
}

/** The invoice's payments as UniBee lists them, oldest first. */
async function siblingsOf(
  client: Client,
  { userId, invoiceId, paymentId }: Payment,
  invoicedAt: number,
) {
  const siblings: Payment[] = [];
  for await (const { payment } of client.payments.list({ userId }, BULK)) {
    if (payment.invoiceId === invoiceId) siblings.unshift(payment);
    else if ((payment.createTime ?? 0) < invoicedAt) break;
  }
  if (siblings.some((one) => one.paymentId === paymentId)) return siblings;
  const message = `UniBee does not list payment ${paymentId} among its user's, so the list cannot be trusted. Try again.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: true });
}

/**
 * The record may lack an earlier payment: the first release kept none, and a store can be lost. So
 * UniBee is asked about every payment that replaces another.
 */
async function earlierEntries(
  parts: InvoiceParts,
  { payment, invoice }: PaymentDetail,
): Promise<Entry[]> {
  const invoicedAt = invoice?.createTime ?? 0;
  if (!invoice || (payment.createTime ?? 0) <= invoicedAt) return [];
  const entries: Entry[] = [];
  for (const sibling of await siblingsOf(parts.client, payment, invoicedAt)) {
    const { paymentId, status, createTime = 0, gatewayPaymentId } = sibling;
    if (paymentId === payment.paymentId) continue;
    const entry: Entry = { ...entryOf(sibling), isFromList: true };
    if ((await parts.ledgers.read(paymentId)).state !== "untouched") entries.push(entry);
    else if (status === PaymentStatus.Paid)
      entries.push({ ...entry, paidAs: gatewayPaymentId || paymentId });
    else if (status === PaymentStatus.Cancelled && !(await parts.vouchesFor(1000 * createTime)))
      entries.push(entry);
  }
  return entries;
}

export function createInvoiceGuard(parts: InvoiceParts): InvoiceGuard {
  const { notes } = parts;
  const entriesAt = async (key: string) => (await notes.read<InvoiceRecord>(key))?.payments ?? [];

  return {
    entriesOf: (invoiceId) => entriesAt(invoiceKey(invoiceId)),

    async admit(detail, readAt) {
      const earlier = await earlierEntries(parts, detail);
      let admission: Admission | undefined;
      await notes.update<InvoiceRecord>(recordKeyOf(detail.payment), async (record) => {
        admission = undefined;
        if (readAt < (record?.pausedUntil ?? 0)) return undefined;
        const entries = withEntries(record?.payments ?? [], earlier);
        admission = await judge(parts, detail, entries);
        const own = admission.verdict === "clear" ? [entryOf(detail.payment)] : [];
        return { ...record, payments: withEntries(entries, own) };
      });
      return admission ?? { verdict: "paused" };
    },

    async pauseCharges(invoiceId) {
      const key = invoiceKey(invoiceId);
      let isPaying = false;
      await notes.update<InvoiceRecord>(key, async (record = { payments: [] }) => {
        isPaying = (await standingsOf(parts, record.payments)).some(isHolding);
        return isPaying ? undefined : { ...record, pausedUntil: Date.now() + MINUTE_MS };
      });
      const lift = (record: InvoiceRecord | undefined) =>
        record && { ...record, pausedUntil: Date.now() };
      return isPaying
        ? "payment_pending"
        : { resume: async () => void (await notes.update(key, lift)) };
    },

    async rivalOf(detail) {
      const admission = await judge(parts, detail, await entriesAt(recordKeyOf(detail.payment)));
      return admission.verdict === "blocked" ? admission.by : undefined;
    },
  };
}
