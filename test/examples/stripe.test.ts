import express from "express";
import request from "supertest";
import { providerConformance } from "unibee-kit/testing";
import { describe, expect, test, vi } from "vitest";
import { stripeRoute } from "../../examples/recipes/provider-routes.ts";
import { fakeTime, listen, MINUTE } from "../support/basics.ts";
import { appWith, NO_SKIPS } from "../support/provider-app.ts";
import { stripeClientFor, stripeOnLoopback } from "../support/stripe-on-loopback.ts";

const SECRET = "whsec_test";
const DAY = 24 * 60 * MINUTE;

describe("the Stripe recipe conforms", () => {
  for (const { name, run } of providerConformance(stripeOnLoopback))
    test(name, () => run(NO_SKIPS));
});

async function stripeApp(kind) {
  const fake = await stripeOnLoopback();
  const app = await appWith(fake, kind);
  const url = await listen(express().use(stripeRoute(app.gateway, fake.stripe, SECRET)));
  /** Sends Stripe's event about an object, as it is at this moment. */
  async function event(type, object, secret = SECRET) {
    const payload = JSON.stringify({ object: "event", type, data: { object } });
    await request(url)
      .post("/webhooks/stripe")
      .type("json")
      .set("stripe-signature", fake.stripe.webhooks.generateTestHeaderString({ payload, secret }))
      .send(payload)
      .expect(secret === SECRET ? 200 : 400);
    await app.unibee.settle();
  }
  const payment = ({ paymentId }) => app.unibee.getPayment(paymentId);
  const statuses = (prefix) => fake.all(prefix).map(({ status }) => status);
  return { ...app, fake, event, payment, statuses };
}

test("a saved card is charged, and Stripe's own event changes nothing", async () => {
  const { fake, renewal, payment, event, problems } = await stripeApp("pays");
  const bill = await renewal();
  const [intent] = fake.all("pi");
  await event("payment_intent.succeeded", intent);
  expect(fake.all("pi")).toMatchObject([{ amount: 4900, currency: "eur" }]);
  expect(payment(bill)).toMatchObject({ status: 20, gatewayPaymentId: intent.id });
  expect(problems).toEqual([]);
});

test.each([
  ["declines", "card_declined"],
  ["detached", "No such PaymentMethod"],
])("a method that is refused (%s) fails with Stripe's reason", async (kind, failureReason) => {
  const { renewal, payment, problems } = await stripeApp(kind);
  expect(payment(await renewal())).toMatchObject({ status: 30, failureReason });
  expect(problems).toEqual([]);
});

test("a currency that Stripe counts in another unit is not charged", async () => {
  const { fake, renewal, payment } = await stripeApp("pays");
  expect(payment(await renewal({ currency: "MGA" })).status).toBe(30);
  expect(fake.all("pi")).toEqual([]);
});

describe.each(["needs_action", "needs_3ds"])("a card that wants 3-D Secure (%s)", (kind) => {
  test("gets a link by email, and is booked once the customer confirms", async () => {
    const { fake, unibee, renewal, payment, event, isPaid, statuses } = await stripeApp(kind);
    const bill = await renewal();
    await event("payment_intent.canceled", fake.all("pi")[0]);
    const [session] = fake.all("cs");
    expect(statuses("pi")).toEqual(["canceled"]);
    expect(payment(bill)).toMatchObject({ status: 10, paymentLink: session.url });
    expect(unibee.calls.find(({ body }) => body.paymentLink).body.sendInvoice).toBe(true);
    const intent = fake.complete(session);
    await event("payment_intent.succeeded", intent, "whsec_other");
    expect(isPaid(bill)).toBe(false);
    await event("payment_intent.succeeded", intent);
    expect(isPaid(bill)).toBe(true);
  });

  test("still gets its link when the first try broke after the intent was cancelled", async () => {
    const { fake, unibee, renewal, payment, statuses } = await stripeApp(kind);
    const { sessions } = fake.stripe.checkout;
    sessions.create = () => {
      delete sessions.create;
      return Promise.reject(new Error("connection reset"));
    };
    const bill = await renewal();
    expect([statuses("pi"), statuses("cs")]).toEqual([["canceled"], []]);
    await unibee.advance(MINUTE);
    expect([statuses("pi"), statuses("cs")]).toEqual([["canceled"], ["open"]]);
    expect(payment(bill)).toMatchObject({ status: 10, paymentLink: fake.all("cs")[0].url });
  });
});

