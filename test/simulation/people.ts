// Customers and operators. A request of theirs that fails is simply given up.
import {
  cancelInvoice,
  issueInvoice,
  retryInvoice,
} from "../../packages/testing/src/simulator/invoices.ts";
import { findOrAddUser } from "../../packages/testing/src/simulator/users.ts";
import { STUCK } from "./app.ts";
import { DAY, HOUR, MINUTE, SECOND } from "./time.ts";
import { MONTHLY, PLANS } from "./unibee.ts";

const PURCHASES_EACH = 32;
// Reopening a split invoice makes several payments, each of which could bring another reopening.
const MOST_PAYMENTS = 12;
const CROWD = 120;

export function startPeople({ world, unibee, fleet, provider, queue, seen }, { customers, days }) {
  const { time, chance, between, pick } = world;
  const rates = world.mix.people;
  const { merchant, scenarios } = unibee;
  const noWait = { wait: false };
  const ignore = () => {};
  const later = (ms, task) => time.after(ms, () => world.isCalm || task()?.catch?.(ignore));
  const soon = (task) => later(between(10, 6 * HOUR), task);
  const act = (user, action, input) =>
    fleet.call(({ subscriptions }) => subscriptions[action](user, input));

  async function checkOut(user) {
    const order = {
      planId: pick(PLANS).id,
      gatewayId: pick([71, 72]),
      email: `${user}@example.com`,
    };
    const clicks = Array.from({ length: chance(rates.doubleClick) ? 2 : 1 }, () =>
      act(user, "checkout", order),
    );
    const startedAt = time.now();
    seen.checkouts.push({ user, startedAt });
    await Promise.allSettled(clicks);
    if (clicks.length > 1) seen.doubleClicks.push({ user, startedAt, endedAt: time.now() });
  }

  const pickSplit = () =>
    chance(world.mix.unibee.split)
      ? pick([
          [2450, 2450],
          [1000, 1900, 2000],
        ])
      : undefined;

  /** A one-time invoice, which UniBee tries again after 12 hours and cancels after a day. */
  function purchase() {
    const user = pick([...merchant.users.values()]) ?? findOrAddUser(merchant, {});
    const bill = {
      user,
      gatewayId: pick([71, 72]),
      amount: 4900,
      currency: "EUR",
      split: pickSplit(),
      invoice: {},
    };
    const issued = issueInvoice(merchant, bill);
    later(12 * HOUR, () => retryInvoice(merchant, issued));
    later(DAY, () => cancelInvoice(merchant, issued.invoice.invoiceId));
  }
  world.every((PURCHASES_EACH * customers) / days, purchase);

  function customer(user) {
    if (chance(0.4)) {
      void scenarios.renewal({ ...noWait, externalUserId: user, planId: 2, split: pickSplit() });
    } else {
      checkOut(user).catch(ignore);
      if (chance(rates.checkOutTwice)) later(between(1, HOUR), () => checkOut(user));
    }
    const choices = [
      () => act(user, "changePlan", { planId: pick(PLANS).id }),
      () => act(user, "cancel", { immediately: chance(0.5) }),
      () => act(user, "resume"),
      () => act(user, "access"),
      () => act(user, "sync"),
      () => checkOut(user),
    ];
    // In bursts, so that one action's events meet the next.
    for (let burst = 0; burst < 2; burst++) {
      const at = Math.ceil(world.random() * days * DAY);
      for (let clicks = pick([0, 1, 2, 3]); clicks > 0; clicks--)
        later(at + between(1, MINUTE), pick(choices));
    }
  }
  // A daily plan would renew sixty times over while the records expire.
  for (let nth = 0; nth < customers && world.mix.upset !== "expiry"; nth++)
    later(Math.ceil(world.random() ** 3 * days * DAY), () => customer(`user-${nth}`));

  /** More subscribers than one page of UniBee's list. Support cancels some in UniBee's portal. */
  async function joinCrowd(externalUserId) {
    const scenario = { ...noWait, externalUserId, planId: MONTHLY.id, gatewayId: 25 };
    const { invoiceId, subscriptionId } = await scenarios.subscribe(scenario);
    await scenarios.markInvoicePaid(invoiceId, noWait);
    if (chance(0.2)) later(between(HOUR, 2 * DAY), () => unibee.cancelInPortal(subscriptionId));
  }
  for (let nth = 0; nth < CROWD && world.mix.hasCrowd; nth++)
    later(between(MINUTE, DAY), () => joinCrowd(`crowd-${nth}`));
  if (world.mix.server.listenerHangs > 0 && world.mix.upset !== "expiry")
    later(HOUR, () => joinCrowd(STUCK));

  const orderOf = (paymentId) => merchant.orders.get(paymentId);
  const operate = (paymentId, call) =>
    fleet.call(({ gateways }) => call(gateways[orderOf(paymentId).payment.gatewayId]));

  /** What is older than the store is checked at the provider first, as the manual says. */
  const mayPress = ({ paymentId, refundId, createTime }) =>
    world.mix.hasLookup ||
    !(1000 * createTime < world.forgotAt) ||
    !provider.lookUp(refundId ? `unibee-refund-${refundId}` : `unibee-payment-${paymentId}`);

  function onPayment({ paymentId, invoiceId }) {
    const { payment, invoice } = orderOf(paymentId);
    if (
      merchant.invoices.get(invoiceId).orders.length < MOST_PAYMENTS &&
      chance(rates.reopenLink / 2)
    )
      soon(() => scenarios.openInvoiceLink(invoiceId, noWait));
    if (chance(rates.operatorCalls))
      soon(() => mayPress(payment) && operate(paymentId, (gateway) => gateway.collect(paymentId)));
    if (chance(rates.markPaid)) soon(() => scenarios.markInvoicePaid(invoiceId, noWait));
    for (let links = 0; links < 3 && chance(links > 0 ? 0.5 : rates.renewLink); links++) {
      soon(() => {
        const { gatewayId, totalAmount: amount, splitSequence: part, status } = payment;
        const order = { gatewayId, paymentId, invoiceId, amount, part };
        // As the manual says, an app offers no link beside a debit that it has not seen end.
        const called = provider.lookUp(`unibee-payment-${paymentId}`);
        // A debit that has no id could not be told from a link that is reported as it begins.
        const mayBeDebit = called ? called.status === "pending" : world.mix.provider.omitsIds;
        if (status !== 10 || mayBeDebit || provider.untold.has(paymentId)) return;
        provider.offerLink(order);
      });
    }
    if (chance(world.mix.unibee.moveGateway)) {
      later(between(1, 10 * SECOND), () => {
        if (payment.status !== 10) return;
        payment.gatewayId = invoice.gatewayId = payment.gatewayId === 71 ? 72 : 71;
        world.note(invoiceId, `UniBee: ${paymentId} moves to gateway ${payment.gatewayId}`);
      });
    }
  }

  unibee.watch((type, { payment, refund }) => {
    if (payment?.gatewayId === 25) return;
    if (type === "payment.created") onPayment(payment);
    if (type === "payment.success" && chance(rates.refund))
      soon(() => scenarios.refund({ ...noWait, paymentId: payment.paymentId, amount: 100 }));
    if (type === "payment.success" && chance(rates.refundAtProvider))
      soon(() => provider.refundByHand(payment));
    if (type === "refund.created" && chance(rates.operatorCalls))
      soon(
        () =>
          mayPress(refund) &&
          operate(refund.paymentId, (gateway) => gateway.payOut(refund.refundId)),
      );
  });
  world.every(4 * rates.operatorCalls, queue.retryFailed);

  /** Does what an `outcome_unknown` says, some hours after being paged. */
  async function resolve({ gatewayId, paymentId, refundId }) {
    const inspect = ({ gateways }) =>
      refundId
        ? gateways[gatewayId].inspectRefund(refundId)
        : gateways[gatewayId].inspect(paymentId);
    const { state, version } = await fleet.call(inspect);
    if (state !== "unknown") return;
    const found = provider.lookUp(
      refundId ? `unibee-refund-${refundId}` : `unibee-payment-${paymentId}`,
    );
    world.note(
      orderOf(paymentId).invoice.invoiceId,
      `operator: finds ${found?.status ?? "nothing"} for ${refundId ?? paymentId}`,
    );
    const result =
      found && found.status !== "redirect"
        ? found
        : { status: "failed", failureReason: "nothing moved" };
    await fleet.call(({ gateways }) =>
      refundId
        ? gateways[gatewayId].reportRefund({ refundId, version, ...result })
        : gateways[gatewayId].reportPayment({ paymentId, version, ...result }),
    );
  }

  /** Closes a problem and does nothing about it, which must free nothing. */
  function dismiss(problem) {
    const { gatewayId, code, paymentId, refundId } = problem;
    seen.dismissed.push(problem);
    world.note(orderOf(paymentId).invoice.invoiceId, `operator: dismisses ${code}`);
    return fleet.call(({ gateways }) => gateways[gatewayId].dismiss({ code, paymentId, refundId }));
  }

  seen.onProblem = (problem) => {
    seen.problems.push(problem);
    if (rates.resolvesProblems && problem.code === "outcome_unknown")
      later(between(HOUR, 9 * HOUR), () => resolve(problem));
    else if (chance(rates.dismisses)) soon(() => dismiss(problem));
  };
}
