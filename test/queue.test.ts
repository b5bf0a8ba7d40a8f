import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { createClient, createGateway } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { BACKENDS } from "./support/backends.ts";
import {
  apiKey,
  breakableStore,
  delivery,
  gate,
  MINUTE,
  receiver,
  simulator,
} from "./support/basics.ts";
import { gatewayLoop, paid } from "./support/loop.ts";

for (const backend of BACKENDS)
  describe.skipIf(backend.isMissing)(`bullmqQueue on ${backend.name}`, () => queueTests(backend));

function queueTests(backend) {
  let server = null;
  beforeAll(async () => {
    server = await backend.start();
  });
  afterAll(() => server.stop());

  const newQueue = (options) =>
    bullmqQueue({
      ...server.queueOptions,
      name: randomUUID(),
      backoffMs: 5,
      maxBackoffMs: 20,
      ...options,
    });

  /** One process of the service called `name`. */
  function node(name = randomUUID(), options = {}, receiving = {}) {
    const queue = newQueue({ name, ...options });
    const parts = receiver({ queue, store: server.store(name), ...receiving });
    const results = [];
    parts.webhooks.onOutcome(({ source, result }) => results.push(`${source} ${result}`));
    onTestFinished(parts.webhooks.close);
    return { ...parts, queue, name, results };
  }

  function inspect(name) {
    const queue = server.rawQueue(name);
    onTestFinished(() => queue.close());
    return queue;
  }

  describe("for events", () => {
    test("acknowledges once stored, and runs copies once", async () => {
      const { webhooks, results } = node();
      const { opened, open } = gate();
      const listener = vi.fn(() => opened);
      webhooks.on("invoice.paid", listener);
      const request = delivery();
      const answers = await Promise.all(
        Array.from({ length: 20 }, () => webhooks.receive(request)),
      );
      expect(new Set(answers.map(({ body }) => body))).toEqual(new Set(["success"]));
      open();
      await expect.poll(() => results).toContain("queue handled");
      await webhooks.receive(request);
      await webhooks.receive(delivery("user.created"));
      expect(results.slice(-2)).toEqual(["delivery duplicate", "delivery ignored"]);
      expect(listener.mock.calls).toMatchObject([
        [{ data: JSON.parse(request.body) }, { attempt: 1 }],
      ]);
    });

    test("another process runs them, a bounded number at a time", async () => {
      const web = node(undefined, { worker: false });
      for (let sent = 0; sent < 8; sent++) await web.webhooks.receive(delivery());
      const { opened, open } = gate();
      const listener = vi.fn(() => opened);
      node(web.name, { concurrency: 3 }).webhooks.on("invoice.paid", listener);
      await expect.poll(() => listener.mock.calls.length).toBe(3);
      expect(await inspect(web.name).getJobCounts("active", "waiting")).toMatchObject({
        active: 3,
        waiting: 5,
      });
      open();
      await expect.poll(() => listener.mock.calls.length).toBe(8);
    });

    test("a job waits until the worker has all of its listeners", async () => {
      const web = node(undefined, { worker: false });
      const [first, second] = [vi.fn(), vi.fn()];
      for (const listener of [first, second]) web.webhooks.on("invoice.paid", listener);
      await web.webhooks.receive(delivery());

      const { webhooks, results } = node(web.name);
      webhooks.on("user.created", () => {});
      for (const listener of [first, second]) {
        const tries = results.length;
        await expect.poll(() => results.length).toBeGreaterThan(tries + 1);
        expect(first).not.toHaveBeenCalled();
        webhooks.on("invoice.paid", listener);
      }
      await expect.poll(() => results).toContain("queue handled");
      expect([first, second].map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
    });

    test("an External payment waits for its gateway, and a built-in provider's does not", async () => {
      const unibee = await simulator({ gatewayKeys: { 71: "first-key", 72: "second-key" } });
      const { paymentId } = await unibee.renewal({ gatewayId: 72 });
      const web = node(undefined, { worker: false });
      await web.webhooks.receive(
        delivery("payment.created", { payment: { paymentId, gatewayId: 72 } }),
      );
      await web.webhooks.receive(
        delivery("payment.created", {
          payment: { gatewayId: 25 },
          gateway: { gatewayType: 1, gatewayName: "stripe" },
        }),
      );

      const { webhooks, store, results } = node(web.name);
      const options = { client: createClient(unibee.clientOptions), webhooks, store, charge: paid };
      createGateway({ gatewayId: 71, ...options });
      await expect
        .poll(() => results)
        .toEqual(expect.arrayContaining(["queue failed", "queue ignored"]));
      createGateway({ gatewayId: 72, ...options });
      await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
    });

    test("a job out of tries is kept, reported, listed and retried, and holds no key", async () => {
      const onFailed = vi.fn();
      const { webhooks, queue, logger, name, results } = node(undefined, {
        retryForMs: 15,
        onFailed,
      });
      const listener = vi.fn().mockRejectedValue(new Error(`database down for ${apiKey}`));
      webhooks.on("invoice.paid", listener);
      await webhooks.receive(delivery("invoice.paid", { eventId: "ev1" }));
      await expect.poll(() => onFailed.mock.calls.length).toBe(1);

      const [job] = await queue.failed();
      expect(job).toMatchObject({
        kind: "event",
        subjectId: "ev1",
        detail: "invoice.paid",
        attempts: 3,
        reason: "database down for [redacted]",
      });
      expect(onFailed).toHaveBeenCalledWith(job);
      expect(logger.text()).toContain("failed for good");
      const stored = JSON.stringify(await inspect(name).getJobs("failed"));
      expect(stored).toContain("ev1");
      expect(stored).not.toContain(apiKey);

      listener.mockRejectedValueOnce(new Error("once more")).mockResolvedValue();
      expect(await queue.retry(job.id)).toBe(true);
      await expect.poll(() => results).toContain("queue handled");
      expect([
        await queue.failed(),
        await queue.retry(job.id),
        await queue.retry("nonsense"),
      ]).toEqual([[], false, false]);
    });

    test("a resend revives an event whose job has failed", async () => {
      const { webhooks, queue, results } = node(undefined, { retryForMs: 0 });
      webhooks.on("invoice.paid", vi.fn().mockRejectedValueOnce(new Error("down")));
      const request = delivery();
      await webhooks.receive(request);
      await expect.poll(queue.failed).toHaveLength(1);
      await webhooks.receive(request);
      await expect.poll(() => results).toContain("queue handled");
    });

    test("the default tries cover three days", async () => {
      const web = node(undefined, { worker: false, backoffMs: undefined, maxBackoffMs: undefined });
      await web.webhooks.receive(delivery());
      const { attempts } = (await inspect(web.name).getJobs("waiting"))[0].opts;
      const waits = Array.from({ length: attempts - 1 }, (_, index) =>
        Math.min(5 * MINUTE, 1000 * 2 ** index),
      );
      const overThreeDays = waits.reduce((sum, wait) => sum + wait) - 3 * 24 * 60 * MINUTE;
      expect(overThreeDays).toBeGreaterThanOrEqual(0);
      expect(overThreeDays).toBeLessThan(5 * MINUTE);
    });

    test("close waits for the running job and leaves the rest stored", async () => {
      const { webhooks, name, results } = node(undefined, { concurrency: 1 });
      const { opened, open } = gate();
      const listener = vi.fn(() => opened);
      webhooks.on("invoice.paid", listener);
      for (const request of [delivery(), delivery()]) await webhooks.receive(request);
      await expect.poll(() => listener.mock.calls.length).toBe(1);
      const closed = vi.fn();
      const closing = webhooks.close().then(closed);
      await inspect(name).getJobCounts();
      expect(closed).not.toHaveBeenCalled();
      open();
      await closing;
      expect(results.at(-1)).toBe("queue handled");
      expect(await inspect(name).getJobCounts("active", "waiting")).toMatchObject({
        active: 0,
        waiting: 1,
      });
    });

    test("close does not work through a backlog", async () => {
      const web = node(undefined, { worker: false });
      for (let sent = 0; sent < 20; sent++) await web.webhooks.receive(delivery());
      const { webhooks } = node(web.name, { concurrency: 2 });
      const slow = gate();
      const quick = gate();
      const listener = vi.fn(() => quick.opened).mockReturnValueOnce(slow.opened);
      webhooks.on("invoice.paid", listener);
      await expect.poll(() => listener.mock.calls.length).toBe(2);

      const closing = webhooks.close();
      quick.open();
      const jobs = inspect(web.name);
      await expect
        .poll(() => jobs.getJobCounts("active", "waiting"))
        .toMatchObject({ active: 1, waiting: 18 });
      slow.open();
      await closing;
      expect(listener).toHaveBeenCalledTimes(2);
    });

    test("takes the user's own client or pool, and leaves it open", async () => {
      const { pool } = server;
      const connection = pool ? undefined : server.connect({ maxRetriesPerRequest: null });
      const { webhooks, results } = node(undefined, { connection, postgres: pool });
      webhooks.on("invoice.paid", () => {});
      await webhooks.receive(delivery());
      await expect.poll(() => results).toContain("queue handled");
      await webhooks.close();
      expect(await (pool?.query("SELECT 1") ?? connection.ping())).toBeTruthy();
    });

    test("a job that has timed out keeps its slot while it runs on", async () => {
      const { webhooks, name, logger } = node(undefined, { concurrency: 1 }, { timeoutMs: 20 });
      const { opened, open } = gate();
      const listener = vi.fn(() => opened);
      webhooks.on("invoice.paid", listener);
      for (const request of [delivery(), delivery()]) await webhooks.receive(request);
      await expect.poll(logger.text).toContain("took more than");
      await sleep(200);
      expect(await inspect(name).getJobCounts("active", "waiting")).toMatchObject({
        active: 1,
        waiting: 1,
      });
      open();
      await expect.poll(() => listener.mock.calls.length).toBe(2);
    });

    test("failed jobs are paged, listed once for each event, and go when it succeeds", async () => {
      const onFailed = vi.fn();
      const { webhooks, queue, results } = node(undefined, { retryForMs: 0, onFailed });
      const listener = vi.fn().mockRejectedValue(new Error("a bug"));
      webhooks.on("invoice.paid", listener);
      for (const [index, eventId] of ["a", "b", "a", "c"].entries()) {
        await webhooks.receive(delivery("invoice.paid", { eventId }));
        await expect.poll(() => onFailed.mock.calls.length).toBe(index + 1);
      }
      const listed = async (page) => (await queue.failed(page)).map(({ subjectId }) => subjectId);
      expect([await listed(), await listed({ offset: 1, limit: 1 })]).toEqual([
        ["c", "a", "b"],
        ["a"],
      ]);

      listener.mockResolvedValue();
      await webhooks.receive(delivery("invoice.paid", { eventId: "a" }));
      await expect.poll(() => results).toContain("queue handled");
      expect([await listed(), await queue.countFailed()]).toEqual([["c", "b"], 2]);
    });

    test("close waits for onFailed", async () => {
      const heard = [];
      const onFailed = async () =>
        heard.push("began") && sleep(300).then(() => heard.push("ended"));
      const { webhooks } = node(undefined, { retryForMs: 0, onFailed });
      webhooks.on("invoice.paid", () => Promise.reject(new Error("a bug")));
      await webhooks.receive(delivery());
      await expect.poll(() => heard).toContain("began");
      await webhooks.close();
      expect(heard).toEqual(["began", "ended"]);
    });

    test("after a hot reload only the new listeners run, until that module closes", async () => {
      const [old, runs] = [node(), []];
      old.webhooks.on("invoice.paid", () => runs.push("old"));
      const reloaded = node(old.name);
      reloaded.webhooks.on("invoice.paid", () => runs.push("new"));
      for (let sent = 0; sent < 6; sent++) await old.webhooks.receive(delivery());
      await expect.poll(() => runs).toEqual(Array(6).fill("new"));
      await reloaded.webhooks.close();
      await old.webhooks.receive(delivery());
      await expect.poll(() => runs.at(-1)).toBe("old");
    });

    test("a server that lacks a payment's gateway stores it, and the audit calls it queued", async () => {
      const unibee = await simulator({ gatewayKeys: { 71: "first-key", 72: "second-key" } });
      const [client, { paymentId }] = [
        createClient(unibee.clientOptions),
        await unibee.renewal({ gatewayId: 72 }),
      ];
      const old = node();
      createGateway({ gatewayId: 71, client, webhooks: old.webhooks, charge: paid });
      await old.webhooks.receive(
        delivery("payment.created", { payment: { paymentId, gatewayId: 72 } }),
      );

      const auditor = createGateway({
        gatewayId: 72,
        client,
        webhooks: receiver({ store: old.store }).webhooks,
        charge: paid,
      });
      expect(await auditor.audit({ olderThanMs: 0 })).toMatchObject({
        unseen: [],
        queued: [{ paymentId }],
      });
      createGateway({ gatewayId: 72, client, webhooks: node(old.name).webhooks, charge: paid });
      await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
    });

    test("with its server down, events get 503, reports go out directly, and close still ends", async () => {
      const own = await backend.start();
      onTestFinished(own.stop);
      const queue = newQueue(own.queueOptions);
      const { unibee, gateway, webhooks, statuses } = await gatewayLoop({
        webhooks: { queue },
        gateway: { queue },
      });
      await queue.failed();
      await own.kill();
      const bill = await unibee.renewal();
      expect(statuses()).toEqual([503]);
      expect(await gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill) })).toEqual({
        outcome: "reported",
      });
      await webhooks.close();
    });
  });

  describe("for a payment that is older than the store", () => {
    const twoDays = 48 * 60 * MINUTE;

    test("a job goes by UniBee's clock, as a delivery does", async () => {
      const simulator = { startTime: Date.now() - twoDays };
      const { unibee, codes } = await gatewayLoop({ simulator, webhooks: { queue: newQueue() } });
      const { paymentId } = await unibee.renewal();
      await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
      expect(codes()).toEqual([]);
    });

    test("the time that a job has waited counts toward its age", async () => {
      const queue = newQueue();
      const late = {
        ...queue,
        add: (job) => queue.add({ ...job, queuedAt: job.queuedAt - twoDays }),
      };
      const simulator = { startTime: Date.now() - twoDays };
      const { unibee, charge, codes } = await gatewayLoop({ simulator, webhooks: { queue: late } });
      await unibee.renewal();
      await expect.poll(codes).toEqual(["older_than_store"]);
      expect(charge).not.toHaveBeenCalled();
    });
  });

  describe("for reports", () => {
    async function queuedLoop(options) {
      const name = randomUUID();
      const queue = newQueue({ name, retryForMs: 0, reportsPerSecond: 1000 });
      const loop = await gatewayLoop({ ...options, gateway: { queue } });
      return { ...loop, queue, name };
    }

    test("a report is accepted while UniBee is down, and outlasts retryForMs", async () => {
      const { unibee, charge, statuses, reports } = await queuedLoop();
      unibee.faults.serverError({ path: "mark_paid", times: 12 });
      const { paymentId } = await unibee.renewal();
      expect(statuses()).toEqual([200]);
      await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
      expect([charge.mock.calls.length, reports().length]).toEqual([1, 13]);
    });

    test("a proxy's maintenance page is an outage, not a refusal", async () => {
      let pages = 3;
      const behindProxy = (url, init) =>
        init.method === "POST" && pages-- > 0
          ? new Response("<html>Back soon</html>")
          : fetch(url, init);
      const { unibee, problems } = await queuedLoop({ client: { fetch: behindProxy } });
      const { paymentId } = await unibee.renewal();
      await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
      expect(problems).toEqual([]);
    });

    test("a report for a gateway that no worker has is logged and waits", async () => {
      const simulator = { gatewayKeys: { 71: "first-key", 72: "second-key" } };
      const { unibee, client, webhooks, store, queue, logger } = await queuedLoop({
        simulator,
        events: [],
      });
      const bill = await unibee.renewal({ gatewayId: 72 });
      await queue.add({
        v: 1,
        kind: "payment",
        gatewayId: 72,
        id: bill.paymentId,
        result: paid(bill),
        recorded: false,
      });
      await expect.poll(logger.text).toContain("no gateway 72");
      createGateway({ gatewayId: 72, client, webhooks, store, queue, charge: paid });
      await expect.poll(() => unibee.getPayment(bill.paymentId).status).toBe(20);
    });

    test("a waiting link gives way to a newer one", async () => {
      const { unibee, gateway } = await queuedLoop({ charge: () => ({ status: "pending" }) });
      const { paymentId } = await unibee.renewal();
      unibee.faults.serverError({ times: Infinity });
      for (const page of ["a", "b", "c"]) {
        const link = {
          status: "redirect",
          externalTransactionId: page,
          paymentLink: `https://pay.example.com/${page}`,
        };
        expect(await gateway.reportPayment({ paymentId, ...link })).toEqual({ outcome: "queued" });
      }
      const failedCalls = unibee.calls.length;
      await expect.poll(() => unibee.calls.length).toBeGreaterThan(failedCalls + 5);
      unibee.faults.clear();
      await expect
        .poll(() => unibee.getPayment(paymentId).paymentLink)
        .toBe("https://pay.example.com/c");
      expect(
        unibee.calls.filter(({ path, code }) => path.endsWith("update_link") && code === 0),
      ).toHaveLength(1);
    });

    test("a link that was queued while the store was down gives way to a newer one", async () => {
      const store = breakableStore();
      const { unibee, gateway, queue, name } = await queuedLoop({
        webhooks: { store },
        charge: () => ({ status: "pending" }),
      });
      const { paymentId } = await unibee.renewal();
      const report = (page) =>
        gateway.reportPayment({
          paymentId,
          status: "redirect",
          externalTransactionId: "o",
          paymentLink: `https://pay.example.com/${page}`,
        });
      store.breaks = () => true;
      await report("old");
      unibee.faults.serverError({ times: Infinity });
      await sleep(5);
      store.breaks = () => false;
      await report("new");
      unibee.faults.clear();
      const jobs = inspect(`${name}-reports`);
      await expect.poll(() => jobs.getJobCountByTypes("waiting", "delayed", "active")).toBe(0);
      expect([unibee.getPayment(paymentId).paymentLink, await queue.failed()]).toEqual([
        "https://pay.example.com/new",
        [],
      ]);
    });

    test("a queued report of a plain payment needs no further read", async () => {
      const { unibee } = await queuedLoop();
      const { paymentId } = await unibee.renewal();
      await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
      expect(unibee.calls).toHaveLength(2);
    });

    test("a refused report is a problem and a failed job, which a retry delivers", async () => {
      const { unibee, queue, problems } = await queuedLoop();
      unibee.faults.skewClock(13 * 60 * MINUTE);
      const { paymentId } = await unibee.renewal();
      await expect
        .poll(queue.failed)
        .toMatchObject([{ kind: "payment", subjectId: paymentId, detail: "paid", attempts: 1 }]);
      expect(problems).toMatchObject([{ code: "report_refused", paymentId }]);
      unibee.faults.clear();
      await queue.retry((await queue.failed())[0].id);
      await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
    });

    test("a backlog goes out within the rate limit", async () => {
      const queue = newQueue({ reportsPerSecond: 4 });
      const loop = await gatewayLoop({ gateway: { queue }, charge: () => ({ status: "pending" }) });
      const bills = await Promise.all(Array.from({ length: 9 }, () => loop.unibee.renewal()));
      const startedAt = Date.now();
      await Promise.all(
        bills.map((bill) =>
          loop.gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill) }),
        ),
      );
      await expect.poll(loop.reports).toHaveLength(9);
      // A lower bound, which a slow machine cannot break: nine reports need a third window.
      expect(Date.now() - startedAt).toBeGreaterThanOrEqual(1990);
    });
  });
}