test("a completed session whose voucher is still unpaid opens no second link", async () => {
  const { fake, unibee, checkout, event, isPaid, statuses, problems } =
    await stripeApp("no_method");
  const bill = await checkout();
  const intent = fake.complete(fake.all("cs")[0], "requires_action");
  await event("checkout.session.completed", fake.all("cs")[0]);
  await unibee.openInvoiceLink(bill.invoiceId);
  expect([statuses("cs"), isPaid(bill)]).toEqual([["complete"], false]);
  fake.succeed(intent);
  await event("payment_intent.succeeded", intent);
  expect([statuses("cs"), isPaid(bill), problems]).toEqual([["complete"], true, []]);
});

test("a debit through a link that fails frees the invoice for a new link", async () => {
  const { fake, unibee, checkout, event, statuses } = await stripeApp("no_method");
  const bill = await checkout();
  const intent = fake.complete(fake.all("cs")[0], "processing");
  await event("checkout.session.completed", fake.all("cs")[0]);
  fake.decline(intent, "account_closed");
  await event("payment_intent.payment_failed", intent);
  await unibee.openInvoiceLink(bill.invoiceId);
  expect(statuses("cs")).toEqual(["complete", "open"]);
});

test("a decline on the Checkout page leaves that one link to pay", async () => {
  const { fake, checkout, payment, event } = await stripeApp("no_method");
  const bill = await checkout();
  const intent = fake.add("pi", { metadata: { paymentId: bill.paymentId } });
  fake.decline(intent, "card_declined");
  await event("payment_intent.payment_failed", intent);
  expect(payment(bill).status).toBe(10);
});

test("a link that expires fails its payment", async () => {
  const { fake, checkout, payment, event } = await stripeApp("no_method");
  const bill = await checkout();
  const [session] = fake.all("cs");
  fake.finish(session.id, "failed");
  await event("checkout.session.expired", session);
  expect(payment(bill).status).toBe(30);
});

test("the card that paid a link replaces the one that was declined", async () => {
  const { fake, unibee, renewal, event, isPaid } = await stripeApp("declines");
  await unibee.openInvoiceLink((await renewal()).invoiceId);
  await event("payment_intent.succeeded", fake.complete(fake.all("cs")[0]));
  expect(isPaid(await renewal())).toBe(true);
});

test("after a 500, which Stripe would repeat under the key, the lookup finds the charge", async () => {
  const { fake, unibee, renewal, isPaid, balance } = await stripeApp("pays");
  fake.breaksAfter.add("/v1/payment_intents");
  const bill = await renewal();
  expect(isPaid(bill)).toBe(false);
  await unibee.advance(MINUTE);
  expect([balance(), isPaid(bill)]).toEqual(["49.00", true]);
});

test("too small an amount is not booked, and raises a problem", async () => {
  const { fake, renewal, event, isPaid, problems } = await stripeApp("slow");
  const bill = await renewal();
  fake.succeed(fake.all("pi")[0], 4000);
  await event("payment_intent.succeeded", fake.all("pi")[0]);
  expect([isPaid(bill), problems]).toEqual([false, ["amount_mismatch"]]);
});

test.each([
  ["needs_response", ["payment_reversed"]],
  ["lost", ["payment_reversed"]],
  ["warning_needs_response", []],
  ["won", []],
])("a dispute of a paid link that is %s raises %j", async (status, expected) => {
  const { fake, checkout, event, problems } = await stripeApp("no_method");
  await checkout();
  const intent = fake.complete(fake.all("cs")[0]);
  await event("payment_intent.succeeded", intent);
  await event("charge.dispute.created", fake.chargeBack(intent.id, status));
  expect(problems).toEqual(expected);
});

test("a dispute that comes after 100 days raises payment_reversed", async () => {
  fakeTime({ toFake: ["Date"] });
  const { fake, checkout, event, problems } = await stripeApp("no_method");
  await checkout();
  const intent = fake.complete(fake.all("cs")[0]);
  await event("payment_intent.succeeded", intent);
  vi.setSystemTime(Date.now() + 100 * DAY);
  await event("charge.dispute.created", fake.chargeBack(intent.id));
  expect(problems).toEqual(["payment_reversed"]);
});

