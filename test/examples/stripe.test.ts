import Stripe from "stripe";
import { createClient } from "unibee-kit";
import { webhookMiddleware } from "unibee-kit/express";
import { expect, test } from "vitest";
import { stripeGateway } from "../../examples/recipes/stripe.ts";
import { listen, MINUTE, receiver, simulator } from "../support/basics.ts";
import { stripeMock } from "../support/stripe-mock.ts";

const secret = "whsec_test";

async function renewalWith(paymentMethod, faults = {}, scenario = {}) {
  const [unibee, mock, problems] = [await simulator(), await stripeMock(), []];
  Object.assign(mock.faults, faults);
  const { webhooks } = receiver({ apiKey: unibee.apiKey });
  const options = { host: "127.0.0.1", port: mock.port, protocol: "http", maxNetworkRetries: 0 };
  const stripe = new Stripe("sk_test_mock", options);
  const client = createClient(unibee.clientOptions);
  const { gateway, onStripeEvent } = stripeGateway(
    { gatewayId: 71, client, webhooks, onProblem: ({ code }) => problems.push(code) },
    {
      stripe,
      webhookSecret: secret,
      returnUrl: "https://app.example.com/return",
      customerOf: async () => ({ id: "cus_1", paymentMethod }),
    },
  );
  unibee.addEndpoint(await listen(webhookMiddleware(webhooks)), webhooks.eventTypes());
  const bill = await unibee.renewal(scenario);
  return {
    ...bill,
    unibee,
    mock,
    gateway,
    problems,
    payment: () => unibee.getPayment(bill.paymentId),
    isPaid: () => unibee.getInvoice(bill.invoiceId).status === 3,
    async tell(type, { id }, key = secret) {
      const payload = JSON.stringify({ object: "event", type, data: { object: { id } } });
      const signature = stripe.webhooks.generateTestHeaderString({ payload, secret: key });
      await onStripeEvent(payload, signature);
      await unibee.settle();
    },
  };
}

test("a saved card is charged, and Stripe's own event changes nothing", async () => {
  const { mock, payment, tell, problems } = await renewalWith("pm_card");
  await tell("payment_intent.succeeded", mock.all("pi")[0]);
  expect(mock.all("pi")).toMatchObject([{ amount: 4900, currency: "eur" }]);
  expect([payment().status, payment().gatewayPaymentId, problems]).toEqual([20, "pi_1", []]);
});

test("a decline, which the SDK throws, is reported as failed", async () => {
  const { payment } = await renewalWith("pm_declined");
  expect(payment()).toMatchObject({ status: 30, failureReason: "card_declined" });
});

test.each(["pm_action", "pm_3ds"])(
  "%s is not booked until the customer confirms",
  async (method) => {
    const { mock, payment, tell, isPaid } = await renewalWith(method);
    await tell("payment_intent.payment_failed", mock.all("pi")[0]);
    expect(mock.all("pi")).toMatchObject([{ status: "canceled" }]);
    expect(payment()).toMatchObject({ status: 10, paymentLink: "https://pay.example.com" });
    const intent = mock.complete(mock.all("cs")[0]);
    await expect(tell("payment_intent.succeeded", intent, "forged")).rejects.toThrow(/signature/);
    expect(isPaid()).toBe(false);
    await tell("payment_intent.succeeded", intent);
    expect(isPaid()).toBe(true);
  },
);

test("a debit that is processing for days is taken once", async () => {
  const { unibee, mock, tell, isPaid, problems } = await renewalWith("pm_debit");
  await unibee.advance(2 * 24 * 60 * MINUTE);
  expect(unibee.deliveries.filter(({ type }) => type === "payment.created").length).toBeGreaterThan(
    1,
  );
  await tell("payment_intent.succeeded", mock.succeed(mock.all("pi")[0]));
  // UniBee's grace period has run out meanwhile, so a person is told.
  expect([mock.all("pi").length, isPaid(), problems]).toEqual([1, true, ["paid_after_cancel"]]);
});

test("a debit that fails frees the invoice for the next payment", async () => {
  const { unibee, mock, tell, invoiceId } = await renewalWith("pm_debit");
  await unibee.openInvoiceLink(invoiceId);
  await tell("payment_intent.payment_failed", mock.fail(mock.all("pi")[0], "closed", "sepa_debit"));
  expect(mock.all("pi")).toHaveLength(2);
});

