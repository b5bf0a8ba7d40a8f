// What a checkout, a change of plan and a cancellation may do, and what they must.
import { debtOf, givesAccess, isRenewal } from "../books.ts";
import { MINUTE, SECOND } from "../time.ts";

/** The calls that close a subscription's open invoices, or whose effect a late payment undoes. */
const CHANGES = [
  "subscription/cancel",
  "subscription/cancel_at_period_end",
  "subscription/update_submit",
];
const PURCHASES = ["checkout", "changePlan", "cancel"];

export function watchActions({ world, unibee, provider, seen }) {
  const { merchant } = unibee;

  const changedAt = new Map();
  unibee.onEvent((type, { subscription }) => {
    if (type.startsWith("subscription."))
      changedAt.set(subscription.subscriptionId, world.time.now());
  });

  const isPaid = (debt) => unibee.invoicesOfDebt(debt).some(({ invoice }) => invoice.status === 3);

  /** The kit knows of what it has begun itself, and of a link's debit once the app has told it. */
  const knownSince = ({ by, beganAt, toldAt }) => (by === "kit" ? beganAt : toldAt);

  /** docs/reliability.md has this limit: 0.2.0 noted a debit only on its own invoice. */
  function isJustRebilled({ release, debt, invoiceId }) {
    const { invoice } = unibee.invoicesOfDebt(debt).at(-1);
    const ageMs = world.time.now() - 1000 * invoice.createTime;
    return release === "last" && invoice.invoiceId !== invoiceId && ageMs < MINUTE;
  }

  /** The debits that the kit knew of before an action, and that it cannot have forgotten. */
  function debitsBefore({ user, startedAt }) {
    return [...provider.transactions.values()].filter(
      (debit) =>
        debit.user === user &&
        debit.status === "pending" &&
        debit.subscriptionId &&
        !debit.refundId &&
        debit.release !== "first build" &&
        !isJustRebilled(debit) &&
        knownSince(debit) < startedAt &&
        !(debit.beganAt < world.forgotAt) &&
        !isPaid(debit.debt),
    );
  }

  unibee.onCall((server, { path, body }) => {
    const isCheckout = path === "subscription/create_submit";
    if (server.release === "last" || !(isCheckout || CHANGES.includes(path))) return;
    const user = isCheckout
      ? (body.externalUserId ?? merchant.users.get(body.userId).externalUserId)
      : merchant.subscriptions.get(body.subscriptionId).user.externalUserId;
    world.note(user, `${server.name}: calls ${path} ${body.subscriptionId ?? ""}`);
    const action = seen.actions.find(
      (one) =>
        one.server === server && one.user === user && !one.endedAt && PURCHASES.includes(one.name),
    );
    const debit = (action ? debitsBefore(action) : []).find(
      ({ subscriptionId }) => isCheckout || subscriptionId === body.subscriptionId,
    );
    if (debit) world.violate(user, `${action.name} went ahead beside the debit ${debit.id}`);
  });

  /** An action that has succeeded has done what it was asked, unless something has undone it since. */
  function checkDone({ user, name, input, startedAt }) {
    const active = unibee.subscriptionsOf(user).filter(givesAccess);
    const isUntouched = ({ subscriptionId }) =>
      !(changedAt.get(subscriptionId) >= startedAt - SECOND);
    if (active.length !== 1 || !isUntouched(active[0]) || unibee.emptiedAt >= startedAt) return;
    const [{ subscriptionId, cancelAtPeriodEnd }] = active;
    if (name === "cancel" && (input.immediately || !cancelAtPeriodEnd))
      world.violate(user, `cancel has succeeded, and ${subscriptionId} goes on`);
    if (name === "resume" && cancelAtPeriodEnd)
      world.violate(user, `resume has succeeded, and ${subscriptionId} is still ending`);
  }

  /** Paying a renewal's invoice would take the cancellation back. */
  function checkCancellation({ user, startedAt }) {
    const ending = unibee.subscriptionsOf(user).find((one) => givesAccess(one));
    if (!ending?.cancelAtPeriodEnd) return;
    for (const { invoice } of merchant.invoices.values()) {
      const isOpenRenewal = invoice.status === 2 && isRenewal(invoice);
      const isOlder = 1000 * (invoice.createTime + 1) < startedAt;
      if (invoice.subscriptionId === ending.subscriptionId && isOpenRenewal && isOlder)
        world.violate(user, `cancel has left the renewal ${debtOf(invoice)} open`);
    }
  }

  return function onActionEnded(action) {
    const { user, name, error, hasSucceeded, server } = action;
    if (hasSucceeded && server.release === "current") {
      checkDone(action);
      if (name === "cancel") checkCancellation(action);
    }
    // Anything else is a mistake in the kit, and not an answer.
    if (error && typeof error.code !== "string") world.violate(user, `${name} threw ${error}`);
  };
}

/** In the end no money is on its way, so only a problem may keep a customer from cancelling. */
export function checkLastCancellations({ world, unibee }, { unresolved }, errorByUser) {
  const inDoubt = unresolved.filter(({ code }) =>
    /unknown|overdue|older|mismatch|refused/.test(code),
  );
  const waitingUsers = new Set(inDoubt.map((problem) => unibee.orderFor(problem).user));
  // Cancelling would close an invoice of which a part is paid.
  for (const { payment, invoice } of unibee.merchant.orders.values()) {
    if (payment.status === 20 && payment.splitSequence && invoice.status === 2)
      waitingUsers.add(unibee.orderFor(payment).user);
  }
  for (const [user, error] of errorByUser) {
    const isWaiting = error?.code === "payment_pending" && waitingUsers.has(user);
    if (error && !isWaiting) world.violate(user, `in the end, cancel fails: ${error.message}`);
  }
}

export function checkDoubleClicks({ world, unibee, seen }) {
  if (!world.mix.isQuiet) return;
  for (const { user, startedAt, endedAt } of seen.checkouts.filter((one) => one.isDoubleClick)) {
    const isMeanwhile = (at) => at >= startedAt - 5 * SECOND && at <= endedAt + SECOND;
    const orders = seen.checkouts.filter((one) => one.user === user && isMeanwhile(one.startedAt));
    const made = unibee
      .subscriptionsOf(user)
      .filter(({ createTime }) => isMeanwhile(1000 * createTime));
    // Each order replaces a different one that is unpaid, so clicks that take turns each make one.
    const clicks = orders.reduce((sum, { isDoubleClick }) => sum + (isDoubleClick ? 2 : 1), 0);
    if (made.length > (orders.length === 1 ? 1 : clicks))
      world.violate(user, `a double click has made ${made.length} subscriptions`);
  }
}
