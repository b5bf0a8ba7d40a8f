// UniBee fails a renewal's invoice 20 minutes after the period's end, and bills the period again.
import { memoryStore } from "unibee-kit/memory";
import { describe, expect, test, vi } from "vitest";
import { breakableStore, fakeTime, MINUTE } from "#support/basics";
import { gatewayLoop, link, paid } from "#support/loop";

const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const debit = (status) => ({ status, externalTransactionId: "debit" });
const pending = () => debit("pending");
function throws() {
  throw new Error("timed out");
}

function tools(loop, bill) {
  const { unibee, gateway, charge } = loop;
  const subscription = () => unibee.getSubscription(bill.subscriptionId);
  const { periodEnd } = unibee.getInvoice(bill.invoiceId);
  return {
    ...loop,
    bill,
    newest: () => unibee.getPayment(unibee.getInvoice(subscription().latestInvoiceId).paymentId),
    isRenewed: () => subscription().status === 2 && subscription().currentPeriodEnd === periodEnd,
    chargedIds: () => [...new Set(charge.mock.calls.map(([request]) => request.paymentId))],
    pass: () => loop.reconciler().run(),
    async report(result) {
      const receipt = await gateway.reportPayment({ paymentId: bill.paymentId, ...result });
      await unibee.settle();
      return receipt;
    },
  };
}

/** A renewal whose first charge does `first`. Every later one is paid. */
async function renewal(first, { scenario, ...options } = {}) {
  const loop = await gatewayLoop(options);
  loop.charge.mockImplementationOnce(first);
  return tools(loop, await loop.unibee.renewal(scenario));
}

async function replaced(first, options) {
  const app = await renewal(first, options);
  await app.unibee.advance(3 * HOUR);
  expect(app.newest().invoiceId).not.toBe(app.bill.invoiceId);
  return app;
}

const post = ({ client }, path, body) => client.request({ method: "POST", path, body });