test("a replaced payment's link is expired", async () => {
  const { unibee, mock, invoiceId } = await renewalWith(undefined);
  await unibee.openInvoiceLink(invoiceId);
  expect(mock.all("cs").map(({ status }) => status)).toEqual(["expired", "open"]);
});

test("a link that was paid just before its payment was replaced pays the invoice", async () => {
  const { unibee, mock, invoiceId, isPaid, tell, problems } = await renewalWith(undefined);
  const intent = mock.complete(mock.all("cs")[0]);
  await unibee.openInvoiceLink(invoiceId);
  await tell("payment_intent.succeeded", intent);
  expect([mock.all("cs").length, isPaid(), problems]).toEqual([1, true, []]);
});

test("after a 500, the next attempt finds the charge", async () => {
  const { unibee, mock, isPaid } = await renewalWith("pm_card", { failAfterCreate: true });
  expect(isPaid()).toBe(false);
  await unibee.advance(MINUTE);
  expect([mock.all("pi").length, isPaid()]).toEqual([1, true]);
});

test("too small an amount is not booked, and raises a problem", async () => {
  const { mock, tell, isPaid, problems } = await renewalWith("pm_debit");
  await tell("payment_intent.succeeded", mock.succeed(mock.all("pi")[0], 4000));
  expect([isPaid(), problems]).toEqual([false, ["amount_mismatch"]]);
});

test("refunds from UniBee and from Stripe's dashboard are each booked and paid once", async () => {
  const { unibee, mock, paymentId, payment, tell } = await renewalWith("pm_card");
  await unibee.refund({ paymentId, amount: 1000 });
  mock.add("re", { payment_intent: "pi_1", amount: 500, currency: "eur", status: "succeeded" });
  for (const type of ["refund.created", "refund.updated"])
    for (const refund of mock.all("re")) await tell(type, refund);
  await unibee.advance(30 * MINUTE);
  expect([mock.all("re").length, payment().refundAmount]).toEqual([2, 1500]);
});

test("a decline on the Checkout page that is not a card's leaves one link to pay", async () => {
  const { unibee, mock, invoiceId, payment, paymentId, tell } = await renewalWith(undefined);
  const intent = mock.fail(mock.add("pi", { metadata: { paymentId } }), "declined", "klarna");
  mock.all("cs")[0].payment_intent = intent.id;
  await tell("payment_intent.payment_failed", intent);
  expect(payment().status).toBe(10);
  await unibee.openInvoiceLink(invoiceId);
  expect(mock.all("cs").map(({ status }) => status)).toEqual(["expired", "open"]);
});

test("a definite 400 is a failure", async () => {
  const { payment, problems } = await renewalWith("pm_detached");
  expect([payment().status, payment().failureReason, problems]).toEqual([
    30,
    "No such PaymentMethod",
    [],
  ]);
});

test("a link that expires fails its payment", async () => {
  const { mock, payment, tell } = await renewalWith(undefined);
  await tell("checkout.session.expired", Object.assign(mock.all("cs")[0], { status: "expired" }));
  expect(payment().status).toBe(30);
});

test("a dashboard refund of an exchanged payment is booked in UniBee's currency", async () => {
  const exchange = { currency: "USD", rate: 2 };
  const { mock, payment, tell } = await renewalWith("pm_card", {}, { exchange });
  const refund = { payment_intent: "pi_1", amount: 1000, currency: "usd", status: "succeeded" };
  await tell("refund.created", mock.add("re", refund));
  expect([mock.all("pi")[0].amount, payment().refundAmount]).toEqual([9800, 500]);
});

test.each([
  ["a debit", "pm_debit", {}, (mock) => mock.succeed(mock.all("pi")[0])],
  ["a link", undefined, {}, (mock) => mock.complete(mock.all("cs")[0])],
  ["a call that threw", "pm_card", { failAfterCreate: true }, () => {}],
])("lookup finds %s paid, with no word from Stripe", async (_, method, faults, pay) => {
  const { mock, gateway, paymentId, isPaid, problems } = await renewalWith(method, faults);
  pay(mock);
  await gateway.collect(paymentId);
  expect([isPaid(), mock.all("pi").length, problems]).toEqual([true, 1, []]);
});
