// Tells from the store alone whether money is on its way, so that a process which runs no gateway
// can ask too. Cancelling an invoice does not stop a bank debit that has begun.
import { MINUTE_MS } from "../runtime/timing.ts";
import { featuresOf, type Receiver } from "../webhooks/feature.ts";
import { openRecords, type Records, withStates } from "./records/open-records.ts";
import { openOutstanding } from "./records/outstanding.ts";
import type { Purpose } from "./records/periods.ts";
import { type Entry, type EntryWithState, isHolding } from "./rules/period.ts";

export interface PendingCharge {
  paymentId: string;
  invoiceId: string;
  /** `ofUser` gives these. */
  subscriptionId?: string | undefined;
  productId?: number | undefined;
  purpose?: Purpose | undefined;
}

export type Pause = { pending: PendingCharge } | { pending?: undefined; resume(): Promise<void> };

export interface PendingCharges {
  /** What is on its way, or in doubt, for a user's subscriptions, even if UniBee has given it up. */
  ofUser(userId: number): Promise<PendingCharge[]>;
  /** The same for an invoice in any status, and for the other invoices of its period. */
  ofInvoice(invoiceId: string): Promise<PendingCharge[]>;
  /**
   * For an open invoice that may be cancelled next. Unless money is on its way for it, no charge
   * begins until `resume` is called or a minute has passed.
   */
  pause(invoiceId: string): Promise<Pause>;
}

interface AttachedGateway {
  kind: "gateway";
  records: Records;
}

/** A payment that is paid counts until UniBee has been told. */
async function isOnItsWay({ notes }: Records, payment: EntryWithState): Promise<boolean> {
  if (payment.state !== "paid") return payment.state !== "untouched" && isHolding(payment);
  const outstanding = openOutstanding("payment", payment.gatewayId, notes);
  return (await outstanding.timeOf(payment.paymentId)) !== undefined;
}

/** On an invoice that is known to be open, a charge that is only about to begin counts as well. */
async function pendingAmong(
  records: Records,
  entries: Entry[],
  openInvoiceId?: string,
): Promise<PendingCharge[]> {
  const pending: PendingCharge[] = [];
  for (const payment of await withStates(records.payments, entries)) {
    const { paymentId, invoiceId } = payment;
    const counts =
      invoiceId === openInvoiceId ? isHolding(payment) : await isOnItsWay(records, payment);
    if (counts) pending.push({ paymentId, invoiceId });
  }
  return pending;
}

async function ofInvoice(records: Records, invoiceId: string): Promise<PendingCharge[]> {
  return pendingAmong(records, (await records.periods.read(invoiceId)).payments);
}

async function ofUser(records: Records, userId: number): Promise<PendingCharge[]> {
  const pending: PendingCharge[] = [];
  for (const invoice of await records.periods.invoicesOf(userId)) {
    const { subscriptionId, productId, purpose } = invoice;
    for (const charge of await ofInvoice(records, invoice.invoiceId))
      pending.push({ ...charge, subscriptionId, productId, purpose });
  }
  return pending;
}

async function pause(records: Records, invoiceId: string): Promise<Pause> {
  const { periods } = records;
  let pending: PendingCharge | undefined;
  await periods.update(invoiceId, async (record) => {
    [pending] = await pendingAmong(records, record.payments, invoiceId);
    return pending ? undefined : { ...record, pausedUntil: Date.now() + MINUTE_MS };
  });
  if (pending) return { pending };
  return {
    resume: () => periods.update(invoiceId, (record) => ({ ...record, pausedUntil: Date.now() })),
  };
}

export function createPendingCharges(receiver: Receiver): PendingCharges {
  const ownRecords = openRecords(receiver.settings.store, receiver.settings);

  /** A gateway in this process may have been given a store of its own. */
  function allRecords(): Records[] {
    const byStore = new Map([[ownRecords.store, ownRecords]]);
    for (const { records } of featuresOf<AttachedGateway>(receiver, "gateway"))
      byStore.set(records.store, records);
    return [...byStore.values()];
  }

  const fromAll = async (find: (records: Records) => Promise<PendingCharge[]>) =>
    (await Promise.all(allRecords().map(find))).flat();

  return {
    ofUser: (userId) => fromAll((records) => ofUser(records, userId)),
    ofInvoice: (invoiceId) => fromAll((records) => ofInvoice(records, invoiceId)),

    async pause(invoiceId) {
      const resumes: (() => Promise<void>)[] = [];
      async function resume(): Promise<void> {
        // A pause that cannot be lifted ends by itself.
        await Promise.allSettled(resumes.map((lift) => lift()));
      }
      for (const records of allRecords()) {
        const paused = await pause(records, invoiceId);
        if (paused.pending) return resume().then(() => paused);
        resumes.push(paused.resume);
      }
      return { resume };
    },
  };
}
