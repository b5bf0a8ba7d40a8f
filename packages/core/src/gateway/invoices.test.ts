import { expect, test, vi } from "vitest";
import { fakeTime, gate, MINUTE } from "#support/basics";
import { gatewayLoop, link, paid } from "#support/loop";
import { createGateway } from "../index.ts";

const ALL = ["payment.created", "payment.success", "invoice.cancelled"];

async function midCharge(strike, events = ALL) {
  const { opened, open } = gate();
  const loop = await gatewayLoop({ events, charge: (request) => opened.then(() => paid(request)) });
  const bill = await loop.unibee.subscribe({ externalUserId: "u1", wait: false });
  await expect.poll(() => loop.charge.mock.calls.length).toBe(1);
  const heard = loop.unibee.deliveries.length;
  await strike(loop, bill);
  if (events === ALL) await expect.poll(() => loop.unibee.deliveries.length).toBeGreaterThan(heard);
  open();
  await loop.unibee.settle();
  return { ...loop, bill };
}

test("a plain payment costs two calls, with every event subscribed", async () => {
  const { unibee, problems } = await gatewayLoop({ events: ALL });
  await unibee.renewal();
  expect([unibee.calls.map(({ path }) => path.split("/").at(-1)), problems]).toEqual([
    ["detail", "mark_paid"],
    [],
  ]);
});

test("an invoice that UniBee shows as paid is not charged, though its payment is pending", async () => {
  const { unibee, client, gateway, charge, network } = await gatewayLoop();
  network.up = false;
  const { paymentId, invoiceId } = await unibee.renewal();
  const next = await unibee.openInvoiceLink(invoiceId);
  await client.payments.markPaid({ paymentId, externalTransactionId: "by other code" });
  expect(unibee.getPayment(next.paymentId).status).toBe(10);
  expect([await gateway.collect(next.paymentId), charge.mock.calls]).toEqual([
    { outcome: "not_due" },
    [],
  ]);
  expect((await gateway.audit({ olderThanMs: 0 })).unseen).toEqual([]);
});

test("a second checkout in mid-charge is reported, and raises paid_after_cancel", async () => {
  const { unibee, problems, bill } = await midCharge(({ client }, { userId }) =>
    client.request({
      path: "subscription/create_submit",
      body: { userId, planId: 912, gatewayId: 25 },
    }),
  );
  expect(problems).toMatchObject([
    { code: "paid_after_cancel", paymentId: bill.paymentId, invoiceId: bill.invoiceId },
  ]);
  expect(unibee.getPayment(bill.paymentId).status).toBe(20);
});

test("after a slow charge the payment is read again, so a lost event hides nothing", async () => {
  fakeTime({ toFake: ["Date"] });
  const { codes } = await midCharge(
    async ({ unibee }, bill) => {
      await unibee.cancelPayment({ ...bill, wait: false });
      vi.advanceTimersByTime(11_000);
    },
    ["payment.created"],
  );
  expect(codes()).toEqual(["paid_after_cancel"]);
});

test("an invoice that is marked paid in the portal in mid-charge raises invoice_overpaid", async () => {
  const { codes } = await midCharge(({ unibee }, { invoiceId }) =>
    unibee.markInvoicePaid(invoiceId, { wait: false }),
  );
  expect(codes()).toEqual(["invoice_overpaid"]);
});

test("a link that is paid after its invoice was cancelled raises paid_after_cancel", async () => {
  const { unibee, gateway, codes } = await gatewayLoop({ charge: () => link("a") });
  const bill = await unibee.renewal();
  await unibee.cancelPayment(bill);
  await gateway.reportPayment({ paymentId: bill.paymentId, ...paid(bill) });
  expect([codes(), unibee.getPayment(bill.paymentId).status]).toEqual([["paid_after_cancel"], 20]);
});

test("a reused link that is reported under both payments is one payment", async () => {
  const { unibee, gateway, problems } = await gatewayLoop({ events: ALL, charge: () => link("a") });
  const bill = await unibee.renewal();
  for (const { paymentId } of [bill, await unibee.openInvoiceLink(bill.invoiceId)])
    await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: "a" });
  await unibee.settle();
  expect(problems).toEqual([]);
});

