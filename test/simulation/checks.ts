// The promises, checked against the provider's ledger and UniBee's records. Nothing here is the
// kit's: it is asked only what an app would ask, which is who has access and which problems are open.
import { STUCK } from "./app.ts";
import { checkProblems } from "./problem-checks.ts";
import { MINUTE, SECOND } from "./time.ts";

const sum = (entries) => entries.reduce((total, { amount }) => total + amount, 0);
const givesAccess = ({ status }) => status === 2 || status === 7;

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items)
    if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return groups;
}

const describe = (subscriptions = []) =>
  subscriptions
    .map(
      ({ subscriptionId, planId, cancelAtPeriodEnd }) =>
        `${subscriptionId} ${planId} ${Boolean(cancelAtPeriodEnd)}`,
    )
    .sort()
    .join();

const subscriptionsOf = ({ merchant }, externalUserId) =>
  [...merchant.subscriptions.values()]
    .filter(({ user }) => user.externalUserId === externalUserId)
    .map(({ subscription }) => subscription);

const truthOf = (unibee, user) => describe(subscriptionsOf(unibee, user).filter(givesAccess));

/** Checks that are made while the run goes on, since a later repair would hide what they find. */
export function createWatch(world, unibee, seen) {
  const { time } = world;
  const [lastSync, changedAt] = [new Map(), new Map()];

  /** With no fault in the way, `onChange` hears of a change long before the reconciler could. */
  function checkPrompt(user) {
    const truth = truthOf(unibee, user);
    time.after(30 * SECOND, () => {
      if (
        truth === truthOf(unibee, user) &&
        describe(seen.mirror.get(user)?.subscriptions) !== truth
      )
        world.violate(user, "access has not followed an event within 30 seconds");
    });
  }
  unibee.watch((type, { user }) => {
    if (type.startsWith("subscription.")) changedAt.set(user?.externalUserId, time.now());
    if (world.mix.isQuiet && type.startsWith("subscription.") && user?.externalUserId)
      time.after(1, () => checkPrompt(user.externalUserId));
  });

  return {
    /** No charge begins for an invoice that UniBee closed before the server can have looked. */
    onProviderCall(server, { invoiceId, paymentId, refundId, amount }) {
      const { merchant } = unibee;
      const owed = refundId
        ? merchant.refunds.get(refundId).refundAmount
        : merchant.orders.get(paymentId).payment.totalAmount;
      if (amount !== owed)
        world.violate(invoiceId, `the provider is asked for ${amount}, and ${owed} is owed`);

      const closedAt = unibee.closedAt.get(invoiceId);
      if (refundId || closedAt === undefined) return;
      const pausedMs = server.pauses
        .filter(({ until }) => until > closedAt)
        .reduce((total, { ms }) => total + ms, 0);
      if (time.now() - closedAt > pausedMs + 3 * MINUTE)
        world.violate(
          invoiceId,
          `${paymentId} went to the provider long after its invoice was closed`,
        );
    },

    /** Saved access never goes back to what had changed before the previous sync. */
    onWrite(key, text) {
      if (!key.startsWith("access:x:")) return;
      const [user, { version, subscriptions }] = [key.slice(9), JSON.parse(text)];
      const last = lastSync.get(user) ?? { at: 0 };
      const state = JSON.stringify([version, subscriptions]);
      if (state === last.state) return;
      const truth = truthOf(unibee, user);
      const isRight = describe(subscriptions) === truth;
      lastSync.set(user, { state, truth, isRight, at: time.now() });
      const isUnchanged =
        last.truth === truth && changedAt.get(user) < last.at && !(last.at <= world.forgotAt);
      if (isUnchanged && last.isRight && !isRight)
        world.violate(user, "saved access was right, and an old read has made it wrong");
      for (const { subscriptionId } of subscriptions) {
        const { subscription } = unibee.merchant.subscriptions.get(subscriptionId);
        if (!givesAccess(subscription) && (subscription.cancelOrExpireTime + 1) * 1000 < last.at)
          world.violate(user, `an old read brought ${subscriptionId} back after it had ended`);
      }
    },
  };
}

function checkNothingTwice({ world, unibee, provider, seen }) {
  const { merchant } = unibee;
  for (const [refundId, entries] of groupBy(
    provider.ledger.filter(({ refundId }) => refundId),
    ({ refundId }) => refundId,
  ))
    if (entries.length > 1)
      world.violate(
        entries[0].invoiceId,
        `refund ${refundId} was paid out ${entries.length} times`,
      );

  const paidOut = new Set(provider.ledger.map(({ refundId }) => refundId));
  const booked = groupBy(merchant.refunds.values(), ({ externalRefundId }) => externalRefundId);
  for (const { invoiceId, externalRefundId } of provider.refundsByHand) {
    const refunds = booked.get(externalRefundId) ?? [];
    if (refunds.length !== 1)
      world.violate(invoiceId, `UniBee has ${refunds.length} refunds for ${externalRefundId}`);
    else if (paidOut.has(refunds[0].refundId))
      world.violate(invoiceId, `the kit paid out ${externalRefundId} again`);
  }

  const warned = new Set(
    seen.problems
      .filter(({ code }) => /overpaid|conflict/.test(code))
      .map(({ paymentId }) => merchant.orders.get(paymentId).invoice.invoiceId),
  );
  for (const [invoiceId, entries] of groupBy(
    provider.ledger.filter(({ refundId }) => !refundId),
    ({ invoiceId }) => invoiceId,
  )) {
    const { invoice, orders } = merchant.invoices.get(invoiceId);
    const isTooMuch = (some) =>
      sum(some) > invoice.totalAmount || new Set(some.map(({ part }) => part)).size < some.length;
    if (isTooMuch(entries.filter(({ by }) => by === "kit")))
      world.violate(invoiceId, "the kit charged beyond the invoice's total");

    const transfers = orders
      .filter(({ payment }) => payment.gatewayPaymentId.startsWith("transfer"))
      .map(({ payment }) => ({ amount: payment.totalAmount, part: payment.splitSequence }));
    const known = entries.filter((entry) => seen.isKnown(entry) && !entry.isShort);
    if (isTooMuch([...known, ...transfers]) && !warned.has(invoiceId))
      world.violate(invoiceId, "the customer paid twice, and no problem says so");
  }
}

