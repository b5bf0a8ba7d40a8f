import { describe, expect, test, vi } from "vitest";
import { breakableStore, delivery, fakeTime, gate, MINUTE, receiver } from "#support/basics";
import { gatewayLoop, paid } from "#support/loop";
import { createGateway } from "../index.ts";

describe("one charge for each payment", () => {
  test("whatever the event ids", async () => {
    const { unibee, charge, reports, announce } = await gatewayLoop();
    unibee.faults.duplicate();
    unibee.faults.newEventId();
    const { paymentId, invoiceId } = await unibee.renewal({ amount: 5831, email: "a@example.com" });
    await unibee.advance(30 * MINUTE);
    await announce(paymentId);

    expect(charge).toHaveBeenCalledOnce();
    expect(charge.mock.calls[0][0]).toMatchObject({
      paymentId,
      invoiceId,
      amount: 5831,
      currency: "EUR",
      attempt: 1,
      signal: expect.any(AbortSignal),
      payment: { paymentId },
      user: { email: "a@example.com" },
      invoice: { invoiceId },
      idempotencyKey: `unibee-payment-${paymentId}`,
    });
    expect(reports()).toEqual(["mark_paid"]);
    expect(unibee.getInvoice(invoiceId).status).toBe(3);
  });

  test("however soon events are forgotten", async () => {
    fakeTime({ toFake: ["Date"] });
    const { unibee, charge, announce } = await gatewayLoop({
      webhooks: { retentionMs: MINUTE },
      charge: () => ({ status: "pending" }),
    });
    const { paymentId } = await unibee.renewal();
    vi.advanceTimersByTime(59 * 24 * 60 * MINUTE);
    await announce(paymentId);
    expect(charge).toHaveBeenCalledOnce();
  });

  test("with a 409 for another event id while it runs", async () => {
    const { opened, open } = gate();
    const { unibee, webhooks, charge } = await gatewayLoop({
      charge: (request) => opened.then(() => paid(request)),
    });
    const { paymentId } = await unibee.renewal({ wait: false });
    await expect.poll(() => charge.mock.calls.length).toBe(1);
    const again = delivery(
      "payment.created",
      { payment: { paymentId } },
      { apiKey: unibee.apiKey },
    );
    expect((await webhooks.receive(again)).status).toBe(409);
    open();
    await unibee.settle();
    expect(charge).toHaveBeenCalledOnce();
  });

  test("by its own gateway, and an External one that nobody takes is logged", async () => {
    const gatewayKeys = { 71: "first-key", 72: "second-key", 73: "third-key" };
    const { unibee, client, webhooks, store, charge, logger } = await gatewayLoop({
      simulator: { gatewayKeys },
    });
    const second = vi.fn(paid);
    createGateway({ gatewayId: 72, client, webhooks, store, charge: second });
    const ids = [];
    for (const gatewayId of [71, 72, 73, 25])
      ids.push((await unibee.renewal({ gatewayId })).paymentId);

    expect(ids.map((id) => unibee.getPayment(id).status)).toEqual([20, 20, 10, 10]);
    expect(
      [charge, second].map(({ mock }) => mock.calls.map(([{ paymentId }]) => paymentId)),
    ).toEqual([[ids[0]], [ids[1]]]);
    expect(logger.lines).toMatchObject([{ level: "warn", paymentId: ids[2], gatewayId: 73 }]);

    createGateway({ gatewayId: 73, client, webhooks, store, charge: paid });
    await unibee.resend(unibee.deliveries[2].logId);
    expect(unibee.getPayment(ids[2]).status).toBe(20);
  });

  test("and a receiver with no gateway logs an External payment too", async () => {
    const { webhooks, logger } = receiver();
    await webhooks.receive(delivery("payment.created"));
    expect(logger.text()).toContain("createGateway({ gatewayId: 71 })");
  });
});