describe("a debit that is on its way when its invoice is replaced", () => {
  test("makes the new payment wait", async () => {
    const { gateway, newest, bill, chargedIds, pass } = await replaced(pending);
    await pass();
    const waiting = { outcome: "waiting", waitingFor: bill.paymentId };
    expect(await gateway.collect(newest().paymentId)).toEqual(waiting);
    expect(chargedIds()).toEqual([bill.paymentId]);
  });

  test("is booked on the newest payment, and renews the subscription", async () => {
    const app = await replaced(pending);
    await app.unibee.advance(13 * HOUR);
    expect(await app.report(debit("paid"))).toEqual({ outcome: "reported" });
    await app.report(debit("paid"));
    await app.pass();

    expect(app.newest()).toMatchObject({ status: 20, gatewayPaymentId: "debit" });
    expect(app.unibee.getPayment(app.bill.paymentId).status).toBe(40);
    expect([app.isRenewed(), app.chargedIds().length, app.codes()]).toEqual([true, 1, []]);
    const { state, history } = await app.gateway.inspect(app.bill.paymentId);
    expect([state, history.at(-1).bookedOn]).toEqual(["settled", app.newest().paymentId]);
  });

  test("lets the new payment be charged once it has failed", async () => {
    const app = await replaced(pending);
    await app.report(debit("failed"));
    expect(app.chargedIds()).toEqual([app.bill.paymentId, app.newest().paymentId]);
    expect([app.isRenewed(), app.codes()]).toEqual([true, []]);
  });

  test("holds through several invoices of a long grace period", async () => {
    const app = await replaced(pending, { simulator: { gracePeriodMs: 10 * DAY } });
    await app.unibee.advance(7 * DAY);
    await app.report(debit("paid"));
    expect([app.isRenewed(), app.chargedIds().length, app.codes()]).toEqual([true, 1, []]);
  });

  test("brings an expired subscription back, and says so", async () => {
    const app = await replaced(pending);
    await app.unibee.advance(4 * DAY);
    await app.report(debit("paid"));
    expect([app.isRenewed(), app.chargedIds().length]).toEqual([true, 1]);
    expect(app.codes()).toEqual(["paid_after_cancel"]);
  });

  test("is refunded through its own transaction, whichever payment is named", async () => {
    const app = await replaced(pending);
    await app.report(debit("paid"));
    await app.unibee.refund({ paymentId: app.newest().paymentId, amount: 100 });
    expect(app.refund.mock.calls).toMatchObject([[{ externalTransactionId: "debit" }]]);

    const made = { externalRefundId: "re-2", amountDecimal: "2.00", currency: "EUR" };
    const { refundId } = await app.gateway.recordRefund({ paymentId: app.bill.paymentId, ...made });
    await app.unibee.settle();
    const booked = { paymentId: app.newest().paymentId, refundAmount: 200, status: 20 };
    expect(app.unibee.getRefund(refundId)).toMatchObject(booked);
    expect(app.refund).toHaveBeenCalledOnce();
  });

  test("is refunded at its own exchange rate, and not at the newer payment's", async () => {
    /** The simulator keeps one rate, so UniBee's answers show the first payment with another. */
    let firstId = "";
    async function atOlderRate(url, init) {
      const answer = await fetch(url, init);
      const body = await answer.json();
      const payment = body.data?.paymentDetail?.payment;
      firstId ||= payment?.paymentId;
      if (payment && payment.paymentId === firstId)
        payment.gatewayCurrencyExchange.exchange_amount = 7350;
      return Response.json(body, { status: answer.status });
    }
    const scenario = { exchange: { currency: "USD", rate: 2 } };
    const app = await replaced(pending, { scenario, client: { fetch: atOlderRate } });
    await app.report(debit("paid"));
    expect(app.charge.mock.calls).toMatchObject([[{ amountDecimal: "73.50" }]]);

    await app.unibee.refund({ paymentId: app.newest().paymentId, amount: 1000 });
    expect(app.refund.mock.calls).toMatchObject([[{ amountDecimal: "15.00", currency: "USD" }]]);
    const rest = { externalRefundId: "re-2", amountDecimal: "58.50", currency: "USD" };
    await app.gateway.recordRefund({ paymentId: app.bill.paymentId, ...rest });
    expect(app.newest().refundAmount).toBe(4900);
  });

  test("raises invoice_overpaid if the new invoice was paid by other means", async () => {
    const app = await replaced(pending);
    await app.unibee.markInvoicePaid(app.newest().invoiceId);
    await app.report(debit("paid"));
    expect(app.codes()).toEqual(["invoice_overpaid"]);
    expect(app.unibee.getPayment(app.bill.paymentId).status).toBe(20);
  });

  test("pays only its own part of a split invoice", async () => {
    const loop = await gatewayLoop({
      charge: (request) => (request.amount === 1000 ? pending() : debit("failed")),
    });
    const app = tools(loop, await loop.unibee.renewal({ split: [1000, 3900] }));
    app.charge.mockClear().mockImplementation(paid);
    await app.unibee.advance(3 * HOUR);
    await app.report(debit("paid"));
    expect(app.charge.mock.calls.map(([{ amount }]) => amount)).toEqual([3900]);
    expect([app.isRenewed(), app.codes()]).toEqual([true, []]);
  });
});

describe("a charge that keeps throwing across that moment", () => {
  test("is repeated under its own key, and its money pays the new invoice", async () => {
    const loop = await gatewayLoop({ charge: throws });
    const app = tools(loop, await loop.unibee.renewal());
    await app.unibee.advance(2 * HOUR);
    app.charge.mockImplementation(paid);
    await app.unibee.advance(HOUR);
    expect([app.chargedIds(), app.isRenewed()]).toEqual([[app.bill.paymentId], true]);
  });

  test("holds the period until a person says that no money moved", async () => {
    const app = await replaced(throws, { gateway: { idempotencyWindowMs: 0 } });
    expect([app.chargedIds().length, app.codes()]).toEqual([1, ["outcome_unknown"]]);
    await app.report({ status: "failed" });
    expect([app.chargedIds().length, app.isRenewed()]).toEqual([2, true]);
  });
});

