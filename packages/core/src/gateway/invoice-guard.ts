// One charge for each invoice. UniBee replaces an invoice's pending payment when the customer
// opens its link, and again every 12 hours, so guarding each payment is not enough.
//
// A payment is entered on its invoice's record before `charge` is called. From then on it counts
// as charged, until a result says otherwise.
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import { UniBeeApiError } from "../errors.ts";
import type { Payment, PaymentDetail } from "../events/models/index.ts";
import { invoiceKey } from "../idempotency/keys.ts";
import type { Notes } from "../idempotency/notes.ts";
import { DAY_MS, MINUTE_MS } from "../timing.ts";
import type { Feature } from "../webhooks/feature.ts";
import type { Admission, Rival } from "./flow.ts";
import type { Progress, Results } from "./results.ts";
import type { ChargeResult, PreviousPayment } from "./types.ts";

export interface Entry {
  paymentId: string;
  gatewayId: number;
  amount: number;
  /** Its number within a split invoice, or 0. */
  part: number;
  /** The transaction that UniBee has booked on it, if the kit did not report that one. */
  paidAs?: string | undefined;
}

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
  results: Results<ChargeResult>;
  firstUse(): Promise<number>;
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

/** Those of `others` that, together with `own`, would pay one part twice or exceed the total. */
export function inTheWay<E extends Entry>(own: Entry, others: E[], total: number): E[] {
  const samePart = others.filter(({ part }) => part > 0 && part === own.part);
  if (samePart.length > 0) return samePart;
  return others.reduce((sum, { amount }) => sum + amount, own.amount) > total ? others : [];
}

/** Undefined for a payment that has taken no money, and is not about to by the kit's doing. */
function rivalState(progress: Progress<ChargeResult>): Rival["state"] | undefined {
  if (progress.state === "running") return "running";
  if (progress.state === "unresolved") return "undecided";
  // An entry with no record is about to be charged, by a server that may only be slow.
  if (progress.state !== "decided") return "unfinished";
  if (progress.result.status === "pending") return "undecided";
  return progress.result.status === "paid" ? "paid" : undefined;
}

const URGENCY: Rival["state"][] = ["paid", "running", "unfinished", "undecided"];

export function createInvoiceGuard({
  client,
  notes,
  results,
  firstUse,
}: InvoiceParts): InvoiceGuard {
  async function judge(detail: PaymentDetail, entries: Entry[]): Promise<Admission> {
    const own = entryOf(detail.payment);
    const rivals: (Entry & { state: Rival["state"] })[] = [];
    let previous: PreviousPayment | undefined;
    // A retry must not be told to expire the link of the payment that has replaced it.
    let isEarlier = true;

    for (const entry of entries) {
      if (entry.paymentId === own.paymentId) {
        isEarlier = false;
        // Its key means nothing to another gateway's provider.
        if (entry.gatewayId === own.gatewayId) continue;
        return { verdict: "blocked", by: { ...entry, id: own.paymentId, state: "unfinished" } };
      }
      const progress = await results.progress(entry.paymentId);
      const state = entry.paidAs ? "paid" : rivalState(progress);
      if (state) rivals.push({ ...entry, state });
      else if (isEarlier && progress.state === "decided" && entry.part === own.part)
        previous = previousOf(entry, progress.result);
    }

    const [rival] = inTheWay(own, rivals, totalOf(detail)).sort(
      (a, b) => URGENCY.indexOf(a.state) - URGENCY.indexOf(b.state),
    );
    if (!rival) return { verdict: "clear", previous };
    return {
      verdict: "blocked",
      by: { id: rival.paymentId, gatewayId: rival.gatewayId, state: rival.state },
    };
  }

  /** Earlier releases kept no invoice records, so around an upgrade UniBee is asked. */
  async function entriesFromBeforeUpgrade({ payment, invoice }: PaymentDetail): Promise<Entry[]> {
    const invoicedAt = invoice?.createTime ?? 0;
    const mayReplaceOne = invoice && (payment.createTime ?? 0) > invoicedAt;
    if (!mayReplaceOne || invoicedAt * 1000 > (await firstUse()) + DAY_MS) return [];

    const listed = await toArray(client.payments.list({ userId: payment.userId }));
    const siblings = listed
      .map((row) => row.payment)
      .filter((one) => one.invoiceId === payment.invoiceId);
    if (siblings.length === 0) {
      const message = `UniBee does not list payment ${payment.paymentId} among its user's, so the list cannot be trusted. Try again.`;
      throw new UniBeeApiError("invalid_response", message, { retryable: true });
    }
    const known: Entry[] = [];
    for (const sibling of siblings.reverse()) {
      if ((await results.progress(sibling.paymentId)).state !== "untouched")
        known.push(entryOf(sibling));
    }
    return known;
  }

  return {
    async admit(detail, readAt) {
      const older = await entriesFromBeforeUpgrade(detail);
      let admission: Admission | undefined;
      await notes.update<InvoiceRecord>(recordKeyOf(detail.payment), async (record) => {
        admission = undefined;
        if (readAt < (record?.pausedUntil ?? 0)) return undefined;
        const entries = withEntries(record?.payments ?? [], older);
        admission = await judge(detail, entries);
        const own = admission.verdict === "clear" ? [entryOf(detail.payment)] : [];
        return { ...record, payments: withEntries(entries, own) };
      });
      return admission ?? { verdict: "paused" };
    },

    async pauseCharges(invoiceId) {
      const key = invoiceKey(invoiceId);
      let isPaying = false;
      await notes.update<InvoiceRecord>(key, async (record = { payments: [] }) => {
        const states = await Promise.all(
          record.payments.map(({ paymentId }) => results.progress(paymentId)),
        );
        isPaying = states.some(rivalState);
        return isPaying ? undefined : { ...record, pausedUntil: Date.now() + MINUTE_MS };
      });
      const lift = (record: InvoiceRecord | undefined) =>
        record && { ...record, pausedUntil: Date.now() };
      return isPaying
        ? "payment_pending"
        : { resume: async () => void (await notes.update(key, lift)) };
    },

    entriesOf: async (invoiceId) =>
      (await notes.read<InvoiceRecord>(invoiceKey(invoiceId)))?.payments ?? [],

    async rivalOf(detail) {
      const record = await notes.read<InvoiceRecord>(recordKeyOf(detail.payment));
      const admission = await judge(detail, record?.payments ?? []);
      return admission.verdict === "blocked" ? admission.by : undefined;
    },
  };
}

export function withEntries(entries: Entry[], added: Entry[]): Entry[] {
  const isNew = ({ paymentId }: Entry) => !entries.some((entry) => entry.paymentId === paymentId);
  return [...entries, ...added.filter(isNew)];
}

function previousOf({ paymentId }: Entry, result: ChargeResult): PreviousPayment {
  const { externalTransactionId } = result;
  return result.status === "redirect"
    ? { paymentId, status: "redirect", externalTransactionId, paymentLink: result.paymentLink }
    : { paymentId, status: "failed", externalTransactionId };
}
