// At the end of a run, the provider's ledger against UniBee's records.
import { debtOf, isRenewal, isTransfer } from "../books.ts";
import { SECOND } from "../time.ts";
import { BUILT_IN_GATEWAY } from "../unibee.ts";

/** The money is booked in spite of these problems, so they excuse nothing. */
const AFTER_BOOKING = ["paid_after_cancel", "payment_reversed"];

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return groups;
}

function checkRefunds({ world, unibee, provider }, { unresolved, isForgotten }) {
  const { refunds } = unibee.merchant;
  const named = new Set(unresolved.map(({ refundId }) => refundId));
  const paidOut = groupBy(
    provider.ledger().filter(({ refundId }) => refundId),
    ({ refundId }) => refundId,
  );

  for (const [refundId, [entry, ...more]] of paidOut) {
    const { invoiceId, id, wasReversed, wasReversedUnseen } = entry;
    if (more.length > 0) world.violate(invoiceId, `refund ${refundId} was paid out twice`);
    const { status, gatewayRefundId } = refunds.get(refundId);
    const isSettled = wasReversed ? status === 30 : status === 20 && gatewayRefundId === id;
    // Once UniBee has closed it, nothing leads a new store to what the lost one had not reported.
    const isBeyondReach = status !== 10 && isForgotten(entry);
    if (!isSettled && !isBeyondReach && !wasReversedUnseen && !named.has(refundId))
      world.violate(invoiceId, `${id} is not at UniBee as in the ledger, and no problem is open`);
  }

  const byExternalId = groupBy(refunds.values(), ({ externalRefundId }) => externalRefundId);
  for (const { invoiceId, externalRefundId } of provider.refundsByHand) {
    const booked = byExternalId.get(externalRefundId) ?? [];
    if (booked.length !== 1)
      world.violate(invoiceId, `UniBee has ${booked.length} refunds for ${externalRefundId}`);
    else if (paidOut.has(booked[0].refundId))
      world.violate(invoiceId, `the kit paid out ${externalRefundId} again`);
  }

  for (const { refundId, paymentId, status, gatewayRefundId } of refunds.values()) {
    const hasMoved =
      paidOut.get(refundId)?.some(({ id }) => id === gatewayRefundId) ||
      provider.refundsByHand.some(({ externalRefundId }) => externalRefundId === gatewayRefundId);
    if (status === 10 ? !named.has(refundId) : status === 20 && !hasMoved)
      world.violate(
        unibee.orderFor({ paymentId }).invoiceId,
        `refund ${refundId} has status ${status}, which the ledger does not bear out`,
      );
  }
}

function hasOutdatedUpgradeOfLastRelease(unibee, { subscriptionId }) {
  return [...unibee.merchant.invoices.values()].some(
    ({ invoice }) =>
      invoice.subscriptionId === subscriptionId &&
      unibee.reportedByLastRelease.has(debtOf(invoice)) &&
      unibee.isOutdatedUpgrade(invoice),
  );
}

/** All that has happened to one debt, on both sides. */
function accountOf({ unibee, provider, seen }, { unresolved }, debt) {
  const payments = unibee.paymentsOfDebt(debt);
  const invoices = unibee.invoicesOfDebt(debt).map(({ invoice }) => invoice);
  const isAboutIt = ({ paymentId, refundId }) =>
    !refundId && payments.some((payment) => payment.paymentId === paymentId);
  const newest = invoices.at(-1);
  // `paid_after_cancel` also says that the period was billed again at another gateway.
  function isRebilledElsewhere({ code, gatewayId, paymentId }) {
    if (code !== "paid_after_cancel" || invoices.length === 1) return false;
    // An operator may have moved the payment away from the gateway that charged it.
    const gatewayIds = [gatewayId, unibee.merchant.orders.get(paymentId).payment.gatewayId];
    return payments.some(
      (one) => one.invoiceId === newest.invoiceId && gatewayIds.some((id) => id !== one.gatewayId),
    );
  }
  const holdsMoneyBack = (problem) =>
    !AFTER_BOOKING.includes(problem.code) || isRebilledElsewhere(problem);
  return {
    payments,
    invoices,
    newest,
    transactions: [...provider.transactions.values()].filter(isAboutIt),
    moved: provider.ledger().filter(isAboutIt),
    raised: seen.problems.filter(isAboutIt).map(({ code }) => code),
    hasProblem: unresolved.filter(isAboutIt).some(holdsMoneyBack),
    // 0.2.0 takes each invoice of a period by itself, so it may book money where it renews nothing.
    // It also books an upgrade that is outdated, which makes UniBee bill a paid period again.
    wasMishandled:
      invoices.length > 1 &&
      (unibee.reportedByLastRelease.has(debt) || hasOutdatedUpgradeOfLastRelease(unibee, newest)),
  };
}

/** docs/reliability.md has this limit: a link that the store has missed is taken for a call that threw. */
function isMistakenForLink({ world, provider }, { by, paymentId }, moved) {
  if (world.mix.hasLookup || by !== "kit" || !provider.unclear.has(paymentId)) return false;
  return moved.some(
    (link) =>
      link.paymentId === paymentId &&
      link.isAppsOwn &&
      world.wasInterrupted(link.beganAt, link.beganAt + SECOND),
  );
}

