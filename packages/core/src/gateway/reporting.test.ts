import { expect, test } from "vitest";
import { MINUTE } from "#support/basics";
import { gatewayLoop, link } from "#support/loop";

const PAID = { status: "paid", externalTransactionId: "txn-1" };
const FAILED = { status: "failed", externalTransactionId: "txn-0", failureReason: "declined" };

async function chargedWith(result, before = () => {}) {
  const loop = await gatewayLoop({ charge: () => result });
  before(loop);
  const { paymentId } = await loop.unibee.renewal();
  const report = async (later) =>
    (await loop.gateway.reportPayment({ paymentId, ...later })).outcome;
  return { ...loop, paymentId, report, payment: () => loop.unibee.getPayment(paymentId) };
}

test("after paid, neither failed nor redirect is sent", async () => {
  const { report, reports } = await chargedWith(PAID);
  expect([await report(FAILED), await report(link("a"))]).toEqual(["superseded", "superseded"]);
  expect(reports()).toEqual(["mark_paid"]);
});

test("nor after a paid that has not reached UniBee yet", async () => {
  const { report, reports } = await chargedWith(PAID, ({ unibee }) =>
    unibee.faults.serverError({ path: "mark_paid" }),
  );
  expect([await report(FAILED), reports()]).toEqual(["superseded", ["mark_paid"]]);
});

test("nor after a paid that only UniBee knows of", async () => {
  const { client, paymentId, report, reports } = await chargedWith({ status: "pending" });
  await client.payments.markPaid({ paymentId, externalTransactionId: "txn-1" });
  expect([await report(FAILED), reports()]).toEqual(["superseded", ["mark_paid"]]);
});

test("paid after failed is sent", async () => {
  const { report, payment } = await chargedWith(FAILED);
  expect(payment()).toMatchObject({ status: 30, failureReason: "declined" });
  expect([await report(PAID), payment().status]).toEqual(["reported", 20]);
});

test("the same paid can be repeated, and another transaction is a conflict", async () => {
  const { report, reports, problems, paymentId } = await chargedWith(PAID);
  expect(await report(PAID)).toBe("reported");
  const conflict = {
    code: "report_conflict",
    paymentId,
    externalTransactionId: "txn-2",
    message: expect.stringContaining("txn-1"),
  };
  await expect(report({ ...PAID, externalTransactionId: "txn-2" })).rejects.toMatchObject(conflict);
  expect(problems).toMatchObject([conflict]);
  expect(reports()).toHaveLength(2);
});

test("of twenty different paid reports at once, one is sent", async () => {
  const { report, reports, problems } = await chargedWith({ status: "pending" });
  await Promise.allSettled(
    Array.from({ length: 20 }, (_, index) =>
      report({ ...PAID, externalTransactionId: `txn-${index}` }),
    ),
  );
  expect([reports(), problems.length]).toEqual([["mark_paid"], 19]);
});

test("a callback that beats the charge's own result is not undone by it", async () => {
  const loop = await gatewayLoop({
    async charge({ paymentId }) {
      await loop.gateway.reportPayment({ paymentId, ...PAID });
      return link("a");
    },
  });
  await loop.unibee.renewal();
  expect([loop.reports(), loop.statuses()]).toEqual([["mark_paid"], [200]]);
});

test("a retried event does not bring back an older link", async () => {
  const { unibee, report, payment, statuses } = await chargedWith(link("old"), (loop) =>
    loop.unibee.faults.serverError({ path: "update_link" }),
  );
  await report(link("new"));
  await unibee.advance(MINUTE);
  expect([payment().paymentLink, statuses()]).toEqual(["https://pay.example.com/new", [500, 200]]);
});

test("a payment reported before its event is not charged, though UniBee has it pending", async () => {
  const { unibee, charge, network, report, payment } = await chargedWith(PAID, (loop) =>
    Object.assign(loop.network, { up: false }),
  );
  unibee.faults.serverError({ path: "mark_paid" });
  await expect(report(PAID)).rejects.toMatchObject({ code: "server_error", retryable: true });
  network.up = true;
  await unibee.advance(MINUTE);
  expect([charge.mock.calls.length, payment().status]).toEqual([0, 20]);
});

test("pending sends nothing, and a bad report names its field", async () => {
  const { gateway, report, reports } = await chargedWith({ status: "pending" });
  expect(await report({ status: "pending" })).toBe("pending");
  await expect(report({ status: "paid" })).rejects.toThrow(/reportPayment: externalTransactionId/);
  await expect(gateway.reportPayment(PAID)).rejects.toThrow(/reportPayment: paymentId/);
  expect(reports()).toEqual([]);
});
