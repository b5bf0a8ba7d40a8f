import { createClient, createGateway, createSubscriptions, createWebhooks } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { memoryStore } from "unibee-kit/memory";
import { createSimulator } from "unibee-kit/testing";
import { serve } from "../support/net.ts";
import { startChild } from "./children.ts";
import { playRound, toRequest } from "./load.ts";
import { median } from "./statistics.ts";
import { compare, REQUESTS, share } from "./throughput.ts";

export async function guardedRoute(guard, rounds) {
  const requests = () =>
    Array.from({ length: REQUESTS }, (_, nth) =>
      toRequest("GET /reports", { "x-user": `user-${nth}` }),
    );
  const results = await compare(
    ["none", guard],
    rounds,
    (name) => startChild("access-server.ts", { guard: name, users: REQUESTS }),
    (server) => playRound(server, requests(), { answer: "reports", keepAlive: true }),
  );
  const [bare, guarded] = ["none", guard].map((name) =>
    median(results.map((round) => round[name].cpu)).toFixed(0),
  );
  console.log(
    `A route behind ${guard} keeps ${share(results, guard, "none")} of the throughput: ${guarded} µs against ${bare}.`,
  );
}

async function callsAndDelays() {
  const [unibee, store] = [await createSimulator(), memoryStore()];
  let reads = 0;
  const counting = { ...store, read: (key) => ++reads && store.read(key) };
  const webhooks = createWebhooks({ apiKey: unibee.apiKey, store: counting });
  const client = createClient({ ...unibee.clientOptions, requestsPerSecond: 40 });
  const subscriptions = createSubscriptions({ client, webhooks });
  const app = await serve(webhookMiddleware(webhooks));
  unibee.addEndpoint(app.url);

  const { invoiceId } = await unibee.subscribe({ externalUserId: "payer" });
  const before = { calls: unibee.calls.length, events: unibee.deliveries.length };
  await unibee.markInvoicePaid(invoiceId);
  console.log(
    `The ${unibee.deliveries.length - before.events} events of one payment cost ${unibee.calls.length - before.calls} calls.`,
  );
  [before.calls, reads] = [unibee.calls.length, 0];
  await subscriptions.access("payer");
  console.log(
    `A warm check costs ${reads} store read and ${unibee.calls.length - before.calls} calls.`,
  );

  const gateway = createGateway({
    gatewayId: 71,
    client,
    webhooks,
    charge: ({ paymentId }) => ({ status: "paid", externalTransactionId: paymentId }),
  });
  unibee.faults.dropEvent({ times: Infinity });
  async function collectMs() {
    const times = [];
    while (times.length < 15) {
      const { paymentId } = await unibee.renewal();
      await new Promise((resolve) => setTimeout(resolve, 330));
      const startedAt = performance.now();
      await gateway.collect(paymentId);
      times.push(performance.now() - startedAt);
    }
    return `${median(times).toFixed(1)} ms (at most ${Math.max(...times).toFixed(0)})`;
  }
  const quiet = await collectMs();
  const flood = Promise.allSettled(
    Array.from({ length: 200 }, (_, nth) => subscriptions.access(`cold-${nth}`)),
  );
  console.log(
    `Collecting a payment takes ${quiet}, and ${await collectMs()} behind 200 cold checks.`,
  );
  await flood;
  await webhooks.close();
  await Promise.all([unibee.close(), app.close()]);
}

/** A real server's events come over a second or two, and so cannot share one sync. */
async function callsOfNewUser() {
  const unibee = await createSimulator();
  const webhooks = createWebhooks({ apiKey: unibee.apiKey, store: memoryStore() });
  const client = createClient(unibee.clientOptions);
  const subscriptions = createSubscriptions({ client, webhooks });
  const charge = ({ paymentId }) => ({ status: "paid", externalTransactionId: `txn-${paymentId}` });
  createGateway({ gatewayId: 71, client, webhooks, charge });
  const receive = webhookMiddleware(webhooks);
  const app = await serve((request, response) =>
    setTimeout(() => receive(request, response), Math.random() * 2000),
  );
  unibee.addEndpoint(app.url);

  const counts = [];
  for (let nth = 0; nth < 10; nth++) {
    const before = unibee.calls.length;
    await subscriptions.checkout(`new-${nth}`, { planId: 913, email: `new-${nth}@example.com` });
    await unibee.settle();
    if (!(await subscriptions.access(`new-${nth}`)).active) throw new Error("No access");
    counts.push(unibee.calls.length - before);
  }
  console.log(
    `From checkout to paid access, with events spread over 2 s, a new user costs ${median(counts)} calls (at most ${Math.max(...counts)}).`,
  );
  await webhooks.close();
  await Promise.all([unibee.close(), app.close()]);
}

export async function accessChecks(rounds) {
  for (const guard of ["an empty guard", "requireAccess"]) await guardedRoute(guard, rounds);
  await callsAndDelays();
  await callsOfNewUser();
  for (const users of [10_000, 100_000]) {
    const child = await startChild("access-server.ts", { users, weigh: true }, ["--expose-gc"]);
    console.log(
      `${users.toLocaleString("en")} users take ${child.first.toFixed(0)} bytes of heap each.`,
    );
    await child.stop();
  }
}
