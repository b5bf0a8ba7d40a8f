import { expect, test } from "vitest";
import { MINUTE } from "#support/basics";
import { gatewayLoop, refunded } from "#support/loop";
import { madeAtProvider } from "./provider-refund.ts";

async function paidLoop(options, scenario) {
  const loop = await gatewayLoop(options);
  return { ...loop, paymentId: (await loop.unibee.renewal(scenario)).paymentId };
}

test("a refund is paid out once, in the charged currency, and reported until UniBee has it", async () => {
  const { unibee, refund, paymentId } = await paidLoop(
    {},
    { exchange: { currency: "USD", rate: 1.1 } },
  );
  unibee.faults.duplicate();
  unibee.faults.newEventId();
  unibee.faults.serverError({ path: "mark_success" });
  const { refundId } = await unibee.refund({ paymentId, amount: 2000 });
  await unibee.advance(30 * MINUTE);

  expect(refund.mock.calls).toMatchObject([
    [
      {
        refundId,
        paymentId,
        amount: 2200,
        currency: "USD",
        attempt: 1,
        payment: { status: 20 },
        externalTransactionId: `txn-${paymentId}`,
        idempotencyKey: `unibee-refund-${refundId}`,
      },
    ],
  ]);
  expect(unibee.getRefund(refundId).status).toBe(20);
});

test("a refund that is no longer pending is not paid out, and an earlier throw is unknown", async () => {
  const { unibee, client, refund, problems, paymentId } = await paidLoop();
  refund.mockRejectedValueOnce(new Error("provider timed out"));
  const { refundId } = await unibee.refund({ paymentId });
  await client.refunds.markFailed({ refundId, externalRefundId: "none", failureReason: "by hand" });
  await unibee.advance(MINUTE);
  expect(refund).toHaveBeenCalledOnce();
  expect(problems).toMatchObject([{ code: "outcome_unknown", refundId }]);
});

test("refunded is final, and follows failed", async () => {
  const failed = { status: "failed", externalRefundId: "re-0", failureReason: "account closed" };
  const { unibee, gateway, paymentId } = await paidLoop({ refund: () => failed });
  const { refundId } = await unibee.refund({ paymentId });
  expect(unibee.getRefund(refundId).status).toBe(30);
  expect(await gateway.reportRefund({ refundId, ...refunded({ refundId }) })).toEqual({
    outcome: "reported",
  });
  expect(await gateway.reportRefund({ refundId, ...failed })).toEqual({ outcome: "superseded" });
  await expect(
    gateway.reportRefund({ refundId, status: "refunded", externalRefundId: "re-2" }),
  ).rejects.toMatchObject({
    code: "report_conflict",
    refundId,
    externalRefundId: "re-2",
  });
  expect(unibee.getRefund(refundId).status).toBe(20);
});

test("a refund with no handler is logged and stays pending", async () => {
  const { unibee, logger, paymentId } = await paidLoop({ gateway: { refund: undefined } });
  const { refundId } = await unibee.refund({ paymentId });
  expect(logger.lines).toMatchObject([{ level: "warn", refundId }]);
  expect(unibee.getRefund(refundId).status).toBe(10);
});

test("another gateway's refund is logged only if that gateway is External", async () => {
  const gatewayKeys = { 71: "first-key", 72: "second-key" };
  const { unibee, logger, refund } = await gatewayLoop({
    simulator: { gatewayKeys },
    client: { gatewayKeys: { 71: "first-key" } },
    events: ["refund.created"],
  });
  for (const gatewayId of [25, 72]) {
    const { paymentId } = await unibee.renewal({ gatewayId });
    await unibee.emit("refund.created", { refund: { paymentId, gatewayId } });
  }
  await expect.poll(() => logger.lines).toMatchObject([{ gatewayId: 72 }]);
  expect(refund).not.toHaveBeenCalled();
});

test("a provider's refund is booked once and never paid out, even when an answer is lost", async () => {
  const { unibee, client, gateway, refund, paymentId } = await paidLoop();
  const made = { paymentId, externalRefundId: "re-dashboard", refundAmount: 900, currency: "EUR" };
  unibee.faults.lostAnswer({ path: "refund/new" });
  await expect(gateway.recordRefund(made)).rejects.toMatchObject({ code: "outcome_unknown" });
  await unibee.settle();
  const { refundId } = await gateway.recordRefund(made);
  expect(await gateway.recordRefund(made)).toEqual({ refundId, outcome: "reported" });

  expect(refund).not.toHaveBeenCalled();
  expect((await client.refunds.list({ paymentId })).refundDetails).toMatchObject([
    { refund: { refundId, status: 20, refundAmount: 900 } },
  ]);
});

test("either mark alone shows that the provider has made a refund", async () => {
  const { unibee, gateway, store, paymentId } = await paidLoop();
  const { refundId } = await gateway.recordRefund({
    paymentId,
    externalRefundId: "re-1",
    refundAmount: 1,
    currency: "EUR",
  });
  const booked = unibee.getRefund(refundId);
  const emptyStore = { read: async () => undefined };
  expect(await madeAtProvider(emptyStore, booked)).toBe("re-1");
  expect(await madeAtProvider(store, { ...booked, metadata: null })).toBe("re-1");
  expect(await madeAtProvider(store, { ...booked, externalRefundId: "re-2" })).toBeUndefined();
});

test("recording the kit's own refund books no second one", async () => {
  const { unibee, gateway, paymentId } = await paidLoop();
  const { refundId } = await unibee.refund({ paymentId, amount: 900 });
  const echoed = {
    paymentId,
    externalRefundId: `re-${refundId}`,
    refundAmount: 900,
    currency: "EUR",
  };
  expect(await gateway.recordRefund(echoed)).toMatchObject({ refundId });
  expect(unibee.getPayment(paymentId).refundAmount).toBe(900);
});
