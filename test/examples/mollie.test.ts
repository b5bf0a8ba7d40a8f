import https from "node:https";
import { SequenceType } from "@mollie/api-client";
import express from "express";
import request from "supertest";
import { createFaultProxy, providerConformance } from "unibee-kit/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mollieRoute } from "../../examples/recipes/provider-routes.ts";
import { fakeTime, listen, MINUTE } from "../support/basics.ts";
import {
  mollieClientFor,
  mollieOnLoopback,
  newCertificate,
} from "../support/mollie-on-loopback.ts";
import { appWith, NO_SKIPS } from "../support/provider-app.ts";

const DAY = 24 * 60 * MINUTE;

describe("the Mollie recipe conforms", () => {
  for (const { name, run } of providerConformance(mollieOnLoopback))
    test(name, () => run(NO_SKIPS));
});

async function mollieApp(kind, simulatorOptions) {
  const fake = await mollieOnLoopback();
  const app = await appWith(fake, kind, simulatorOptions);
  const url = await listen(express().use(mollieRoute(app.gateway, fake.mollie)));
  async function webhook(id, status = 200) {
    await request(url).post("/webhooks/mollie").type("form").send({ id }).expect(status);
    await app.unibee.settle();
  }
  return { ...app, fake, webhook };
}

test("the webhook books a link that was paid, and only then", async () => {
  const { fake, checkout, webhook, isPaid } = await mollieApp("no_method");
  const bill = await checkout();
  await webhook("tr_1");
  expect(isPaid(bill)).toBe(false);
  fake.finish("tr_1", "paid");
  await webhook("tr_1");
  expect(isPaid(bill)).toBe(true);
});

test("an id that the kit does not know reaches neither Mollie nor UniBee", async () => {
  const { fake, unibee, webhook } = await mollieApp("pays");
  for (const id of ["tr_unknown", "", undefined, ["tr_1", "tr_2"], `tr_${"x".repeat(50_000)}`])
    await webhook(id);
  expect([fake.calls, unibee.calls]).toEqual([[], []]);
});

test("the webhook answers 500 while Mollie is down, and books the debit when it comes again", async () => {
  const { fake, renewal, webhook, isPaid } = await mollieApp("slow");
  const bill = await renewal();
  fake.finish("tr_1", "paid");
  fake.failNextCall();
  await webhook("tr_1", 500);
  await webhook("tr_1");
  expect(isPaid(bill)).toBe(true);
});

test("a reused link that is paid is booked once, and can be refunded", async () => {
  const { fake, billing, unibee, checkout, webhook, isPaid, problems, balance } =
    await mollieApp("no_method");
  const first = await checkout();
  await unibee.openInvoiceLink(first.invoiceId);
  const last = await unibee.openInvoiceLink(first.invoiceId);
  expect(unibee.getPayment(last.paymentId).paymentLink).toBe("https://pay.example.com/tr_1");
  fake.finish("tr_1", "paid");
  await webhook("tr_1");
  await webhook("tr_1");
  await billing.reconciler.run();
  expect([fake.payments.length, isPaid(first), problems]).toEqual([1, true, []]);
  await unibee.refund({ paymentId: last.paymentId });
  expect(balance()).toBe("0.00");
});

test("refunds from UniBee and from Mollie's dashboard are each paid and booked once", async () => {
  const { fake, unibee, renewal, webhook, balance, problems } = await mollieApp("pays");
  const { paymentId } = await renewal();
  await unibee.refund({ paymentId, amount: 1000 });
  fake.refundInDashboard("tr_1", "5.00");
  fake.refundInDashboard("tr_1", "2.50");
  await webhook("tr_1");
  expect(unibee.getPayment(paymentId).refundAmount).toBe(0);

  for (const { id } of fake.refunds) fake.finishRefund(id, "refunded");
  await webhook("tr_1");
  await webhook("tr_1");
  await unibee.advance(30 * MINUTE);
  expect([balance(), unibee.getPayment(paymentId).refundAmount, problems]).toEqual([
    "31.50",
    1750,
    [],
  ]);
});