describe("a link for the replaced invoice", () => {
  test("is given to the next charge, and pays the new invoice", async () => {
    const app = await renewal(() => link("a"));
    app.charge.mockImplementation(() => link("b"));
    await app.unibee.advance(3 * HOUR);
    const previous = { paymentId: app.bill.paymentId, externalTransactionId: "a" };
    expect(app.charge.mock.calls[1]).toMatchObject([{ previous }]);
    await app.report({ status: "paid", externalTransactionId: "a" });
    expect([app.isRenewed(), app.codes()]).toEqual([true, []]);
  });

  test("raises invoice_overpaid if the new one was charged too", async () => {
    const app = await replaced(() => link("a"));
    await app.report({ status: "paid", externalTransactionId: "a" });
    expect(app.codes()).toEqual(["invoice_overpaid"]);
  });
});

describe("when the totals differ", () => {
  const plans = [
    { id: 913, planName: "Team", amount: 4900, currency: "EUR" },
    { id: 912, planName: "Solo", amount: 1900, currency: "EUR" },
  ];

  async function repriced() {
    const app = await renewal(pending, { simulator: { plans }, scenario: { planId: 913 } });
    const { subscriptionId } = app.bill;
    await post(app, "subscription/update_submit", { subscriptionId, newPlanId: 912, quantity: 1 });
    await app.unibee.advance(5 * MINUTE);
    await app.report(debit("paid"));
    await app.pass();
    expect([app.chargedIds().length, app.isRenewed()]).toEqual([1, false]);
    expect(app.problems).toMatchObject([
      { code: "amount_mismatch", paymentId: app.bill.paymentId },
    ]);
    const [problem] = (await app.gateway.problems()).problems;
    expect(problem).toMatchObject({ newerPaymentId: app.newest().paymentId, amount: 4900 });
    expect(problem.summary).toContain("30.00 EUR is overpaid");
    return app;
  }

  test("a person can keep the money for the new invoice", async () => {
    const app = await repriced();
    await app.report({ paymentId: app.newest().paymentId, ...debit("paid") });
    expect([app.isRenewed(), app.chargedIds().length, app.codes().length]).toEqual([true, 1, 1]);
  });

  test("or refund it, and collect the new one", async () => {
    const app = await repriced();
    await app.unibee.refund({ paymentId: app.bill.paymentId });
    expect((await app.gateway.collect(app.newest().paymentId)).outcome).toBe("paid");
    expect(app.charge.mock.calls.map(([{ amount }]) => amount)).toEqual([4900, 1900]);
    expect([app.isRenewed(), app.codes().length]).toEqual([true, 1]);
  });

  test("or book that the bank has taken it back, and collect the new one", async () => {
    const app = await repriced();
    await app.report(debit("failed"));
    const returned = { externalRefundId: "returned", amountDecimal: "49.00", currency: "EUR" };
    await app.gateway.recordRefund({ paymentId: app.bill.paymentId, ...returned });
    expect((await app.gateway.collect(app.newest().paymentId)).outcome).toBe("paid");
    expect([app.isRenewed(), app.refund.mock.calls]).toEqual([true, []]);
  });

  test("also if the new one came on time, and so looked like its period's first", async () => {
    const loop = await gatewayLoop({ simulator: { plans } });
    const { unibee } = loop;
    const { subscriptionId } = await unibee.subscribe({ planId: 913 });
    const periodEnd = 1000 * unibee.getSubscription(subscriptionId).currentPeriodEnd;
    await unibee.advance(periodEnd - 2 * DAY - unibee.now());
    loop.charge.mockClear().mockImplementationOnce(pending);
    const { latestInvoiceId } = unibee.getSubscription(subscriptionId);
    const app = tools(loop, await unibee.openInvoiceLink(latestInvoiceId));
    await post(app, "subscription/update_submit", { subscriptionId, newPlanId: 912, quantity: 1 });
    await unibee.advance(2 * DAY - HOUR);
    await app.report(debit("paid"));
    await unibee.refund({ paymentId: app.bill.paymentId });

    expect((await app.gateway.collect(app.newest().paymentId)).outcome).toBe("paid");
    expect([app.isRenewed(), app.codes()]).toEqual([true, ["amount_mismatch"]]);
  });
});

