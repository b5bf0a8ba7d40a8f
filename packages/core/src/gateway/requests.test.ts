// What the handlers are given, and when they are called again.
import { describe, expect, test, vi } from "vitest";
import { fakeTime, gate, MINUTE } from "#support/basics";
import { gatewayLoop, paid } from "#support/loop";

const HOUR = 60 * MINUTE;
function throws() {
  throw new Error("timed out");
}

describe("amounts", () => {
  test.each([
    [{ amount: 4900, currency: "EUR" }, 4900, "49.00"],
    [{ amount: 5, currency: "EUR" }, 5, "0.05"],
    [{ amount: 4900, currency: "JPY" }, 4900, "4900"],
    [{ amount: 490_050, currency: "CLP" }, 4900, "4900"],
    [{ exchange: { currency: "CLP", rate: 1000 } }, 49_000, "49000"],
    [{ exchange: { currency: "KWD", rate: 0.33 } }, 16_170, "16.170"],
  ])("%j is charged as %d, or %s", async (scenario, amount, amountDecimal) => {
    const { unibee, charge, codes } = await gatewayLoop({
      charge: (request) => ({ ...paid(request), amount, amountDecimal }),
    });
    const { paymentId } = await unibee.renewal(scenario);
    expect(charge.mock.calls).toMatchObject([[{ amount, amountDecimal }]]);
    expect([unibee.getPayment(paymentId).status, codes()]).toEqual([20, []]);
  });

  test("a part of an exchanged payment is refunded as its own exchanged amount", async () => {
    const { unibee, refund } = await gatewayLoop();
    const { paymentId } = await unibee.renewal({ exchange: { currency: "USD", rate: 2 } });
    await unibee.refund({ paymentId, amount: 1000 });
    const expected = { amount: 2000, amountDecimal: "20.00", currency: "USD" };
    expect(refund.mock.calls).toMatchObject([[expected]]);
  });

  test("a refund that the provider made is converted back", async () => {
    const { unibee, gateway } = await gatewayLoop();
    const { paymentId } = await unibee.renewal({ exchange: { currency: "CLP", rate: 1000 } });
    const record = (fields) =>
      gateway.recordRefund({ paymentId, externalRefundId: "re", ...fields });
    await expect(record({ amount: 100, currency: "EUR" })).rejects.toThrow(/charged in CLP/);
    await expect(record({ amount: 49_001, currency: "CLP" })).rejects.toThrow(/at most/);
    const { refundId } = await record({ amountDecimal: "10000", currency: "CLP" });
    expect(unibee.getRefund(refundId)).toMatchObject({ refundAmount: 1000, currency: "EUR" });
  });

  test.each([
    [{ amount: 4900, amountDecimal: "4900.00" }, "invalid_result", 10],
    [{ amountDecimal: 49 }, "invalid_result", 10],
    [{ amountDecimal: "49,00" }, "invalid_result", 10],
    [{ amountDecimal: "49.001" }, "invalid_result", 10],
    [{ amountDecimal: "48.99" }, "amount_mismatch", 10],
    [{ amountDecimal: "4900.00" }, "amount_mismatch", 20],
  ])("a result with %j raises %s", async (fields, code, status) => {
    const { unibee, codes } = await gatewayLoop({ charge: (one) => ({ ...paid(one), ...fields }) });
    const { paymentId } = await unibee.renewal();
    expect([codes(), unibee.getPayment(paymentId).status]).toEqual([[code], status]);
  });

  test("a mismatch is described in the currency's own unit", async () => {
    const charge = (request) => ({ ...paid(request), amountDecimal: "4900.00" });
    const { unibee, problems } = await gatewayLoop({ charge });
    await unibee.renewal();
    expect(problems[0].message).toContain("asked for 49.00 EUR, but 4900.00 EUR was paid");
  });

  test("a report whose two amounts disagree is rejected", async () => {
    const { unibee, gateway, reports } = await gatewayLoop({
      charge: () => ({ status: "pending" }),
    });
    const bill = await unibee.renewal();
    const report = { paymentId: bill.paymentId, ...paid(bill), amount: 49, amountDecimal: "49.00" };
    await expect(gateway.reportPayment(report)).rejects.toMatchObject({ code: "invalid_input" });
    expect(reports()).toEqual([]);
  });
});

