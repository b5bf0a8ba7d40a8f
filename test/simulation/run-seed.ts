import { createApp } from "./app.ts";
import { checkEnd, createWatch } from "./checks.ts";
import { leaveRecords } from "./earlier-release.ts";
import { createFleet } from "./fleet.ts";
import { startPeople } from "./people.ts";
import { createProvider } from "./provider.ts";
import { createSharedQueue } from "./queue.ts";
import { createSharedStore } from "./store.ts";
import { DAY, HOUR, MINUTE } from "./time.ts";
import { createUniBee } from "./unibee.ts";
import { startUsage } from "./usage.ts";
import { createWorld } from "./world.ts";

const DAYS = 3;
const CALM_MS = 10 * HOUR;
const TIMELINE_LINES = 40;

function assemble(world) {
  const fleet = createFleet(world);
  const unibee = createUniBee(world, fleet);
  const seen = {
    ...{ events: new Set(), expiredEvents: new Set(), mirror: new Map() },
    ...{ problems: [], dismissed: [], checkouts: [], doubleClicks: [] },
  };
  const { onWrite, onProviderCall } = createWatch(world, unibee, seen);
  return {
    world,
    fleet,
    unibee,
    onProviderCall,
    store: createSharedStore(world, onWrite),
    queue: createSharedQueue(world),
    provider: createProvider(world, fleet, unibee),
    seen,
  };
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

/** What befalls the whole installation, once in a run. Gives how far the date has jumped. */
async function playUpset({ world, fleet, store, unibee, seen }, runFor) {
  const { upset } = world.mix;
  if (upset === "rollback") {
    for (world.isRolledBack of [true, false]) {
      fleet.deploy();
      await runFor(world.between(HOUR, 11 * HOUR));
    }
  }
  if (upset !== "lost store" && upset !== "expiry") return 0;
  fleet.killAll();
  await runFor(10 * MINUTE);
  const skippedMs = upset === "expiry" ? 61 * DAY : 0;
  if (upset === "lost store") store.lose();
  else for (const { eventId } of unibee.sender.deliveries) seen.expiredEvents.add(eventId);
  world.time.jump(skippedMs);
  world.forgotAt = world.time.now();
  fleet.startAll();
  return skippedMs;
}

async function play(parts, customers) {
  const { world, fleet, unibee, provider, queue } = parts;
  const runFor = (ms) => world.time.runUntil(world.time.now() + ms);
  startPeople(parts, { customers, days: DAYS });
  const checkUsage = startUsage(parts, DAYS);
  if (world.mix.upgrades) {
    await leaveRecords(parts, customers);
    await runFor(world.between(MINUTE / 10, 10 * MINUTE));
  }
  fleet.launch((server) => createApp(parts, server));
  const end = world.time.now() + DAYS * DAY;
  await runFor(world.between(6 * HOUR, 2 * DAY));
  const skippedMs = await playUpset(parts, runFor);
  await world.time.runUntil(end + skippedMs);

  world.isCalm = true;
  provider.decideAll();
  await runFor(HOUR);
  queue.retryFailed();
  await runFor(CALM_MS - HOUR);
  if (provider.untold.size > 0 && !world.mix.hasLookup) await runFor(world.mix.maxPendingMs + DAY);

  let answers = null;
  fleet
    .call((app) => askApp(app, unibee))
    .then(
      (given) => {
        answers = given;
      },
      (error) => {
        answers = error;
      },
    );
  while (!answers) await runFor(MINUTE);
  if (answers instanceof Error) throw answers;
  checkEnd(parts, answers);
  checkUsage();
  return answers.openProblems;
}

/** Plays three days with faults and ten hours without, and then checks the promises. */
export async function runSeed(seed, customers) {
  const world = createWorld(seed);
  try {
    const parts = assemble(world);
    const open = await play(parts, customers);
    const { merchant, sender } = parts.unibee;
    const problems = {};
    for (const { code } of open) problems[code] = (problems[code] ?? 0) + 1;
    const [first] = world.violations;
    return {
      seed,
      trace: world.trace(),
      counts: {
        payments: merchant.orders.size,
        refunds: merchant.refunds.size,
        deliveries: sender.deliveries.length,
        users: merchant.users.size,
        neededPerson: new Set(open.map(({ paymentId, refundId }) => refundId ?? paymentId)).size,
      },
      problems,
      hasLookup: Boolean(world.mix.hasLookup),
      failure: first && {
        upset: world.mix.upset,
        ...first,
        others: world.violations.length - 1,
        timeline: world.timelineOf(first.subject).slice(-TIMELINE_LINES),
      },
    };
  } finally {
    world.time.stop();
  }
}