describe("when the two invoices are at different gateways", () => {
  /** The simulator cannot move a subscription, so UniBee's lists show the earlier payment elsewhere. */
  async function moved(gatewayId, first) {
    const earlier = {};
    const elsewhere = (_key, value) =>
      value?.paymentId === earlier.id && "splitSequence" in value ? { ...value, gatewayId } : value;
    async function rewriting(url, init) {
      const answer = await fetch(url, init);
      if (!earlier.id || !String(url).includes("payment/list")) return answer;
      return Response.json(JSON.parse(await answer.text(), elsewhere));
    }
    const loop = await gatewayLoop({ client: { fetch: rewriting } });
    loop.network.up = first !== undefined;
    if (first) loop.charge.mockImplementationOnce(first);
    const app = tools(loop, await loop.unibee.renewal());
    await app.unibee.advance(3 * HOUR);
    earlier.id = app.bill.paymentId;
    return app;
  }

  test("the money stays at its own, and a person reports the new payment", async () => {
    const app = await moved(72, pending);
    await app.report(debit("paid"));
    const [problem] = (await app.gateway.problems()).problems;
    expect([app.isRenewed(), app.codes()]).toEqual([false, ["paid_after_cancel"]]);
    await app.report({ paymentId: problem.newerPaymentId, ...debit("paid") });
    expect([app.isRenewed(), app.chargedIds().length]).toEqual([true, 1]);
  });

  test("a period that a built-in gateway has collected is charged only after a refund", async () => {
    const app = await moved(25);
    const { paymentId } = app.bill;
    await app.client.payments.markPaid({ paymentId, externalTransactionId: "card" });
    const collect = () => app.gateway.collect(app.newest().paymentId);
    expect([(await collect()).outcome, app.codes()]).toEqual(["waiting", ["paid_after_cancel"]]);
    const { refundId } = await app.unibee.refund({ paymentId });
    expect((await collect()).outcome).toBe("waiting");
    await app.client.refunds.markSuccess({ refundId, externalRefundId: "card-refund" });
    expect((await collect()).outcome).toBe("paid");
  });
});

/** A yearly renewal's debit, whose invoice has been replaced by one that has no payment yet. */
async function replacedEarly(options) {
  const plans = [{ id: 913, planName: "Team", amount: 4900, intervalUnit: "year" }];
  const loop = await gatewayLoop({ simulator: { plans }, ...options });
  const { unibee } = loop;
  const { subscriptionId } = await unibee.subscribe({ planId: 913 });
  const periodEnd = 1000 * unibee.getSubscription(subscriptionId).currentPeriodEnd;
  await unibee.advance(periodEnd - 14 * DAY - unibee.now());
  loop.charge.mockClear().mockImplementationOnce(pending);
  const { latestInvoiceId } = unibee.getSubscription(subscriptionId);
  const app = tools(loop, await unibee.openInvoiceLink(latestInvoiceId));
  await unibee.advance(4 * DAY);
  return { app, unibee, periodEnd };
}

test("a paid part that could not be moved to the new invoice is moved by the next pass", async () => {
  const loop = await gatewayLoop({
    charge: (request) => (request.amount === 1000 ? paid(request) : debit("failed")),
  });
  const app = tools(loop, await loop.unibee.renewal({ split: [1000, 3900] }));
  const { unibee, client, gateway, charge } = app;
  const [{ paymentId }] = charge.mock.calls.find(([{ amount }]) => amount === 1000);
  charge.mockClear().mockImplementation(paid);
  unibee.faults.dropEvent({ type: "payment.created", times: 2 });
  await unibee.advance(3 * HOUR);
  const newIds = {};
  for await (const { payment } of client.payments.list({ status: 10 }))
    newIds[payment.totalAmount] = payment.paymentId;
  await gateway.collect(newIds[3900]);

  const get = client.payments.get;
  vi.spyOn(client.payments, "get").mockImplementation((which, options) =>
    which.paymentId === paymentId ? Promise.reject(new Error("timed out")) : get(which, options),
  );
  await expect(gateway.collect(newIds[1000])).rejects.toThrow("timed out");
  client.payments.get.mockRestore();

  // The pass does not find the new payment, so only the old one can lead to it.
  unibee.faults.emptyList({ path: "payment/list" });
  await app.pass();
  expect([app.isRenewed(), charge.mock.calls.length, app.codes()]).toEqual([true, 1, []]);
});

