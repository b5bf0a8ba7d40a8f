import { describe, expect, test, vi } from "vitest";
import { breakableStore, fakeTime, MINUTE } from "#support/basics";
import { gatewayLoop, link } from "#support/loop";

const DAY = 24 * 60 * MINUTE;
const debit = (status) => ({ status, externalTransactionId: "debit" });

async function charged(result, options) {
  const lookup = vi.fn(() => result);
  const loop = await gatewayLoop({
    charge: () => result,
    ...options,
    gateway: { lookup, ...options?.gateway },
  });
  const bill = await loop.unibee.renewal({ externalUserId: "u1" });
  const refresh = () => loop.gateway.refresh({ externalTransactionId: "debit" });
  return { ...loop, ...bill, lookup, refresh };
}

/** A queue whose jobs run only when the test says so. */
function manualQueue() {
  const jobs = [];
  let worker = null;
  const queue = {
    add: async (job) => void jobs.push(job),
    consumeEvents() {},
    consumeReports(_gatewayId, consumer) {
      worker = consumer;
    },
    drain: async () => {},
    close: async () => {},
  };
  return { queue, runJob: () => worker.run(jobs.pop()) };
}

describe("refresh", () => {
  test.each(["externalTransactionId", "paymentId"])("by %s reports once", async (field) => {
    const { gateway, lookup, paymentId, reports, charge } = await charged(debit("pending"));
    const which = { [field]: field === "paymentId" ? paymentId : "debit" };
    expect((await gateway.refresh(which)).outcome).toBe("pending");
    lookup.mockReturnValue(debit("paid"));
    await gateway.refresh(which);
    const receipt = { outcome: "paid", result: debit("paid"), paymentId };
    expect(await gateway.refresh(which)).toEqual(receipt);
    expect([reports(), charge.mock.calls.length]).toEqual([["mark_paid"], 1]);
    expect(lookup.mock.lastCall[0]).toMatchObject({ paymentId, user: { externalUserId: "u1" } });
  });

  test("of an unknown id costs one store read, and of a malformed one nothing", async () => {
    const store = breakableStore();
    const gateway = { lookupRefund: vi.fn() };
    const app = await charged(debit("paid"), { webhooks: { store }, gateway });
    const calls = app.unibee.calls.length;
    store.before = vi.fn();
    for (const field of ["externalTransactionId", "externalRefundId", "paymentId"]) {
      for (const id of ["nobody", "", "x".repeat(1e6), "a\0b", undefined, null, 7, ["debit"]])
        expect(await app.gateway.refresh({ [field]: id })).toEqual({ outcome: "unknown" });
    }
    expect(await app.gateway.refresh(undefined)).toEqual({ outcome: "unknown" });
    expect(store.before.mock.calls.map(([operation]) => operation)).toEqual(Array(3).fill("read"));
    expect([app.unibee.calls.length, app.lookup.mock.calls]).toEqual([calls, []]);
    expect(gateway.lookupRefund).not.toHaveBeenCalled();
  });

  test("rejects while the provider or UniBee fails, and its repeat finishes the work", async () => {
    const { refresh, lookup, unibee, paymentId } = await charged(debit("pending"));
    lookup.mockRejectedValueOnce(new Error("provider down")).mockReturnValue(debit("paid"));
    await expect(refresh()).rejects.toThrow("provider down");
    unibee.faults.serverError({ path: "mark_paid" });
    await expect(refresh()).rejects.toMatchObject({ code: "server_error" });
    await refresh();
    expect(unibee.getPayment(paymentId).status).toBe(20);
  });

  test("finds a link that was queued while the store was down", async () => {
    const [store, { queue, runJob }] = [breakableStore(), manualQueue()];
    const charge = () => Promise.reject(new Error("timed out"));
    const app = await charged(debit("paid"), { charge, webhooks: { store }, gateway: { queue } });
    store.breaks = () => true;
    await app.gateway.reportPayment({ paymentId: app.paymentId, ...link("debit") });
    store.breaks = () => false;
    await runJob();
    expect((await app.refresh()).outcome).toBe("paid");
  });

  test("never repeats a charge that threw", async () => {
    const charge = () => Promise.reject(new Error("timed out"));
    const app = await charged({ status: "not_found" }, { charge, gateway: { notFoundAfterMs: 0 } });
    const { outcome } = await app.gateway.refresh({ paymentId: app.paymentId });
    expect([outcome, app.charge.mock.calls.length]).toEqual(["in_progress", 1]);
  });

  test("with no lookup says what to add", async () => {
    const { refresh } = await charged(debit("paid"), { gateway: { lookup: undefined } });
    await expect(refresh()).rejects.toThrow(/needs a lookup/);
  });

  test("finds a recorded refund that fails later", async () => {
    const failed = { status: "failed", failureReason: "account closed" };
    const lookupRefund = vi.fn(() => failed);
    const app = await charged(debit("paid"), { gateway: { lookupRefund } });
    const { paymentId } = app;
    const refund = { paymentId, externalRefundId: "re", amount: 100, currency: "EUR" };
    await app.gateway.recordRefund(refund);
    await app.gateway.refresh({ externalRefundId: "re" });
    expect(lookupRefund.mock.calls).toMatchObject([
      [{ charge: { paymentId, externalTransactionId: "debit" } }],
    ]);
    expect(app.codes()).toEqual(["refund_reversed"]);
  });
});

