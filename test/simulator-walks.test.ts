// Holds the simulator's calendar and arithmetic to random life cycles that were recorded on
// UniBee's public server. It calls the engine directly, since there are over a thousand steps.
import { expect, test } from "vitest";
import { createClock } from "../packages/testing/src/simulator/clock.ts";
import { createEngine } from "../packages/testing/src/simulator/engine.ts";
import { fixtureLines } from "./support/basics.ts";

const PLANS = [
  { id: 1, planName: "basic", amount: 1900 },
  { id: 2, planName: "pro", amount: 4900 },
  { id: 3, planName: "yearly", amount: 19_000, intervalUnit: "year" },
  { id: 4, planName: "trial", amount: 2900, trialDays: 7 },
  { id: 5, planName: "extra", amount: 500, addon: true },
];
const DISCOUNTS = [
  { code: "ALWAYS20", percent: 20, recurring: true },
  { code: "ALWAYS3", amount: 300, recurring: true },
  { code: "FIRST5", amount: 500 },
];
const idOf = (name) => PLANS.find(({ planName }) => planName === name).id;

/**
 * In this walk a renewal that UniBee could not bill also stopped its test clock, so the last change
 * began a year too early. The steps up to that change's payment are still compared.
 */
const STOPPED_CLOCK = { seed: 69, steps: 9 };

const walks = fixtureLines("walks.jsonl");

function startWalk(startedAt) {
  const clock = createClock(startedAt * 1000, false);
  const { api, merchant, scenarios } = createEngine(
    { plans: PLANS, discounts: DISCOUNTS },
    { clock, gatewayKeys: { 71: "key" }, acceptsKey: () => true },
  );
  const subscriptionId = () => [...merchant.subscriptions.keys()][0];
  const invoices = () => [...merchant.invoices.values()].map(({ invoice }) => invoice);

  async function call(path, fields = {}, method = "POST") {
    const { answer } = await api({
      method,
      url: new URL(`http://unibee.test/merchant/subscription/${path}`),
      authorization: "Bearer key",
      body: JSON.stringify({ subscriptionId: subscriptionId(), ...fields }),
    });
    return answer;
  }

  const orderOf = ({ quantity, code, extras }) => ({
    quantity,
    discountCode: code,
    addonParams: extras ? [{ addonPlanId: idOf("extra"), quantity: extras }] : [],
  });
  const actions = {
    checkout: (step) =>
      call("create_submit", {
        ...orderOf(step),
        planId: idOf(step.plan),
        email: "walker@example.com",
        gatewayId: 71,
        taxPercentage: step.tax,
      }),
    change: (step) => call("update_submit", { ...orderOf(step), newPlanId: idOf(step.plan) }),
    end: () => call("cancel_at_period_end"),
    resume: () => call("cancel_last_cancel_at_period_end"),
    pay: () =>
      scenarios.markInvoicePaid(invoices().findLast(({ status }) => status === 2).invoiceId),
    pass: ({ to }) => clock.advance(to * 1000 - clock.now(), async () => {}),
  };

  async function state() {
    const { subscription, plan } = (await call("detail")).data;
    const next = await call("preview_subscription_next_invoice", {}, "GET");
    return {
      status: subscription.status,
      plan: plan.planName,
      quantity: subscription.quantity,
      periodStart: subscription.currentPeriodStart,
      periodEnd: subscription.currentPeriodEnd,
      cancelAtPeriodEnd: subscription.cancelAtPeriodEnd,
      invoices: invoices()
        .filter(({ status }) => status === 2 || status === 3)
        .map(({ totalAmount, status }) => [totalAmount, status]),
      nextTotal: next.data.invoice.totalAmount,
    };
  }
  return { actions, state };
}

/** The recording's calls took real seconds, which the simulator's clock does not count. */
const about = (time) => expect.toSatisfy((own) => Math.abs(own - time) <= 60, `about ${time}`);

test("all 100 walks are here", () => {
  expect(walks).toHaveLength(100);
});

test.each(walks)("walk $seed is billed as on UniBee", async ({ seed, startedAt, steps }) => {
  const { actions, state } = startWalk(startedAt);
  const compared = seed === STOPPED_CLOCK.seed ? steps.slice(0, STOPPED_CLOCK.steps) : steps;
  for (const [index, step] of compared.entries()) {
    const where = `step ${index}, ${step.do}`;
    const answer = await actions[step.do](step);
    expect(answer?.message ?? "", where).toBe(step.refused ?? "");
    expect(await state(), where).toEqual({
      ...step.after,
      periodStart: about(step.after.periodStart),
      periodEnd: about(step.after.periodEnd),
    });
  }
});