function checkSettled({ world, unibee, provider, seen }, open) {
  const { merchant } = unibee;
  const named = new Set(open.flatMap(({ paymentId, refundId }) => refundId ?? paymentId));
  const isNamed = (invoiceId) =>
    merchant.invoices.get(invoiceId).orders.some(({ payment }) => named.has(payment.paymentId));
  const booked = new Set([
    ...provider.ledger.map(({ transactionId }) => transactionId),
    ...provider.refundsByHand.map(({ externalRefundId }) => externalRefundId),
  ]);

  for (const entry of provider.ledger) {
    const { invoiceId, paymentId, refundId, transactionId, wasReturned } = entry;
    const { status, gatewayPaymentId, gatewayRefundId } =
      merchant.refunds.get(refundId) ?? merchant.orders.get(paymentId).payment;
    const isSettled = wasReturned
      ? status === 30
      : status === 20 && (refundId ? gatewayRefundId : gatewayPaymentId) === transactionId;
    if (isSettled && entry.isShort) world.violate(invoiceId, `${transactionId} is short, but paid`);
    // Once UniBee has closed it, nothing leads a new store to what the lost one had not reported.
    const isBeyondReach = status !== 10 && seen.isForgotten(entry);
    if (!isSettled && !isBeyondReach && !(refundId ? named.has(refundId) : isNamed(invoiceId)))
      world.violate(
        invoiceId,
        `${transactionId} is not at UniBee as it is in the ledger, and no problem is open`,
      );
  }

  for (const { payment, invoice } of merchant.orders.values()) {
    const { paymentId, status, gatewayPaymentId, splitSequence } = payment;
    if (status === 20 && !booked.has(gatewayPaymentId) && !gatewayPaymentId.startsWith("transfer"))
      world.violate(invoice.invoiceId, `${paymentId} is paid at UniBee, but no money moved`);
    if (payment.gatewayId === 25) continue;
    if (status !== 10 || invoice.status === 3 || invoice.status === 5) continue;
    const isCovered = merchant.invoices
      .get(invoice.invoiceId)
      .orders.some(
        (other) => other.payment.status === 20 && other.payment.splitSequence === splitSequence,
      );
    if (!isCovered && !provider.hasOpenLink(paymentId) && !isNamed(invoice.invoiceId))
      world.violate(invoice.invoiceId, `${paymentId} is stranded, and no problem is open`);
  }

  for (const { refundId, paymentId, status, gatewayRefundId } of merchant.refunds.values()) {
    const isWrong =
      status === 10 ? !named.has(refundId) : status === 20 && !booked.has(gatewayRefundId);
    if (isWrong)
      world.violate(
        merchant.orders.get(paymentId).invoice.invoiceId,
        `refund ${refundId} has status ${status}, which the ledger does not bear out`,
      );
  }
}

function checkEvents({ world, unibee, seen }) {
  for (const { eventId, type } of unibee.sender.deliveries)
    if (!seen.events.has(eventId) && !seen.expiredEvents.has(eventId))
      world.violate(eventId, `${type} is in the log, but never reached its listener`);
}

function checkAccess({ world, unibee, seen }, accessByUser) {
  for (const [user, access] of accessByUser) {
    const truth = truthOf(unibee, user);
    for (const [where, held] of [
      ["access", access],
      // One change that is never heard holds back that user's later ones.
      ...(user === STUCK ? [] : [["onChange", seen.mirror.get(user)]]),
    ]) {
      if (describe(held?.subscriptions) !== truth)
        world.violate(
          user,
          `${where} has [${describe(held?.subscriptions)}], and UniBee [${truth}]`,
        );
    }
  }
}

function checkDoubleClicks({ world, unibee, seen }) {
  for (const { user, startedAt, endedAt } of world.mix.isQuiet ? seen.doubleClicks : []) {
    const isMeanwhile = (at) => at >= startedAt - 5 * SECOND && at <= endedAt + SECOND;
    const orders = seen.checkouts.filter((one) => one.user === user && isMeanwhile(one.startedAt));
    const made = subscriptionsOf(unibee, user).filter(({ createTime }) =>
      isMeanwhile(1000 * createTime),
    );
    if (made.length > orders.length)
      world.violate(user, `a double click has made ${made.length} subscriptions`);
  }
}

export function checkEnd(parts, { openProblems, accessByUser }) {
  const { world, unibee, seen } = parts;
  const unresolved = [...openProblems, ...seen.dismissed];
  // Where the kit has stopped and asked, it cannot know yet that the money moved.
  const inDoubt = new Set(
    unresolved.filter(({ code }) => /unknown|overdue/.test(code)).map(({ paymentId }) => paymentId),
  );
  seen.isForgotten = ({ invoiceId }) =>
    1000 * unibee.merchant.invoices.get(invoiceId).invoice.createTime < world.forgotAt;
  seen.isKnown = (entry) => !inDoubt.has(entry.paymentId) && !seen.isForgotten(entry);
  checkNothingTwice(parts);
  checkSettled(parts, unresolved);
  checkProblems(parts, openProblems);
  checkEvents(parts);
  checkAccess(parts, accessByUser);
  checkDoubleClicks(parts);
}