test("charge knows whether the customer is present, and where they go next", async () => {
  const { unibee, client, charge } = await gatewayLoop({ charge: () => ({ status: "failed" }) });
  const { invoiceId, userId } = await unibee.renewal();
  await unibee.openInvoiceLink(invoiceId);
  const returnUrl = "https://app.example.com/thanks";
  const item = { amount: 500, description: "Report" };
  await client.subscriptionPayments.create({
    userId,
    externalPaymentId: "order-1",
    gatewayId: 71,
    totalAmount: 500,
    currency: "EUR",
    items: [item],
    redirectUrl: returnUrl,
  });
  await unibee.settle();
  expect(charge.mock.calls.map(([one]) => [one.customerPresent, one.returnUrl])).toEqual([
    [false, undefined],
    [true, undefined],
    [true, returnUrl],
  ]);
});

describe("after a throw", () => {
  async function thrown(gateway) {
    const loop = await gatewayLoop({ charge: throws, gateway });
    const { paymentId } = await loop.unibee.renewal({ externalUserId: "u1" });
    const collect = () => loop.gateway.collect(paymentId).catch(() => ({ outcome: "threw" }));
    return { ...loop, collect, calls: () => loop.charge.mock.calls.length };
  }

  test("lookup is asked before UniBee's retry can repeat the charge", async () => {
    const lookup = vi.fn(paid);
    const { unibee, calls, reports } = await thrown({ lookup });
    await unibee.advance(MINUTE);
    expect([calls(), reports()]).toEqual([1, ["mark_paid"]]);
    expect(lookup.mock.calls).toMatchObject([[{ user: { externalUserId: "u1" } }]]);
  });

  test("there is no repeat while lookup fails, and the kit finishes once it works", async () => {
    const lookup = vi.fn(throws);
    const app = await thrown({ lookup });
    await app.unibee.advance(30 * MINUTE);
    expect([app.calls(), app.codes()]).toEqual([1, []]);
    await app.reconciler().run();
    expect([app.calls(), app.codes()]).toEqual([1, ["outcome_unknown"]]);

    lookup.mockReturnValue({ status: "not_found" });
    app.charge.mockImplementation(paid);
    expect((await app.collect()).outcome).toBe("paid");
    expect((await app.gateway.problems()).total).toBe(0);
  });

  test("with no keys, a repeat waits for notFoundAfterMs", async () => {
    const lookup = () => ({ status: "not_found" });
    const app = await thrown({ lookup, idempotencyWindowMs: 0, notFoundAfterMs: HOUR });
    fakeTime({ toFake: ["Date"], now: Date.now() + 59 * MINUTE });
    expect([(await app.collect()).outcome, app.calls()]).toEqual(["in_progress", 1]);
    vi.setSystemTime(Date.now() + 2 * MINUTE);
    expect([(await app.collect()).outcome, app.calls()]).toEqual(["threw", 2]);
  });

  test("a lookup's answer is void once another server has repeated the charge", async () => {
    const { opened, open } = gate();
    const lookup = vi.fn(() => ({ status: "not_found" }));
    lookup.mockImplementationOnce(() => opened.then(() => ({ status: "not_found" })));
    const app = await thrown({ lookup });
    const slow = app.collect();
    await expect.poll(() => lookup.mock.calls.length).toBe(1);
    await app.collect();
    open();
    expect([(await slow).outcome, app.calls()]).toEqual(["in_progress", 2]);
  });

  test("a key's age counts from the first call, however recent the last one is", async () => {
    const app = await thrown({ idempotencyWindowMs: HOUR });
    fakeTime({ toFake: ["Date"], now: Date.now() + 40 * MINUTE });
    expect([(await app.collect()).outcome, app.calls()]).toEqual(["threw", 2]);
    vi.setSystemTime(Date.now() + 40 * MINUTE);
    expect([(await app.collect()).outcome, app.calls()]).toEqual(["problem", 2]);
  });
});
