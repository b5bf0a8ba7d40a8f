// Each problem must be borne out by what happened, and each such happening must have its problem.
import { MINUTE, START } from "./time.ts";

/** The run's problems, with the facts that they can rest on. */
function factsOf({ world, unibee, provider }, { paymentId, refundId }) {
  const { merchant, cancelled } = unibee;
  const { payment, invoice } = merchant.orders.get(paymentId);
  const { invoiceId } = invoice;
  const moved = provider.ledger.filter((entry) => entry.invoiceId === invoiceId);
  const payments = moved.filter((entry) => !entry.refundId);
  const transfers = merchant.invoices
    .get(invoiceId)
    .orders.filter((order) => order.payment.gatewayPaymentId.startsWith("transfer"));
  const createdAt = 1000 * (merchant.refunds.get(refundId) ?? payment).createTime;
  const isUnremembered = createdAt < (world.forgotAt ?? START) + 45 * MINUTE;
  const isUnclear = provider.unclear.has(refundId ?? paymentId) || world.hasBrokenOff;

  return {
    outcome_unknown: isUnclear || world.mix.upgrades || (isUnremembered && world.forgotAt),
    older_than_store: isUnremembered,
    paid_after_cancel: cancelled.has(invoiceId) && payments.length > 0,
    invoice_overpaid: payments.length + transfers.length > 1,
    report_conflict: payments.length > 1 || isUnclear || world.mix.upgrades,
    amount_mismatch: payments.some(({ isShort }) => isShort),
    refund_reversed: moved.some((entry) => entry.refundId === refundId && entry.wasReturned),
    result_overdue: world.time.now() - createdAt > world.mix.maxPendingMs,
    report_refused: unibee.refused.has(invoiceId) || world.mix.unibee.proxyError > 0,
  };
}

export function checkProblems(parts, openProblems) {
  const { world, unibee, provider, seen } = parts;
  const invoiceOf = ({ paymentId }) => unibee.merchant.orders.get(paymentId).invoice.invoiceId;
  for (const problem of seen.problems) {
    if (!factsOf(parts, problem)[problem.code])
      world.violate(invoiceOf(problem), `nothing that happened justifies ${problem.code}`);
  }

  const raised = new Set(seen.problems.map((problem) => `${invoiceOf(problem)} ${problem.code}`));
  for (const entry of provider.ledger.filter((one) => !one.refundId && seen.isKnown(one))) {
    const { invoiceId, paymentId, transactionId } = entry;
    const cancellation = unibee.cancelled.get(invoiceId);
    // docs/reliability.md has this limit: the report of a quick charge erases the cancellation.
    const isErased = cancellation?.vanished && entry.by === "kit";
    const isBooked =
      unibee.merchant.orders.get(paymentId).payment.gatewayPaymentId === transactionId;
    const owed = [
      entry.isShort && "amount_mismatch",
      cancellation?.at < entry.at && isBooked && !isErased && "paid_after_cancel",
    ];
    for (const code of owed)
      if (code && !raised.has(`${invoiceId} ${code}`))
        world.violate(invoiceId, `${transactionId} calls for ${code}, which was not raised`);
  }

  for (const problem of world.mix.hasLookup ? openProblems : []) {
    if (["outcome_unknown", "older_than_store"].includes(problem.code))
      world.violate(invoiceOf(problem), `${problem.code} is left, although lookup can answer it`);
  }
}