test("a debit that is booked on the new payment is over, although the store missed its report", async () => {
  const store = breakableStore();
  const app = await replaced(pending, { webhooks: { store } });
  const { paymentId } = app.bill;
  let saves = 0;
  store.breaks = (operation, key) =>
    operation === "claim" && key === `payment:result:${paymentId}` && ++saves === 1;
  expect(await app.report(debit("paid"))).toEqual({ outcome: "reported" });
  expect([app.isRenewed(), (await app.gateway.inspect(paymentId)).state]).toEqual([
    true,
    "settled",
  ]);
});

test("a debit that was booked during a store outage is over after the next pass", async () => {
  const store = breakableStore();
  const app = await replaced(pending, { webhooks: { store } });
  const { paymentId } = app.bill;
  store.breaks = () => true;
  await app.gateway.reportPayment({ paymentId, ...debit("paid") });
  store.breaks = () => false;
  expect(app.isRenewed()).toBe(true);

  await app.pass();
  expect((await app.gateway.inspect(paymentId)).result).toEqual(debit("paid"));
  expect([app.chargedIds().length, app.codes()]).toEqual([1, []]);
});

test("money waits for the payment of a replacement that has opened early", async () => {
  const { app, unibee, periodEnd } = await replacedEarly();
  expect(await app.report(debit("paid"))).toEqual({ outcome: "pending" });
  await unibee.advance(periodEnd - unibee.now());
  expect([app.isRenewed(), app.chargedIds().length, app.codes()]).toEqual([true, 1, []]);
  expect(unibee.getPayment(app.bill.paymentId).status).toBe(40);
});

test("money that has to wait is not forgotten if the store misses its report", async () => {
  const store = breakableStore();
  const { app, unibee, periodEnd } = await replacedEarly({ webhooks: { store } });
  let saves = 0;
  store.breaks = (operation, key) =>
    operation === "claim" && key.startsWith("payment:result:") && ++saves === 1;
  expect(await app.report(debit("paid"))).toEqual({ outcome: "pending" });
  await unibee.advance(periodEnd - unibee.now());
  expect([app.isRenewed(), app.chargedIds().length, app.codes()]).toEqual([true, 1, []]);
});

test("an upgrade is charged, even if it has the same periodStart as a payment", async () => {
  const plans = [
    { id: 912, planName: "Solo", amount: 1900 },
    { id: 913, planName: "Team", amount: 3800 },
  ];
  const loop = await gatewayLoop({ simulator: { plans } });
  const { subscriptionId } = await loop.unibee.subscribe({ planId: 912 });
  await post(loop, "subscription/update_submit", { subscriptionId, newPlanId: 913, quantity: 1 });
  await loop.unibee.settle();
  const [[first], [upgrade]] = loop.charge.mock.calls;
  expect(upgrade.invoice.periodStart).toBe(first.invoice.periodStart);
  expect([upgrade.amount, loop.codes()]).toEqual([1900, []]);
});

