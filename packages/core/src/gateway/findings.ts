// What the kit tells a person about each problem: what has happened, and what to do.
import { money } from "../text/money.ts";
import { type Finding, type Flow, idempotencyKeyOf } from "./flow.ts";
import type { Obstacle, Refusal } from "./rules/next-step.ts";
import type { ListedPayment } from "./rules/period.ts";

type Names = Pick<Flow, "kind" | "names">;

const lookUpKey = ({ kind }: Names, id: string): string =>
  `Look up idempotency key ${idempotencyKeyOf(kind, id)} at the provider`;

export function refusal({ kind, names }: Names, id: string, code: Refusal): Finding {
  const texts: Record<Refusal, Omit<Finding, "code">> = {
    older_than_store: {
      summary: `The ${kind} ${id} is older than the store's memory, so neither it nor a payment that replaces it is moved automatically: the store may have been lost, or other code may have moved the money.`,
      advice: `Look it up at the provider. Call ${names.report} if money moved or still may, and ${names.settle} if not.`,
    },
    handler_missing: {
      summary: `The ${kind} ${id} is due, but the gateway has no ${names.handler} function.`,
      advice: `Add one, or move the money at the provider and call ${names.report}.`,
    },
    invalid_amount: {
      summary: `UniBee gives no usable amount and currency for ${id}, so no money moves. An exchange into a currency with no decimals rounds small amounts to nothing.`,
      advice: `Move the money at the provider, or decide not to, and call ${names.report}.`,
    },
  };
  return { code, ...texts[code] };
}

const OBSTACLES: Record<Obstacle, string> = {
  moved: "the call may have been made at another gateway",
  not_due: "it is no longer due",
  linked: "a link has been reported for it since",
  key_old: "the provider may have forgotten its key (idempotencyWindowMs)",
  lookup_failed: "the lookup fails",
  other_payment: "another payment for the same period may have been charged too",
};

export function outcomeUnknown(flow: Names, id: string, obstacle: Obstacle | undefined): Finding {
  const { kind, names } = flow;
  const why = obstacle ? ` because ${OBSTACLES[obstacle]}` : "";
  return {
    code: "outcome_unknown",
    summary: `${names.handler} threw or crashed for ${kind} ${id}, and is not called again${why}.`,
    advice:
      obstacle === "lookup_failed"
        ? `Fix ${names.lookup}, or wait for the provider to come back. The kit goes on asking, and then finishes by itself.`
        : `${lookUpKey(flow, id)}, and call ${names.report} with what you find: failed, with no id, if no money moved.`,
  };
}

export const keepsThrowing = ({ kind, names }: Names, id: string, error: unknown): Finding => ({
  code: "outcome_unknown",
  summary: `${names.handler} keeps throwing for ${kind} ${id} (${error}).`,
  advice:
    "Fix the cause: the kit goes on trying under the same key. Do not report it failed meanwhile, since any try may move the money.",
});

export const invalidResult = ({ names }: Names, id: string, reason: string): Finding => ({
  code: "invalid_result",
  summary: `${names.handler} for ${id} returned no valid result (${reason}). It may have moved money, so it is not called again.`,
  advice: `Fix it, and call ${names.report} with what happened.`,
});

export const unknownRecord = ({ kind, names }: Names, id: string): Finding => ({
  code: "unknown_record",
  summary: `UniBee does not know ${kind} ${id}, so no money moves.`,
  advice: `Check that baseUrl is the server that sent its event, then call ${names.settle}. If the id is another system's, dismiss this.`,
});

export const overdue = ({ kind, names }: Names, id: string, since: number): Finding => ({
  code: "result_overdue",
  summary: `The ${kind} ${id} has had no result since ${new Date(since).toISOString()}, so the provider's webhook may have been lost.`,
  advice: `Look it up at the provider, and call ${names.report} with what you find. A working ${names.lookup} does that for you.`,
});

export const reportRefused = ({ names }: Names, summary: string): Finding => ({
  code: "report_refused",
  summary,
  advice: `Fix the cause, then call ${names.settle} or repeat ${names.report}.`,
});

export const succeededTwice = (
  { kind }: Names,
  id: string,
  first: unknown,
  second: unknown,
): Finding => ({
  code: "report_conflict",
  summary: `The ${kind} ${id} is ${kind === "payment" ? "paid" : "refunded"} as ${first}, and now again as ${second}.`,
  advice: "Money may have moved twice: check both at the provider.",
});

export const paidBesideDoubt = (flow: Names, id: string, paidAs: unknown): Finding => ({
  code: "report_conflict",
  summary: `The ${flow.kind} ${id} is paid as ${paidAs}, perhaps through its link, but a call of ${flow.names.handler} also threw or crashed. Money may have moved twice.`,
  advice: `${lookUpKey(flow, id)}.`,
});

export const overpaid = (paymentId: string, invoiceId: string, others: string): Finding => ({
  code: "invoice_overpaid",
  summary: `Invoice ${invoiceId} has been paid twice: by payment ${paymentId}, and by ${others}.`,
  advice: "Check both at the provider, and refund one.",
});

const REFUND_IF_UNWANTED =
  "Check the customer's subscriptions, and refund the payment if it was not wanted.";

export const paidAfterCancel = (paymentId: string, invoiceId: string): Finding => ({
  code: "paid_after_cancel",
  summary: `Payment ${paymentId} was paid, but its invoice ${invoiceId} had been cancelled. It is reported all the same, which can bring a cancelled or expired subscription back.`,
  advice: REFUND_IF_UNWANTED,
});