describe("the live record decides", () => {
  test("a payment cancelled before its event arrives is not charged", async () => {
    const { unibee, charge, network, problems, statuses } = await gatewayLoop();
    network.up = false;
    await unibee.cancelPayment(await unibee.subscribe());
    network.up = true;
    await unibee.advance(MINUTE);
    expect([charge.mock.calls, problems, statuses()]).toEqual([[], [], [502, 200]]);
  });

  test("no money moves while it cannot be read, and that is no attempt", async () => {
    const { unibee, charge, statuses } = await gatewayLoop();
    unibee.faults.serverError({ path: "payment/detail" });
    await unibee.renewal();
    expect(charge).not.toHaveBeenCalled();
    await unibee.advance(MINUTE);
    expect([charge.mock.calls[0][0].attempt, statuses()]).toEqual([1, [500, 200]]);
  });

  test("its amount and gateway win over the event's", async () => {
    const { unibee, charge, network, announce } = await gatewayLoop();
    network.up = false;
    const bills = [await unibee.renewal({ amount: 123 }), await unibee.renewal({ gatewayId: 25 })];
    network.up = true;
    for (const { paymentId } of bills) await announce(paymentId);
    expect(charge.mock.calls.map(([{ amount }]) => amount)).toEqual([123]);
  });

  test.each([
    [{ split: [3000, 1900] }, ["1900 EUR", "3000 EUR"]],
    [{ amount: 5831, exchange: { currency: "USD", rate: 1.1 } }, ["6414 USD"]],
    [{ amount: 120_000, currency: "JPY" }, ["120000 JPY"]],
  ])("for %j the provider moves %j", async (scenario, moved) => {
    const { unibee, charge } = await gatewayLoop();
    const { invoiceId } = await unibee.renewal(scenario);
    expect(
      charge.mock.calls.map(([{ amount, currency }]) => `${amount} ${currency}`).sort(),
    ).toEqual(moved);
    expect(unibee.getInvoice(invoiceId).status).toBe(3);
  });

  test("an exchange without an amount is not guessed at", async () => {
    const { unibee, charge, logger } = await gatewayLoop();
    await unibee.renewal({ exchange: { currency: "USD", rate: 0 } });
    expect(charge).not.toHaveBeenCalled();
    expect(logger.text()).toContain("no usable amount");
  });
});

describe("the result is saved, then reported", () => {
  test.each(["serverError", "rateLimit", "lostAnswer"])(
    "after a %s only the report is repeated",
    async (fault) => {
      const { unibee, charge, reports, statuses } = await gatewayLoop();
      unibee.faults[fault]({ path: "mark_paid" });
      const { paymentId } = await unibee.renewal();
      await unibee.advance(MINUTE);
      expect(charge).toHaveBeenCalledOnce();
      expect([reports(), statuses(), unibee.getPayment(paymentId).status]).toEqual([
        ["mark_paid", "mark_paid"],
        [500, 200],
        20,
      ]);
    },
  );

  test("even if the payment was cancelled before the retry", async () => {
    const { unibee } = await gatewayLoop();
    unibee.faults.serverError({ path: "mark_paid" });
    const bill = await unibee.subscribe();
    await unibee.cancelPayment(bill);
    await unibee.advance(MINUTE);
    expect(unibee.getPayment(bill.paymentId).status).toBe(20);
  });

  function breakStoreOnCharge() {
    const store = breakableStore();
    const charge = (request) => Object.assign(store, { breaks: () => true }) && paid(request);
    return gatewayLoop({ webhooks: { store, leaseMs: 20 }, charge });
  }

  test("even if the store fails after the charge", async () => {
    const { unibee, statuses } = await breakStoreOnCharge();
    const { paymentId } = await unibee.renewal();
    expect([unibee.getPayment(paymentId).status, statuses()]).toEqual([20, [200]]);
  });

  test("and if the store and the report both fail, this process still remembers", async () => {
    const { unibee, store, charge } = await breakStoreOnCharge();
    unibee.faults.serverError({ path: "mark_paid" });
    const { paymentId } = await unibee.renewal();
    await expect
      .poll(() => store.inner.read(`payment:move:${paymentId}`))
      .toMatchObject({ state: "open" });
    store.breaks = (operation, key) => operation === "complete" && key.includes(":move:");
    await unibee.advance(MINUTE);
    expect([charge.mock.calls.length, unibee.getPayment(paymentId).status]).toEqual([1, 20]);
  });

  test("even if the charge outlasts the timeout", async () => {
    const charge = (request) =>
      new Promise((resolve) =>
        request.signal.addEventListener("abort", () => resolve(paid(request))),
      );
    const { unibee, statuses } = await gatewayLoop({ charge, webhooks: { timeoutMs: 1000 } });
    const { paymentId } = await unibee.renewal();
    expect(statuses()).toEqual([503]);
    await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
  });

  test("a refusal reaches the app with both ids, and leaves the event open", async () => {
    const { unibee, charge, problems, statuses, logger } = await gatewayLoop();
    unibee.faults.skewClock(13 * 60 * MINUTE);
    const { paymentId } = await unibee.renewal();
    const ids = { paymentId, externalTransactionId: `txn-${paymentId}` };
    expect(problems).toMatchObject([
      { code: "report_refused", ...ids, cause: { unibeeMessage: "timestamp expired" } },
    ]);
    expect(logger.lines[0]).toMatchObject({ level: "error", ...ids });
    unibee.faults.clear();
    await unibee.advance(MINUTE);
    expect([charge.mock.calls.length, statuses(), unibee.getPayment(paymentId).status]).toEqual([
      1,
      [500, 200],
      20,
    ]);
  });
});

