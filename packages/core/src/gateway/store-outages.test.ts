// Money that moves while the store is failing or slow.
import { expect, test } from "vitest";
import { breakableStore, gate, MINUTE } from "#support/basics";
import { gatewayLoop, link, paid } from "#support/loop";

const paidAs = (id) => ({ status: "paid", externalTransactionId: id });
const openCodes = async (gateway) => (await gateway.problems()).problems.map(({ code }) => code);

test.each([link("a"), { status: "failed" }])(
  "a $status that frees the invoice stops a charge that was about to begin",
  async (result) => {
    const [store, slow, reached] = [breakableStore(), gate(), gate()];
    const { unibee, gateway, charge, network, codes } = await gatewayLoop({ webhooks: { store } });
    network.up = false;
    const { paymentId, invoiceId } = await unibee.renewal();
    store.before = (operation, key) => {
      if (operation !== "claim" || key !== `payment:move:${paymentId}`) return;
      reached.open();
      return slow.opened;
    };
    const first = gateway.collect(paymentId);
    await reached.opened;
    const next = await unibee.openInvoiceLink(invoiceId);
    await gateway.reportPayment({ paymentId, ...result });
    await gateway.collect(next.paymentId);
    slow.open();

    expect(await first).toMatchObject({ outcome: result.status });
    expect(charge.mock.calls.map(([call]) => call.paymentId)).toEqual([next.paymentId]);
    expect(codes()).toEqual([]);
  },
);

test("a second payment whose problem the store missed is sent, and fails so that it is repeated", async () => {
  const store = breakableStore();
  const { unibee, gateway, reports } = await gatewayLoop({ webhooks: { store } });
  const { paymentId } = await unibee.renewal();
  const report = () => gateway.reportPayment({ paymentId, ...paidAs("b") });
  store.breaks = () => true;
  await expect(report()).rejects.toMatchObject({ code: "store_unavailable" });
  expect(reports()).toEqual(["mark_paid", "mark_paid"]);
  store.breaks = () => false;
  await expect(report()).rejects.toMatchObject({ code: "report_conflict" });
  expect(await openCodes(gateway)).toEqual(["report_conflict"]);
});

test.each([1, 2])(
  "two paid links for one part are found from their events, though the store missed %i",
  async (missed) => {
    const store = breakableStore();
    const { unibee, gateway } = await gatewayLoop({
      webhooks: { store },
      events: ["payment.created", "payment.success"],
      charge: ({ paymentId }) => link(paymentId.replace("pay", "link")),
    });
    const seen = [];
    const { invoiceId } = await unibee.renewal({ split: [1000, 1900] });
    await unibee.openInvoiceLink(invoiceId);
    for (const { body } of unibee.calls) if (body.paymentLink) seen.push(body.paymentId);
    const firstPart = seen.filter((id) => unibee.getPayment(id).totalAmount === 1000);

    for (const [index, paymentId] of firstPart.entries()) {
      store.breaks = () => index >= 2 - missed;
      await gateway.reportPayment({ paymentId, ...paidAs(paymentId.replace("pay", "link")) });
      await unibee.settle();
    }
    store.breaks = () => false;
    await unibee.advance(10 * MINUTE);
    expect(await openCodes(gateway)).toEqual(["invoice_overpaid"]);
  },
);

test("a problem that the store could not keep is found again by the reconciler", async () => {
  const store = breakableStore();
  const loop = await gatewayLoop({ webhooks: { store }, charge: () => link("a") });
  const { paymentId, invoiceId } = await loop.unibee.renewal();
  await loop.unibee.markInvoicePaid(invoiceId);
  store.breaks = (_, key) => key.includes("problems");
  await loop.gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: "a" });
  store.breaks = () => false;
  await loop.reconciler().run();
  expect((await loop.gateway.problems()).problems).toMatchObject([{ code: "invoice_overpaid" }]);
});

