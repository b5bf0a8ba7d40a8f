import { describe, expect, test, vi } from "vitest";
import { breakableStore, fakeTime, gate, MINUTE, receiver } from "#support/basics";
import { gatewayLoop, paid } from "#support/loop";
import { createGateway, createReconciler, recoverWebhooks } from "../index.ts";

/** Events that fall into an outage longer than all of UniBee's attempts. */
async function duringOutage({ unibee, network }, happen) {
  network.up = false;
  const result = await happen();
  await unibee.advance(30 * MINUTE);
  network.up = true;
  return result;
}

test("a pass registers the endpoint, adds missing events and removes none", async () => {
  const { client, webhooks, reconciler } = await gatewayLoop({ events: ["user.created"] });
  await reconciler().run();
  await reconciler({ url: "http://127.0.0.1:9/new" }).run();
  expect(
    (await client.webhookEndpoints.list()).endpointList.map(({ webhookEvents }) =>
      webhookEvents.sort(),
    ),
  ).toEqual([["user.created", ...webhooks.eventTypes()].sort(), webhooks.eventTypes().sort()]);
});

describe("events", () => {
  test("are replayed from a saved position, which a failing one does not pin", async () => {
    const loop = await gatewayLoop({ events: ["user.updated"] });
    const { unibee, webhooks } = loop;
    const heard = [];
    let isBroken = true;
    webhooks.on("user.updated", ({ id }) => {
      if (id === "ev-0" && isBroken) throw new Error("a bug");
      heard.push(id);
    });
    await duringOutage(loop, async () => {
      for (let sent = 0; sent < 40; sent++)
        await unibee.emit("user.updated", { eventId: `ev-${sent}` });
    });
    expect(await loop.reconciler().run()).toMatchObject({
      replayed: 39,
      failedEvents: 1,
      errors: [],
    });

    const before = unibee.calls.length;
    expect(await loop.reconciler().run()).toMatchObject({ replayed: 0, failedEvents: 1 });
    expect(unibee.calls.length - before).toBe(4);
    isBroken = false;
    expect(await loop.reconciler().run()).toMatchObject({ replayed: 1, failedEvents: 0 });
    expect([heard.length, new Set(heard).size]).toEqual([40, 40]);
  });

  test("are not skipped when the first passes fail for days", async () => {
    const loop = await gatewayLoop({ events: ["user.updated"] });
    const listener = vi.fn();
    loop.webhooks.on("user.updated", listener);
    await duringOutage(loop, () => loop.unibee.emit("user.updated"));
    loop.unibee.faults.serverError({ path: "endpoint_log_list" });
    expect((await loop.reconciler().run()).errors).toMatchObject([{ step: "the delivery log" }]);

    fakeTime({ toFake: ["Date"], now: Date.now() + 5 * 24 * 60 * MINUTE });
    expect(await loop.reconciler().run()).toMatchObject({ replayed: 1 });
    expect(listener).toHaveBeenCalledOnce();
  });

  test("are not skipped when the log cannot be read", async () => {
    const loop = await gatewayLoop();
    const bill = await duringOutage(loop, () => loop.unibee.renewal());
    loop.unibee.faults.serverError({ path: "endpoint_log_list" });
    const reconciler = loop.reconciler({ olderThanMs: 60 * MINUTE });
    expect((await reconciler.run()).errors).toMatchObject([{ step: "the delivery log" }]);
    expect(await reconciler.run()).toMatchObject({ replayed: 1 });
    expect(loop.unibee.getPayment(bill.paymentId).status).toBe(20);
  });

  test("that a crashed server still holds are run once its lease ends, also by recoverWebhooks", async () => {
    const loop = await gatewayLoop({ events: ["user.updated"], webhooks: { leaseMs: 400 } });
    const listener = vi.fn();
    loop.webhooks.on("user.updated", listener);
    await duringOutage(loop, () => loop.unibee.emit("user.updated", { eventId: "ev1" }));
    await loop.store.claim("e:ev1", { owner: "crashed", leaseMs: 400, retentionMs: MINUTE });
    expect(await recoverWebhooks({ ...loop, since: Date.now() - MINUTE })).toMatchObject({
      recovered: 1,
      failed: 0,
    });
    expect(listener).toHaveBeenCalledOnce();
  });
});

