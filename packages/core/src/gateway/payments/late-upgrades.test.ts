// An upgrade's debit can still be on its way when the renewal is paid, at the old price.
import { expect, test } from "vitest";
import { breakableStore, MINUTE } from "#support/basics";
import { gatewayLoop } from "#support/loop";
import { rewriting } from "#support/saas";

const DAY = 24 * 60 * MINUTE;
const plans = [
  { id: 912, planName: "Solo", amount: 1900 },
  { id: 913, planName: "Team", amount: 4900 },
  { id: 914, planName: "Yearly", amount: 19_000, intervalUnit: "year" },
];
const debit = (status) => ({ status, externalTransactionId: "debit" });

async function subscriber(msBeforeRenewal, options) {
  const events = ["payment.created", "refund.created", "payment.success", "invoice.cancelled"];
  const loop = await gatewayLoop({ simulator: { plans }, events, ...options });
  const { unibee, client, charge } = loop;
  const { subscriptionId } = await unibee.subscribe({ planId: 912 });
  const subscription = () => unibee.getSubscription(subscriptionId);
  await unibee.advance(1000 * subscription().currentPeriodEnd - msBeforeRenewal - unibee.now());
  charge.mockClear();

  async function upgrade(newPlanId, prorationDate) {
    const body = { subscriptionId, newPlanId, quantity: 1, prorationDate };
    const path = "subscription/update_submit";
    const answer = await client.request({ method: "POST", path, body });
    await unibee.settle();
    return answer.paymentId;
  }
  return { ...loop, subscription, upgrade };
}

test.each([
  ["is still open", 1.5 * DAY],
  ["has expired", 4 * DAY],
])("it is not reported, so the paid period stays, if its invoice %s", async (_, wait) => {
  const app = await subscriber(DAY);
  app.charge.mockReturnValueOnce(debit("pending"));
  const paymentId = await app.upgrade(913);
  await app.unibee.advance(wait);
  const { currentPeriodEnd } = app.subscription();
  expect(1000 * currentPeriodEnd).toBeGreaterThan(app.unibee.now() + 20 * DAY);

  await app.gateway.reportPayment({ paymentId, ...debit("paid") });
  await app.gateway.collect(paymentId);
  expect((await app.reconciler().run()).reported).toBe(0);
  expect((await app.gateway.inspect(paymentId)).state).toBe("settled");
  expect(app.subscription()).toMatchObject({ planId: 912, status: 2, currentPeriodEnd });
  expect(app.problems).toMatchObject([{ code: "invoice_overpaid", paymentId }]);
  expect(app.problems[0].message).toContain("Refund transaction debit at the provider");

  const { invoiceId, status } = app.unibee.getInvoice(app.problems[0].invoiceId);
  if (status === 2) await app.client.invoices.cancel({ invoiceId });
  await app.unibee.settle();
  await app.upgrade(913);
  expect(app.subscription()).toMatchObject({ planId: 913, currentPeriodEnd });
  expect([app.charge.mock.calls.length, app.problems.length]).toEqual([3, 1]);
});

test("a pass that finds both an upgrade and the renewal charges only the one that is still due", async () => {
  const app = await subscriber(DAY);
  app.unibee.faults.dropEvent({ type: "payment.created", times: 2 });
  await app.upgrade(913);
  await app.unibee.advance(DAY - 60 * MINUTE);
  expect(app.charge).not.toHaveBeenCalled();

  const { collected } = await app.reconciler().run();
  expect([collected, app.charge.mock.calls.length, app.codes()]).toEqual([1, 1, []]);
  await app.unibee.advance(DAY);
  expect(app.subscription()).toMatchObject({ planId: 913, status: 2 });
  expect([app.charge.mock.calls.length, app.codes()]).toEqual([2, []]);
});

test("it is not reported if the renewal is paid during its own quick charge", async () => {
  const app = await subscriber(DAY);
  const renewalInvoiceId = app.subscription().latestInvoiceId;
  app.charge.mockImplementationOnce(async () => {
    await app.unibee.markInvoicePaid(renewalInvoiceId, { wait: false });
    return debit("paid");
  });
  const paymentId = await app.upgrade(913);
  expect(1000 * app.subscription().currentPeriodEnd).toBeGreaterThan(app.unibee.now() + 20 * DAY);
  expect(app.problems).toMatchObject([{ code: "invoice_overpaid", paymentId }]);
});

test("its report is refused while the store cannot save it, since UniBee will not have it", async () => {
  const store = breakableStore();
  const app = await subscriber(DAY, { webhooks: { store } });
  app.charge.mockReturnValueOnce(debit("pending"));
  const paymentId = await app.upgrade(913);
  await app.unibee.advance(1.5 * DAY);
  const report = () => app.gateway.reportPayment({ paymentId, ...debit("paid") });

  store.breaks = (_, key) => key.startsWith("payment:result:");
  await expect(report()).rejects.toMatchObject({ code: "store_unavailable" });
  store.breaks = () => false;
  await report();
  expect((await app.gateway.inspect(paymentId)).state).toBe("settled");
  expect([app.subscription().planId, app.codes()]).toEqual([912, ["invoice_overpaid"]]);
});

test("one that was made in time asks for no refund, although its invoice is reversed", async () => {
  // UniBee counts a reversed invoice as paid.
  const reversing = rewriting("payment/detail", ({ paymentDetail: { invoice } }) => {
    if (invoice.status === 3) invoice.status = 6;
  });
  const app = await subscriber(10 * DAY, { client: { fetch: reversing } });
  app.charge.mockReturnValueOnce(debit("paid"));
  const paymentId = await app.upgrade(913);
  await app.unibee.advance(11 * DAY);
  await app.gateway.reportPayment({ paymentId, ...debit("paid") });
  expect([app.subscription().planId, app.codes()]).toEqual([913, []]);
});

test("an upgrade that was declined is not charged again once the renewal is paid", async () => {
  const app = await subscriber(DAY);
  app.charge.mockReturnValueOnce(debit("failed"));
  const paymentId = await app.upgrade(913);
  await app.unibee.advance(1.5 * DAY);
  await app.unibee.openInvoiceLink(app.unibee.getPayment(paymentId).invoiceId);
  expect([app.charge.mock.calls.length, app.subscription().planId]).toEqual([2, 912]);
});

test("one to a longer interval is reported, and a person refunds the renewal", async () => {
  const app = await subscriber(DAY);
  app.charge.mockReturnValueOnce(debit("pending"));
  const paymentId = await app.upgrade(914);
  await app.unibee.advance(1.5 * DAY);
  const [, [renewal]] = app.charge.mock.calls;
  await app.gateway.reportPayment({ paymentId, ...debit("paid") });
  expect([app.subscription().planId, app.codes()]).toEqual([914, ["invoice_overpaid"]]);
  expect(app.problems[0].message).toContain("Refund that renewal in UniBee");

  await app.unibee.refund({ paymentId: renewal.paymentId });
  expect(app.refund.mock.calls).toMatchObject([[{ amount: 1900 }]]);
  expect(app.subscription()).toMatchObject({ planId: 914, status: 2 });
});

test("an upgrade that is dated to the start of a period paid early is charged as usual", async () => {
  const app = await subscriber(60 * MINUTE);
  await app.upgrade(913, app.subscription().currentPeriodStart);
  expect([app.subscription().planId, app.codes()]).toEqual([913, []]);
  expect(app.charge.mock.calls).toMatchObject([[{ amount: 3000 }]]);
});
