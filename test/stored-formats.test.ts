// What format 1 stored must open in every later release. Add fixtures; never edit these.
// PAYMENT_n stands for the id of the simulator's nth payment.
import { Queue } from "bullmq";
import { createSubscriptions } from "unibee-kit";
import { bullmqQueue } from "unibee-kit/bullmq";
import { redisStore } from "unibee-kit/redis";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { fixture } from "./support/basics.ts";
import { gatewayLoop } from "./support/loop.ts";
import { startRedis } from "./support/redis-server.ts";
import { redisServerPath } from "./support/tools.ts";

describe.skipIf(!redisServerPath)("format 1", () => {
  let redis = null;
  beforeAll(async () => {
    redis = await startRedis();
  });
  afterAll(() => redis.stop());

  async function upgraded(file, queue) {
    const client = redis.connect();
    await client.flushall();
    const webhooks = { store: redisStore({ client, prefix: "app" }), queue };
    const loop = await gatewayLoop({
      webhooks,
      gateway: { queue },
      events: ["payment.created", "invoice.created"],
    });
    loop.network.up = false;
    const ids = [];
    while (ids.length < 5) ids.push((await loop.unibee.renewal()).paymentId);
    loop.network.up = true;
    const stored = JSON.parse(
      String(fixture(`format-1/${file}`)).replace(/PAYMENT_(\d)/g, (_, index) => ids[index]),
    );
    if (!queue) await client.mset(stored);
    return { ...loop, ids, stored };
  }

  test("event records open", async () => {
    const { unibee, webhooks, statuses } = await upgraded("records.json");
    const runs = [];
    webhooks.on("invoice.created", ({ id }, { attempt }) => runs.push(`${id} attempt ${attempt}`));
    webhooks.on("invoice.created", ({ id }) => runs.push(`${id} email`), { name: "send email" });
    for (const state of ["done", "failed", "crashed", "running"])
      await unibee.emit("invoice.created", { eventId: `ev-${state}` });
    expect(runs).toEqual(["ev-failed attempt 3", "ev-crashed attempt 2", "ev-crashed email"]);
    expect(statuses().slice(-4)).toEqual([200, 200, 200, 409]);
  });

  test("saved access, problems and timelines open", async () => {
    const { unibee, client, webhooks, gateway } = await upgraded("features.json");
    unibee.faults.serverError({ times: Infinity });
    expect(await createSubscriptions({ client, webhooks }).access("u1")).toMatchObject({
      active: true,
      subscriptions: [{ planName: "Team", limits: { exports: 50 }, periodEnd: expect.any(Date) }],
    });
    const { problems } = await gateway.problems();
    expect(problems).toMatchObject([{ code: "report_conflict", externalTransactionId: "txn-2" }]);
    const { invoiceId, history } = await gateway.inspect(problems[0].paymentId);
    expect([invoiceId, history.map(({ step }) => step)]).toEqual([
      "87851356283817",
      ["returned", "sent", "reported", "sent"],
    ]);
  });

  test("gateway records open", async () => {
    const { unibee, gateway, charge, ids, announce, reports, problems } =
      await upgraded("records.json");
    for (const paymentId of ids) await announce(paymentId);
    expect(charge).not.toHaveBeenCalled();
    expect(reports()).toEqual(["mark_paid"]);
    expect(unibee.getPayment(ids[0])).toMatchObject({
      gatewayPaymentId: "txn-saved",
      paidTime: 1781510440,
    });
    expect(problems).toMatchObject([{ code: "invalid_result", paymentId: ids[4] }]);
    await expect(
      gateway.reportPayment({ paymentId: ids[2], status: "paid", externalTransactionId: "x" }),
    ).rejects.toThrow("txn-final");
    const refund = {
      paymentId: ids[0],
      externalRefundId: "re-provider",
      refundAmount: 1,
      currency: "EUR",
    };
    await expect(gateway.recordRefund(refund)).rejects.toMatchObject({ refundId: "ref-booked" });
  });

  test("jobs open, and one from a newer format is kept", async () => {
    const { connection } = redis;
    const queue = bullmqQueue({ connection, name: "app" });
    const { unibee, webhooks, ids, stored } = await upgraded("jobs.json", queue);
    const listener = vi.fn();
    webhooks.on("invoice.paid", listener);
    const newer = { ...stored[0], data: { ...stored[0].data, v: 2 }, opts: {} };
    for (const job of [...stored, newer]) {
      const raw = new Queue(job.queue, { connection });
      await raw.add(job.name, job.data, job.opts);
      await raw.close();
    }
    await expect
      .poll(() => listener.mock.calls)
      .toMatchObject([[{ id: "ev-queued", data: { invoiceId: "81781510400417" } }, {}]]);
    await expect.poll(() => unibee.getPayment(ids[0]).gatewayPaymentId).toBe("txn-queued");
    await expect
      .poll(queue.failed)
      .toMatchObject([{ reason: expect.stringContaining("format 2") }]);
  });
});
