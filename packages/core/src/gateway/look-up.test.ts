import { expect, test, vi } from "vitest";
import { fakeTime, MINUTE } from "#support/basics";
import { gatewayLoop, link, paid } from "#support/loop";

const DAY = 24 * 60 * MINUTE;
const debit = () => ({ status: "pending", externalTransactionId: "debit" });
const ended = (status) => () => ({ status, externalTransactionId: "debit" });
function throws() {
  throw new Error("timed out");
}

async function renewal(charge, answer, more) {
  const lookup = vi.fn(answer);
  const loop = await gatewayLoop({
    charge,
    ...more,
    gateway: { lookup: answer && lookup, ...more?.gateway },
  });
  const reconciler = loop.reconciler(more?.reconciler);
  const bill = await loop.unibee.renewal();
  const status = () => loop.unibee.getPayment(bill.paymentId).status;
  return { ...loop, ...bill, lookup, status, pass: reconciler.run };
}

test("a plain payment costs two calls to UniBee, and none to lookup", async () => {
  const { unibee, lookup, pass, status } = await renewal(paid, paid);
  expect(unibee.calls).toHaveLength(2);
  await pass();
  expect([status(), lookup.mock.calls]).toEqual([20, []]);
});

test.each([
  ["paid", 20],
  ["failed", 30],
])("a debit whose webhook is lost is found to be %s", async (result, expected) => {
  const { lookup, pass, status, paymentId, codes } = await renewal(debit, ended(result));
  await pass();
  await pass();
  expect([status(), codes()]).toEqual([expected, []]);
  expect(lookup.mock.calls).toMatchObject([
    [{ paymentId, idempotencyKey: `unibee-payment-${paymentId}`, externalTransactionId: "debit" }],
  ]);
});

test.each([
  ["a throw", throws],
  ["a timeout", () => new Promise(() => {})],
  ["a flawed answer", () => ({ status: "gone" })],
  ["not_found for a named transaction", () => ({ status: "not_found" })],
])("%s frees nothing", async (_, answer) => {
  const loop = await renewal(debit, answer, { webhooks: { timeoutMs: 300 } });
  await loop.pass();
  await loop.gateway.collect((await loop.unibee.openInvoiceLink(loop.invoiceId)).paymentId);
  expect(loop.lookup).toHaveBeenCalled();
  expect([loop.charge.mock.calls.length, loop.reports()]).toEqual([1, []]);
});

test("collect asks at once, and the reconciler only from olderThanMs on", async () => {
  const loop = await renewal(() => link("debit"), ended("paid"), {
    reconciler: { olderThanMs: DAY },
  });
  await loop.pass();
  expect(loop.lookup).not.toHaveBeenCalled();
  expect((await loop.gateway.collect(loop.paymentId)).outcome).toBe("paid");
});

test("not_found counts once the last call is older than olderThanMs", async () => {
  const options = { gateway: { idempotencyWindowMs: 0 }, reconciler: { olderThanMs: MINUTE } };
  const loop = await renewal(throws, () => ({ status: "not_found" }), options);
  loop.charge.mockImplementation(paid);
  fakeTime({ toFake: ["Date"], now: Date.now() + 2000 });
  expect((await loop.gateway.collect(loop.paymentId)).outcome).toBe("in_progress");
  vi.setSystemTime(Date.now() + MINUTE);
  expect((await loop.gateway.collect(loop.paymentId)).outcome).toBe("paid");
  expect(loop.codes()).toEqual([]);
});

test("the pauses between lookups grow", async () => {
  const { lookup, pass } = await renewal(debit, debit);
  fakeTime({ toFake: ["Date"], now: Date.now() });
  for (let minute = 0; minute < 200; minute += 2) {
    await pass();
    vi.setSystemTime(Date.now() + 2 * MINUTE);
  }
  expect(lookup.mock.calls.length).toBeGreaterThan(10);
  expect(lookup.mock.calls.length).toBeLessThan(40);
});

test("with no lookup, a debit is overdue after 14 days, until its result is reported", async () => {
  const { pass, codes, gateway, paymentId } = await renewal(debit);
  fakeTime({ toFake: ["Date"], now: Date.now() + 13 * DAY });
  await pass();
  expect(codes()).toEqual([]);
  vi.setSystemTime(Date.now() + 2 * DAY);
  await pass();
  expect(codes()).toEqual(["result_overdue"]);
  vi.useRealTimers();
  await gateway.reportPayment({ paymentId, ...ended("paid")() });
  expect((await gateway.problems()).total).toBe(0);
});

test("a pending with no id is overdue too, if the lookup finds only an open link", async () => {
  const open = () => link("a");
  const { pass, codes, gateway, paymentId } = await renewal(open, open);
  await gateway.reportPayment({ paymentId, status: "pending" });
  await pass();
  expect(codes()).toEqual([]);
  fakeTime({ toFake: ["Date"], now: Date.now() + 15 * DAY });
  await pass();
  expect(codes()).toEqual(["result_overdue"]);

  vi.useRealTimers();
  await gateway.reportPayment({ paymentId, status: "failed", externalTransactionId: "a" });
  expect((await gateway.problems()).total).toBe(0);
});

test("an overdue refund names its payment, also once its history has expired", async () => {
  const { unibee, paymentId, pass, problems } = await renewal(paid, undefined, {
    refund: () => ({ status: "pending", externalRefundId: "re" }),
  });
  const { refundId } = await unibee.refund({ paymentId, amount: 100 });
  fakeTime({ toFake: ["Date"], now: Date.now() + 61 * DAY });
  await pass();
  expect(problems).toMatchObject([{ code: "result_overdue", refundId, paymentId }]);
});

test("a refund whose webhook is lost is looked up", async () => {
  const { unibee, paymentId, pass } = await renewal(paid, undefined, {
    refund: () => ({ status: "pending", externalRefundId: "re" }),
    gateway: { lookupRefund: ({ externalRefundId }) => ({ status: "refunded", externalRefundId }) },
  });
  const { refundId } = await unibee.refund({ paymentId, amount: 100 });
  await pass();
  expect(unibee.getRefund(refundId)).toMatchObject({ status: 20, gatewayRefundId: "re" });
});

test("a person's decision is refused if the state has changed, and taken after another look", async () => {
  const { gateway, paymentId, status } = await renewal(() => link("a"));
  const decide = ({ version }) => gateway.reportPayment({ paymentId, version, status: "failed" });
  const shown = await gateway.inspect(paymentId);
  await gateway.reportPayment({ paymentId, ...debit() });
  await expect(decide(shown)).rejects.toMatchObject({ code: "state_changed" });
  expect(status()).toBe(10);
  await decide(await gateway.inspect(paymentId));
  expect(status()).toBe(30);
});
