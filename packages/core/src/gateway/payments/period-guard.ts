// Lets only one payment of a period be charged at a time. This file gathers the period's payments
// from the store and from UniBee, and rules/period.ts decides whether one of them is in the way.
import type { Client } from "../../client/create-client.ts";
import type { PaymentDetail } from "../../events/models/index.ts";
import { isExternalPayment, PaymentStatus } from "../../events/statuses.ts";
import type { Blocker, OpenLink, Reservation } from "../flow.ts";
import type { FirstRun } from "../records/first-run.ts";
import { type PeriodPayment, type Records, withStates } from "../records/open-records.ts";
import { withEntries } from "../records/periods.ts";
import { blockingEntry, type Entry, previousOf } from "../rules/period.ts";
import type { PreviousPayment } from "../types.ts";
import { earliestPaymentAt, listedPayment, listPeriod } from "./period-list.ts";
import {
  entryOf,
  isCustomerPresent,
  periodStartOf,
  totalOf,
  userInvoiceOf,
} from "./read-payment.ts";

export interface PeriodGuard {
  /**
   * Enters the payment in its period's record, unless another holds the period. With
   * `stopAtLinks`, an older link that can still be paid keeps it out as well.
   */
  reserve(detail: PaymentDetail, readAt: number, stopAtLinks: boolean): Promise<Reservation>;
  /** The payment that `reserve` would wait for, from the store alone. It writes nothing. */
  blockerOf(detail: PaymentDetail): Promise<Blocker | undefined>;
}

function blockerAmong(detail: PaymentDetail, payments: PeriodPayment[]): Blocker | undefined {
  const own = entryOf(detail.payment);
  const entry = blockingEntry(own, payments, totalOf(detail));
  if (!entry) return undefined;
  const { paymentId, gatewayId, state, paidAs } = entry;
  const isOnOtherInvoice = entry.invoiceId !== own.invoiceId;
  return { id: paymentId, gatewayId, state, paidAs, isOnOtherInvoice };
}

function previousAmong(own: Entry, payments: PeriodPayment[]): PreviousPayment | undefined {
  const previous = previousOf(own, payments);
  if (!previous?.result) return undefined;
  const { paymentId, result } = previous;
  const { externalTransactionId } = result;
  return result.status === "redirect"
    ? { paymentId, externalTransactionId, status: "redirect", paymentLink: result.paymentLink }
    : { paymentId, externalTransactionId, status: "failed" };
}

export const linksAmong = (payments: PeriodPayment[]): OpenLink[] =>
  payments.flatMap(({ paymentId, gatewayId, openLinks }) =>
    openLinks.map((externalId) => ({ id: paymentId, gatewayId, externalId })),
  );

function judge(
  detail: PaymentDetail,
  payments: PeriodPayment[],
  stopAtLinks: boolean,
): Reservation {
  const blocker = blockerAmong(detail, payments);
  if (blocker) return { verdict: "blocked", by: blocker };
  const own = entryOf(detail.payment);
  const earlierTries = payments.filter(
    ({ paymentId, part }) => paymentId !== own.paymentId && part === own.part,
  );
  const links = stopAtLinks ? linksAmong(earlierTries) : [];
  if (links.length > 0) return { verdict: "links_open", links };
  return { verdict: "reserved", previous: previousAmong(own, payments) };
}

/**
 * Whether UniBee replaced this payment before it was told a result. A built-in gateway reports to
 * UniBee by itself, so only an External one can have been charged unseen.
 */
function mayHaveBeenCharged(row: PaymentDetail, successor: PaymentDetail): boolean {
  if (row.gateway && !isExternalPayment(row)) return false;
  const { status, invoiceId } = row.payment;
  const isLeftPending =
    status === PaymentStatus.Pending && invoiceId !== successor.payment.invoiceId;
  return status === PaymentStatus.Cancelled || isLeftPending;
}

export function createPeriodGuard(
  client: Client,
  { periods, payments: ledgers }: Pick<Records, "periods" | "payments">,
  firstRun: FirstRun,
): PeriodGuard {
  /**
   * Whether the period can have no earlier payment that the store does not know, so that UniBee
   * need not be asked for its list. That saves a call for the two commonest payments: the first of
   * a checkout, and the first of a renewal.
   */
  async function isFirstTry(detail: PaymentDetail): Promise<boolean> {
    const createdAt = 1000 * (detail.payment.createTime ?? 0);
    const earliest = earliestPaymentAt(detail);
    if (!detail.invoice || createdAt <= earliest) return true;
    // Every retry comes after the period has started. A link can be opened before that, and the
    // store knows of it only if it was running by then.
    const isOnTime = createdAt < 1000 * (periodStartOf(detail) ?? 0);
    return isOnTime && !isCustomerPresent(detail.payment) && firstRun.coversPeriodsSince(earliest);
  }

  /** The period's other payments that UniBee lists, if money has moved for them or may have. */
  async function entriesFromList(detail: PaymentDetail): Promise<Entry[]> {
    const entries: Entry[] = [];
    for (const row of await listPeriod(client, detail)) {
      const { paymentId, gatewayId, createTime = 0 } = row.payment;
      if (paymentId === detail.payment.paymentId) continue;
      const { paidAs, isRefunded } = listedPayment(row);
      const entry: Entry = { ...entryOf(row.payment), isRefunded, isFromList: true };
      const { state } = await ledgers.read(paymentId);
      if (paidAs && state !== "paid") entries.push({ ...entry, paidAs });
      else if (state !== "untouched") entries.push(entry);
      else if (
        mayHaveBeenCharged(row, detail) &&
        !(await firstRun.covers(1000 * createTime, gatewayId))
      )
        entries.push(entry);
    }
    return entries;
  }

  /** One locked update of the period's record, so two payments can never both find it free. */
  async function reserveAmong(
    listed: Entry[],
    detail: PaymentDetail,
    readAt: number,
    stopAtLinks: boolean,
  ): Promise<Reservation> {
    const own = entryOf(detail.payment);
    let reservation: Reservation = { verdict: "paused" };
    await periods.update(own.invoiceId, async (record) => {
      // The app may have cancelled the invoice since it was read from UniBee (pending-charges.ts).
      if (readAt < (record.pausedUntil ?? 0)) {
        reservation = { verdict: "paused" };
        return undefined;
      }
      const entries = withEntries(record.payments, listed);
      reservation = judge(detail, await withStates(ledgers, entries), stopAtLinks);
      const isReserved = reservation.verdict === "reserved";
      return { ...record, payments: isReserved ? withEntries(entries, [own]) : entries };
    });
    return reservation;
  }

  return {
    async reserve(detail, readAt, stopAtLinks) {
      const invoice = userInvoiceOf(detail);
      if (invoice) await periods.register(detail.payment.userId, invoice);

      if (await isFirstTry(detail)) {
        const reservation = await reserveAmong([], detail, readAt, stopAtLinks);
        // Only UniBee's list shows whether the money that has paid the period was refunded since.
        if (reservation.verdict !== "blocked" || reservation.by.state !== "paid")
          return reservation;
      }
      return reserveAmong(await entriesFromList(detail), detail, readAt, stopAtLinks);
    },

    async blockerOf(detail) {
      const { payments } = await periods.read(entryOf(detail.payment).invoiceId);
      return blockerAmong(detail, await withStates(ledgers, payments));
    },
  };
}