/** The kit cannot stop a customer from paying twice, but it must say so. */
function checkPaidTwice(parts, { isKnown }, account) {
  const { world, provider } = parts;
  const { payments, invoices, newest, moved, raised, wasMishandled } = account;
  const transfers = payments
    .filter(isTransfer)
    .map(({ totalAmount, splitSequence }) => ({ owed: totalAmount, part: splitSequence }));
  // docs/reliability.md has this limit: a debit's lost webhook, when a link has paid its payment.
  const isUnseen = ({ by, paymentId }) =>
    !world.mix.hasLookup &&
    by === "kit" &&
    provider.untold.has(paymentId) &&
    moved.some((other) => other.paymentId === paymentId && other.by === "customer");
  const kept = moved.filter(
    (entry) =>
      isKnown(entry) &&
      !isUnseen(entry) &&
      !isMistakenForLink(parts, entry, moved) &&
      !entry.isShort &&
      !entry.wasReversed,
  );
  const all = [...kept, ...transfers];
  const total = Math.max(...invoices.map(({ totalAmount }) => totalAmount));
  const isTooMuch =
    all.reduce((sum, { owed }) => sum + owed, 0) > total ||
    new Set(all.map(({ part }) => part)).size < all.length;
  const isSaid = raised.some((code) => /overpaid|conflict/.test(code));
  if (isTooMuch && !isSaid && !wasMishandled)
    world.violate(newest.invoiceId, `${newest.invoiceId} was paid twice, and no problem says so`);
}

function checkBooked(parts, { isForgotten }, account) {
  const { world, unibee } = parts;
  const { payments, newest, moved, raised, hasProblem, wasMishandled } = account;
  const { subscription } = unibee.merchant.subscriptions.get(newest.subscriptionId) ?? {};
  // The customer has cancelled, which closed the new invoice, and a problem tells of their money.
  const hasEnded = unibee.endingSince.has(newest.subscriptionId) || subscription?.status === 4;
  // docs/reliability.md has this limit: nothing tells of a paid part of a split invoice.
  const isSplit = payments.some(({ splitSequence }) => splitSequence);
  const wasCancelled =
    newest.status === 5 && (isSplit || (hasEnded && raised.includes("paid_after_cancel")));
  const violate = (text) => world.violate(newest.invoiceId, text);

  for (const entry of moved.filter(({ wasReversed }) => !wasReversed)) {
    const { id, paymentId, isShort } = entry;
    const booked = payments.filter((one) => one.status === 20 && one.gatewayPaymentId === id);
    if (booked.length > 0 && isShort) violate(`${id} is short, but paid`);
    // Once UniBee has closed it, nothing leads a new store to what the lost one had not reported.
    const isClosed = payments.find((one) => one.paymentId === paymentId).status !== 10;
    if (hasProblem || (isClosed && isForgotten(entry))) continue;
    if (isMistakenForLink(parts, entry, moved)) continue;

    const renews = booked.some(({ invoiceId }) => invoiceId === newest.invoiceId);
    if (booked.length === 0) violate(`${id} is not at UniBee, and no problem is open`);
    else if (isRenewal(newest) && !renews && newest.status !== 3 && !wasMishandled && !wasCancelled)
      violate(`${id} is booked on an invoice that was replaced, and so renews nothing`);
  }

  for (const payment of payments) {
    const { paymentId, status, gatewayPaymentId } = payment;
    if (status === 20 && !isTransfer(payment) && !moved.some(({ id }) => id === gatewayPaymentId))
      violate(`${paymentId} is paid at UniBee, but no money moved for it`);
  }
}

function checkNotStranded({ world, unibee }, { payments, newest, transactions, hasProblem }) {
  if (newest.status !== 2 || newest.gatewayId === BUILT_IN_GATEWAY || hasProblem) return;
  if (unibee.isOutdatedUpgrade(newest)) return;
  const { subscription } = unibee.merchant.subscriptions.get(newest.subscriptionId) ?? {};
  const own = payments.filter(({ invoiceId }) => invoiceId === newest.invoiceId);
  for (const { paymentId, status, splitSequence, metadata } of own) {
    const isCovered = own.some((one) => one.status === 20 && one.splitSequence === splitSequence);
    const hasLink = transactions.some(
      (one) => one.status === "redirect" && one.paymentId === paymentId,
    );
    const isEnding = isRenewal(newest) && subscription.cancelAtPeriodEnd;
    if (status !== 10 || isCovered || hasLink || (isEnding && !metadata?.manualPayment)) continue;
    world.violate(newest.invoiceId, `${paymentId} is stranded, and no problem is open`);
  }
}

export function checkMoney(parts, knowledge) {
  checkRefunds(parts, knowledge);
  const orders = [...parts.unibee.merchant.orders.values()];
  for (const debt of new Set(orders.map(({ invoice }) => debtOf(invoice)))) {
    const account = accountOf(parts, knowledge, debt);
    checkPaidTwice(parts, knowledge, account);
    checkBooked(parts, knowledge, account);
    checkNotStranded(parts, account);
  }
}