export const paidAfterExpiry = (paymentId: string, invoiceId: string): Finding => ({
  code: "paid_after_cancel",
  summary: `Payment ${paymentId} was paid, but its invoice ${invoiceId} had expired. It is reported all the same, which can bring an ended subscription back.`,
  advice: REFUND_IF_UNWANTED,
});

export const paidWhileEnding = (paymentId: string, invoiceId: string): Finding => ({
  code: "paid_after_cancel",
  summary: `Payment ${paymentId} has paid the renewal invoice ${invoiceId} of a subscription that was set to end. It is reported all the same, which takes the cancellation back.`,
  advice: "Cancel the subscription again, and refund the payment if it was not wanted.",
});

function waysOut(paid: ListedPayment, newer: ListedPayment, transactionId: string): string {
  return `Refund payment ${paid.paymentId} in full in UniBee, then call collect for ${newer.paymentId}. Or keep the money, and call reportPayment for ${newer.paymentId} as paid with externalTransactionId ${transactionId}.`;
}

export function otherTotal(
  paid: ListedPayment,
  newer: ListedPayment,
  transactionId: string,
): Finding {
  const received = { amount: paid.amount - paid.refunded, currency: paid.currency };
  const owed = newer.amount - received.amount;
  const difference = money({ amount: Math.abs(owed), currency: newer.currency });
  const isComparable = paid.currency === newer.currency && paid.part === newer.part;
  const balance = owed > 0 ? `${difference} is still owed` : `${difference} is overpaid`;
  return {
    code: "amount_mismatch",
    summary: `Payment ${paid.paymentId} has paid ${money(received)}, but UniBee has billed the same period again on invoice ${newer.invoiceId}, where payment ${newer.paymentId} asks for ${money(newer)}${isComparable ? `: ${balance}` : ""}. The newer payment is not charged, and the subscription is not renewed until it is paid.`,
    advice: waysOut(paid, newer, transactionId),
    newerPaymentId: newer.paymentId,
  };
}

export const otherGateway = (
  paid: ListedPayment,
  newer: ListedPayment,
  transactionId: string,
): Finding => ({
  code: "paid_after_cancel",
  summary: `Payment ${paid.paymentId} was paid at gateway ${paid.gatewayId}, but UniBee has billed the same period again at gateway ${newer.gatewayId}, as payment ${newer.paymentId}. The subscription is not renewed until that one is paid.`,
  advice: waysOut(paid, newer, transactionId),
  newerPaymentId: newer.paymentId,
});

export const paidElsewhere = (paymentId: string, earlierId: string): Finding => ({
  code: "paid_after_cancel",
  summary: `Payment ${paymentId} is not charged, because its period was paid by payment ${earlierId}, on an invoice that UniBee had closed and at a gateway that these webhooks do not run.`,
  advice: `Refund payment ${earlierId} in full in UniBee, then call collect for ${paymentId}. Or keep the money, and call reportPayment for ${paymentId} as paid.`,
  newerPaymentId: paymentId,
});

export const upgradeAfterRenewal = (
  paymentId: string,
  invoiceId: string,
  transactionId: string,
): Finding => ({
  code: "invoice_overpaid",
  summary: `Payment ${paymentId} has paid for an upgrade, but the subscription has moved on to a later period meanwhile. It is not reported and the upgrade is not made, because UniBee would set the period back and bill it again.`,
  advice: `Refund transaction ${transactionId} at the provider, and cancel invoice ${invoiceId} in UniBee if it is still open. The customer can then upgrade again.`,
});

export const upgradeOverRenewal = (paymentId: string): Finding => ({
  code: "invoice_overpaid",
  summary: `Payment ${paymentId} has paid for an upgrade to a longer interval, but the old plan has been renewed meanwhile. The upgrade is reported and covers that time too, so the customer has paid for it twice.`,
  advice: "Refund that renewal in UniBee.",
});

export const paymentReversed = (paymentId: string, transactionId: string): Finding => ({
  code: "payment_reversed",
  summary: `Transaction ${transactionId} paid payment ${paymentId}, and has failed since, as with a chargeback or a returned debit. UniBee still shows it as paid, so the customer keeps access.`,
  advice:
    "Check it at the provider. If the money has gone, collect it another way or cancel the subscription, and then dismiss this. Do not refund it, or the customer gets it twice.",
});

export const refundedAfterGivingUp = (refundId: string, paymentId: string): Finding => ({
  code: "paid_after_cancel",
  summary: `Refund ${refundId} was paid out after UniBee had failed or cancelled it. It is reported all the same.`,
  advice: `Check whether payment ${paymentId} was refunded again in the meantime, and recover the second refund if it was.`,
});

export const refundReversed = (refundId: string): Finding => ({
  code: "refund_reversed",
  summary: `Refund ${refundId} has failed after it succeeded. UniBee still shows it as refunded, but the customer does not have the money.`,
  advice: "Pay it out another way at the provider.",
});

export const refundMayBeReversed = (refundId: string, externalRefundId: string): Finding => ({
  code: "refund_reversed",
  summary: `Refund ${refundId} was reported as failed, and then as refunded, both as ${externalRefundId}. UniBee shows it as refunded, but the failure may be the newer of the two.`,
  advice: "Look it up at the provider, and pay it out another way if it has failed.",
});
