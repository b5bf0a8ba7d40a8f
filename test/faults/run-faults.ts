import { setTimeout as sleep } from "node:timers/promises";
import { createSimulator } from "unibee-kit/testing";
import { seeded, shuffled } from "../support/random.ts";
import { createFleet } from "./fleet.ts";
import { createIncidents } from "./incidents.ts";
import { post } from "./post.ts";

const WAVES = 10;
const MAX_ROUNDS = 90;
const SMALL_FAULTS = {
  duplicate: 0.2,
  newEventId: 0.2,
  reorder: 0.1,
  lostAnswer: 0.05,
  rateLimit: 0.05,
  serverError: 0.02,
};
const CALM = ["longOutage", "apiOutage", "replaceMidCharge"];
const CRASHES = [
  "killMidCharge",
  "killMidCharge",
  "killMidRefund",
  "pausePastLease",
  "storeRestart",
];

/**
 * Sends renewals and refunds through three app processes while things go wrong. With `crashes`
 * off, the provider ignores idempotency keys, so nothing but the kit can prevent a second charge.
 */
export async function runFaults({ payments, seed, queued, crashes, storage }) {
  const backend = await storage.start({ durable: true });
  const unibee = await createSimulator({ requestsPerSecond: 400 });
  const fleet = await createFleet();
  try {
    await backend.pool?.query("create table wallets (user_id bigint primary key, balance bigint)");
    const provider = await fleet.start("provider.ts", { honoursKeys: crashes });
    const appSettings = {
      queued,
      url: fleet.url,
      provider: provider.url,
      queueOptions: backend.queueOptions,
      clientOptions: unibee.clientOptions,
      leaseMs: crashes ? 1500 : undefined,
    };
    await Promise.all([1, 2, 3].map(() => fleet.addServer(appSettings)));
    await reconcile(fleet); // It registers the endpoint.
    await unibee.advance(10 * 60_000); // Its clock has stood still, and payments would predate the store.

    const incidents = createIncidents({ unibee, fleet, backend, provider, appSettings });
    const traffic = await playWaves({ unibee, incidents, payments, crashes, random: seeded(seed) });
    const judgeNow = async () =>
      judge(unibee, traffic, await post(`${provider.url}/books`), await readWallets(backend));
    const repaired = await settleDown(unibee, fleet, judgeNow);
    return {
      ...(await judgeNow()),
      ...repaired,
      incidents: traffic.played,
      injected: countInjected(unibee),
    };
  } finally {
    await Promise.all([fleet.stop(), unibee.close(), backend.stop()]);
  }
}

/** On every server at once, as a schedule would. */
const reconcile = (fleet) =>
  Promise.all([...fleet.servers.values()].map(({ url }) => post(`${url}/reconcile`)));

async function readWallets({ pool }) {
  const result = await pool?.query("select user_id, balance from wallets");
  return result && new Map(result.rows.map((row) => [Number(row.user_id), Number(row.balance)]));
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
        if (random() < 0.03) unibee.faults.dropEvent({ type: "payment.created" });
        const bill = await unibee.renewal({
          amount: 100 + Math.floor(random() * 9900),
          wait: false,
        });
        bills.push(bill);
        if (random() < 0.1) await unibee.openInvoiceLink(bill.invoiceId, { wait: false });
        else refundable.push(bill);
      }
    });
    await unibee.advance(60_000);
  }
  return { bills, refundIds, played };
}

/** Lets UniBee finish its retries, and the reconciler do the rest. */
async function settleDown(unibee, fleet, judgeNow) {
  const repaired = { replayed: 0, collected: 0 };
  // No further, or UniBee's own retry after 12 hours would hide what the reconciler misses.
  await unibee.advance(30 * 60_000);
  for (let stale = 0, before = Infinity; stale < MAX_ROUNDS; ) {
    await unibee.advance(60_000);
    for (const { replayed, collected } of await reconcile(fleet)) {
      repaired.replayed += replayed;
      repaired.collected += collected;
    }
    const { lost, eventsLost } = await judgeNow();
    if (lost + eventsLost === 0) break;
    stale = lost + eventsLost < before ? 0 : stale + 1;
    before = lost + eventsLost;
    await sleep(1000);
  }
  return repaired;
}

function judge(unibee, { bills, refundIds }, { ledger, calls, granted, problems }, wallets) {
  // By invoice, since an invoice can have several payments.
  const entries = new Map();
  for (const entry of ledger) {
    const owed = entry.id.startsWith("pay") ? unibee.getPayment(entry.id).invoiceId : entry.id;
    entries.set(owed, [...(entries.get(owed) ?? []), entry]);
  }
  function isPaid({ invoiceId }) {
    const [{ id, amount, transactionId } = {}] = entries.get(invoiceId) ?? [];
    const { status, totalAmount } = unibee.getInvoice(invoiceId);
    return (
      status === 3 &&
      totalAmount === amount &&
      unibee.getPayment(id).gatewayPaymentId === transactionId
    );
  }
  function isRefunded(refundId) {
    const [{ amount, transactionId } = {}] = entries.get(refundId) ?? [];
    const { status, refundAmount, gatewayRefundId } = unibee.getRefund(refundId);
    return status === 20 && refundAmount === amount && gatewayRefundId === transactionId;
  }
  const grantedIds = new Set(granted);
  const isHeard = ({ invoiceId, userId }) =>
    grantedIds.has(invoiceId) && (!wallets || wallets.has(userId));
  const isCredited = ({ invoiceId, userId }) =>
    wallets.get(userId) === entries.get(invoiceId)?.[0].amount;

  return {
    payments: bills.length,
    refunds: refundIds.length,
    lost:
      bills.length -
      bills.filter(isPaid).length +
      refundIds.length -
      refundIds.filter(isRefunded).length,
    doubled: [...entries.values()].filter((list) => list.length > 1).length,
    eventsLost: bills.length - bills.filter(isHeard).length,
    ...(wallets && { wrongWallets: bills.length - bills.filter(isCredited).length }),
    repeatedCalls: Object.values(calls).reduce((sum, count) => sum + count - 1, 0),
    problems: problems.map(({ code }) => code),
  };
}

/** Counted from what the simulator saw, not from what was planned. */
function countInjected({ calls, deliveries, getPayment }) {
  const count = (list, test) => list.filter(test).length;
  return {
    deliveries: deliveries.length,
    replaced: new Set(
      deliveries
        .filter(({ type }) => type === "payment.created")
        .map(({ body }) => JSON.parse(body).payment)
        .filter(({ paymentId }) => getPayment(paymentId).status === 40)
        .map(({ paymentId }) => paymentId),
    ).size,
    collisions: count(deliveries, ({ status }) => status === 409),
    givenUp: count(deliveries, ({ attempt, acknowledged }) => attempt === 8 && !acknowledged),
    lostAnswers: count(calls, ({ lost }) => lost),
    rateLimited: count(calls, ({ message }) => message.startsWith("Reached max")),
    serverErrors: count(calls, ({ message }) => message.startsWith("Server Error")),
  };
}
