// What customers do. A request of theirs that fails is simply given up.
import {
  cancelInvoice,
  issueInvoice,
  retryInvoice,
} from "../../packages/testing/src/simulator/invoices.ts";
import { findOrAddUser } from "../../packages/testing/src/simulator/users.ts";
import { STUCK } from "./app.ts";
import { givesAccess, isRenewal } from "./books.ts";
import { DAY, HOUR, MINUTE, MONTH_BEFORE, SECOND, START } from "./time.ts";
import { BUILT_IN_GATEWAY, PLANS, SOLO, TEAM, WEEKLY } from "./unibee.ts";

const PURCHASES_EACH = 2;
// Reopening a split invoice makes several payments, each of which could bring another reopening.
const MOST_PAYMENTS = 8;
/** More subscribers than one page of UniBee's list. */
const CROWD = 105;
const SPLITS = [
  [2450, 2450],
  [1000, 1900, 2000],
];
const NO_WAIT = { wait: false };

/** Starts a subscription whose first invoice is paid by bank transfer, and so not through the kit. */
export async function subscribeByTransfer({ scenarios }, scenario) {
  const { invoiceId, subscriptionId } = await scenarios.subscribe({ ...scenario, ...NO_WAIT });
  await scenarios.markInvoicePaid(invoiceId, NO_WAIT);
  return subscriptionId;
}

