import { createApp } from "./app.ts";
import { givesAccess, isRenewal } from "./books.ts";
import { checkEnd, checkFarewell, watchRun } from "./checks/index.ts";
import { startCustomers } from "./customers.ts";
import { leaveRecords } from "./first-build.ts";
import { createFleet } from "./fleet.ts";
import { GUARDS } from "./guards.ts";
import { startOperators } from "./operators.ts";
import { plant } from "./plant.ts";
import { createProvider } from "./provider.ts";
import { createSharedQueue } from "./queue.ts";
import { createSharedStore } from "./store.ts";
import { DAY, HOUR, MINUTE, SECOND, START } from "./time.ts";
import { createUniBee } from "./unibee.ts";
import { startUsage } from "./usage.ts";
import { createWorld } from "./world.ts";

const DAYS = 7;
const CALM_PASSES = 6;

function assemble(world, guard) {
  const seen = {
    events: new Set(),
    expiredEvents: new Set(),
    /** The app's copy of each user's access, which `onChange` keeps. */
    mirror: new Map(),
    problems: [],
    dismissed: [],
    checkouts: [],
    actions: [],
  };
  const parts = { world, seen, fleet: createFleet(world), queue: createSharedQueue(world) };
  parts.planted = plant(guard, parts);
  parts.unibee = createUniBee(world, parts.fleet, parts.planted);
  parts.provider = createProvider(world, parts.fleet, parts.unibee);

  const { onWrite, onProviderCall, onActionEnded } = watchRun(parts);
  parts.store = createSharedStore(world, parts.planted, onWrite);
  parts.onProviderCall = onProviderCall;
  seen.onActionEnded = onActionEnded;
  return parts;
}

const runFor = ({ time }, ms) => time.runUntil(time.now() + ms);

/** What befalls the whole installation, once in a run. Gives how far the date has jumped. */
async function playUpset({ world, fleet, store, unibee, seen }) {
  const { upset, runsLastRelease } = world.mix;
  if (upset === "rollback") {
    fleet.deploy("last", world.between(MINUTE, 6 * HOUR));
    await runFor(world, world.between(HOUR, DAY));
  }
  if (runsLastRelease) fleet.deploy("current", world.between(MINUTE, DAY));
  if (upset !== "lost store" && upset !== "expiry") return 0;

  fleet.killAll();
  await runFor(world, 10 * MINUTE);
  const skippedMs = upset === "expiry" ? 61 * DAY : 0;
  if (upset === "lost store") store.lose();
  else for (const { eventId } of unibee.sender.deliveries) seen.expiredEvents.add(eventId);
  world.time.jump(skippedMs);
  world.forgotAt = world.time.now();
  world.note("installation", `All servers start again after the ${upset}`);
  fleet.startAll();
  return skippedMs;
}

/** Waits for a call to a server, while the clock runs. */
async function ask({ world, fleet }, work) {
  let ending = null;
  fleet.call(work).then(
    (value) => {
      ending = { value };
    },
    (error) => {
      ending = { error };
    },
  );
  while (!ending) await runFor(world, MINUTE);
  if (ending.error) throw ending.error;
  return ending.value;
}

/** The faults stop, every debit ends, and the kit has some hours to put things right. */
async function calmDown(parts) {
  const { world, fleet, provider, queue } = parts;
  async function reconcile(passes) {
    for (let pass = 0; pass < passes; pass++) {
      fleet.call(({ reconciler }) => reconciler.run()).catch(() => {});
      await runFor(world, 90 * MINUTE);
    }
  }
  world.isCalm = true;
  world.note("installation", "The faults stop");
  provider.decideAll();
  await runFor(world, HOUR);
  queue.retryFailed();
  await reconcile(CALM_PASSES);

  // With no `lookup`, a webhook that was lost shows only when its result is overdue.
  // So does a `pending` that the app has passed on without its id.
  const isUntold = provider.untold.size > 0 && !world.mix.hasLookup;
  if (!isUntold && provider.misreported.size === 0) return;
  world.time.jump(world.mix.maxPendingMs + DAY);
  await reconcile(2);
}

