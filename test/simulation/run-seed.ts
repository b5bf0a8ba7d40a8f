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
import { createWorld } from "./world.ts";

const DAYS = 3;
const CALM_MS = 10 * HOUR;
const TIMELINE_LINES = 40;

function assemble(world) {
  const fleet = createFleet(world);
  const unibee = createUniBee(world, fleet);
  const { onWrite, onProviderCall } = createWatch(world, unibee);
  return {
    world,
    fleet,
    unibee,
    onProviderCall,
    store: createSharedStore(world, onWrite),
    queue: createSharedQueue(world),
    provider: createProvider(world, fleet, unibee),
    seen: { events: new Set(), mirror: new Map(), problems: [] },
  };
}

async function askApp({ gateways, subscriptions }, users) {
  const pages = await Promise.all(
    Object.values(gateways).map((gateway) => gateway.problems({ limit: 1e6 })),
  );
  const accessByUser = new Map();
  for (const { externalUserId } of users)
    accessByUser.set(externalUserId, await subscriptions.access(externalUserId));
  return { accessByUser, openProblems: pages.flatMap(({ problems }) => problems) };
}

async function play(parts, customers) {
  const { world, fleet, unibee, provider, queue } = parts;
  const runFor = (ms) => world.time.runUntil(world.time.now() + ms);
  startPeople(parts, { customers, days: DAYS });
  if (world.mix.upgrades) {
    await leaveRecords(parts, customers);
    await runFor(world.between(MINUTE / 10, 10 * MINUTE));
  }
  fleet.launch((server) => createApp(parts, server));
  await runFor(DAYS * DAY);

  world.isCalm = true;
  provider.decideAll();
  await runFor(HOUR);
  queue.retryFailed();
  await runFor(CALM_MS - HOUR);

  let answers = null;
  fleet
    .call((app) => askApp(app, unibee.merchant.users.values()))
    .then((given) => {
      answers = given;
    });
  while (!answers) await runFor(MINUTE);
  checkEnd(parts, answers);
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
      failure: first && {
        ...first,
        others: world.violations.length - 1,
        timeline: world.timelineOf(first.subject).slice(-TIMELINE_LINES),
      },
    };
  } finally {
    world.time.stop();
  }
}