test("a second success that went out while the store failed is still a conflict", async () => {
  const store = breakableStore();
  const loop = await gatewayLoop({
    webhooks: { store },
    async charge(request) {
      const { paymentId } = request;
      await loop.gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: "a" });
      store.breaks = (operation, key) => operation === "claim" && key.includes(":result:");
      return paid(request);
    },
  });
  await loop.unibee.renewal();
  expect(loop.codes()).toContain("report_conflict");
});

test("a conflict that the store could not keep fails as an outage, so that it is reported again", async () => {
  const store = breakableStore();
  const { unibee, gateway } = await gatewayLoop({ webhooks: { store } });
  const { paymentId } = await unibee.renewal();
  const report = () =>
    gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: "b" });
  store.breaks = (_, key) => key.includes("problems");
  await expect(report()).rejects.toMatchObject({ code: "store_unavailable" });
  store.breaks = () => false;
  await expect(report()).rejects.toMatchObject({ code: "report_conflict" });
  expect((await gateway.problems()).total).toBe(1);
});

test("a failure that the store could not keep is refused, so that its repeat frees the invoice", async () => {
  const store = breakableStore();
  const pending = () => ({ status: "pending", externalTransactionId: "debit-1" });
  const { unibee, gateway, charge } = await gatewayLoop({ webhooks: { store }, charge: pending });
  const { paymentId, invoiceId } = await unibee.renewal();
  const report = () => gateway.reportPayment({ paymentId, ...pending(), status: "failed" });
  store.breaks = () => true;
  await expect(report()).rejects.toMatchObject({ code: "store_unavailable" });
  store.breaks = () => false;
  await report();
  await unibee.openInvoiceLink(invoiceId);
  expect(charge).toHaveBeenCalledTimes(2);
});

test("a link that the store could not keep is refused, so that paying it hides no call that threw", async () => {
  const store = breakableStore();
  const charge = () => Promise.reject(new Error("timed out"));
  const { unibee, gateway, codes } = await gatewayLoop({ webhooks: { store }, charge });
  const { paymentId } = await unibee.renewal();
  const offer = () => gateway.reportPayment({ paymentId, ...link("b") });
  store.breaks = () => true;
  await expect(offer()).rejects.toMatchObject({ code: "store_unavailable" });
  store.breaks = () => false;
  await offer();
  await gateway.reportPayment({ paymentId, ...paidAs("b") });
  expect(codes()).toEqual(["report_conflict"]);
});

test.each([paidAs("a"), { status: "failed" }])(
  "a $status report that UniBee refuses and the store misses fails as an outage, so it is repeated",
  async (result) => {
    const store = breakableStore();
    const charge = () => ({ status: "pending" });
    const { unibee, gateway, reconciler } = await gatewayLoop({ webhooks: { store }, charge });
    const { paymentId } = await unibee.renewal();
    const report = () => gateway.reportPayment({ paymentId, ...result });
    unibee.faults.skewClock(24 * 60 * MINUTE);
    store.breaks = () => true;
    await expect(report()).rejects.toMatchObject({ code: "store_unavailable" });

    // The store is back in time for the refusal.
    store.breaks = () => unibee.calls.filter(({ body }) => body.signature).length < 2;
    await expect(report()).rejects.toMatchObject({ code: "report_refused" });
    unibee.faults.clear();
    await reconciler().run();
    expect(unibee.getPayment(paymentId).status).toBe(result.status === "paid" ? 20 : 30);
  },
);

test("a paid link after a call that threw is a conflict, though the history cannot be read", async () => {
  const store = breakableStore();
  const charge = () => Promise.reject(new Error("timed out"));
  const { unibee, gateway } = await gatewayLoop({ webhooks: { store }, charge });
  const { paymentId } = await unibee.renewal();
  store.breaks = (_, key) => key.includes(":history:");
  await gateway.reportPayment({ paymentId, ...link("a") });
  await gateway.reportPayment({ paymentId, ...paidAs("a") });
  expect(await openCodes(gateway)).toEqual(["report_conflict"]);
});