async function askApp({ gateways, subscriptions }, unibee) {
  const pages = await Promise.all(
    Object.values(gateways).map((gateway) => gateway.problems({ limit: 1e6 })),
  );
  const accessByUser = new Map();
  for (const { externalUserId } of unibee.merchant.users.values())
    accessByUser.set(externalUserId, await subscriptions.access(externalUserId));
  return {
    accessByUser,
    openProblems: pages.flatMap(({ problems }) => problems.map(unibee.withPayment)),
  };
}

/** Gives the error of each subscriber's `cancel`, or undefined if it has succeeded. */
async function cancelAll({ subscriptions }, unibee) {
  const errorByUser = new Map();
  for (const { externalUserId: user } of unibee.merchant.users.values()) {
    if (!user?.startsWith("user-") || unibee.subscriptionsOf(user).filter(givesAccess).length > 1)
      continue;
    errorByUser.set(
      user,
      await subscriptions.cancel(user).then(
        () => undefined,
        (error) => error,
      ),
    );
  }
  return errorByUser;
}

async function play(parts, customers) {
  const { world, fleet, unibee } = parts;
  const { time, mix } = world;
  startCustomers(parts, { customers, days: DAYS });
  await time.runUntil(START);

  startOperators(parts);
  const checkUsage = startUsage(parts, DAYS);
  if (mix.upset === "first build") {
    await leaveRecords(parts, customers);
    await runFor(world, world.between(6 * SECOND, 10 * MINUTE));
  }
  fleet.launch((server) => createApp(parts, server), mix.upset === "upgrade" ? "last" : "current");
  await runFor(world, world.evenly(6 * HOUR, 4.5 * DAY));
  const skippedMs = await playUpset(parts);
  await time.runUntil(START + DAYS * DAY + skippedMs);
  await calmDown(parts);

  const answers = await ask(parts, (app) => askApp(app, unibee));
  checkEnd(parts, answers);
  checkUsage();
  checkFarewell(parts, answers, await ask(parts, (app) => cancelAll(app, unibee)));
  return answers.openProblems;
}

function countsOf({ unibee, provider }, open) {
  const { merchant, sender } = unibee;
  const invoices = [...merchant.invoices.values()].map(({ invoice }) => invoice);
  const isAcrossInvoices = ({ debt, invoiceId, refundId }) =>
    !refundId && unibee.invoicesOfDebt(debt).at(-1).invoice.invoiceId !== invoiceId;
  return {
    payments: merchant.orders.size,
    "renewal invoices": invoices.filter(isRenewal).length,
    "paid for an invoice that was replaced": provider.ledger().filter(isAcrossInvoices).length,
    refunds: merchant.refunds.size,
    deliveries: sender.deliveries.length,
    neededPerson: new Set(open.map(({ paymentId, refundId }) => refundId ?? paymentId)).size,
  };
}

/**
 * Plays a week with faults and ten hours without, and checks the promises. `without` names a guard
 * to take out, and then only the violations that this must lead to are given.
 */
export async function runSeed({ seed, customers, without }) {
  const world = createWorld(seed);
  try {
    const parts = assemble(world, without);
    const isWanted = ({ text }) => !without || GUARDS[without].foundAs.test(text);
    // Once a planted fault has been found, the rest of the run would only take time.
    const found = new Promise((resolve) => {
      world.onViolation = (violation) => without && isWanted(violation) && resolve([]);
    });
    const open = await Promise.race([play(parts, customers), found]);
    const problems = {};
    for (const { code } of open) problems[code] = (problems[code] ?? 0) + 1;
    const violations = world.violations.filter(isWanted);
    return {
      seed,
      trace: world.trace(),
      mix: world.mix,
      counts: countsOf(parts, open),
      problems,
      hits: parts.planted.hits(),
      violations: violations.map((one) => ({ ...one, timeline: world.timelineOf(one) })),
    };
  } finally {
    await world.time.stop();
  }
}
