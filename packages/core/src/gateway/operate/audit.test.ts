import { expect, test, vi } from "vitest";
import { MINUTE } from "#support/basics";
import { gatewayLoop } from "#support/loop";

test("the audit lists overdue payments that were never seen or never finished, and changes nothing", async () => {
  const simulator = { startTime: Date.now() - 60 * MINUTE };
  const { unibee, gateway, charge, network, store, reports } = await gatewayLoop({
    simulator,
    charge: () => ({ status: "pending" }),
  });
  await unibee.renewal();
  charge.mockRejectedValueOnce(new Error("provider timed out"));
  const thrown = await unibee.renewal();
  network.up = false;
  const missed = await unibee.renewal();
  await unibee.renewal({ gatewayId: 25 });
  await unibee.cancelPayment(await unibee.subscribe());
  await unibee.advance(45 * MINUTE);
  await unibee.renewal();

  const claim = vi.spyOn(store, "claim");
  expect(await gateway.audit()).toMatchObject({
    overdue: 3,
    unseen: [{ paymentId: missed.paymentId }],
    unfinished: [{ paymentId: thrown.paymentId }],
  });
  expect((await gateway.audit({ olderThanMs: 0 })).unseen).toHaveLength(2);
  expect([claim.mock.calls, reports()]).toEqual([[], []]);
});

test("it also lists a flawed result, and a charge that UniBee has not heard of", async () => {
  const { unibee, gateway, charge } = await gatewayLoop();
  charge.mockReturnValueOnce(undefined);
  const flawed = await unibee.renewal();
  unibee.faults.serverError({ path: "mark_paid" });
  const { paymentId } = await unibee.renewal();

  const { unfinished, unreported } = await gateway.audit({ olderThanMs: 0 });
  expect(unfinished).toMatchObject([{ paymentId: flawed.paymentId }]);
  expect(unreported).toEqual([
    { paymentId, status: "paid", externalTransactionId: `txn-${paymentId}` },
  ]);
  await gateway.reportPayment(unreported[0]);
  expect(unibee.getPayment(paymentId).status).toBe(20);
});
