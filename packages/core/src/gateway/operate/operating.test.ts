import { describe, expect, test, vi } from "vitest";
import { breakableStore, gate, MINUTE, receiver } from "#support/basics";
import { gatewayLoop, paid } from "#support/loop";
import { createGateway, isCreditNote } from "../../index.ts";

describe("collect and payOut", () => {
  test("move money once, however many call, and beside the webhook", async () => {
    const { unibee, gateway, charge, refund } = await gatewayLoop();
    const { paymentId } = await unibee.renewal({ wait: false });
    await Promise.allSettled(Array.from({ length: 10 }, () => gateway.collect(paymentId)));
    await unibee.advance(MINUTE);
    expect(await gateway.collect(paymentId)).toEqual({
      outcome: "paid",
      result: paid({ paymentId }),
    });

    unibee.faults.dropEvent({ type: "refund.created" });
    const { refundId } = await unibee.refund({ paymentId });
    await Promise.allSettled(Array.from({ length: 10 }, () => gateway.payOut(refundId)));
    expect([
      charge.mock.calls.length,
      refund.mock.calls.length,
      unibee.getRefund(refundId).status,
    ]).toEqual([1, 1, 20]);
  });

  test("send a report that was refused, once its cause is fixed, and cure the problem", async () => {
    const { unibee, gateway, charge } = await gatewayLoop();
    unibee.faults.skewClock(13 * 60 * MINUTE);
    const { paymentId } = await unibee.renewal();
    expect(await gateway.problems()).toMatchObject({
      total: 1,
      problems: [{ code: "report_refused", paymentId }],
    });
    unibee.faults.clear();
    await gateway.collect(paymentId);
    expect([
      charge.mock.calls.length,
      unibee.getPayment(paymentId).status,
      (await gateway.problems()).total,
    ]).toEqual([1, 20, 0]);
  });

  test("refuse a bad or unknown id with an error and no problem, and stop after close", async () => {
    const { unibee, gateway, webhooks, problems } = await gatewayLoop();
    await expect(gateway.collect({ paymentId: "pay1" })).rejects.toMatchObject({
      code: "invalid_input",
    });
    await expect(gateway.collect("none")).rejects.toThrow("payment not found");
    await expect(gateway.payOut("none")).rejects.toMatchObject({ code: "not_found" });
    await webhooks.close();
    await expect(gateway.collect((await unibee.renewal()).paymentId)).rejects.toMatchObject({
      code: "closed",
    });
    expect(problems).toEqual([]);
  });
});

test("inspect tells a payment's story, and every log line names it and its invoice", async () => {
  const { unibee, gateway, charge, logger } = await gatewayLoop();
  charge.mockRejectedValueOnce(new Error("provider timed out"));
  const { paymentId, invoiceId } = await unibee.renewal();
  expect(await gateway.inspect(paymentId)).toMatchObject({
    state: "unfinished",
    attempts: 1,
    lastError: "provider timed out",
    nextStep: expect.stringContaining("collect"),
  });

  unibee.faults.serverError({ path: "mark_paid" });
  await unibee.advance(MINUTE);
  expect(await gateway.inspect(paymentId)).toMatchObject({
    state: "unreported",
    result: { status: "paid" },
  });
  await gateway.collect(paymentId);
  const story = await gateway.inspect(paymentId);
  expect(story).toMatchObject({
    state: "settled",
    invoiceId,
    attempts: 2,
    unibee: { record: { status: 20 } },
  });
  expect(story.history.map(({ step }) => step)).toEqual([
    "threw",
    "returned",
    "send_failed",
    "sent",
  ]);
  expect(logger.lines.map((line) => [line.paymentId, line.invoiceId])).toEqual(
    Array(3).fill([paymentId, invoiceId]),
  );

  unibee.faults.serverError();
  expect(await gateway.inspect(paymentId)).toMatchObject({
    state: "settled",
    unibee: { error: expect.stringContaining("Server Error") },
  });
});