describe("payment_reversed", () => {
  test("is raised once when the paid transaction fails, and can be dismissed", async () => {
    const app = await charged(debit("paid"));
    const { gateway, paymentId, subscriptionId } = app;
    app.lookup.mockReturnValue(debit("failed"));
    await app.refresh();
    await gateway.reportPayment({ paymentId, ...debit("failed") });
    const problem = { code: "payment_reversed", paymentId, externalTransactionId: "debit" };
    expect(app.problems).toMatchObject([problem]);

    await app.client.subscriptions.cancel({ subscriptionId });
    await gateway.dismiss(problem);
    await app.refresh();
    expect([(await gateway.problems()).total, app.problems.length]).toEqual([0, 1]);
  });

  test("is raised although the store missed the transaction's id when it was paid", async () => {
    const store = breakableStore();
    store.breaks = (_operation, key) => key.startsWith("payment:external:");
    const app = await charged(debit("paid"), { webhooks: { store } });
    expect(app.unibee.getPayment(app.paymentId).status).toBe(20);

    store.breaks = () => false;
    await app.reconciler().run();
    app.lookup.mockReturnValue(debit("failed"));
    await app.refresh();
    expect([app.codes(), app.charge.mock.calls.length]).toEqual([["payment_reversed"], 1]);
  });

  test("is raised a year later, when the payment's records have expired", async () => {
    const app = await charged(debit("paid"));
    fakeTime({ toFake: ["Date"], now: Date.now() + 400 * DAY });
    app.lookup.mockReturnValue(debit("failed"));
    await app.refresh();
    expect(app.codes()).toEqual(["payment_reversed"]);
  });

  test("is raised a year later through a queue too", async () => {
    const { queue, runJob } = manualQueue();
    const app = await charged(debit("paid"), { gateway: { queue } });
    await runJob();
    fakeTime({ toFake: ["Date"], now: Date.now() + 400 * DAY });
    app.lookup.mockReturnValue(debit("failed"));
    await app.refresh();
    await runJob();
    expect(app.codes()).toEqual(["payment_reversed"]);
  });

  test("is raised by the queue if the store was down when it was reported", async () => {
    const [store, { queue, runJob }] = [breakableStore(), manualQueue()];
    const app = await charged(debit("paid"), { webhooks: { store }, gateway: { queue } });
    await runJob();
    store.breaks = () => true;
    const receipt = await app.gateway.reportPayment({
      paymentId: app.paymentId,
      ...debit("failed"),
    });
    expect([receipt.outcome, app.codes()]).toEqual(["queued", []]);

    store.breaks = () => false;
    await runJob();
    expect(app.codes()).toEqual(["payment_reversed"]);
  });

  test("is not raised for a decline whose job runs after the success", async () => {
    const { queue, runJob } = manualQueue();
    const app = await charged(link("debit"), { gateway: { queue } });
    await runJob();
    for (const status of ["failed", "paid"])
      await app.gateway.reportPayment({ paymentId: app.paymentId, ...debit(status) });
    await runJob();
    await runJob();
    expect([app.unibee.getPayment(app.paymentId).status, app.codes()]).toEqual([20, []]);
  });

  test("is not raised for an older link that expires, or a failure that names nothing", async () => {
    const { gateway, paymentId, codes } = await charged(link("a"));
    await gateway.reportPayment({ paymentId, ...debit("paid") });
    await gateway.reportPayment({ paymentId, status: "failed", externalTransactionId: "a" });
    await gateway.reportPayment({ paymentId, status: "failed" });
    expect(codes()).toEqual([]);
  });
});

test("a checkout's debit that arrives after the checkout has timed out is not silent", async () => {
  const { unibee, gateway, codes } = await gatewayLoop({ charge: () => debit("pending") });
  const { paymentId } = await unibee.subscribe();
  await unibee.advance(4 * DAY);
  await gateway.reportPayment({ paymentId, ...debit("paid") });
  expect([codes(), unibee.getPayment(paymentId).status]).toEqual([["paid_after_cancel"], 20]);
});