test("a dashboard refund after 100 days is booked on the invoice that the debit paid", async () => {
  fakeTime({ toFake: ["Date"] });
  const { fake, unibee, renewal, event, payment, problems } = await stripeApp("slow");
  const { subscriptionId, invoiceId } = await renewal();
  await unibee.advance(180 * MINUTE);
  const [intent] = fake.all("pi");
  fake.succeed(intent);
  await event("payment_intent.succeeded", intent);
  const booked = unibee.getInvoice(unibee.getSubscription(subscriptionId).latestInvoiceId);
  expect(booked.invoiceId).not.toBe(invoiceId);

  vi.setSystemTime(Date.now() + 100 * DAY);
  const refund = fake.refundInDashboard(intent.id, 500);
  await event("refund.updated", Object.assign(refund, { status: "succeeded" }));
  expect([payment(booked).refundAmount, problems]).toEqual([500, []]);
});

test("a renewal's link whose answer was lost is still sent by email", async () => {
  const { fake, unibee, renewal } = await stripeApp("no_method");
  fake.breaksAfter.add("/v1/checkout/sessions");
  await renewal();
  await unibee.advance(MINUTE);
  const links = unibee.calls.filter(({ body }) => body.paymentLink);
  expect(links.map(({ body }) => body.sendInvoice)).toEqual([true]);
});

test("refunds from UniBee and from Stripe's dashboard are each paid and booked once", async () => {
  const { fake, unibee, renewal, payment, event, balance } = await stripeApp("pays");
  const bill = await renewal();
  await unibee.refund({ paymentId: bill.paymentId, amount: 1000 });
  fake.refundInDashboard(fake.all("pi")[0].id, 500);
  for (const refund of fake.all("re")) {
    await event("refund.created", refund);
    fake.finishRefund(refund.id, "refunded");
    await event("refund.updated", refund);
    await event("refund.updated", refund);
  }
  await unibee.advance(30 * MINUTE);
  expect([balance(), payment(bill).refundAmount]).toEqual(["34.00", 1500]);
});

test("a dashboard refund that fails after it was booked raises refund_reversed", async () => {
  const { fake, renewal, event, problems } = await stripeApp("pays");
  await renewal();
  const refund = fake.refundInDashboard(fake.all("pi")[0].id, 500);
  await event("refund.updated", Object.assign(refund, { status: "succeeded" }));
  await event("refund.failed", Object.assign(refund, { status: "failed" }));
  expect(problems).toEqual(["refund_reversed"]);
});

test("a dashboard refund of an exchanged payment is booked in UniBee's currency", async () => {
  const { fake, renewal, payment, event } = await stripeApp("pays");
  const bill = await renewal({ exchange: { currency: "USD", rate: 2 } });
  const refund = fake.refundInDashboard(fake.all("pi")[0].id, 1000);
  fake.finishRefund(refund.id, "refunded");
  await event("refund.updated", refund);
  expect([fake.all("pi")[0].amount, payment(bill).refundAmount]).toEqual([9800, 500]);
});

test("events about the account's other payments do not reach UniBee", async () => {
  const { fake, unibee, event } = await stripeApp("pays");
  const intent = fake.add("pi", { amount: 700, currency: "eur" });
  fake.succeed(intent);
  const refund = Object.assign(fake.refundInDashboard(intent.id, 100), { status: "succeeded" });
  await event("payment_intent.succeeded", intent);
  await event("refund.created", refund);
  await event("charge.dispute.created", fake.chargeBack(intent.id));
  expect(unibee.calls).toEqual([]);
});

test("the SDK in these tests connects to nothing but its proxy", async () => {
  const calls = [];
  const other = new URL(
    await listen((call, response) => response.end(String(calls.push(call.url)))),
  );
  const stripe = stripeClientFor({ port: 0 }, other.port);
  const error = await stripe.paymentIntents.retrieve("pi_1").catch((thrown) => thrown);
  expect([String(error.detail), calls]).toEqual([expect.stringContaining("only its proxy"), []]);
});
