// Finds the payment on which UniBee should book money that has arrived. Paying an invoice that
// UniBee has replaced renews nothing, so the money goes on the period's newest payment.
import type { Client } from "../../client/create-client.ts";
import { BULK } from "../../client/types.ts";
import type { PaymentDetail } from "../../events/models/index.ts";
import { InvoiceStatus, PaymentStatus } from "../../events/statuses.ts";
import {
  otherGateway,
  otherTotal,
  overpaid,
  upgradeAfterRenewal,
  upgradeOverRenewal,
} from "../findings.ts";
import type { Destination } from "../flow.ts";
import type { Ledgers } from "../records/ledgers.ts";
import { bookingOf, type ListedPayment } from "../rules/period.ts";
import type { ChargeResult } from "../types.ts";
import { listedPayment, listPeriod } from "./period-list.ts";
import {
  bookedTransaction,
  isSamePeriod,
  isUpgradeOfEarlierPeriod,
  mayBeRebilled,
  wouldUndoRenewal,
} from "./read-payment.ts";

const OWN: Destination = { to: "own" };

async function withSavedResults(
  ledgers: Ledgers<ChargeResult>,
  rows: PaymentDetail[],
): Promise<ListedPayment[]> {
  const listed: ListedPayment[] = [];
  for (const row of rows) {
    // Money has moved, so it is reported even while the store is down.
    const ledger = await ledgers.read(row.payment.paymentId).catch(() => undefined);
    const savedAs = ledger?.state === "paid" ? ledger.current?.id : undefined;
    listed.push({ ...listedPayment(row), savedAs });
  }
  return listed;
}

/** UniBee opens a renewal's invoice days before it makes a payment for it. */
async function invoiceWithoutPayment(client: Client, detail: PaymentDetail) {
  const invoiceId = detail.invoice?.subscription?.latestInvoiceId;
  if (!invoiceId || !mayBeRebilled(detail) || detail.payment.status === PaymentStatus.Paid)
    return undefined;
  const { invoice } = await client.invoices.get({ invoiceId }, BULK);
  const latest = { invoice, payment: { ...detail.payment, invoiceId } };
  const isWaiting = invoice.status === InvoiceStatus.Processing && isSamePeriod(detail, latest);
  return isWaiting ? invoiceId : undefined;
}

/** For an upgrade whose money arrives when the subscription is in a later period. */
function destinationOfLateUpgrade(detail: PaymentDetail, transactionId: string): Destination {
  const { paymentId, invoiceId } = detail.payment;
  if (wouldUndoRenewal(detail))
    return { to: "nowhere", finding: upgradeAfterRenewal(paymentId, invoiceId, transactionId) };
  // It is to a longer interval, so the customer keeps access, but has paid for one period twice.
  return { to: "own", finding: upgradeOverRenewal(paymentId) };
}

export async function destinationOf(
  client: Client,
  ledgers: Ledgers<ChargeResult>,
  detail: PaymentDetail,
  transactionId: string,
): Promise<Destination> {
  const { paymentId, invoiceId, status } = detail.payment;
  // A link that was offered again for a newer payment can be reported under both.
  const isPaidByOther =
    detail.invoice?.status === InvoiceStatus.Paid && status !== PaymentStatus.Paid;
  const isBooked = status === PaymentStatus.Paid || isPaidByOther;
  if (!isBooked && isUpgradeOfEarlierPeriod(detail))
    return destinationOfLateUpgrade(detail, transactionId);
  if (!mayBeRebilled(detail) && !isPaidByOther) return OWN;

  const listed = await withSavedResults(ledgers, await listPeriod(client, detail));
  const own = listed.find((one) => one.paymentId === paymentId) as ListedPayment;
  const booking = bookingOf(own, transactionId, listed);
  if (booking.on === "none") return { to: "booked", id: booking.payment.paymentId };

  const latestInvoiceId = detail.invoice?.subscription?.latestInvoiceId;
  if (!listed.some((one) => one.invoiceId === latestInvoiceId)) {
    const unbilled = await invoiceWithoutPayment(client, detail);
    if (unbilled) return { to: "later", invoiceId: unbilled };
  }
  if (booking.on === "newer") return { to: "newer", id: booking.payment.paymentId };
  if (!("obstacle" in booking)) return OWN;
  const newer = booking.payment;
  const findings = {
    paid: overpaid(paymentId, invoiceId, `invoice ${newer.invoiceId}, which replaced it`),
    total: otherTotal(own, newer, transactionId),
    gateway: otherGateway(own, newer, transactionId),
  };
  return { to: "own", finding: findings[booking.obstacle] };
}

/** The payment of this one's period on which UniBee has booked a transaction, if there is one. */
export async function paymentBookedAs(
  client: Client,
  detail: PaymentDetail,
  transactionId: string,
): Promise<PaymentDetail | undefined> {
  const hasIt = ({ payment }: PaymentDetail) => bookedTransaction(payment) === transactionId;
  if (hasIt(detail)) return detail;
  const isReplaced = mayBeRebilled(detail) || detail.invoice?.status === InvoiceStatus.Paid;
  if (!isReplaced || detail.payment.status === PaymentStatus.Paid) return undefined;
  return (await listPeriod(client, detail)).findLast(hasIt);
}

/** The pending payment that has taken this one's place, in its invoice or in a later one. */
export async function successorOf(
  client: Client,
  detail: PaymentDetail,
): Promise<string | undefined> {
  const { payment, invoice } = detail;
  if (payment.status === PaymentStatus.Pending || payment.status === PaymentStatus.Paid)
    return undefined;
  if (invoice?.status === InvoiceStatus.Processing)
    return invoice.paymentId && invoice.paymentId !== payment.paymentId
      ? invoice.paymentId
      : undefined;
  if (!mayBeRebilled(detail)) return undefined;
  const isNext = ({ payment: other }: PaymentDetail): boolean =>
    other.status === PaymentStatus.Pending &&
    (other.splitSequence ?? 0) === (payment.splitSequence ?? 0);
  return (await listPeriod(client, detail)).findLast(isNext)?.payment.paymentId;
}
