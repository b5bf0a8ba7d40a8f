import { createGateway, createMeter } from "unibee-kit";
import { describe, expect, test, vi } from "vitest";
import { breakableStore, fakeTime, gate, MINUTE } from "#support/basics";
import { codeOf, DAY, saas, saasServer, TEAM } from "#support/saas";

const PACK = 7;
const plans = [
  {
    id: TEAM,
    planName: "Team",
    amount: 4900,
    limits: { tokens: 1000 },
    exchangeRates: { USD: 1.1, GBP: 0.9 },
  },
  {
    id: PACK,
    planName: "Pack",
    amount: 700,
    topUp: true,
    intervalUnit: "week",
    limits: { tokens: 500 },
    exchangeRates: { USD: 1.1 },
  },
];
const ORDER = { plan: "pack", orderId: "o1" };
const BUY = "subscription/new_onetime_addon_payment";
const BY_CARD = { gatewayId: 25, paymentMethodId: "card" };

async function shop(checkout, options) {
  const app = await saas({ simulator: { plans }, ...options });
  await app.subscriber("u1", checkout);
  return {
    ...app,
    orders: () => app.unibee.calls.filter(({ path, code }) => path === BUY && code === 0).length,
    limit: async () => (await app.subscriptions.access("u1")).subscriptions[0].limits.tokens,
  };
}

test("a top-up is offered, raises the limit once it is paid, and lowers it when it runs out", async () => {
  fakeTime({ toFake: ["Date"] });
  const { unibee, client, webhooks, subscriptions, pay, limit } = await shop();
  const meter = createMeter({ client, webhooks, subscriptions });
  const meterLimit = async () => (await meter.check("u1", { metric: "tokens" })).limit;
  expect((await subscriptions.plans())[0].topUps).toMatchObject([
    { planId: PACK, amount: 700, intervalUnit: "week", limits: { tokens: 500 } },
  ]);
  const { status, link } = await subscriptions.topUp("u1", { ...ORDER, quantity: 2 });
  expect([status, await limit(), await meterLimit()]).toEqual(["pending", 1000, 1000]);
  await pay(link);
  expect([await limit(), await meterLimit()]).toEqual([2000, 2000]);

  function pass(ms) {
    vi.advanceTimersByTime(ms);
    return unibee.advance(ms);
  }
  // The last sync is only an hour old when the top-up ends, which alone would not call for another.
  await pass(7 * DAY - 60 * MINUTE);
  expect((await subscriptions.sync("u1")).subscriptions[0].limits.tokens).toBe(2000);
  await pass(61 * MINUTE);
  await expect.poll(limit).toBe(1000);
  await expect.poll(meterLimit).toBe(1000);
});

