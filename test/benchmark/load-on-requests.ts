// What bulk work costs a request, a reconciler pass and the monitor.
import { setTimeout as sleep } from "node:timers/promises";
import * as kit from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";
import { median } from "./statistics.ts";

/** A near UniBee. On loopback alone, the figures would measure the simulator's share of the process. */
const NETWORK_MS = 20;

async function appWith(charge, clientOptions) {
  const unibee = await createSimulator({ realTime: true });
  unibee.faults.dropEvent({ times: Infinity });
  const [inner, used] = [memoryStore(), { operations: 0, bytes: 0 }];
  const counted =
    (owner, operation) =>
    async (...args) => {
      const result = await owner[operation](...args);
      used.operations++;
      used.bytes += JSON.stringify(result ?? "").length;
      return result;
    };
  const wrap = (owner, names) =>
    Object.fromEntries(names.map((name) => [name, counted(owner, name)]));
  const store = wrap(inner, [...Object.keys(inner), "swap"]);
  store.schedule = wrap(inner.schedule, Object.keys(inner.schedule));
  const webhooks = kit.createWebhooks({
    apiKey: unibee.apiKey,
    store,
    logger: { warn() {}, error() {} },
  });
  const client = kit.createClient({ ...unibee.clientOptions, ...clientOptions });
  const gateway = kit.createGateway({ gatewayId: 71, client, webhooks, charge });
  async function costOf(work) {
    used.operations = 0;
    used.bytes = 0;
    await work();
    return { ...used };
  }
  const renewals = (count) =>
    Promise.all(Array.from({ length: count }, () => unibee.renewal({ wait: false })));
  return { unibee, inner, client, webhooks, gateway, costOf, renewals };
}

async function requestsInBurst() {
  const { unibee, client, webhooks, gateway, renewals } = await appWith(
    ({ paymentId }) => ({ status: "paid", externalTransactionId: `txn-${paymentId}` }),
    { requestsPerSecond: 40, fetch: (...call) => sleep(NETWORK_MS).then(() => fetch(...call)) },
  );
  const subscriptions = kit.createSubscriptions({ client, webhooks });
  async function timed(work) {
    await sleep(400 + 200 * Math.random());
    const startedAt = performance.now();
    await work();
    return performance.now() - startedAt;
  }
  async function times(name) {
    const [access, checkout] = [[], []];
    for (let nth = 0; nth < 9; nth++) {
      const user = `${name}-${nth}`;
      await unibee.markInvoicePaid((await unibee.subscribe({ externalUserId: user })).invoiceId);
      access.push(await timed(() => subscriptions.access(user)));
      checkout.push(
        await timed(() =>
          subscriptions.checkout(`new-${user}`, { planId: 913, email: `${user}@example.com` }),
        ),
      );
    }
    return [access, checkout].map(
      (all) => `${median(all).toFixed(0)} ms (at most ${Math.max(...all).toFixed(0)})`,
    );
  }
  const idle = await times("idle");
  let collected = 0;
  for (const { paymentId } of await renewals(1000))
    gateway.collect(paymentId).then(
      () => collected++,
      () => {},
    );
  const busy = await times("busy");
  console.log(`A first access takes ${idle[0]} idle, and ${busy[0]} during 1,000 renewals.`);
  console.log(
    `A checkout takes ${idle[1]} idle, and ${busy[1]}. ${collected} renewals were collected meanwhile.`,
  );
  await unibee.close();
}

async function openLinks() {
  const { unibee, client, webhooks, costOf, renewals } = await appWith(
    ({ paymentId }) => ({
      status: "redirect",
      externalTransactionId: paymentId,
      paymentLink: "https://pay.example.com",
    }),
    { requestsPerSecond: Infinity },
  );
  const options = { client, webhooks, url: "https://app.example.com/hook" };
  await renewals(10_000);
  await kit.createReconciler({ ...options, olderThanMs: 0 }).run();
  const { operations } = await costOf(kit.createReconciler(options).run);
  console.log(
    `A pass over 10,000 links that were just opened takes ${operations} store operations.`,
  );
  await unibee.close();
}

async function monitorAt(items) {
  const { unibee, inner, client, webhooks, costOf } = await appWith(() => ({
    status: "pending",
  }));
  for (let nth = 0; nth < items; nth++)
    await inner.schedule.put(
      "payment-problems:71",
      `pay20270104${nth}`.padEnd(26, "x"),
      Date.now(),
    );
  const request = { method: "GET", url: "/?format=json", headers: {} };
  const { bytes } = await costOf(() => kit.createDashboard({ client, webhooks }).handle(request));
  console.log(`With ${items} open problems, a monitor request reads ${bytes} bytes.`);
  await unibee.close();
}

export async function loadOnRequests() {
  await openLinks();
  for (const items of [500, 50_000]) await monitorAt(items);
  await requestsInBurst();
}
