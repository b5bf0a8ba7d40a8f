// A payment with several transactions frees its invoice only when none can still take money.
import { expect, test } from "vitest";
import { gatewayLoop, link, paid } from "#support/loop";

const RESULTS = {
  link,
  pending: (id) => ({ status: "pending", externalTransactionId: id }),
  failed: (id) => ({ status: "failed", externalTransactionId: id }),
  throws() {
    throw new Error("timed out");
  },
};
function resultOf(step) {
  const [name, id] = step.trim().split(" ");
  return RESULTS[name](id);
}

// The handler's result, then the app's reports; whether UniBee is told that the payment has
// failed; and whether the invoice's next payment is charged.
test.each([
  ["throws, link a, link b, failed a", false, false],
  ["throws, link a, link b, failed b, failed a", false, false],
  ["throws, link a, pending a, failed a", false, false],
  ["throws, link a, failed, failed a", true, true],
  ["throws, link a, pending a, failed", false, false],
  ["throws, link a, pending, failed", false, false],
  ["throws, link a, pending a, failed, failed a", true, true],
  ["pending d, link a, link b, failed a, failed b", false, false],
  ["pending d, link a, pending a, failed a", false, false],
  ["pending d, link a, pending a, failed d", false, false],
  ["pending d, link a, pending a, failed d, failed a", true, true],
  ["pending d, failed d, link a", true, true],
  ["pending d, failed other-id, link a", false, false],
  ["pending d, failed d, link a, pending d", true, true],
  ["pending d, link d", false, false],
  ["pending d, failed d, link d, pending d", true, false],
  ["link a, link b, failed a", false, true],
  ["link a, link b, failed a, failed b", true, true],
  ["link a, link b, pending b, failed a", false, false],
  ["link a, link b, pending a, pending b, failed b", false, false],
  ["link a, link b, pending a, pending b, failed b, failed a", true, true],
  ["pending d, link a, pending d, failed a", false, false],
  ["pending d, pending other-id, failed other-id", false, false],
  ["link a, pending other-id, failed a", false, false],
  ["link a, failed, link b, pending b, failed", true, false],
  ["link a, pending, failed a", true, true],
  ["link a, pending a, failed", true, true],
])("%s: failed is %s, and charged again is %s", async (story, isFailed, isChargedAgain) => {
  const [first, ...reports] = story.split(",");
  const loop = await gatewayLoop({ charge: () => resultOf(first) });
  const { paymentId, invoiceId } = await loop.unibee.renewal();
  for (const step of reports) await loop.gateway.reportPayment({ paymentId, ...resultOf(step) });
  expect(loop.reports().includes("mark_failed")).toBe(isFailed);

  loop.charge.mockClear().mockImplementation(paid);
  const next = await loop.unibee.openInvoiceLink(invoiceId);
  const charged = loop.charge.mock.calls.map(([call]) => call.paymentId);
  expect(charged).toEqual(isChargedAgain ? [next.paymentId] : []);
});

test("a failure that is saved late still ends the debit that was reported as pending meanwhile", async () => {
  const loop = await gatewayLoop({
    async charge({ paymentId }) {
      await loop.gateway.reportPayment({ paymentId, ...resultOf("pending d") });
      return resultOf("failed d");
    },
  });
  const { paymentId } = await loop.unibee.renewal();
  expect(loop.unibee.getPayment(paymentId).status).toBe(30);
});

test("a person who finds nothing under the key does not end a debit that a link has begun", async () => {
  const { unibee, gateway, charge } = await gatewayLoop({ charge: RESULTS.throws });
  const { paymentId, invoiceId } = await unibee.renewal();
  await gateway.reportPayment({ paymentId, ...link("a") });
  await gateway.collect(paymentId);
  await gateway.reportPayment({ paymentId, ...RESULTS.pending("a") });
  async function recordFailure() {
    const { version } = await gateway.inspect(paymentId);
    await gateway.reportPayment({ paymentId, version, status: "failed" });
    return (await gateway.inspect(paymentId)).state;
  }

  expect(await recordFailure()).toBe("awaiting_provider");
  charge.mockClear().mockImplementation(paid);
  await unibee.openInvoiceLink(invoiceId);
  expect(charge).not.toHaveBeenCalled();
  // The page now shows the debit, so a second decision is about that.
  expect(await recordFailure()).toBe("settled");
  expect(charge).toHaveBeenCalledOnce();
});