test("a replaced payment's failure or link does not touch the invoice", async () => {
  const { unibee, gateway, reports } = await gatewayLoop({ charge: () => link("a") });
  const { paymentId, invoiceId } = await unibee.renewal();
  await unibee.openInvoiceLink(invoiceId);
  for (const result of [link("b"), { status: "failed" }])
    expect(await gateway.reportPayment({ paymentId, ...result })).toEqual({
      outcome: "superseded",
    });
  expect(reports()).toEqual(["update_link", "update_link"]);
});

test("a link that turns into a pending debit holds the invoice", async () => {
  const { unibee, gateway, charge } = await gatewayLoop({ charge: () => link("a") });
  const { paymentId, invoiceId } = await unibee.renewal();
  await gateway.reportPayment({ paymentId, status: "pending" });
  const next = await unibee.openInvoiceLink(invoiceId);
  expect(await gateway.collect(next.paymentId)).toEqual({
    outcome: "waiting",
    waitingFor: paymentId,
  });
  expect(charge).toHaveBeenCalledOnce();
});

test("a pending that arrives after its failure does not", async () => {
  const ids = { externalTransactionId: "debit-1" };
  const { unibee, gateway, charge } = await gatewayLoop({
    charge: () => ({ status: "failed", ...ids }),
  });
  const { paymentId, invoiceId } = await unibee.renewal();
  await gateway.reportPayment({ paymentId, status: "pending", ...ids });
  await unibee.openInvoiceLink(invoiceId);
  expect(charge).toHaveBeenCalledTimes(2);
});

test("a key that the provider may have forgotten is not used again, until a person reports", async () => {
  fakeTime({ toFake: ["Date"] });
  const { unibee, gateway, charge, codes } = await gatewayLoop();
  charge.mockRejectedValueOnce(new Error("timed out"));
  const { paymentId, invoiceId } = await unibee.renewal();
  vi.advanceTimersByTime(24 * 60 * MINUTE);
  await unibee.openInvoiceLink(invoiceId);
  expect([charge.mock.calls.length, codes()]).toEqual([1, ["outcome_unknown"]]);

  await gateway.reportPayment({ paymentId, status: "failed" });
  expect([unibee.getInvoice(invoiceId).status, (await gateway.problems()).total]).toEqual([3, 0]);
});

test("a link that the app reports does not hide a call that threw", async () => {
  const { unibee, gateway, charge, codes } = await gatewayLoop();
  charge.mockRejectedValueOnce(new Error("timed out"));
  const { paymentId, invoiceId } = await unibee.renewal();
  await gateway.reportPayment({ paymentId, ...link("a") });
  await unibee.openInvoiceLink(invoiceId);
  expect([charge.mock.calls.length, codes()]).toEqual([1, ["outcome_unknown"]]);
});

test("a payment that an earlier release left pending holds its invoice too", async () => {
  const { unibee, store, charge, network } = await gatewayLoop();
  network.up = false;
  const { paymentId, invoiceId } = await unibee.renewal();
  const lease = { owner: "old", leaseMs: MINUTE, retentionMs: MINUTE };
  await store.claim(`payment:move:${paymentId}`, lease);
  await store.complete(`payment:move:${paymentId}`, lease, '{"v":1,"status":"pending"}');
  network.up = true;
  unibee.faults.emptyList();
  await unibee.openInvoiceLink(invoiceId);
  await unibee.advance(30 * MINUTE);
  expect([charge.mock.calls, unibee.deliveries.at(-1).status]).toEqual([[], 200]);
});

async function twoGateways() {
  const loop = await gatewayLoop({
    simulator: { gatewayKeys: { 71: "first-key", 72: "second-key" } },
  });
  const second = vi.fn(paid);
  const { client, webhooks, problems } = loop;
  const onProblem = (problem) => problems.push(problem);
  return {
    ...loop,
    second,
    other: createGateway({ gatewayId: 72, client, webhooks, charge: second, onProblem }),
  };
}

test("a payment that has moved to another gateway of the receiver is charged by that one", async () => {
  const { unibee, charge, second, network, announce } = await twoGateways();
  network.up = false;
  const { paymentId } = await unibee.renewal({ gatewayId: 72 });
  network.up = true;
  await announce(paymentId);
  expect([
    charge.mock.calls.length,
    second.mock.calls.length,
    unibee.getPayment(paymentId).status,
  ]).toEqual([0, 1, 20]);
});