describe("what the store does not have", () => {
  /** Hides keys as if they had never been written, until they are written again. */
  function forgetfulStore() {
    const store = breakableStore();
    const seen = new Set();
    const renamed = new Set();
    for (const operation of Object.keys(store.inner)) {
      store[operation] = (key, ...rest) => {
        seen.add(key);
        return store.inner[operation](renamed.has(key) ? `new:${key}` : key, ...rest);
      };
    }
    store.forget = (pattern) => {
      for (const key of seen) if (pattern.test(key)) renamed.add(key);
    };
    return store;
  }

  async function afterLosing(pattern, gateway) {
    const store = forgetfulStore();
    const app = await renewal(pending, { webhooks: { store }, gateway });
    store.forget(pattern);
    fakeTime({ toFake: ["Date"], now: Date.now() + 2 * HOUR });
    await app.unibee.advance(3 * HOUR);
    expect(app.chargedIds()).toEqual([app.bill.paymentId]);
    return app;
  }

  test("a debit that 0.2.0 began, which listed no invoice under its user, holds the period", async () => {
    const app = await afterLosing(/^(user-invoices|gateway-first-run):/);
    await app.report(debit("paid"));
    expect([app.isRenewed(), app.chargedIds().length, app.codes()]).toEqual([true, 1, []]);
  });

  test("after the store is lost, a person says what became of the earlier payment", async () => {
    const app = await afterLosing(/./);
    const { paymentId } = app.bill;
    await app.pass();
    await app.pass();
    expect(app.problems).toMatchObject([{ code: "older_than_store", paymentId }]);
    await app.report(debit("paid"));
    expect([app.isRenewed(), app.chargedIds().length]).toEqual([true, 1]);
  });

  test("or says with collect that no money moved", async () => {
    const app = await afterLosing(/./);
    await app.gateway.collect(app.bill.paymentId);
    expect([app.isRenewed(), app.chargedIds().length]).toEqual([true, 2]);
  });

  test("also if its invoice was cancelled, and did not expire", async () => {
    const store = forgetfulStore();
    const app = await renewal(pending, { webhooks: { store } });
    store.forget(/./);
    fakeTime({ toFake: ["Date"], now: Date.now() + 10 * MINUTE });
    await app.unibee.advance(10 * MINUTE);
    await app.unibee.cancelPayment(app.bill);
    await app.unibee.advance(5 * MINUTE);
    await app.pass();
    expect([app.chargedIds().length, app.codes()]).toEqual([1, ["older_than_store"]]);
    await app.gateway.collect(app.bill.paymentId);
    expect([app.isRenewed(), app.chargedIds().length]).toEqual([true, 2]);
  });

  test("or a lookup finds it", async () => {
    const lookup = vi.fn(({ paymentId }) =>
      paymentId === lookup.mock.calls[0][0].paymentId ? debit("paid") : { status: "not_found" },
    );
    const app = await afterLosing(/./, { lookup });
    expect([app.isRenewed(), app.codes()]).toEqual([true, []]);
  });

  test("money that was booked on the failed invoice pays the new one", async () => {
    const app = await replaced(pending);
    const { paymentId } = app.bill;
    await app.client.payments.markPaid({ paymentId, externalTransactionId: "debit" });
    expect(app.isRenewed()).toBe(false);
    await app.gateway.collect(app.newest().paymentId);
    expect([app.isRenewed(), app.chargedIds().length]).toEqual([true, 1]);
  });

  test.each([
    ["another gateway", { gatewayId: 72 }],
    ["this gateway at another UniBee", { gatewayId: 71 }],
  ])("a store that has served only %s does not speak for this one", async (_, { gatewayId }) => {
    const store = memoryStore();
    const simulator = { gatewayKeys: { 71: "key-71", 72: "key-72" } };
    const earlier = await gatewayLoop({ simulator, webhooks: { store }, gateway: { gatewayId } });
    await earlier.reconciler().run();

    const startTime = Date.now() + HOUR;
    fakeTime({ toFake: ["Date"], now: startTime + HOUR });
    const loop = await gatewayLoop({ simulator: { startTime }, webhooks: { store } });
    loop.network.up = false;
    await loop.unibee.renewal();
    await loop.reconciler().run();
    expect([loop.charge.mock.calls, loop.codes()]).toEqual([[], ["older_than_store"]]);
  });
});

describe("a subscription that is ending", () => {
  const cancel = (app) =>
    app.client.subscriptions.cancelAtPeriodEnd({ subscriptionId: app.bill.subscriptionId });

  test("gets no automatic charge, but its customer can still pay", async () => {
    const loop = await gatewayLoop();
    loop.network.up = false;
    const app = tools(loop, await loop.unibee.renewal());
    await cancel(app);
    loop.network.up = true;
    await app.unibee.advance(5 * MINUTE);
    await app.pass();
    expect(app.chargedIds()).toEqual([]);
    await app.unibee.openInvoiceLink(app.bill.invoiceId);
    expect([app.isRenewed(), app.codes()]).toEqual([true, []]);
  });

  test("raises paid_after_cancel if a debit was under way", async () => {
    const app = await renewal(pending);
    await cancel(app);
    await app.report(debit("paid"));
    expect(app.problems[0].message).toContain("takes the cancellation back");
    await cancel(app);
    expect(app.unibee.getSubscription(app.bill.subscriptionId).cancelAtPeriodEnd).toBe(1);
  });
});