test("a dashboard refund of an exchanged payment is booked in UniBee's currency", async () => {
  const { fake, unibee, renewal, webhook } = await mollieApp("pays");
  const { paymentId } = await renewal({ exchange: { currency: "USD", rate: 2 } });
  fake.finishRefund(fake.refundInDashboard("tr_1", "10.00").id, "refunded");
  await webhook("tr_1");
  expect(unibee.getPayment(paymentId).refundAmount).toBe(500);
});

test("a dashboard refund that fails after it was booked raises refund_reversed", async () => {
  const { fake, renewal, webhook, problems } = await mollieApp("pays");
  await renewal();
  const refund = fake.refundInDashboard("tr_1", "5.00");
  for (const status of ["refunded", "failed"]) {
    refund.status = status;
    await webhook("tr_1");
  }
  expect(problems).toEqual(["refund_reversed"]);
});

test("a second refund of one amount, which Mollie blocks for an hour, is made later", async () => {
  const { fake, unibee, gateway, renewal, balance } = await mollieApp("pays");
  const { paymentId } = await renewal();
  await unibee.refund({ paymentId, amount: 1000 });
  const { refundId } = await unibee.refund({ paymentId, amount: 1000 });
  expect(balance()).toBe("39.00");
  fake.advance(61 * MINUTE);
  await gateway.payOut(refundId);
  expect(balance()).toBe("29.00");
});

test("a lost answer is found behind a page of newer payments, after the key has gone", async () => {
  const { fake, unibee, renewal, isPaid, balance } = await mollieApp("pays");
  fake.loseNextAnswer();
  const bill = await renewal();
  for (let newer = 0; newer < 2; newer++) await renewal();
  fake.advance(61 * MINUTE);
  await unibee.advance(MINUTE);
  expect([isPaid(bill), balance()]).toEqual([true, "147.00"]);
});

test("a chargeback raises payment_reversed once, and the guide's steps close it", async () => {
  const { fake, billing, gateway, renewal, webhook, problems, externalUserId } =
    await mollieApp("pays");
  await renewal();
  fake.chargeBack("tr_1");
  await webhook("tr_1");
  await webhook("tr_1");
  expect(problems).toEqual(["payment_reversed"]);
  expect((await billing.subscriptions.access(externalUserId)).active).toBe(true);

  await billing.subscriptions.cancel(externalUserId, { immediately: true });
  await gateway.dismiss((await gateway.problems()).problems[0]);
  expect((await billing.subscriptions.access(externalUserId)).active).toBe(false);
  expect([(await gateway.problems()).total, fake.refunds]).toEqual([0, []]);
});

test("a chargeback of a part raises payment_reversed too, and nothing is charged again", async () => {
  const { fake, unibee, renewal, webhook, problems, balance, isPaid } = await mollieApp("pays");
  const bill = await renewal();
  fake.chargeBack("tr_1", "10.00");
  await webhook("tr_1");
  await unibee.advance(DAY);
  expect([problems, balance(), isPaid(bill)]).toEqual([["payment_reversed"], "39.00", true]);
});

describe("100 days after a debit that was booked on the period's second invoice", () => {
  async function longAfter() {
    fakeTime({ toFake: ["Date"] });
    const app = await mollieApp("slow");
    const bill = await app.renewal();
    await app.unibee.advance(180 * MINUTE);
    app.fake.finish("tr_1", "paid");
    await app.webhook("tr_1");
    const { latestInvoiceId } = app.unibee.getSubscription(bill.subscriptionId);
    vi.setSystemTime(Date.now() + 100 * DAY);
    return { ...app, bill, booked: app.unibee.getInvoice(latestInvoiceId) };
  }

  test("a chargeback raises payment_reversed", async () => {
    const { fake, webhook, problems } = await longAfter();
    fake.chargeBack("tr_1");
    await webhook("tr_1");
    expect(problems).toEqual(["payment_reversed"]);
  });

  test("a dashboard refund is booked on that invoice, and the first stays unpaid", async () => {
    const { fake, unibee, webhook, problems, bill, booked, isPaid } = await longAfter();
    fake.finishRefund(fake.refundInDashboard("tr_1", "5.00").id, "refunded");
    await webhook("tr_1");
    const { refundAmount } = unibee.getPayment(booked.paymentId);
    expect([refundAmount, isPaid(bill), problems]).toEqual([500, false, []]);
  });
});