describe("a throw means unknown", () => {
  async function afterThrow(options, scenario = "renewal") {
    const loop = await gatewayLoop(options);
    loop.charge.mockRejectedValueOnce(new Error("provider timed out"));
    return { ...loop, bill: await loop.unibee[scenario]() };
  }

  test("so nothing is reported, and the next call has the same key and a higher attempt", async () => {
    const { unibee, charge, reports } = await afterThrow();
    expect(reports()).toEqual([]);
    await unibee.advance(MINUTE);
    const [[first], [second]] = charge.mock.calls;
    expect(second).toMatchObject({ idempotencyKey: first.idempotencyKey, attempt: 2 });
    expect(reports()).toEqual(["mark_paid"]);
  });

  test("and the app hears once if the payment stops being pending", async () => {
    const { unibee, charge, problems, bill, announce, statuses } = await afterThrow(
      {},
      "subscribe",
    );
    await unibee.cancelPayment(bill);
    await unibee.advance(MINUTE);
    await announce(bill.paymentId);
    expect(problems).toMatchObject([{ code: "outcome_unknown", paymentId: bill.paymentId }]);
    expect([charge.mock.calls.length, statuses()]).toEqual([1, [500, 200, 200]]);
  });

  test("or again, if hearing of it failed", async () => {
    const onProblem = vi.fn().mockRejectedValueOnce(new Error("pager down"));
    const { unibee, bill, statuses } = await afterThrow({ gateway: { onProblem } }, "subscribe");
    await unibee.cancelPayment(bill);
    await unibee.advance(30 * MINUTE);
    expect([onProblem.mock.calls.length, statuses()]).toEqual([2, [500, 500, 200]]);
  });

  test("until the provider's callback says what happened", async () => {
    const { unibee, gateway, charge, problems, bill } = await afterThrow();
    await gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill) });
    await unibee.advance(MINUTE);
    expect([charge.mock.calls.length, problems]).toEqual([1, []]);
  });
});

describe("a flawed result never causes a second charge", () => {
  test.each([undefined, { status: "paid", externalTransactionId: 42 }, { status: "success" }])(
    "%j is a problem until the app reports",
    async (result) => {
      const { unibee, gateway, charge, problems, statuses } = await gatewayLoop({
        charge: () => result,
      });
      const bill = await unibee.renewal();
      await unibee.advance(MINUTE);
      expect(problems[0]).toMatchObject({ code: "invalid_result", paymentId: bill.paymentId });
      await gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill) });
      await unibee.advance(2 * MINUTE);
      expect([charge.mock.calls.length, statuses()]).toEqual([1, [500, 500, 200]]);
    },
  );

  test("a bad optional field is logged and left out", async () => {
    const { unibee, logger } = await gatewayLoop({
      charge: (request) => ({ ...paid(request), paidTime: Date.now(), metadata: { a: 1 } }),
    });
    const { paymentId } = await unibee.renewal();
    expect(unibee.getPayment(paymentId).status).toBe(20);
    expect(unibee.calls.at(-1).body).toMatchObject({ metadata: { a: 1 } });
    expect(logger.text()).toContain("not milliseconds");
  });
});

test("a gateway that could not work fails at start-up", async () => {
  const { client, webhooks, store } = await gatewayLoop();
  const options = { gatewayId: 71, client, webhooks, store, charge: paid };
  expect(() => createGateway(options)).toThrow(/gateway 71 already/);
  expect(() => createGateway({ ...options, gatewayId: 72 })).toThrow(/no key for gateway 72/);
  expect(() => createGateway({ ...options, gatewayId: "71" })).toThrow(
    /gatewayId must be a whole number/,
  );
  expect(() => createGateway({ ...options, charge: undefined })).toThrow(/charge must be/);
  expect(() => createGateway({ ...options, webhooks: {} })).toThrow(/createWebhooks/);
});