describe("a top-up is charged once", () => {
  test("through clicks on two servers, and after the store is lost", async () => {
    const { unibee, store, subscriptions, orders, limit } = await shop(BY_CARD);
    const other = saasServer(unibee, { webhooks: { store } }).subscriptions;
    const results = await Promise.all([subscriptions, other].map((one) => one.topUp("u1", ORDER)));
    results.push(await saasServer(unibee).subscriptions.topUp("u1", ORDER));
    unibee.faults.emptyList({ path: "onetime_addon", times: Infinity });
    results.push(await subscriptions.topUp("u1", ORDER));
    expect(results.map(({ status }) => status)).toEqual(Array(4).fill("active"));
    expect([orders(), await limit()]).toEqual([1, 1500]);

    await subscriptions.topUp("u1", { plan: PACK, orderId: "o2" });
    expect([orders(), await limit()]).toEqual([2, 2000]);
  });

  test("if the answer is lost, even while UniBee lists no orders", async () => {
    fakeTime({ toFake: ["Date"] });
    const { unibee, subscriptions, orders } = await shop(BY_CARD);
    unibee.faults.lostAnswer({ path: BUY });
    unibee.faults.emptyList({ path: "onetime_addon", times: Infinity });
    expect(await codeOf(subscriptions.topUp("u1", ORDER))).toBe("outcome_unknown");
    vi.advanceTimersByTime(2 * MINUTE);
    expect(await codeOf(subscriptions.topUp("u1", ORDER))).toBe("outcome_unknown");
    unibee.faults.emptyList({ path: "invoice/list", times: Infinity });
    expect(await codeOf(subscriptions.topUp("u1", ORDER))).toBe("outcome_unknown");
    unibee.faults.clear();
    expect([(await subscriptions.topUp("u1", ORDER)).status, orders()]).toEqual(["active", 1]);
  });

  test("if the server dies before it has noted the answer", async () => {
    const store = breakableStore();
    const { subscriptions, orders } = await shop(BY_CARD, { webhooks: { store } });
    store.breaks = (_, key) => key.startsWith("top-up:") && orders() > 0;
    expect(await codeOf(subscriptions.topUp("u1", ORDER))).toBe("store_unavailable");
    store.breaks = () => false;
    expect([(await subscriptions.topUp("u1", ORDER)).status, orders()]).toEqual(["active", 1]);
  });

  test("if the call never ran, when it is repeated a minute later as the error says", async () => {
    fakeTime({ toFake: ["Date"] });
    const { unibee, subscriptions, orders } = await shop(BY_CARD);
    unibee.faults.serverError({ path: BUY });
    await expect(subscriptions.topUp("u1", ORDER)).rejects.toThrow("again in a minute");
    expect(await codeOf(subscriptions.topUp("u1", ORDER))).toBe("outcome_unknown");
    vi.advanceTimersByTime(MINUTE);
    expect([(await subscriptions.topUp("u1", ORDER)).status, orders()]).toEqual(["active", 1]);
  });

  test("if a slow call is still running at UniBee when the customer clicks again", async () => {
    fakeTime({ toFake: ["Date"] });
    const { unibee, store, subscriptions, orders } = await shop(BY_CARD);
    let finishCall = async (): Promise<unknown> => undefined;
    async function timeOut(url, init) {
      if (!url.includes(BUY)) return fetch(url, init);
      finishCall = () => fetch(url, init);
      vi.advanceTimersByTime(2 * MINUTE);
      throw new Error("The connection was reset.");
    }
    const slow = saasServer(unibee, { client: { fetch: timeOut }, webhooks: { store } });
    expect(await codeOf(slow.subscriptions.topUp("u1", ORDER))).toBe("outcome_unknown");
    expect(await codeOf(subscriptions.topUp("u1", ORDER))).toBe("outcome_unknown");
    await finishCall();
    expect([(await subscriptions.topUp("u1", ORDER)).status, orders()]).toEqual(["active", 1]);
  });

  test("if one server names the user by UniBee's id", async () => {
    const { subscriptions, orders } = await shop(BY_CARD);
    const users = ["u1", { userId: 1001 }];
    await Promise.allSettled(users.map((user) => subscriptions.topUp(user, ORDER)));
    expect(orders()).toBe(1);
  });

  test("if a server is paused past its lock", async () => {
    const { unibee, store, subscriptions, orders } = await shop(BY_CARD);
    const [paused, resumed] = [gate(), gate()];
    async function stall(url, init) {
      if (!url.includes("invoice/list")) return fetch(url, init);
      paused.open();
      return resumed.opened.then(() => fetch(url, init));
    }
    const renew = () => Promise.reject(new Error("paused"));
    const slow = saasServer(unibee, {
      client: { fetch: stall },
      webhooks: { store: { ...store, renew }, leaseMs: 200 },
    });
    const late = codeOf(slow.subscriptions.topUp("u1", ORDER));
    await paused.opened;
    await subscriptions.topUp("u1", ORDER);
    resumed.open();
    expect([await late, orders()]).toEqual(["in_progress", 1]);
  });

  test("if its debit outlasts its invoice", async () => {
    const app = await shop({ gatewayId: 71 });
    const { unibee, subscriptions, client, webhooks } = app;
    const charge = vi.fn(() => ({ status: "pending", externalTransactionId: "debit" }));
    const gateway = createGateway({ gatewayId: 71, client, webhooks, charge });
    unibee.addEndpoint(`${app.url}/gateway`, ["payment.created"]);
    await subscriptions.topUp("u1", ORDER);
    await unibee.advance(4 * DAY);
    expect(await codeOf(subscriptions.topUp("u1", ORDER))).toBe("payment_pending");
    expect(await codeOf(subscriptions.cancel("u1", { immediately: true }))).toBe("payment_pending");
    expect((await subscriptions.cancel("u1")).active).toBe(true);

    const [{ paymentId }] = charge.mock.lastCall;
    await gateway.reportPayment({ paymentId, status: "failed", externalTransactionId: "debit" });
    expect([(await subscriptions.topUp("u1", ORDER)).status, app.orders()]).toEqual(["pending", 2]);
  });
});

test("a top-up is billed in the subscription's currency, or refused", async () => {
  const { subscriptions, subscriber } = await shop({ currency: "usd" });
  await subscriptions.topUp("u1", ORDER);
  const { openInvoice } = await subscriptions.billing("u1");
  expect(openInvoice).toMatchObject({ amount: 770, currency: "USD" });
  await subscriber("u2", { currency: "GBP" });
  await expect(subscriptions.topUp("u2", ORDER)).rejects.toThrow("no price in GBP");
});

test("a subscription that has ended gets no top-up, and cannot pay for an earlier one", async () => {
  const { subscriptions, pay, orders } = await shop();
  const { link } = await subscriptions.topUp("u1", ORDER);
  await subscriptions.cancel("u1", { immediately: true });
  await expect(pay(link)).rejects.toThrow("not in processing");
  for (const user of ["u1", "nobody"])
    expect(await codeOf(subscriptions.topUp(user, ORDER))).toBe("no_subscription");
  expect(orders()).toBe(1);
});

test.each(["is cancelled", "expires"])(
  "an unpaid top-up cannot be paid once its subscription %s",
  async (how) => {
    const { unibee, subscriptions, pay } = await shop();
    const [{ periodEnd }] = (await subscriptions.access("u1")).subscriptions;
    await unibee.advance(periodEnd - unibee.now() - DAY);
    const { link } = await subscriptions.topUp("u1", ORDER);
    if (how === "is cancelled") await subscriptions.cancel("u1");
    await unibee.advance(2 * DAY + 60 * MINUTE);
    expect((await subscriptions.access("u1")).active).toBe(false);
    await expect(pay(link)).rejects.toThrow("not in processing");
  },
);

test("an unpaid top-up does not hide an overdue renewal", async () => {
  const { unibee, subscriptions } = await shop();
  const [{ periodEnd }] = (await subscriptions.access("u1")).subscriptions;
  await unibee.advance(periodEnd - unibee.now() + 60 * MINUTE);
  await subscriptions.topUp("u1", ORDER);
  expect((await subscriptions.billing("u1")).openInvoice.amount).toBe(4900);
});

test("a wrong order names the cause", async () => {
  const { subscriptions } = await shop();
  const buy = (order) => expect(subscriptions.topUp("u1", order)).rejects;
  await buy({ plan: "pack" }).toThrow("orderId");
  await buy({ ...ORDER, plan: "team" }).toThrow('Choose from "pack" (7)');
  await subscriptions.topUp("u1", ORDER);
  await buy({ ...ORDER, quantity: 2 }).toThrow("its own orderId");
});