test("a first payment of nothing during a trial gives the mandate for the first renewal", async () => {
  const plan = { id: 1, planName: "Team", amount: 4900, trialDays: 7 };
  const app = await mollieApp("no_method", { plans: [plan] });
  const { fake, unibee, billing, webhook, balance, externalUserId } = app;
  await billing.subscriptions.checkout(externalUserId, { planId: 1, email: "user@example.com" });
  await unibee.settle();
  expect(fake.calls).toEqual([]);

  const { id } = await fake.mollie.payments.create({
    customerId: externalUserId,
    sequenceType: SequenceType.first,
    amount: { value: "0.00", currency: "EUR" },
    description: "Save your card",
    redirectUrl: "https://app.example.com/billing",
  });
  fake.finish(id, "paid");
  await webhook(id);
  await unibee.advance(9 * DAY);
  const { active } = await billing.subscriptions.access(externalUserId);
  expect([active, balance()]).toEqual([true, "49.00"]);
});

describe("a reused link that the customer has begun to pay when they open the invoice again", () => {
  async function reopened() {
    const app = await mollieApp("no_method");
    const { invoiceId } = await app.checkout();
    await app.unibee.openInvoiceLink(invoiceId);
    app.fake.payments[0].status = "pending";
    return { ...app, bill: await app.unibee.openInvoiceLink(invoiceId) };
  }

  test("is booked once if it is paid", async () => {
    const { fake, billing, webhook, bill, isPaid, problems } = await reopened();
    fake.finish("tr_1", "paid");
    await webhook("tr_1");
    await billing.reconciler.run();
    expect([fake.payments.length, isPaid(bill), problems]).toEqual([1, true, []]);
  });

  test("is followed at once by a new link if it fails", async () => {
    const { fake, unibee, webhook, bill } = await reopened();
    fake.finish("tr_1", "failed");
    await webhook("tr_1");
    expect(unibee.getPayment(bill.paymentId).paymentLink).toBe("https://pay.example.com/tr_2");
  });
});

test("a link that is reused after the period's total has changed is paid once, with a problem", async () => {
  const { fake, unibee, billing, renewal, webhook, problems, externalUserId } =
    await mollieApp("no_method");
  const { invoiceId, subscriptionId } = await renewal();
  await unibee.openInvoiceLink(invoiceId);
  await billing.subscriptions.changePlan(externalUserId, { planId: 912 });
  await unibee.advance(2 * MINUTE);
  await unibee.openInvoiceLink(unibee.getSubscription(subscriptionId).latestInvoiceId);
  fake.finish("tr_1", "paid");
  await webhook("tr_1");
  expect([fake.payments.length, problems]).toEqual([1, ["amount_mismatch"]]);
});

test("a reused link that is paid while its lookup is failing is booked once", async () => {
  const { fake, unibee, billing, checkout, webhook, isPaid, problems } =
    await mollieApp("no_method");
  const bill = await checkout();
  fake.finish("tr_1", "paid");
  fake.failNextCall();
  await unibee.openInvoiceLink(bill.invoiceId);
  await webhook("tr_1");
  await billing.reconciler.run();
  expect([fake.payments.length, isPaid(bill), problems]).toEqual([1, true, []]);
});

describe("the SDK in these tests", () => {
  async function proxyWith(tls) {
    const calls = [];
    const target = await listen((call, response) => response.end(String(calls.push(call.url))));
    const proxy = await createFaultProxy({ target, tls });
    onTestFinished(proxy.close);
    return { proxy, calls };
  }

  test("connects to nothing but its proxy", async () => {
    const tls = newCertificate();
    const [own, other] = [await proxyWith(tls), await proxyWith(tls)];
    const { Agent } = https;
    const mollie = mollieClientFor(own.proxy, tls.cert, `${other.proxy.url}/v2/`);
    await expect(mollie.payments.get("tr_1")).rejects.toThrow(/only its proxy/);
    expect([other.calls, https.Agent]).toEqual([[], Agent]);
  });

  test("verifies the proxy's certificate", async () => {
    const { proxy, calls } = await proxyWith(newCertificate());
    const mollie = mollieClientFor(proxy, newCertificate().cert);
    await expect(mollie.payments.get("tr_1")).rejects.toThrow(/certificate/);
    expect(calls).toEqual([]);
  });
});