/** Call it a month before the servers start. */
export function startCustomers({ world, unibee, fleet, seen }, { customers, days }) {
  const { time, chance, between, evenly, pick, later, mix } = world;
  const rates = mix.people;
  const { merchant, scenarios } = unibee;
  const at = (moment, task) => later(moment - time.now(), task);
  const pickSplit = () => (chance(mix.unibee.split) ? pick(SPLITS) : undefined);

  /** Calls one of the kit's actions, and keeps a record of it for the checks. */
  function act(user, name, input) {
    return fleet.request(async ({ subscriptions }, server) => {
      const action = { user, name, input, server, startedAt: time.now() };
      seen.actions.push(action);
      world.note(user, `${server.name}: ${name} ${JSON.stringify(input ?? {})}`);
      try {
        action.result = await subscriptions[name](user, input);
        action.hasSucceeded = true;
        world.note(user, `${server.name}: ${name} is done`);
      } catch (error) {
        action.error = error;
        world.note(user, `${server.name}: ${name} fails with ${error.code ?? error.message}`);
      }
      action.endedAt = time.now();
      seen.onActionEnded(action);
    });
  }

  async function checkOut(user) {
    const order = {
      planId: pick(PLANS).id,
      gatewayId: pick([71, 72]),
      email: `${user}@example.com`,
    };
    const clicks = [act(user, "checkout", order)];
    if (chance(rates.doubleClick)) clicks.push(act(user, "checkout", order));
    const checkout = { user, startedAt: time.now(), isDoubleClick: clicks.length > 1 };
    seen.checkouts.push(checkout);
    await Promise.allSettled(clicks);
    checkout.endedAt = time.now();
  }

  /** Changes something in UniBee's portal and comes back, while another tab is loading a page. */
  function visitPortal(user) {
    const subscription = unibee.subscriptionsOf(user).find(givesAccess);
    if (!subscription) return;
    const { subscriptionId, cancelAtPeriodEnd } = subscription;
    const change = cancelAtPeriodEnd ? "cancel_last_cancel_at_period_end" : "cancel_at_period_end";
    later(1, () => act(user, "sync"));
    later(between(5, 60), async () => {
      await unibee.inPortal(change, subscriptionId);
      await act(user, "sync");
    });
    if (!cancelAtPeriodEnd && chance(0.7)) later(between(SECOND, HOUR), () => visitPortal(user));
  }

  /** Clicks come in bursts, so that one action's events meet the next. */
  function clickAround(user) {
    const choices = [
      () => act(user, "changePlan", { planId: pick(PLANS).id }),
      () => act(user, "cancel", { immediately: chance(0.3) }),
      () => act(user, "resume"),
      () => act(user, "access"),
      () => visitPortal(user),
      () => checkOut(user),
    ];
    for (let clicks = pick([1, 2, 3]); clicks > 0; clicks--)
      later(between(1, MINUTE), pick(choices));
  }

  /** A subscriber whose period ends in the first days of the run. */
  function addSubscriber(externalUserId) {
    const plan = pick(PLANS);
    const endsAt = START + evenly(3 * HOUR, 3.5 * DAY);
    const periodMs = plan === WEEKLY ? 7 * DAY : START - MONTH_BEFORE;
    const split = plan === TEAM ? pickSplit() : undefined;
    const scenario = { externalUserId, planId: plan.id, gatewayId: pick([71, 72]), split };
    at(endsAt - periodMs, () => subscribeByTransfer(unibee, scenario));
    // The hours around the period's end are where an action meets a renewal.
    if (chance(0.3)) at(endsAt + evenly(-2.5 * HOUR, HOUR), () => clickAround(externalUserId));
    // The debit for an upgrade in the last days can outlast the renewal.
    if (plan === SOLO && chance(0.3))
      at(Math.max(START + HOUR, endsAt - between(3 * HOUR, 3 * DAY)), () =>
        act(externalUserId, "changePlan", { planId: TEAM.id }),
      );
  }

  function addNewcomer(user) {
    at(START + evenly(MINUTE, 2 * DAY), () => {
      // The second checkout may come after UniBee has given up the first.
      const pauseMs = pick([between(1, HOUR), evenly(HOUR, 4.5 * DAY)]);
      if (chance(rates.checkOutTwice)) later(pauseMs, () => checkOut(user));
      return checkOut(user);
    });
  }

  /** A one-time invoice, which UniBee tries again after 12 hours and the merchant later cancels. */
  function purchase() {
    const issued = issueInvoice(merchant, {
      user: pick([...merchant.users.values()]) ?? findOrAddUser(merchant, {}),
      gatewayId: pick([71, 72]),
      amount: 4900,
      currency: "EUR",
      split: pickSplit(),
      invoice: { invoiceName: "OneTime" },
    });
    later(12 * HOUR, () => retryInvoice(merchant, issued));
    later(pick([DAY, 2 * DAY]), () => cancelInvoice(merchant, issued.invoice.invoiceId));
  }

  /** Support cancels some of the crowd in UniBee's portal. */
  async function joinCrowd(externalUserId) {
    const scenario = { externalUserId, planId: TEAM.id, gatewayId: BUILT_IN_GATEWAY };
    const subscriptionId = await subscribeByTransfer(unibee, scenario);
    if (!chance(0.2)) return;
    const cancelAt = Math.max(time.now(), START) + between(HOUR, 2 * DAY);
    at(cancelAt, () => unibee.inPortal("cancel", subscriptionId));
  }

  function openLink(invoiceId) {
    if (merchant.invoices.get(invoiceId).orders.length >= MOST_PAYMENTS) return;
    world.note(invoiceId, `customer: opens the link of ${invoiceId}`);
    return scenarios.openInvoiceLink(invoiceId, NO_WAIT);
  }

  unibee.onEvent((type, body) => {
    if (type === "invoice.created" && isRenewal(body) && chance(rates.paysEarly / 2)) {
      const opensAt = Math.max(time.now(), START) + between(MINUTE, 3 * DAY);
      at(opensAt, () => openLink(body.invoiceId));
    }
    const isOurs = type === "payment.created" && body.payment.gatewayId !== BUILT_IN_GATEWAY;
    if (isOurs && chance(rates.reopenLink / 2))
      later(between(10, 6 * HOUR), () => openLink(body.payment.invoiceId));

    const isRenewing = isOurs && isRenewal(body.invoice);
    if (isRenewing && chance(rates.clicksDuringCharge)) clickAround(body.user.externalUserId);
  });
  at(START, () => world.every((PURCHASES_EACH * customers) / days, purchase));

  // The clock jumps two months while records expire, which UniBee's calendar would not follow.
  if (mix.upset === "expiry") return;
  for (let nth = 0; nth < customers; nth++) {
    const user = `user-${nth}`;
    if (chance(0.65)) addSubscriber(user);
    else addNewcomer(user);
    if (chance(0.7)) at(START + evenly(MINUTE, days * DAY), () => clickAround(user));
  }
  for (let nth = 0; nth < CROWD && mix.hasCrowd; nth++)
    at(START + between(MINUTE, DAY), () => joinCrowd(`crowd-${nth}`));
  // This user comes late, since their events are tried again and again for the rest of the run.
  if (mix.hasStuckUser) at(START + days * DAY - HOUR, () => joinCrowd(STUCK));
}