test("the audit lists a charge whose payment was cancelled before its report", async () => {
  const { unibee, gateway } = await gatewayLoop();
  unibee.faults.serverError({ path: "mark_paid" });
  const bill = await unibee.renewal();
  await unibee.cancelPayment(bill);
  expect((await gateway.audit({ olderThanMs: 0 })).unreported).toEqual([
    { paymentId: bill.paymentId, ...paid(bill) },
  ]);
});

test("money that no gateway took is moved by a resend, and other listeners do not run again", async () => {
  const { unibee, client, webhooks } = await gatewayLoop({
    simulator: { gatewayKeys: { 71: "first-key", 72: "second-key" } },
  });
  const listener = vi.fn();
  webhooks.onAny(listener);
  const { paymentId } = await unibee.renewal({ gatewayId: 72 });
  await unibee.resend(1);
  createGateway({ gatewayId: 72, client, webhooks, charge: paid });
  await unibee.resend(1);
  expect([unibee.getPayment(paymentId).status, listener.mock.calls.length]).toEqual([20, 1]);
});

test("the wait for the live check does not use up the handler's time", async () => {
  const { opened, open } = gate();
  const { unibee, charge } = await gatewayLoop({
    webhooks: { timeoutMs: 300 },
    client: { fetch: (...call) => opened.then(() => fetch(...call)) },
    charge: (request) => request.signal.throwIfAborted() ?? paid(request),
  });
  const { paymentId } = await unibee.renewal();
  expect([unibee.deliveries[0].status, charge.mock.calls]).toEqual([503, []]);
  open();
  await expect.poll(() => unibee.getPayment(paymentId).status).toBe(20);
});

test.each([404, 403, 401])("a proxy's %i is an outage, not a refusal", async (status) => {
  const proxy = vi
    .fn(fetch)
    .mockImplementationOnce(fetch)
    .mockResolvedValueOnce(new Response("no", { status }));
  const { unibee, problems, statuses } = await gatewayLoop({ client: { fetch: proxy } });
  await unibee.renewal();
  await unibee.advance(MINUTE);
  expect([statuses(), problems]).toEqual([[500, 200], []]);
});

test("a slow report of an older link is followed by the newer one", async () => {
  const { opened, open } = gate();
  let isHeld = false;
  async function holdOld(url, init) {
    if (init.body?.includes("/old")) {
      isHeld = true;
      await opened;
    }
    return fetch(url, init);
  }
  const { unibee, gateway } = await gatewayLoop({
    client: { fetch: holdOld },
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
  const slow = report("old");
  await expect.poll(() => isHeld).toBe(true);
  await report("new");
  open();
  await slow;
  expect(unibee.getPayment(paymentId).paymentLink).toBe("https://pay.example.com/new");
});

test("failed needs no provider id, and pending can carry one", async () => {
  const { unibee, gateway, charge } = await gatewayLoop({
    charge: () => ({ status: "failed", failureReason: "no card" }),
  });
  const { paymentId } = await unibee.renewal();
  expect(unibee.calls.at(-1)).toMatchObject({
    code: 0,
    body: { externalTransactionId: `unibee-payment-${paymentId}` },
  });
  charge.mockReturnValue({ status: "pending", externalTransactionId: "debit-1" });
  expect(await gateway.inspect((await unibee.renewal()).paymentId)).toMatchObject({
    state: "awaiting_provider",
    result: { externalTransactionId: "debit-1" },
  });
});

describe("the amount that was really paid", () => {
  async function reported(fields) {
    const loop = await gatewayLoop({
      charge: () => ({
        status: "redirect",
        externalTransactionId: "o",
        paymentLink: "https://pay.example.com",
      }),
    });
    const bill = await loop.unibee.renewal();
    const report = (more) =>
      loop.gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill), ...more });
    const { outcome, code } = await report(fields).catch((error) => error);
    return {
      ...loop,
      bill,
      report,
      ending: outcome ?? code,
      status: () => loop.unibee.getPayment(bill.paymentId).status,
    };
  }

  test.each([
    [{ amount: 4900, currency: "eur" }, "reported", []],
    [{ amount: 5000 }, "reported", ["amount_mismatch"]],
    [{ amount: 4900, currency: "USD" }, "amount_mismatch", ["amount_mismatch"]],
  ])("%j ends as %s", async (fields, expected, problems) => {
    const { ending, codes } = await reported(fields);
    expect([ending, codes()]).toEqual([expected, problems]);
  });

  test("too little is held back, is not charged again, and can be accepted", async () => {
    const { unibee, gateway, charge, bill, report, ending, status, problems } = await reported({
      amount: 100,
    });
    await unibee.openInvoiceLink(bill.invoiceId);
    expect([ending, status(), charge.mock.calls.length]).toEqual(["amount_mismatch", 40, 1]);
    await report();
    await gateway.dismiss(problems[0]);
    expect([status(), (await gateway.problems()).total]).toEqual([20, 0]);
  });
});

