import { expect, test } from "vitest";
import { MINUTE } from "#support/basics";
import { gatewayLoop, paid } from "#support/loop";

/** The endpoint lacks `payment.success` until a pass adds it, and then that event vanishes. */
async function transferInMidCharge({ unibee, charge }, scenario) {
  charge.mockImplementationOnce(async (request) => {
    unibee.faults.dropEvent({ type: "payment.success", times: Infinity });
    await unibee.markInvoicePaid(request.invoiceId, { wait: false });
    unibee.faults.clear();
    return paid(request);
  });
  return unibee.renewal(scenario);
}

const scansIn = ({ calls }) => calls.filter(({ body }) => body.timelineTypes?.[0] === 0).length;

test("a transfer in mid-charge whose event vanished raises invoice_overpaid, once", async () => {
  const loop = await gatewayLoop();
  const reconciler = loop.reconciler();
  const { paymentId } = await transferInMidCharge(loop);
  expect(loop.problems).toEqual([]);

  await reconciler.run();
  await loop.unibee.renewal();
  expect(await reconciler.run()).toMatchObject({ problems: 1, errors: [] });
  expect(loop.problems).toMatchObject([{ code: "invoice_overpaid", paymentId }]);
});

test("it is found behind more than a page of payments, some of them backdated", async () => {
  const loop = await gatewayLoop();
  const reconciler = loop.reconciler();
  await loop.unibee.renewal();
  await reconciler.run();
  await transferInMidCharge(loop);
  await loop.unibee.advance(MINUTE);
  for (let nth = 0; nth < 60; nth++) {
    if (nth % 10 === 0)
      loop.charge.mockImplementationOnce((request) => ({ ...paid(request), paidTime: 1e9 }));
    await loop.unibee.renewal();
  }
  await reconciler.run();
  expect(loop.codes()).toEqual(["invoice_overpaid"]);
});

test.each(["emptyList", "serverError"])("a scan that met %s is made again", async (fault) => {
  const loop = await gatewayLoop();
  const reconciler = loop.reconciler();
  await loop.unibee.renewal();
  await reconciler.run();
  await transferInMidCharge(loop);
  loop.unibee.faults[fault]({ path: "timeline", times: 2 });
  await reconciler.run();
  expect(loop.codes()).toEqual([]);
  await reconciler.run();
  expect(loop.codes()).toEqual(["invoice_overpaid"]);
});

test("a pass scans only after something has happened", async () => {
  const { unibee, reconciler, problems } = await gatewayLoop();
  const { run } = reconciler();
  const scans = [];
  for (const isBusy of [true, false, false, true, false]) {
    if (isBusy) await unibee.renewal();
    await run();
    scans.push(scansIn(unibee));
  }
  expect([scans, problems]).toEqual([[1, 1, 1, 2, 2], []]);
});
