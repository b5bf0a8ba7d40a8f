import { setTimeout as sleep } from "node:timers/promises";
import { createSimulator } from "unibee-kit/testing";
import { seeded, shuffled } from "../support/random.ts";
import { DURABLE, startRedis } from "../support/redis-server.ts";
import { createFleet } from "./fleet.ts";
import { createIncidents } from "./incidents.ts";
import { post } from "./post.ts";

const DAY = 86_400_000;
const WAVES = 10;
const MAX_ROUNDS = 30;
const SMALL_FAULTS = {
  duplicate: 0.2,
  newEventId: 0.2,
  reorder: 0.1,
  lostAnswer: 0.05,
  rateLimit: 0.05,
  serverError: 0.02,
};
const CALM = ["longOutage", "apiOutage"];
const CRASHES = [
  "killMidCharge",
  "killMidCharge",
  "killMidRefund",
  "pausePastLease",
  "redisRestart",
];

/**
 * Sends renewals and refunds through three app processes while things go wrong. With `crashes`
 * off, the provider ignores idempotency keys, so nothing but the kit can prevent a second charge.
 */
export async function runFaults({ payments, seed, queued, crashes }) {
  const since = Date.now() - DAY;
  const redis = await startRedis(DURABLE);
  const unibee = await createSimulator({ startTime: since, requestsPerSecond: 400 });
  const fleet = await createFleet();
  try {
    const provider = await fleet.start("provider.ts", { honoursKeys: crashes });
    const endpointId = unibee.addEndpoint(fleet.url, [
      "payment.created",
      "refund.created",
      "invoice.paid",
    ]);
    const appSettings = {
      queued,
      since,
      endpointId,
      provider: provider.url,
      connection: redis.connection,
      clientOptions: unibee.clientOptions,
      leaseMs: crashes ? 1500 : undefined,
    };
    await Promise.all([1, 2, 3].map(() => fleet.addServer(appSettings)));

    const incidents = createIncidents({ unibee, fleet, redis, provider, appSettings });
    const traffic = await playWaves({ unibee, incidents, payments, crashes, random: seeded(seed) });
    const judgeNow = async () => judge(unibee, traffic, await post(`${provider.url}/books`));
    const recovered = await settleDown(unibee, fleet, judgeNow);
    return {
      ...(await judgeNow()),
      recovered,
      incidents: traffic.played,
      injected: countInjected(unibee),
    };
  } finally {
    await Promise.all([fleet.stop(), unibee.close(), redis.stop()]);
  }
}

async function playWaves({ unibee, incidents, payments, crashes, random }) {
  const [bills, refundIds, refundable] = [[], [], []];
  const planned = [...CALM, ...(crashes ? CRASHES : [])];
  const later = Array.from({ length: WAVES - 1 }, (_, wave) => planned[wave] ?? "none");
  // The first wave is quiet, so that there is something to refund.
  const played = ["none", ...shuffled(later, random)];

  function armSmallFaults() {
    for (const [fault, chance] of Object.entries(SMALL_FAULTS))
      if (random() < chance) unibee.faults[fault]();
  }
  const isPaid = ({ paymentId }) => unibee.getPayment(paymentId).status === 20;

  for (const [wave, incident] of played.entries()) {
    while (wave > 0 && refundable.filter(isPaid).length < payments / WAVES / 5) {
      await unibee.advance(60_000);
      await sleep(100);
    }
    await incidents[incident](async () => {
      for (const bill of refundable.filter(isPaid).slice(0, Math.ceil(payments / WAVES / 5))) {
        refundable.splice(refundable.indexOf(bill), 1);
        armSmallFaults();
        refundIds.push(
          (await unibee.refund({ paymentId: bill.paymentId, amount: 50, wait: false })).refundId,
        );
      }
      while (bills.length < (payments * (wave + 1)) / WAVES) {
        armSmallFaults();
        bills.push(
          await unibee.renewal({ amount: 100 + Math.floor(random() * 9900), wait: false }),
        );
        refundable.push(bills.at(-1));
      }
    });
    await unibee.advance(60_000);
  }
  return { bills, refundIds, played };
}

/** Lets UniBee finish its retries, then runs recovery on every server at once, as a schedule would. */
async function settleDown(unibee, fleet, judgeNow) {
  let recovered = 0;
  for (let round = 0, stale = 0, before = Infinity; stale < MAX_ROUNDS; round++) {
    await unibee.advance(30 * 60_000);
    if (round % 10 === 0) {
      const counts = await Promise.all(
        [...fleet.servers.values()].map(({ url }) => post(`${url}/recover`)),
      );
      recovered += counts.reduce((sum, count) => sum + count);
    }
    const { lost, eventsLost } = await judgeNow();
    if (lost + eventsLost === 0) break;
    stale = lost + eventsLost < before ? 0 : stale + 1;
    before = lost + eventsLost;
    await sleep(1000);
  }
  return recovered;
}

function judge(unibee, { bills, refundIds }, { ledger, calls, granted, problems }) {
  const entries = new Map();
  for (const entry of ledger) entries.set(entry.id, [...(entries.get(entry.id) ?? []), entry]);
  const atUniBee = [
    ...bills
      .map(({ paymentId }) => unibee.getPayment(paymentId))
      .map((p) => [p.paymentId, p.status, p.totalAmount, p.gatewayPaymentId]),
    ...refundIds
      .map(unibee.getRefund)
      .map((r) => [r.refundId, r.status, r.refundAmount, r.gatewayRefundId]),
  ];
  const settled = ([id, status, amount, transactionId]) =>
    status === 20 &&
    entries
      .get(id)
      ?.some((entry) => entry.amount === amount && entry.transactionId === transactionId);
  const grantedIds = new Set(granted);

  return {
    payments: bills.length,
    refunds: refundIds.length,
    lost: atUniBee.filter((record) => !settled(record)).length,
    doubled: [...entries.values()].filter((list) => list.length > 1).length,
    eventsLost: bills.filter(({ invoiceId }) => !grantedIds.has(invoiceId)).length,
    repeatedCalls: Object.values(calls).reduce((sum, count) => sum + count - 1, 0),
    problems: problems.map(({ code }) => code),
  };
}

/** Counted from what the simulator saw, not from what was planned. */
function countInjected({ calls, deliveries }) {
  const count = (list, test) => list.filter(test).length;
  return {
    deliveries: deliveries.length,
    collisions: count(deliveries, ({ status }) => status === 409),
    givenUp: count(deliveries, ({ attempt, acknowledged }) => attempt === 8 && !acknowledged),
    lostAnswers: count(calls, ({ lost }) => lost),
    rateLimited: count(calls, ({ message }) => message.startsWith("Reached max")),
    serverErrors: count(calls, ({ message }) => message.startsWith("Server Error")),
  };
}
