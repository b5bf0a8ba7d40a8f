// Random life cycles, bought through the kit. Whatever UniBee bills must be what was quoted.
import { expect, test } from "vitest";
import { MINUTE } from "#support/basics";
import { seeded } from "#support/random";
import { DAY, saas } from "#support/saas";

const HOUR = 60 * MINUTE;
const EXTRA = 5;
const inBoth = (plan) => ({ ...plan, exchangeRates: { USD: 1.1 } });
const PLANS = [
  { id: 1, planName: "Basic", amount: 1900 },
  { id: 2, planName: "Pro", amount: 4900 },
  { id: 3, planName: "Yearly", amount: 19_000, intervalUnit: "year" },
  { id: 4, planName: "Trial", amount: 2900, trialDays: 7 },
  { id: EXTRA, planName: "Extra", amount: 500, addon: true },
].map(inBoth);
const discounts = [
  { code: "ALWAYS20", percent: 20, recurring: true },
  { code: "ALWAYS3", amount: 300, recurring: true },
  { code: "FIRST5", amount: 500 },
];
const EXPECTED_REFUSALS = ["discount_needs_change", "change_scheduled"];

/** `LIFE_CYCLES=500` runs more of them. */
const SEEDS = Array.from({ length: Number(process.env.LIFE_CYCLES ?? 24) }, (_, n) => n + 1);

const listPrice = ({ planId, quantity, addons }) =>
  PLANS[planId - 1].amount * quantity + 500 * (addons[0]?.quantity ?? 0);

async function walk(seed) {
  const random = seeded(seed * 7919);
  const oneOf = (...choices) => choices[Math.floor(random() * choices.length)];
  const startTime = new Date("2099-01-31T00:00:00Z");
  const app = await saas({ simulator: { plans: PLANS, discounts, startTime } });
  const { unibee, subscriptions } = app;
  const billing = () => subscriptions.billing("u1");
  const own = async () => (await subscriptions.sync("u1")).subscriptions[0];
  /** What the customer has been told that the next period costs, and whether it ends instead. */
  const promised = { nextAmount: undefined, isEnding: false };
  const seen = new Set();

  function randomOrder() {
    const planId = oneOf(1, 1, 2, 2, 3, 4);
    const extras = planId === 3 ? 0 : oneOf(0, 0, 2);
    return {
      planId,
      quantity: oneOf(1, 1, 2, 3),
      addons: extras > 0 ? [{ addonPlanId: EXTRA, quantity: extras }] : [],
      discountCode: oneOf(undefined, undefined, undefined, "ALWAYS20", "ALWAYS3", "FIRST5"),
    };
  }

  /** Buys at the quoted price, with the token or without, and compares the invoice. */
  async function buy(order) {
    const quote = await subscriptions.quote("u1", order);
    const known = new Set((await billing()).invoices.map(({ invoiceId }) => invoiceId));
    const token = oneOf(quote.token, undefined);
    const result = await subscriptions[quote.action]("u1", { ...order, quote: token });
    const invoice = (await billing()).invoices.find(({ invoiceId }) => !known.has(invoiceId));
    expect(invoice?.amount ?? 0, "the invoice is the amount due").toBe(quote.amountDue);
    expect(result.status === "scheduled").toBe(quote.when === "period_end");
    return { quote, result, invoice };
  }

  async function subscribe() {
    await subscriptions.updateCustomer("u1", { email: "u1@example.com" });
    const terms = { currency: oneOf(undefined, "usd"), taxPercentage: oneOf(undefined, 1900) };
    const { quote, result } = await buy({ ...randomOrder(), ...terms });
    if (result.link) await app.pay(result.link);
    promised.nextAmount = quote.nextAmount;
    promised.isEnding = false;
  }

  async function change(before) {
    const order = { ...randomOrder(), when: oneOf(undefined, undefined, "now", "period_end") };
    const { currentPeriodStart, currentPeriodEnd } = unibee.getSubscription(before.subscriptionId);
    const bought = await buy(order).catch((error) => {
      if (!EXPECTED_REFUSALS.includes(error.code)) throw error;
    });
    if (!bought) return;
    const { quote, result, invoice } = bought;
    if (result.status === "scheduled") seen.add("scheduled");
    if (invoice) {
      const now = unibee.now() / 1000;
      if (now < currentPeriodStart) seen.add("early upgrade");
      const shareLeft = (currentPeriodEnd - now) / (currentPeriodEnd - currentPeriodStart);
      const keepsInterval = (order.planId === 3) === (before.planId === 3);
      const rise = Math.min(1, shareLeft) * (listPrice(order) - listPrice(before));
      // A code may cover a small rise, but nothing else may.
      if (keepsInterval && rise > 10)
        expect(quote.amountDue + quote.discountAmount, "no upgrade is free").toBeGreaterThan(0);
      expect(quote.resumes).toBe(promised.isEnding);
    }
    if (result.link && random() < 0.25) {
      // The customer cancels instead of paying. From then on the billing page says what comes.
      await subscriptions.cancel("u1");
      if (!promised.isEnding) await subscriptions.resume("u1");
      promised.nextAmount = (await billing()).subscriptions[0].nextInvoice?.amount;
      return;
    }
    if (result.link) await app.pay(result.link);
    if (invoice) promised.isEnding = false;
    promised.nextAmount = quote.nextAmount;
  }

  /** Goes to the last days of the period, and pays the renewal if there is one. */
  async function renew({ periodEnd, subscriptionId }) {
    const lead = oneOf(2 * DAY, HOUR);
    await unibee.advance(Math.max(0, periodEnd - lead - unibee.now()), { jump: true });
    // An invoice that has just expired or been cancelled is replaced a minute later.
    await unibee.advance(2 * MINUTE);
    const { invoices, openInvoice, subscriptions: billed } = await billing();
    const open = invoices.filter(({ status }) => status === "open");
    expect(openInvoice, "nothing is due yet").toBeUndefined();
    if (promised.isEnding) {
      expect(open, "a cancellation stays").toEqual([]);
      await unibee.advance(periodEnd - unibee.now() + HOUR);
      expect(await own()).toBeUndefined();
      return;
    }
    const amount = promised.nextAmount ?? billed[0].nextInvoice.amount;
    expect(open, "the renewal is the next amount").toMatchObject([{ subscriptionId, amount }]);
    await unibee.markInvoicePaid(open[0].invoiceId);
    expect((await own()).periodEnd.getTime(), "it renews").toBeGreaterThan(periodEnd.getTime());
    seen.add("renewal");
  }

  async function wait({ periodEnd }) {
    const leftMs = periodEnd - unibee.now() - HOUR;
    if (leftMs > 0)
      await unibee.advance(Math.floor(leftMs * oneOf(0.1, 0.5, 0.95)), { jump: true });
  }

  async function cancelOrResume() {
    await subscriptions[promised.isEnding ? "resume" : "cancel"]("u1");
    promised.isEnding = !promised.isEnding;
  }

  for (let step = 0; step < 10; step++) {
    const present = await own();
    const act = present
      ? oneOf(change, change, change, renew, renew, wait, cancelOrResume)
      : subscribe;
    await act(present);
  }
  const last = await own();
  if (last) await renew(last);
  return seen;
}

const seenInAll = new Set();

test.each(SEEDS)("life cycle %i bills what it quoted", async (seed) => {
  for (const kind of await walk(seed)) seenInAll.add(kind);
});

test("the life cycles have reached the hard cases", () => {
  expect([...seenInAll].sort()).toEqual(["early upgrade", "renewal", "scheduled"]);
});
