// `plans`, `billing`, `updateCustomer` and `portalUrl`.
import { expect, test, vi } from "vitest";
import { fakeTime, MINUTE } from "#support/basics";
import { codeOf, rewriting, SOLO, saas, TEAM } from "#support/saas";

const plans = [
  { id: 1, planName: "Pro", amount: 4900, limits: { exports: 50 }, metadata: { tier: 2 } },
  { id: 2, planName: "Drive", amount: 900, productId: 7, intervalUnit: "year", trialDays: 14 },
  { id: 3, planName: "Old", amount: 100, published: false },
  { id: 4, planName: "Extra", amount: 500, addon: true, limits: { tokens: 10 } },
];

test("plans has the published plans of every product, cheapest first", async () => {
  const { subscriptions } = await saas({ simulator: { plans } });
  expect(await subscriptions.plans()).toMatchObject([
    {
      planId: 2,
      productId: 7,
      amount: 900,
      intervalUnit: "year",
      intervalCount: 1,
      trialDays: 14,
      addons: [],
    },
    {
      planId: 1,
      externalPlanId: "pro",
      limits: { exports: 50 },
      metadata: { tier: 2 },
      addons: [{ planId: 4, limits: { tokens: 10 } }],
    },
  ]);
});

test("any number of visitors cost three calls a minute, and an outage shows the last plans", async () => {
  fakeTime({ toFake: ["Date"] });
  const { unibee, subscriptions, callsOf, logger } = await saas({ simulator: { plans } });
  const visit = () => Promise.all(Array.from({ length: 200 }, subscriptions.plans));
  unibee.faults.serverError();
  const failing = async () => expect(await codeOf(visit())).toBe("server_error");
  expect([await callsOf(failing), await callsOf(failing)]).toEqual([["product/list"], []]);
  vi.advanceTimersByTime(MINUTE);
  expect([(await callsOf(visit)).length, await callsOf(visit)]).toEqual([3, []]);
  (await subscriptions.plans()).pop();

  unibee.faults.emptyList({ path: "plan/list" });
  vi.advanceTimersByTime(MINUTE);
  await visit();
  await expect.poll(logger.text).toContain("the last ones are served");
  expect(await subscriptions.plans()).toHaveLength(2);
});

test("billing has the user's own subscriptions and invoices, even if UniBee lists everyone's", async () => {
  const everyones = (url, init) =>
    fetch(url, url.includes("invoice/list") ? { ...init, body: '{"userId":0}' } : init);
  const { unibee, subscriptions, subscriber } = await saas({ client: { fetch: everyones } });
  await subscriber("other");
  await subscriber("u1");
  await unibee.advance(MINUTE);
  const { link } = await subscriptions.changePlan("u1", { planId: TEAM, quantity: 2 });
  const open = { amount: 4900, currency: "EUR", status: "open", link, createdAt: expect.any(Date) };
  expect(await subscriptions.billing("u1")).toMatchObject({
    customer: { email: "u1@example.com" },
    subscriptions: [
      { planId: TEAM, state: "active", scheduledChange: undefined, nextInvoice: { amount: 4900 } },
    ],
    invoices: [open, { status: "paid", pdf: expect.stringContaining("http") }],
    openInvoice: open,
    hasSubscribedBefore: true,
  });
  for (const stranger of ["nobody", "U1", { userId: 77 }])
    expect(await subscriptions.billing(stranger)).toEqual({
      subscriptions: [],
      invoices: [],
      hasSubscribedBefore: false,
    });
});

test("billing shows a scheduled change, no next invoice once ending, and who has subscribed before", async () => {
  const { subscriptions, subscriber } = await saas();
  await subscriptions.checkout("u1", { planId: TEAM, email: "u1@example.com" });
  await subscriptions.cancel("u1");
  expect((await subscriptions.billing("u1")).hasSubscribedBefore).toBe(false);
  await subscriber("u1");
  await subscriptions.changePlan("u1", { planId: SOLO });
  const mine = async () => (await subscriptions.billing("u1")).subscriptions[0];
  expect(await mine()).toMatchObject({
    scheduledChange: { planName: "Solo" },
    nextInvoice: { amount: 1900 },
  });
  await subscriptions.cancel("u1");
  expect((await mine()).nextInvoice).toBeUndefined();
  await subscriptions.cancel("u1", { immediately: true });
  expect(await subscriptions.billing("u1")).toMatchObject({
    subscriptions: [],
    hasSubscribedBefore: true,
  });
});

test("updateCustomer changes details and the email, but takes nobody else's", async () => {
  const { subscriptions, subscriber } = await saas();
  await subscriber("other");
  const details = {
    email: "u1@example.com",
    companyName: "<b>Ltd</b>",
    countryCode: "FR",
    vatNumber: "FR1",
  };
  expect(await codeOf(subscriptions.updateCustomer("u1", { city: "Lyon" }))).toBe("invalid_input");
  expect(await subscriptions.updateCustomer("u1", details)).toMatchObject(details);
  const taken = { email: "OTHER@example.com", city: "Lyon" };
  expect(await codeOf(subscriptions.updateCustomer("u1", taken))).toBe("email_taken");
  const changed = { ...details, email: "new@example.com", city: "" };
  expect(await subscriptions.updateCustomer("u1", { email: changed.email })).toMatchObject(changed);
});

test("portalUrl opens the product that the user has, or the one that is named", async () => {
  const { subscriptions, subscriber } = await saas({ simulator: { plans } });
  const ended = await subscriber("u1", { planId: 1 });
  await subscriptions.cancel("u1", { immediately: true });
  const active = await subscriber("u1", { planId: 2 });
  expect(await subscriptions.portalUrl("u1")).toContain(active);
  expect(await subscriptions.portalUrl("u1", { productId: 0 })).toContain(ended);
});

test("a draft is no invoice yet", async () => {
  const fetch = rewriting("invoice/list", ({ invoices }) =>
    invoices.unshift({ ...invoices[0], invoiceId: "1", status: 1 }),
  );
  const { subscriptions, subscriber } = await saas({ client: { fetch } });
  await subscriber("u1");
  expect((await subscriptions.billing("u1")).invoices).toMatchObject([{ status: "paid" }]);
});

test("an invoice shows what has been refunded, and what is about to be", async () => {
  const { unibee, client, subscriptions } = await saas();
  const { invoiceId, paymentId } = await unibee.subscribe({ externalUserId: "u1" });
  await client.payments.markPaid({ paymentId, externalTransactionId: "txn" });
  const { refundId } = await unibee.refund({ paymentId, amount: 900 });
  await client.refunds.markSuccess({ refundId, externalRefundId: "re" });
  await unibee.refund({ paymentId, amount: 500 });
  expect((await subscriptions.billing("u1")).invoices).toMatchObject([
    { amount: -500, status: "open", refundedAmount: 0 },
    { amount: -900, status: "paid", refundedAmount: 0 },
    { invoiceId, refundedAmount: 900, pendingRefundAmount: 500 },
  ]);
});