test("but not after the first gateway's call has thrown, until either hears how it ended", async () => {
  const { unibee, client, gateway, other, charge, second, codes, reconciler } = await twoGateways();
  charge.mockRejectedValueOnce(new Error("timed out"));
  const { paymentId } = await unibee.renewal();
  const { paymentDetail } = await client.payments.get({ paymentId });
  paymentDetail.payment.gatewayId = 72;
  vi.spyOn(client.payments, "get").mockResolvedValue({ paymentDetail });
  // UniBee still has it at 71, so this stands in for its answer to a report from 72.
  const markFailed = vi.spyOn(client.payments, "markFailed").mockResolvedValue({});
  expect(await other.collect(paymentId)).toEqual({ outcome: "problem", code: "outcome_unknown" });
  expect([second.mock.calls, codes()]).toEqual([[], ["outcome_unknown"]]);
  const isInDoubt = async () =>
    (await other.problems()).problems.some(({ code }) => code === "outcome_unknown");
  await reconciler().run();
  expect(await isInDoubt()).toBe(true);

  await gateway.reportPayment({ paymentId, status: "failed" });
  await reconciler().run();
  expect(await isInDoubt()).toBe(false);
  expect(markFailed.mock.calls[0]).toMatchObject([{ paymentId, gatewayId: 72 }]);
});

test("a call that threw is not answered by the payment or the expiry of a later link", async () => {
  const { unibee, gateway, charge, codes } = await gatewayLoop({
    charge: () => Promise.reject(new Error("timed out")),
  });
  const [expired, used] = [await unibee.renewal(), await unibee.renewal()];
  for (const [{ paymentId }, status] of [
    [expired, "failed"],
    [used, "paid"],
  ]) {
    await gateway.reportPayment({ paymentId, ...link("a") });
    await gateway.reportPayment({ paymentId, status, externalTransactionId: "a" });
  }
  await unibee.openInvoiceLink(expired.invoiceId);
  expect([charge.mock.calls.length, codes(), (await gateway.problems()).total]).toEqual([
    2,
    ["report_conflict", "outcome_unknown"],
    2,
  ]);
});

test("one transfer that pays every part of a split invoice is seen by each part's charge", async () => {
  const { opened, open } = gate();
  const { unibee, charge, codes } = await gatewayLoop({
    events: ALL,
    charge: (request) => opened.then(() => paid(request)),
  });
  const { invoiceId } = await unibee.renewal({ split: [1000, 1900], wait: false });
  await expect.poll(() => charge.mock.calls.length).toBe(2);
  await unibee.markInvoicePaid(invoiceId, { wait: false });
  await expect.poll(() => unibee.deliveries.length).toBe(2);
  open();
  await unibee.settle();
  expect(codes()).toEqual(["invoice_overpaid", "invoice_overpaid"]);
});

test.each(["during", "after"])(
  "a link reported %s the call does not free an invoice whose debit is pending",
  async (moment) => {
    const report = (paymentId, result) => loop.gateway.reportPayment({ paymentId, ...result });
    const loop = await gatewayLoop({
      async charge({ paymentId }) {
        if (moment === "during") await report(paymentId, link("a"));
        return { status: "pending", externalTransactionId: "debit-1" };
      },
    });
    const { paymentId, invoiceId } = await loop.unibee.renewal();
    await report(paymentId, link("b"));
    await report(paymentId, { status: "failed", externalTransactionId: "b" });
    const next = await loop.unibee.openInvoiceLink(invoiceId);
    expect(await loop.gateway.collect(next.paymentId)).toMatchObject({ outcome: "waiting" });

    loop.charge.mockImplementation(paid);
    await report(paymentId, { status: "failed", externalTransactionId: "debit-1" });
    expect(loop.charge).toHaveBeenCalledTimes(2);
  },
);

test("a retry's previous is never the payment that has replaced it", async () => {
  const down = () => Promise.reject(new Error("down"));
  const { unibee, gateway, charge } = await gatewayLoop({ charge: down });
  const { paymentId, invoiceId } = await unibee.renewal();
  const next = await unibee.openInvoiceLink(invoiceId);
  await gateway.reportPayment({ paymentId: next.paymentId, ...link("new") });
  charge.mockClear().mockResolvedValue({ status: "failed" });
  await gateway.collect(paymentId);
  expect(charge.mock.calls.map(([{ previous }]) => previous)).toEqual([undefined]);
});
