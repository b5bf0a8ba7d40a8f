// What the kit asks of its store. These are counts, so a busy machine does not change them.
import * as kit from "unibee-kit";
import { redisStore } from "unibee-kit/redis";
import { createSimulator } from "unibee-kit/testing";
import { serve } from "../support/net.ts";
import { appWith, paid } from "./gateway-app.ts";
import { sized } from "./size.ts";

const LINKS = sized(10_000, 100);
const MONITOR = { method: "GET", url: "/?format=json", headers: {} };

async function plainCharge() {
  const { unibee, gateway, costOf, renewals } = await appWith(paid);
  const [first, second] = await renewals(2);
  // The first charge of a process also marks the store as in use.
  await gateway.collect(first.paymentId);
  const { operations } = await costOf(() => gateway.collect(second.paymentId));
  if (unibee.getPayment(second.paymentId).status !== 20) throw new Error("It was not paid");
  console.log(`A plain charge takes ${operations} store operations.`);
  await unibee.close();
}

async function idleOnRedis(redis) {
  const unibee = await createSimulator();
  const endpoint = await serve((_, response) => response.end("success"));
  const client = redis.connect();
  const { apiKey, baseUrl, gatewayKeys } = unibee.clientOptions;
  const refund = ({ refundId }) => ({ status: "refunded", externalRefundId: refundId });
  const billing = kit.createUniBee({
    apiKey,
    baseUrl,
    store: redisStore({ client, prefix: "idle" }),
    url: endpoint.url,
    gateways: [{ gatewayId: 71, gatewayKey: gatewayKeys[71], charge: paid, refund }],
  });
  for (let nth = 0; nth < 50; nth++)
    await unibee.markInvoicePaid((await unibee.subscribe({ externalUserId: `u${nth}` })).invoiceId);

  let commands = 0;
  const send = client.sendCommand.bind(client);
  client.sendCommand = (...command) => {
    commands++;
    return send(...command);
  };
  /** The first calls fill caches and load Redis's scripts. */
  async function commandsOf(work) {
    for (let nth = 0; nth < 3; nth++) await work();
    commands = 0;
    await work();
    return commands;
  }
  const ofPass = await commandsOf(() => billing.reconciler.run());
  const ofMonitor = await commandsOf(() => billing.dashboard.handle(MONITOR));
  console.log(`An idle pass sends Redis ${ofPass} commands, and the monitor ${ofMonitor}.`);
  await billing.close();
  await Promise.all([unibee.close(), endpoint.close()]);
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
  const options = { client, webhooks, url: "http://127.0.0.1/hook" };
  await renewals(LINKS);
  await kit.createReconciler({ ...options, olderThanMs: 0 }).run();
  const { operations } = await costOf(kit.createReconciler(options).run);
  console.log(
    `A pass over ${LINKS} links that were just opened takes ${operations} store operations.`,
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
  const { bytes } = await costOf(() => kit.createDashboard({ client, webhooks }).handle(MONITOR));
  console.log(`With ${items} open problems, a monitor request reads ${bytes} bytes.`);
  await unibee.close();
}

export async function storeTraffic(redis) {
  await plainCharge();
  await idleOnRedis(redis);
  await openLinks();
  for (const items of [500, sized(50_000, 1000)]) await monitorAt(items);
}
