// The real code of 0.2.0 and today's, on one store.
import { Cluster } from "ioredis";
import * as current from "unibee-kit";
import { memoryStore } from "unibee-kit/memory";
import { redisStore } from "unibee-kit/redis";
import { buildDelivery } from "unibee-kit/testing";
import { beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { STORES } from "./support/backends.ts";
import { fakeTime, listen, MINUTE, recordingLogger, simulator } from "./support/basics.ts";
import { startCluster } from "./support/redis-server.ts";
import { builtRelease, hasRelease } from "./support/releases.ts";
import { redisServerPath } from "./support/tools.ts";

const RELEASE = "49be67d";
const MEMORY = {
  name: "memory",
  async start() {
    const store = memoryStore();
    return { store: () => store, stop() {} };
  },
};
const CLUSTER = {
  name: "Redis Cluster",
  isMissing: !redisServerPath,
  async start() {
    const cluster = await startCluster();
    const client = new Cluster(cluster.seeds).on("error", () => {});
    return {
      store: (prefix) => redisStore({ client, prefix }),
      stop() {
        client.disconnect();
        return cluster.stop();
      },
    };
  },
};
const ACCOUNT = {
  metrics: { tokens: "sum", visitors: "unique" },
  plans: [{ id: 1, planName: "Big", amount: 900, limits: { tokens: 1000, visitors: 1000 } }],
};

/** Each server either fails at all its work, which so stays in its lists, or does it well. */
function startServer(kit, { unibee, store, url }, { isBroken, schedule }) {
  const webhooks = kit.createWebhooks({ apiKey: unibee.apiKey, store, logger: recordingLogger() });
  onTestFinished(webhooks.close);
  const client = kit.createClient({ ...unibee.clientOptions, maxRetries: 0 });
  const fail = () => Promise.reject(new Error("a bug"));
  const [listener, onChange] = [
    vi.fn(isBroken ? fail : undefined),
    vi.fn(isBroken ? fail : undefined),
  ];
  webhooks.on("user.updated", listener);
  const subscriptions = kit.createSubscriptions({ client, webhooks });
  subscriptions.onChange(onChange);
  const lookup = vi.fn(({ paymentId }) => ({ status: "paid", externalTransactionId: paymentId }));
  const gateway = kit.createGateway({
    gatewayId: 71,
    client,
    webhooks,
    charge: ({ paymentId }) => ({ status: "pending", externalTransactionId: paymentId }),
    lookup: isBroken ? () => ({ status: "pending" }) : lookup,
  });
  const reconciler = kit.createReconciler({ client, webhooks, url, olderThanMs: 0, ...schedule });
  return { webhooks, client, subscriptions, gateway, reconciler, listener, onChange };
}

/** Leaves a failed event, an unheard change of access, a pending debit and a problem. */
async function leaveWork(server, { unibee }, externalUserId) {
  const { eventId } = await unibee.emit("user.updated");
  const email = `${externalUserId}@example.com`;
  const { invoiceId } = await unibee.subscribe({ planId: 1, externalUserId, email });
  await unibee.markInvoicePaid(invoiceId);
  await server.subscriptions.sync(externalUserId).catch(() => {});

  const bill = await unibee.renewal();
  const { paymentDetail } = await server.client.payments.get({ paymentId: bill.paymentId });
  const { apiKey } = unibee;
  await server.webhooks.receive(buildDelivery("payment.created", paymentDetail, { apiKey }));
  const unknown = { paymentId: `unknown-${externalUserId}`, externalTransactionId: "t" };
  await server.gateway.reportPayment({ ...unknown, status: "paid" }).catch(() => {});
  expect((await server.reconciler.run()).failedEvents).toBeGreaterThan(0);
  return { eventId, externalUserId, invoiceId: bill.invoiceId, paymentId: unknown.paymentId };
}

async function expectFinished(server, { unibee }, work) {
  expect((await server.reconciler.run()).errors).toEqual([]);
  expect(server.listener.mock.calls.map(([{ id }]) => id)).toContain(work.eventId);
  const told = server.onChange.mock.calls.map(([change]) => change.externalUserId);
  expect(told).toContain(work.externalUserId);
  expect(unibee.getInvoice(work.invoiceId).status).toBe(3);
  const { problems } = await server.gateway.problems();
  expect(problems.map(({ paymentId }) => paymentId)).toContain(work.paymentId);
}

describe.skipIf(!hasRelease(RELEASE))("what 0.2.0 left in its lists", () => {
  let old = null;
  beforeAll(async () => {
    old = await import(await builtRelease(RELEASE));
  });

  async function deployment(backend) {
    const [unibee, running] = [await simulator(ACCOUNT), await backend.start()];
    onTestFinished(running.stop);
    const url = await listen((_, response) => response.writeHead(502).end());
    unibee.addEndpoint(url, ["user.updated"]);
    return { unibee, url, store: running.store("app") };
  }

  const backends = [MEMORY, ...STORES, CLUSTER].filter(({ isMissing }) => !isMissing);
  test.each(backends)(
    "is finished on $name, also what it adds during the deploy",
    async (backend) => {
      const site = await deployment(backend);
      const oldServer = startServer(old, site, { isBroken: true });
      const before = await leaveWork(oldServer, site, "before");
      const newServer = startServer(current, site, { isBroken: false });
      await expectFinished(newServer, site, before);
      await expectFinished(newServer, site, await leaveWork(oldServer, site, "during"));
    },
  );

  test("is finished although an old server is always first to make its pass", async () => {
    const site = await deployment(MEMORY);
    const oldServer = startServer(old, site, { isBroken: true });
    const schedule = { intervalMs: 200, onReport: vi.fn() };
    // The old server's pass comes just before each of the new server's turns.
    const store = {
      ...site.store,
      swap: site.store.swap,
      schedule: site.store.schedule,
      async claim(key, lease) {
        if (key === "reconciler") await oldServer.reconciler.run();
        return site.store.claim(key, lease);
      },
    };
    startServer(current, { ...site, store }, { isBroken: false, schedule }).reconciler.start();
    await expect.poll(() => schedule.onReport.mock.calls.length).toBeGreaterThan(2);
  });

  describe("usage", () => {
    async function withSubscriber() {
      const site = await deployment(MEMORY);
      const order = { planId: 1, externalUserId: "ann", email: "ann@example.com" };
      await site.unibee.markInvoicePaid((await site.unibee.subscribe(order)).invoiceId);
      return site;
    }

    /** It sends nothing by itself, as if it had crashed. */
    function startMeter(kit, site) {
      const server = startServer(kit, site, { isBroken: false });
      const { client, webhooks, subscriptions } = server;
      const meter = kit.createMeter({ client, webhooks, subscriptions, flushMs: 600_000 });
      return { ...server, meter };
    }

    /** The reconciler leaves a counter to its own server for a while. */
    async function passAnHourLater(server) {
      fakeTime({ toFake: ["Date"], now: Date.now() + 60 * MINUTE });
      expect((await server.reconciler.run()).errors).toEqual([]);
    }

    async function usedAtUniBee({ unibee }) {
      const { subscriptions } = startServer(old, { ...(await deployment(MEMORY)), unibee }, {});
      const { tokens, visitors } = await subscriptions.usage("ann");
      return { tokens: tokens.used, visitors: visitors.used };
    }

    test("that it had not sent is sent", async () => {
      const site = await withSubscriber();
      await startMeter(old, site).meter.record("ann", { metric: "tokens", value: 7 });
      await passAnHourLater(startMeter(current, site));
      expect(await usedAtUniBee(site)).toEqual({ tokens: 7, visitors: 0 });
    });

    test("survives a rollback, where a long backlog of unique ids waits for the next upgrade", async () => {
      const site = await withSubscriber();
      const { meter } = startMeter(current, site);
      await meter.record("ann", { metric: "tokens", value: 7 });
      for (let nth = 0; nth < 50; nth++)
        await meter.record("ann", { metric: "visitors", uniqueId: `visitor-${nth}` });
      await startMeter(current, site).reconciler.prepareRollback();

      await passAnHourLater(startMeter(old, site));
      const afterRollback = await usedAtUniBee(site);
      expect(afterRollback.tokens).toBe(7);
      expect(afterRollback.visitors).toBeLessThan(50);

      await passAnHourLater(startMeter(current, site));
      expect(await usedAtUniBee(site)).toEqual({ tokens: 7, visitors: 50 });
    });
  });

  test("is there again for a rollback, after the manual's step", async () => {
    const site = await deployment(MEMORY);
    const newServer = startServer(current, site, { isBroken: true });
    const work = await leaveWork(newServer, site, "ann");
    await newServer.reconciler.prepareRollback();
    await expectFinished(startServer(old, site, { isBroken: false }), site, work);
  });
});