describe("money", () => {
  test("whose event vanished is moved once it is old enough", async () => {
    const { unibee, reconciler } = await gatewayLoop();
    const first = await unibee.renewal();
    unibee.faults.dropEvent({ times: 2 });
    const [{ paymentId }, { refundId }] = [await unibee.renewal(), await unibee.refund(first)];
    expect(await reconciler({ olderThanMs: undefined }).run()).toMatchObject({
      collected: 0,
      paidOut: 0,
    });
    expect(await reconciler().run()).toMatchObject({
      ran: true,
      collected: 1,
      paidOut: 1,
      problems: 0,
    });
    expect([unibee.getPayment(paymentId).status, unibee.getRefund(refundId).status]).toEqual([
      20, 20,
    ]);
  });

  test("that waited for an earlier attempt is collected when that has failed", async () => {
    const { unibee, gateway, charge, reconciler } = await gatewayLoop();
    charge.mockReturnValueOnce({ status: "pending" });
    const { paymentId, invoiceId } = await unibee.renewal();
    await unibee.openInvoiceLink(invoiceId);
    expect(await reconciler().run()).toMatchObject({ collected: 0, waiting: 1 });
    unibee.faults.serverError();
    await expect(gateway.reportPayment({ paymentId, status: "failed" })).rejects.toThrow(
      "Server Error",
    );
    await reconciler().run();
    expect([charge.mock.calls.length, unibee.getInvoice(invoiceId).status]).toEqual([2, 3]);
  });

  test("whose report failed is reported, also after its payment was cancelled", async () => {
    const { unibee, gateway, reconciler, codes } = await gatewayLoop({
      charge: () => ({ status: "pending" }),
    });
    const bill = await unibee.renewal();
    unibee.faults.serverError({ path: "mark_paid" });
    await expect(
      gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill) }),
    ).rejects.toThrow("Server Error");
    await unibee.cancelPayment(bill);
    expect(await reconciler().run()).toMatchObject({ reported: 1, problems: 1 });
    expect([unibee.getPayment(bill.paymentId).status, codes()]).toEqual([
      20,
      ["paid_after_cancel"],
    ]);
  });

  test("that is older than the store waits for a person, who hears once and can collect it", async () => {
    const loop = await gatewayLoop({ simulator: { startTime: Date.now() - 60 * MINUTE } });
    const { unibee, gateway, charge, codes, reconciler } = loop;
    const bills = await duringOutage(loop, async () => [
      await unibee.renewal(),
      await unibee.renewal(),
    ]);
    for (let pass = 0; pass < 3; pass++)
      expect(await reconciler().run()).toMatchObject({ problems: 2 });
    expect([charge.mock.calls, codes()]).toEqual([[], ["older_than_store", "older_than_store"]]);

    expect(await gateway.collect(bills[0].paymentId)).toMatchObject({ outcome: "paid" });
    await unibee.markInvoicePaid(bills[1].invoiceId);
    expect(await reconciler().run()).toMatchObject({ problems: 0 });
  });

  test("is not moved again after the store has lost its data", async () => {
    fakeTime({ toFake: ["Date"] });
    const store = breakableStore();
    const { unibee, charge, codes, reconciler } = await gatewayLoop({
      webhooks: { store },
      charge: () => ({ status: "pending" }),
    });
    await unibee.renewal();
    vi.advanceTimersByTime(MINUTE);
    Object.assign(store.inner, breakableStore().inner);
    await reconciler().run();
    expect([charge.mock.calls.length, codes()]).toEqual([1, ["older_than_store"]]);
  });

  test("whose handler keeps throwing raises one problem, which a later success cures", async () => {
    const { unibee, charge, codes, reconciler } = await gatewayLoop({
      charge: () => Promise.reject(new Error("down")),
    });
    await unibee.renewal();
    for (let pass = 0; pass < 3; pass++) await reconciler().run();
    expect(codes()).toEqual(["outcome_unknown"]);
    charge.mockImplementation(paid);
    expect(await reconciler().run()).toMatchObject({ problems: 0, failedEvents: 0 });
    expect(new Set(charge.mock.calls.map(([{ idempotencyKey }]) => idempotencyKey)).size).toBe(1);
  });

  test("with no refund handler is a problem, told again if onProblem threw, and not once dismissed", async () => {
    const onProblem = vi.fn().mockRejectedValueOnce(new Error("pager down"));
    const { unibee, gateway, reconciler } = await gatewayLoop({
      gateway: { refund: undefined, onProblem },
    });
    await unibee.refund(await unibee.renewal());
    for (let pass = 0; pass < 2; pass++) await reconciler().run();
    const { problems } = await gateway.problems();
    expect([onProblem.mock.calls.length, problems[0].code]).toEqual([2, "handler_missing"]);
    await gateway.dismiss(problems[0]);
    expect([(await reconciler().run()).problems, onProblem.mock.calls.length]).toEqual([0, 2]);
  });
});

