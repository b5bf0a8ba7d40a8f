// Each problem must be borne out by what happened, and each such happening must have its problem.
import { isRenewal, isTransfer } from "../books.ts";
import { HOUR, MINUTE, SECOND, START } from "../time.ts";

/** For each code: whether what happened to the problem's payment or refund justifies it. */
function justified({ world, unibee, provider }, problem) {
  const { paymentId, refundId } = problem;
  const { merchant } = unibee;
  const { debt, invoiceId, subscriptionId, amount } = unibee.orderFor(problem);
  const invoices = unibee.invoicesOfDebt(debt).map(({ invoice }) => invoice);
  const moved = provider.ledger().filter((entry) => entry.debt === debt);
  const paid = moved.filter((entry) => !entry.refundId);
  const payments = unibee.paymentsOfDebt(debt);
  const transfers = payments.filter(isTransfer);

  const record = merchant.refunds.get(refundId) ?? merchant.orders.get(paymentId).payment;
  const createdAt = 1000 * record.createTime;
  // If the store is down when the servers start, its memory begins with their next pass.
  const beganAt = world.forgotAt ?? START;
  const delayMs = world.wasInterrupted(beganAt, beganAt + SECOND) ? world.mix.reconcileEveryMs : 0;
  const isUnremembered = createdAt < beganAt + delayMs + 45 * MINUTE;
  const isUnclear =
    provider.unclear.has(refundId ?? paymentId) ||
    world.wasInterrupted(createdAt) ||
    world.mix.upset === "first build";
  // An invoice that expired is no news if its money can go to the one that has replaced it.
  const wasGivenUp = invoices.some((invoice, nth) => {
    const type = unibee.closings.get(invoice.invoiceId)?.type;
    const hasMoney = payments.some(
      (one) => one.invoiceId === invoice.invoiceId && one.status === 20,
    );
    const isReplaced = 1000 * invoices[nth + 1]?.createTime + SECOND < problem.raisedAt;
    const isOwn = invoice.invoiceId === invoiceId;
    if (type === "invoice.failed") return hasMoney || (isOwn && !isReplaced);
    return type === "invoice.cancelled";
  });
  const wasEnding = unibee.endingSince.has(subscriptionId);
  // What has been refunded since is missing from the next invoice's money as well.
  const totalsDiffer =
    new Set(invoices.map(({ totalAmount }) => totalAmount)).size > 1 ||
    (invoices.length > 1 && payments.some(({ refundAmount }) => refundAmount > 0));
  // A report that has waited for an hour is given up for refused when it meets a proxy's page.
  const isBlocked =
    createdAt + HOUR < problem.raisedAt &&
    unibee.proxyPagesAt.some((at) => Math.abs(problem.raisedAt - at) < MINUTE);

  return {
    outcome_unknown: isUnclear,
    invalid_amount: amount === 0,
    older_than_store: isUnremembered,
    paid_after_cancel: !refundId && paid.length > 0 && (wasGivenUp || wasEnding),
    invoice_overpaid:
      paid.length + transfers.length > (unibee.isOutdatedUpgrade(invoices[0]) ? 0 : 1),
    // A link that is paid beside a call in doubt may be a second transaction too.
    report_conflict: paid.length > 1 || (paid.length === 1 && isUnclear),
    amount_mismatch: paid.some(({ isShort }) => isShort) || (paid.length > 0 && totalsDiffer),
    payment_reversed: paid.some(({ wasReversed }) => wasReversed),
    refund_reversed: moved.some((entry) => entry.refundId === refundId && entry.wasReversed),
    result_overdue: world.time.now() - createdAt > world.mix.maxPendingMs,
    report_refused: unibee.refused.has(debt) || isBlocked,
  };
}

/** The problems that a payment's transaction calls for. */
function codesOwedFor({ world, unibee, provider, seen }, transaction) {
  const { id, paymentId, debt, by, paidAt, isShort, wasReversed } = transaction;
  const codes = [];
  if (isShort) codes.push("amount_mismatch");

  const booked = unibee.paymentsOfDebt(debt).findLast((one) => one.gatewayPaymentId === id);
  // Of two transactions that have paid one payment, the kit follows only the one that it has kept.
  const isSpare = seen.problems.some(
    (one) => one.code === "report_conflict" && one.externalTransactionId === id,
  );
  if (wasReversed && !isSpare && !transaction.wasReversedUnseen) codes.push("payment_reversed");

  const closing = unibee.closings.get(booked?.invoiceId);
  const newest = unibee.invoicesOfDebt(debt).at(-1).invoice;
  const isLate = closing?.at < paidAt && booked.invoiceId === newest.invoiceId;
  // 0.2.0 minded an invoice that was cancelled, and not one that had expired.
  const isMinded = closing?.type === "invoice.cancelled" || !world.mix.runsLastRelease;
  // docs/reliability.md has this limit: the report of a quick charge erases the cancellation.
  const isErased = closing?.vanished && by === "kit";
  // A renewal that expires during a quick charge, and is not replaced yet, is simply renewed.
  const isJustRenewed =
    closing?.type === "invoice.failed" && isRenewal(newest) && paidAt - closing.at < 10 * SECOND;
  if (isLate && closing.type !== "invoice.paid" && isMinded && !isErased && !isJustRenewed)
    codes.push("paid_after_cancel");

  const cancelledAt = unibee.undoneCancellations.get(id);
  // It has this one too: after a quick charge the kit reports without reading UniBee again.
  const answeredAt = provider.answered.get(paymentId)?.endedAt;
  const isInQuickCharge = answeredAt >= paidAt && answeredAt - cancelledAt < 10 * SECOND;
  if (cancelledAt < paidAt && !isInQuickCharge && !world.mix.runsLastRelease)
    codes.push("paid_after_cancel");
  return codes;
}

/** Once the faults have stopped, UniBee refuses only a gateway from which the payment has moved. */
function isStillRefused({ unibee }, { gatewayId, paymentId }) {
  const { payment } = unibee.merchant.orders.get(paymentId);
  return payment.gatewayId !== gatewayId && payment.status !== 20;
}

export function checkProblems(parts, { open, isKnown }) {
  const { world, unibee, provider, seen } = parts;
  const violate = (about, text) => world.violate(unibee.orderFor(about).invoiceId, text);

  for (const problem of seen.problems) {
    const { code, refundId, paymentId } = problem;
    if (!justified(parts, problem)[code])
      violate(problem, `nothing that happened to ${refundId ?? paymentId} justifies ${code}`);
  }

  const raised = new Set(seen.problems.map((one) => `${unibee.orderFor(one).debt} ${one.code}`));
  for (const entry of provider.ledger().filter((one) => !one.refundId && isKnown(one))) {
    for (const code of codesOwedFor(parts, entry)) {
      // Money that is both late and too much gets the one problem that says what to refund.
      const isOverpaid =
        code === "paid_after_cancel" &&
        seen.problems.some(
          (one) => one.code === "invoice_overpaid" && one.externalTransactionId === entry.id,
        );
      if (!raised.has(`${entry.debt} ${code}`) && !isOverpaid)
        violate(entry, `${entry.id} calls for ${code}, which was not raised`);
    }
  }

  for (const problem of open) {
    const { code, refundId, paymentId } = problem;
    if (code === "report_refused" && !isStillRefused(parts, problem))
      violate(problem, `${code} is left for ${refundId ?? paymentId}, although nothing is refused`);
    if (world.mix.hasLookup && ["outcome_unknown", "older_than_store"].includes(code))
      violate(problem, `${code} is left for ${refundId ?? paymentId}, although lookup can answer`);
  }
}
