// The record of the payments that have, or may have, been charged for one subscription period. It
// is kept under the first of the period's invoices that the kit saw, and later invoices point to
// it. One atomic update of that record therefore decides between all of the period's payments.
import { BUSY } from "../../idempotency/lock.ts";
import type { Notes } from "../../idempotency/notes.ts";
import { invoiceKey, userInvoicesKey } from "../keys.ts";
import type { Entry } from "../rules/period.ts";

export type Purpose = "checkout" | "renewal" | "upgrade" | "other";

export interface UserInvoice {
  invoiceId: string;
  subscriptionId: string;
  productId?: number | undefined;
  purpose: Purpose;
  /** Invoices with the same `subscriptionId` and `periodStart` share a record. */
  periodStart?: number | undefined;
}

export interface InvoiceRecord {
  /** Oldest first. */
  payments: Entry[];
  /** The invoice whose record holds this one's payments. */
  firstInvoiceId?: string | undefined;
  /** This is about the record's own invoice, and not about those that point to it. */
  wasCancelled?: boolean | undefined;
  /** The app may be cancelling the invoice until then, so a charge needs a later read of UniBee. */
  pausedUntil?: number | undefined;
}

type Change = (record: InvoiceRecord) => Promise<InvoiceRecord | undefined> | InvoiceRecord;

export interface Periods {
  /** The payments of the invoice's period, and whether the invoice itself was cancelled. */
  read(invoiceId: string): Promise<Pick<InvoiceRecord, "payments" | "wasCancelled">>;
  /** Changes the record of the invoice's period under its lock. `change` may run more than once. */
  update(invoiceId: string, change: Change): Promise<void>;
  /** Lists an invoice under its user, and points it to an earlier invoice of its period. */
  register(userId: number, invoice: UserInvoice): Promise<void>;
  /** The first invoice of each of the user's recent periods, and those that stand alone. */
  invoicesOf(userId: number): Promise<UserInvoice[]>;
  markCancelled(invoiceId: string): Promise<void>;
}

type UserRecord = { invoices: (UserInvoice & { usedAt: number })[] };

/** Adds the entries that are new. Of one that is known, only what UniBee has booked can change. */
export function withEntries(entries: Entry[], added: Entry[]): Entry[] {
  const merged = new Map(entries.map((entry) => [entry.paymentId, entry]));
  for (const entry of added) {
    const known = merged.get(entry.paymentId) ?? entry;
    merged.set(entry.paymentId, {
      ...known,
      paidAs: entry.paidAs ?? known.paidAs,
      isRefunded: entry.isRefunded ?? known.isRefunded,
    });
  }
  return [...merged.values()];
}

/** Releases before 0.3.0 kept a record for each invoice, and so their entries name none. */
function opened(invoiceId: string, saved: InvoiceRecord | undefined): InvoiceRecord {
  const payments = (saved?.payments ?? []).map((entry) => ({
    ...entry,
    invoiceId: entry.invoiceId ?? invoiceId,
  }));
  return { ...saved, payments };
}

/** A later invoice's own record can have entries or a pause from before it pointed to the first. */
const joined = (first: InvoiceRecord, later: InvoiceRecord): InvoiceRecord => ({
  ...first,
  payments: withEntries(first.payments, later.payments),
  pausedUntil: Math.max(first.pausedUntil ?? 0, later.pausedUntil ?? 0) || undefined,
});

function sharesRecord(a: UserInvoice, b: UserInvoice): boolean {
  if (a.invoiceId === b.invoiceId) return true;
  const isSameStart = a.periodStart !== undefined && a.periodStart === b.periodStart;
  return isSameStart && a.subscriptionId === b.subscriptionId;
}

export function createPeriods(notes: Notes, retentionMs: number): Periods {
  const readOne = async (invoiceId: string): Promise<InvoiceRecord> =>
    opened(invoiceId, await notes.read<InvoiceRecord>(invoiceKey(invoiceId)));

  async function setFields(invoiceId: string, fields: Partial<InvoiceRecord>): Promise<void> {
    await notes.update<InvoiceRecord>(invoiceKey(invoiceId), (saved) => ({
      ...opened(invoiceId, saved),
      ...fields,
    }));
  }

  /** Gives the record as it was found. */
  function changeLocked(invoiceId: string, change: Change): Promise<InvoiceRecord> {
    return notes.withLock<InvoiceRecord, InvoiceRecord>(invoiceKey(invoiceId), {}, async (lock) => {
      const record = opened(invoiceId, lock.value);
      const next = await change(record);
      return !next || (await lock.save(next)) ? record : BUSY;
    });
  }

  return {
    async read(invoiceId) {
      const own = await readOne(invoiceId);
      if (!own.firstInvoiceId) return own;
      const { payments } = joined(await readOne(own.firstInvoiceId), own);
      return { payments, wasCancelled: own.wasCancelled };
    },

    async update(invoiceId, change) {
      const own = await changeLocked(invoiceId, async (record) =>
        record.firstInvoiceId ? undefined : change(record),
      );
      if (own.firstInvoiceId)
        await changeLocked(own.firstInvoiceId, (first) => change(joined(first, own)));
    },

    async register(userId, invoice) {
      const saved = await notes.update<UserRecord>(userInvoicesKey(userId), (record) => {
        const usedAt = Date.now();
        const recent = (record?.invoices ?? []).filter((one) => usedAt - one.usedAt < retentionMs);
        const first = recent.find((one) => sharesRecord(one, invoice));
        const others = recent.filter((one) => one !== first);
        return { invoices: [...others, { ...(first ?? invoice), usedAt }] };
      });
      const firstInvoiceId = saved?.invoices.find((one) => sharesRecord(one, invoice))?.invoiceId;
      if (firstInvoiceId !== invoice.invoiceId)
        await setFields(invoice.invoiceId, { firstInvoiceId });
    },

    invoicesOf: async (userId) =>
      (await notes.read<UserRecord>(userInvoicesKey(userId)))?.invoices ?? [],

    markCancelled: (invoiceId) => setFields(invoiceId, { wasCancelled: true }),
  };
}