test("of several servers, one does the work", async () => {
  const { opened, open } = gate();
  const { unibee, client, store, charge, url, reconciler } = await gatewayLoop({
    charge: (request) => opened.then(() => paid(request)),
  });
  unibee.faults.dropEvent();
  await unibee.renewal();
  const { webhooks } = receiver({ store });
  createGateway({ gatewayId: 71, client, webhooks, charge });

  const first = reconciler().run();
  await expect.poll(() => charge.mock.calls.length).toBe(1);
  const before = unibee.calls.length;
  expect(await createReconciler({ client, webhooks, url }).run()).toMatchObject({
    ran: false,
    errors: [],
  });
  expect(unibee.calls.length).toBe(before);
  open();
  expect(await first).toMatchObject({ ran: true, collected: 1 });
});

test("start repeats until webhooks closes, which waits for a charge under way", async () => {
  const { opened, open } = gate();
  const { unibee, webhooks, charge, reconciler } = await gatewayLoop({
    charge: (request) => opened.then(() => paid(request)),
  });
  const onReport = vi.fn();
  const started = reconciler({ intervalMs: 10, onReport }).start();
  await expect.poll(() => onReport.mock.calls.length).toBeGreaterThan(1);
  unibee.faults.dropEvent();
  const { paymentId } = await unibee.renewal();
  await expect.poll(() => charge.mock.calls.length).toBe(1);
  const closing = webhooks.close();
  open();
  await closing;
  expect([unibee.getPayment(paymentId).status, (await started.run()).ran]).toEqual([20, false]);
});

test("a store that is down is in the report, and a bad url fails at start-up", async () => {
  const store = breakableStore();
  const { reconciler } = await gatewayLoop({ webhooks: { store } });
  store.breaks = () => true;
  expect(await reconciler().run()).toMatchObject({
    ran: false,
    errors: [{ message: expect.stringContaining("store failed") }],
  });
  expect(() => reconciler({ url: "/webhooks" })).toThrow("url must be");
});

test("a log that turns empty halfway does not move the position past its older rows", async () => {
  let failsAfterFirstPage = true;
  const loop = await gatewayLoop({
    events: ["user.created"],
    client: {
      async fetch(url, init) {
        const response = await fetch(url, init);
        if (failsAfterFirstPage && String(url).includes("log_list"))
          loop.unibee.faults.emptyList({ path: "log_list" });
        return response;
      },
    },
  });
  const listener = vi.fn();
  loop.webhooks.on("user.created", listener);
  await duringOutage(loop, () => loop.unibee.emit("user.created"));
  for (let sent = 0; sent < 100; sent++) await loop.unibee.emit("user.created");
  const reconciler = loop.reconciler();
  expect((await reconciler.run()).errors).toMatchObject([{ step: "the delivery log" }]);

  failsAfterFirstPage = false;
  loop.unibee.faults.clear();
  await reconciler.run();
  expect(listener).toHaveBeenCalledTimes(101);
});