describe("refunds", () => {
  test("one that rounds to nothing is a problem, until the app reports it", async () => {
    const { unibee, gateway, refund, codes, statuses } = await gatewayLoop();
    const { paymentId } = await unibee.renewal({ exchange: { currency: "JPY", rate: 150 } });
    const { refundId } = await unibee.refund({ paymentId, amount: 50 });
    expect([refund.mock.calls, codes(), statuses()]).toEqual([[], ["invalid_amount"], [200, 200]]);
    await gateway.reportRefund({ refundId, status: "failed", failureReason: "under one yen" });
    expect([unibee.getRefund(refundId).status, (await gateway.problems()).total]).toEqual([30, 0]);
  });

  test("one that UniBee does not know is a problem, raised once", async () => {
    const { unibee, codes } = await gatewayLoop();
    await unibee.emit("refund.created");
    await unibee.advance(30 * MINUTE);
    expect(codes()).toEqual(["unknown_record"]);
  });

  test("recordRefund takes no other payment's refund for its own, and reads one user's only", async () => {
    const { unibee, gateway } = await gatewayLoop();
    const bills = [
      await unibee.renewal({ email: "a@example.com" }),
      await unibee.renewal({ email: "a@example.com" }),
    ];
    for (const { paymentId } of bills) {
      const { refundId } = await gateway.recordRefund({
        paymentId,
        externalRefundId: "1",
        refundAmount: 900,
        currency: "EUR",
      });
      expect(unibee.getRefund(refundId)).toMatchObject({ paymentId, status: 20 });
    }
    const lists = unibee.calls.filter(({ path }) => path === "payment/refund/list");
    expect(lists.map(({ query }) => query.userId)).toEqual(
      bills.map(({ userId }) => String(userId)),
    );
  });

  test("isCreditNote tells a refund's invoice.paid from a payment's", async () => {
    const { unibee, webhooks } = await gatewayLoop({
      events: ["payment.created", "refund.created", "invoice.paid"],
    });
    const heard = [];
    webhooks.on("invoice.paid", ({ data }) => heard.push([data.totalAmount, isCreditNote(data)]));
    await unibee.refund({ ...(await unibee.renewal()), amount: 900 });
    expect(heard).toEqual([
      [4900, false],
      [-900, true],
    ]);
  });
});

test("close makes a last try at a result that the store has not taken", async () => {
  const store = breakableStore();
  const charge = (request) => Object.assign(store, { breaks: () => true }) && paid(request);
  const { unibee, webhooks } = await gatewayLoop({ webhooks: { store }, charge });
  const { paymentId } = await unibee.renewal();
  store.breaks = () => false;
  await webhooks.close();
  expect(await store.read(`payment:move:${paymentId}`)).toMatchObject({ state: "completed" });
});

test("an unknown option is logged with the nearest known one", async () => {
  expect(receiver({ timeout: 5 }).logger.text()).toContain(
    "no option timeout, so it is ignored. Did you mean timeoutMs?",
  );
  const { logger } = await gatewayLoop({ gateway: { onProblems() {} } });
  expect(logger.text()).toContain("Did you mean onProblem?");
});
