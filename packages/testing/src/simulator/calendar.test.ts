// What the simulator does as its clock passes through every moment. The recordings jump.
import { createClient } from "unibee-kit";
import { expect, test } from "vitest";
import { listen, simulator } from "#support/basics";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const BILLING_EVENTS = [
  "invoice.created",
  "invoice.failed",
  "invoice.cancelled",
  "payment.created",
  "subscription.expired",
];

/** A paid subscription, with a record of the events that follow. */
async function subscribed({ events = BILLING_EVENTS, scenario = {}, ...options } = {}) {
  const unibee = await simulator({ startTime: Date.UTC(2027, 0, 31, 12), ...options });
  const { invoiceId, subscriptionId } = await unibee.subscribe(scenario);
  await (scenario.gatewayId === 25 ? unibee.payByCard : unibee.markInvoicePaid)(invoiceId);
  const url = await listen((request, response) =>
    request.resume().on("end", () => response.end("success")),
  );
  unibee.addEndpoint(url, events);
  const subscription = () => unibee.getSubscription(subscriptionId);
  const end = 1000 * subscription().currentPeriodEnd;
  return {
    unibee,
    client: createClient({ ...unibee.clientOptions, maxRetries: 0 }),
    subscription,
    end,
    invoice: () => unibee.getInvoice(subscription().latestInvoiceId),
    goTo: (sinceEnd) => unibee.advance(end + sinceEnd - unibee.now()),
    /** Each event with its minutes since the period's end. */
    timeline: () =>
      unibee.deliveries.map(({ type, at }) => `${Math.floor((at - end) / MINUTE)} ${type}`).sort(),
  };
}

test("an unpaid renewal opens early, is billed anew after the period's end, and expires", async () => {
  const { goTo, timeline } = await subscribed();
  await goTo(10 * DAY);
  expect(timeline()).toEqual(
    [
      "-4320 invoice.created",
      "-120 payment.created",
      "20 invoice.failed",
      "21 invoice.created",
      "21 payment.created",
      "741 payment.created",
      "1440 invoice.cancelled",
      "1440 subscription.expired",
    ].sort(),
  );
});

test("with a longer grace period the invoice is replaced every three days", async () => {
  const events = ["invoice.failed", "subscription.expired"];
  const { goTo, timeline } = await subscribed({ events, gracePeriodMs: 7 * DAY });
  await goTo(10 * DAY);
  expect(timeline()).toEqual(
    [
      "20 invoice.failed",
      "4361 invoice.failed",
      "8702 invoice.failed",
      "10080 subscription.expired",
    ].sort(),
  );
});

test.each([
  ["day", -60],
  ["week", -1440],
  ["year", -15 * 1440],
])("a plan by the %s opens its renewal at minute %i", async (intervalUnit, minute) => {
  const plans = [{ id: 913, planName: "Team", amount: 4900, intervalUnit }];
  const { goTo, timeline } = await subscribed({ plans, events: ["invoice.created"] });
  await goTo(minute * MINUTE);
  expect(timeline()).toEqual([`${minute} invoice.created`]);
});

test("nothing is billed in the last 27 minutes", async () => {
  const { client, subscription, goTo, timeline } = await subscribed();
  const body = { subscriptionId: subscription().subscriptionId };
  const post = (path) => client.request({ method: "POST", path: `subscription/${path}`, body });
  await post("cancel_at_period_end");
  await goTo(-20 * MINUTE);
  await post("cancel_last_cancel_at_period_end");
  await goTo(MINUTE);
  expect(timeline()).toEqual(["0 invoice.created", "0 payment.created"]);
});

test("only the latest invoice renews, even once the subscription has expired", async () => {
  const { client, subscription, invoice, end, goTo } = await subscribed();
  const pay = ({ paymentId }) =>
    client.payments.markPaid({ paymentId, externalTransactionId: paymentId });
  await goTo(0);
  const replaced = invoice();
  await goTo(2 * DAY);
  expect(invoice().periodStart).toBe(replaced.periodStart);

  await pay(replaced);
  expect(subscription()).toMatchObject({ status: 5, currentPeriodEnd: end / 1000 });
  await pay(invoice());
  expect(subscription()).toMatchObject({ status: 2, currentPeriodStart: end / 1000 });
});

test("a declined card leaves the renewal open, and a later attempt pays it", async () => {
  const { unibee, subscription, invoice, goTo } = await subscribed({ scenario: { gatewayId: 25 } });
  unibee.faults.declineCard();
  await goTo(-HOUR);
  expect(invoice()).toMatchObject({
    status: 2,
    payment: { status: 30, metadata: { manualPayment: false } },
  });
  await goTo(HOUR);
  expect([invoice().status, subscription().status]).toEqual([3, 2]);
});

test("a declined checkout can be paid, and its refund completes by itself", async () => {
  const unibee = await simulator();
  const { invoiceId, subscriptionId } = await unibee.subscribe({ gatewayId: 25 });
  await unibee.declineCard(invoiceId);
  expect(unibee.getInvoice(invoiceId)).toMatchObject({ status: 2, payment: { status: 30 } });
  await unibee.payByCard(invoiceId);
  expect(unibee.getSubscription(subscriptionId).status).toBe(2);

  const { payment } = unibee.getInvoice(invoiceId);
  expect(payment.metadata.manualPayment).toBe(true);
  const { refundId } = await unibee.refund({ paymentId: payment.paymentId });
  expect(unibee.getRefund(refundId).status).toBe(20);
});

test("a test card is refused at an External Gateway", async () => {
  const unibee = await simulator();
  const { invoiceId } = await unibee.subscribe();
  await expect(unibee.payByCard(invoiceId)).rejects.toThrow("Only gateway 25 takes a test card");
});

test("months from the 31st end on each month's last day", async () => {
  const { unibee, subscription } = await subscribed({ scenario: { gatewayId: 25 } });
  const ends = [];
  while (ends.length < 3) {
    const end = new Date(1000 * subscription().currentPeriodEnd);
    ends.push(end.toISOString().slice(0, 10));
    await unibee.advance(end - unibee.now());
  }
  expect(ends).toEqual(["2027-02-28", "2027-03-31", "2027-04-30"]);
});

test("subscription.track counts down the last 15 days", async () => {
  const { unibee, goTo } = await subscribed({ events: ["subscription.track"] });
  await goTo(-HOUR);
  expect(unibee.deliveries.map(({ body }) => JSON.parse(body).dayLeft)).toEqual(
    Array.from({ length: 15 }, (_, day) => 15 - day),
  );
});

test("the renewal scenario is replaced on time, with its split and its exchange", async () => {
  const unibee = await simulator();
  const exchange = { currency: "USD", rate: 2 };
  const { invoiceId, subscriptionId } = await unibee.renewal({ split: [300, 700], exchange });
  await unibee.advance(3 * HOUR);
  const { payment, totalAmount } = unibee.getInvoice(
    unibee.getSubscription(subscriptionId).latestInvoiceId,
  );
  expect(unibee.getInvoice(invoiceId).status).toBe(4);
  expect([totalAmount, payment.gatewayCurrencyExchange.exchange_amount]).toEqual([1000, 600]);
});
