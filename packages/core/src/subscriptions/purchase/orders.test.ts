// Each action does what it was asked, or says that it did not.
import { createGateway } from "unibee-kit";
import { describe, expect, test, vi } from "vitest";
import { gate, MINUTE } from "#support/basics";
import {
  BUSINESS,
  codeOf,
  DAY,
  EXTRA,
  rewriting,
  SOLO,
  saas,
  saasServer,
  TEAM,
} from "#support/saas";

const ORDER = { planId: TEAM, email: "u1@example.com" };
const discounts = [
  { code: "ALWAYS20", percent: 20, recurring: true },
  { code: "TEAM10", percent: 10, recurring: true, planIds: [TEAM] },
  { code: "FIRST5", amount: 500 },
];
const shop = (options) => saas({ ...options, simulator: { discounts, ...options?.simulator } });
const gatewayOf = ({ unibee }, { subscriptionId }) =>
  unibee.getSubscription(subscriptionId).gatewayId;

describe("a checkout's gateway", () => {
  const charge = () => ({ status: "pending" });

  test("is its own, else the option's, else the one that runs, else the only usable one", async () => {
    const chosen = [];
    for (const [own, option, runs] of [
      [25, 71, true],
      [undefined, 25, true],
      [undefined, undefined, true],
      [],
    ]) {
      const app = await saas({ subscriptions: { gatewayId: option } });
      if (runs)
        createGateway({ gatewayId: 71, client: app.client, webhooks: app.webhooks, charge });
      chosen.push(
        gatewayOf(app, await app.subscriptions.checkout("u1", { ...ORDER, gatewayId: own })),
      );
    }
    expect(chosen).toEqual([25, 25, 71, 25]);
  });

  test.each([
    [{ gatewayType: 3 }, 71],
    [{ archive: true }, 71],
    [{ IsSetupFinished: false }, 71],
  ])("is not one with %j", async (fields, expected) => {
    const fetch = rewriting("gateway/list", ({ gateways }) => Object.assign(gateways[0], fields));
    const app = await saas({ client: { fetch } });
    expect(gatewayOf(app, await app.subscriptions.checkout("u1", ORDER))).toBe(expected);
  });

  test("is not guessed among several, and the error's advice works", async () => {
    const second = { gatewayId: 26, gatewayType: 1, displayName: "PayPal" };
    const { subscriptions } = await saas({
      client: { fetch: rewriting("gateway/list", ({ gateways }) => gateways.push(second)) },
    });
    await expect(subscriptions.checkout("u1", ORDER)).rejects.toThrow(
      /Give gatewayId.*25 \(Stripe\), 71 \(External\), 26 \(PayPal\)/,
    );
    expect((await subscriptions.checkout("u1", { ...ORDER, gatewayId: 25 })).status).toBe(
      "pending",
    );
  });
});

describe("an order that differs", () => {
  const plans = [
    { id: TEAM, planName: "Team", amount: 4900, exchangeRates: { USD: 1.1 } },
    { id: SOLO, planName: "Solo", amount: 1900 },
    { id: EXTRA, planName: "Extra", amount: 500, addon: true },
  ];
  const DIFFERENCES = [
    { planId: SOLO },
    { quantity: 5 },
    { addons: [{ addonPlanId: EXTRA, quantity: 1 }] },
    { discountCode: "FIRST5" },
    { gatewayId: 71 },
    { currency: "USD" },
    { taxPercentage: 1900 },
    { vatCountryCode: "DE" },
    { vatNumber: "DE123456789" },
    { trialEnd: Math.floor(Date.now() / 1000) + 14 * 86_400 },
  ];

  test.each(DIFFERENCES)(
    "by %j replaces an unpaid checkout, and is refused beside a paid one",
    async (change) => {
      const { unibee, subscriptions, subscriber } = await shop({ simulator: { plans } });
      const first = await subscriptions.checkout("u1", ORDER);
      const second = await subscriptions.checkout("u1", { ...ORDER, ...change });
      const again = await subscriptions.checkout("u1", { ...ORDER, ...change });
      expect(unibee.getSubscription(first.subscriptionId).status).toBe(4);
      expect([again.subscriptionId, again.link]).toEqual([second.subscriptionId, second.link]);

      await subscriber("u2");
      expect(await codeOf(subscriptions.checkout("u2", { planId: TEAM, ...change }))).toBe(
        "already_subscribed",
      );
    },
  );
});

test("an upgrade whose invoice has failed gets a new link", async () => {
  const { unibee, client, subscriptions, subscriber, pay } = await saas();
  await subscriber("u1", { gatewayId: 71 });
  const first = await subscriptions.changePlan("u1", { planId: BUSINESS });
  const { paymentId } = unibee.getInvoice(first.link.split("/").at(-1));
  await client.payments.markFailed({ paymentId, externalTransactionId: "declined" });
  await pay((await subscriptions.changePlan("u1", { planId: BUSINESS })).link);
  expect((await subscriptions.sync("u1")).subscriptions).toMatchObject([{ planId: BUSINESS }]);
});

describe("a recurring discount", () => {
  const nextOf = async ({ subscriptions }) => {
    const [{ discountCode, nextInvoice }] = (await subscriptions.billing("u1")).subscriptions;
    return [discountCode, nextInvoice.amount];
  };

  test.each([
    [{ planId: BUSINESS }, 7920],
    [{ planId: TEAM, quantity: 2 }, 7840],
    [{ planId: SOLO }, 1520],
  ])("survives a change to %j", async (change, amount) => {
    const app = await shop();
    await app.subscriber("u1", { discountCode: "ALWAYS20" });
    const { link, droppedDiscount } = await app.subscriptions.changePlan("u1", change);
    if (link) await app.pay(link);
    expect([droppedDiscount, await nextOf(app)]).toEqual([undefined, ["ALWAYS20", amount]]);
  });

  test("that does not fit the new plan is named by the quote, the result and a second click", async () => {
    const app = await shop();
    await app.subscriber("u1", { discountCode: "TEAM10" });
    const droppedDiscount = { code: "TEAM10", reason: expect.stringContaining("does not apply") };
    for (const method of ["quote", "changePlan", "changePlan"])
      expect(await app.subscriptions[method]("u1", { planId: BUSINESS })).toMatchObject({
        droppedDiscount,
      });
  });

  test.each([
    ["no other change", { planId: TEAM }],
    ["a change that waits", { planId: SOLO }],
    ["an upgrade at the period's end", { planId: BUSINESS, when: "period_end" }],
  ])("that is new is refused with %s, and taken with an upgrade", async (_, change) => {
    const app = await shop();
    await app.subscriber("u1");
    const discountCode = "ALWAYS20";
    for (const method of ["quote", "changePlan"]) {
      const refused = app.subscriptions[method]("u1", { ...change, discountCode });
      expect(await codeOf(refused)).toBe("discount_needs_change");
    }
    expect(await nextOf(app)).toEqual([undefined, 4900]);
    const { link } = await app.subscriptions.changePlan("u1", { planId: BUSINESS, discountCode });
    await app.pay(link);
    expect(await nextOf(app)).toEqual([discountCode, 7920]);
  });

  test("that UniBee has stopped giving is left out of a downgrade's quote", async () => {
    const app = await shop();
    await app.subscriber("u1", { discountCode: "ALWAYS20" });
    await app.subscriptions.changePlan("u1", { planId: BUSINESS });
    await app.unibee.advance(4 * DAY);
    expect(await app.subscriptions.quote("u1", { planId: SOLO })).toMatchObject({
      nextAmount: 1900,
      droppedDiscount: { code: "ALWAYS20" },
    });
    await app.subscriptions.changePlan("u1", { planId: SOLO });
    expect((await nextOf(app))[1]).toBe(1900);
    const upgrade = { planId: BUSINESS, discountCode: "ALWAYS20" };
    await app.pay((await app.subscriptions.changePlan("u1", upgrade)).link);
    expect((await nextOf(app))[1]).toBe(7920);
  });

  test("is not lost to an empty list", async () => {
    const app = await shop();
    await app.subscriber("u1", { discountCode: "ALWAYS20" });
    app.unibee.faults.emptyList({ times: Infinity });
    await expect(app.subscriptions.changePlan("u1", { planId: BUSINESS })).rejects.toMatchObject({
      retryable: true,
    });
  });
});

test("a mistyped code is invalid_discount, with UniBee's reason, and changes nothing", async () => {
  const { unibee, subscriptions, subscriber } = await shop({ client: { maxRetries: 3 } });
  await subscriber("payer");
  await subscriptions.changePlan("payer", { planId: SOLO });
  const order = { planId: BUSINESS, discountCode: "NOPE" };
  for (const attempt of [
    () => subscriptions.quote(undefined, order),
    () => subscriptions.quote("payer", order),
    () => subscriptions.checkout("u1", { ...ORDER, ...order }),
    () => subscriptions.changePlan("payer", order),
  ]) {
    const unibeeMessage = "The discount code is invalid.";
    await expect(attempt()).rejects.toMatchObject({ code: "invalid_discount", unibeeMessage });
  }
  expect(unibee.calls.filter(({ message }) => /Server Error/.test(message))).toEqual([]);
  expect((await subscriptions.billing("payer")).subscriptions[0].scheduledChange.planId).toBe(SOLO);
});

test("a change says which pending one it replaced, and the present plan cannot take one back", async () => {
  const { subscriptions, subscriber } = await saas();
  await subscriber("u1");
  expect((await subscriptions.changePlan("u1", { planId: SOLO })).replaced).toBeUndefined();
  expect(await codeOf(subscriptions.changePlan("u1", { planId: TEAM }))).toBe("change_scheduled");
  const [seats, downgrade] = [
    { planId: TEAM, quantity: 3 },
    { planId: SOLO, quantity: 1, when: "period_end" },
  ];
  expect((await subscriptions.quote("u1", seats)).replaces).toMatchObject(downgrade);
  expect((await subscriptions.changePlan("u1", seats)).replaced).toMatchObject(downgrade);
});

test("a subscriber who is ending is told to resume, and then can", async () => {
  const { subscriptions, subscriber } = await saas();
  await subscriber("u1");
  await subscriptions.cancel("u1");
  await expect(subscriptions.checkout("u1", ORDER)).rejects.toThrow("Call resume.");
  await expect(subscriptions.changePlan("u1", { planId: SOLO })).rejects.toThrow(
    "Call resume first",
  );
  await subscriptions.resume("u1");
  expect((await subscriptions.checkout("u1", ORDER)).status).toBe("active");
  expect((await subscriptions.changePlan("u1", { planId: SOLO })).status).toBe("scheduled");
});

test("a subscriber in grace is sent to the open invoice", async () => {
  const { unibee, subscriptions, pay } = await saas();
  const { link } = await unibee.renewal({ externalUserId: "u1" });
  await unibee.advance(130 * MINUTE);
  await expect(subscriptions.checkout("u1", { planId: SOLO })).rejects.toThrow(
    "billing().openInvoice",
  );
  expect((await subscriptions.billing("u1")).openInvoice.link).toBe(link);
  const { action, amountDue, token } = await subscriptions.quote("u1", ORDER);
  expect([action, amountDue]).toEqual(["checkout", 4900]);
  expect(await subscriptions.checkout("u1", { ...ORDER, quote: token })).toMatchObject({
    status: "pending",
    link,
  });
  await pay(link);
  expect((await subscriptions.sync("u1")).subscriptions[0].state).toBe("active");
});

test("a downgrade that UniBee drops with an overdue renewal can be asked for again", async () => {
  const { unibee, subscriptions, subscriber, pay } = await saas();
  await subscriber("u1");
  const { access } = await subscriptions.changePlan("u1", { planId: SOLO });
  await unibee.advance(access.subscriptions[0].periodEnd - unibee.now() + 60 * MINUTE);
  expect((await subscriptions.billing("u1")).openInvoice.amount).toBe(4900);
  await pay((await subscriptions.changePlan("u1", { planId: SOLO })).link);
  expect(await subscriptions.billing("u1")).toMatchObject({
    subscriptions: [{ planId: SOLO, state: "active" }],
    openInvoice: undefined,
  });
});

test("an upgrade after an early renewal costs the whole difference", async () => {
  const { unibee, subscriptions, subscriber, pay } = await saas();
  await subscriber("u1", { planId: SOLO });
  const [{ periodEnd }] = (await subscriptions.access("u1")).subscriptions;
  await unibee.advance(periodEnd - unibee.now() - DAY);
  await pay((await subscriptions.billing("u1")).subscriptions[0].nextInvoice.link);
  for (const when of [undefined, "now"]) {
    const order = { planId: BUSINESS, quantity: 10, when };
    expect(await subscriptions.quote("u1", order)).toMatchObject({
      amountDue: 97_100,
      when: "now",
    });
    await subscriptions.changePlan("u1", order);
    expect((await subscriptions.billing("u1")).openInvoice.amount).toBe(97_100);
  }
  const withCredit = subscriptions.quote("u1", { planId: TEAM, applyPromoCredit: true });
  await expect(withCredit).rejects.toThrow("Leave applyPromoCredit out");
});

test.each(["arrives", "is lost"])(
  "an unpaid upgrade is priced anew once the renewal is paid, if its event %s",
  async (how) => {
    const { unibee, subscriptions, subscriber, pay } = await saas();
    await subscriber("u1");
    const [{ periodEnd }] = (await subscriptions.access("u1")).subscriptions;
    await unibee.advance(periodEnd - unibee.now() - DAY);
    const old = await subscriptions.changePlan("u1", { planId: BUSINESS });
    if (how === "is lost") unibee.faults.dropEvent({ type: "subscription.auto_renew.success" });
    await pay((await subscriptions.billing("u1")).subscriptions[0].nextInvoice.link);
    if (how === "arrives") await expect(pay(old.link)).rejects.toThrow("not in processing");
    await subscriptions.changePlan("u1", { planId: BUSINESS });
    const { invoices } = await subscriptions.billing("u1");
    expect(invoices.filter(({ status }) => status === "open")).toMatchObject([{ amount: 5000 }]);
  },
);

test.each(["subscription/update_preview", "invoice/list"])(
  "an upgrade is not free if the renewal is paid just before its call to %s",
  async (path) => {
    const { unibee, store, subscriptions, subscriber, pay } = await saas();
    await subscriber("u1");
    const [{ periodEnd }] = (await subscriptions.access("u1")).subscriptions;
    await unibee.advance(periodEnd - unibee.now() - DAY);
    const { link } = (await subscriptions.billing("u1")).subscriptions[0].nextInvoice;
    async function payFirst(url, init) {
      if (url.includes(path)) await pay(link);
      return fetch(url, init);
    }
    const racing = saasServer(unibee, { client: { fetch: payFirst }, webhooks: { store } });
    const upgrade = { planId: BUSINESS };
    expect(await codeOf(racing.subscriptions.changePlan("u1", upgrade))).toBe("price_changed");

    await subscriptions.changePlan("u1", upgrade);
    expect((await subscriptions.billing("u1")).openInvoice.amount).toBe(5000);
  },
);

test("cancel ends an unpaid checkout", async () => {
  const { subscriptions, pay } = await saas();
  const { link } = await subscriptions.checkout("u1", ORDER);
  await subscriptions.cancel("u1");
  await expect(pay(link)).rejects.toThrow("not in processing");
});

describe("while money is on its way", () => {
  async function withDebits(options) {
    const app = await saas(options);
    const charge = vi.fn(({ paymentId }) => ({
      status: "pending",
      externalTransactionId: paymentId,
    }));
    const problems = [];
    const gateway = createGateway({
      gatewayId: 71,
      client: app.client,
      webhooks: app.webhooks,
      charge,
      onProblem: ({ code, paymentId }) => problems.push({ code, paymentId }),
    });
    app.unibee.addEndpoint(`${app.url}/gateway`, ["payment.created"]);
    async function decide(status) {
      await app.unibee.settle();
      const [{ paymentId }] = charge.mock.lastCall;
      await gateway.reportPayment({ paymentId, status, externalTransactionId: paymentId });
      await app.unibee.settle();
    }
    return { ...app, charge, gateway, decide, problems };
  }

  const DEBITS = {
    "a checkout": async () => {},
    async "an upgrade"({ subscriptions, decide }) {
      await decide("paid");
      await subscriptions.changePlan("u1", { planId: BUSINESS });
    },
    async "a renewal"({ unibee, subscriptions, decide }) {
      await decide("paid");
      const [{ periodEnd }] = (await subscriptions.access("u1")).subscriptions;
      await unibee.advance(periodEnd - unibee.now() - 60 * MINUTE);
    },
  };

  test.each([
    ["a checkout", "checkout", { ...ORDER, quantity: 2 }],
    ["a checkout", "cancel"],
    ["an upgrade", "changePlan", { planId: TEAM, quantity: 3 }],
    ["an upgrade", "cancel", { immediately: true }],
    ["a renewal", "changePlan", { planId: BUSINESS }],
    ["a renewal", "cancel"],
  ])("for %s, %s waits until the debit has failed", async (debit, method, input) => {
    const app = await withDebits();
    await app.subscriptions.checkout("u1", ORDER);
    await DEBITS[debit](app);
    await app.unibee.settle();
    const act = () => codeOf(app.subscriptions[method]("u1", input));
    expect(await act()).toBe("payment_pending");
    const [{ invoiceId }] = app.charge.mock.lastCall;
    expect(app.unibee.getInvoice(invoiceId).status).toBe(2);
    await app.decide("failed");
    expect(await act()).toBeUndefined();
  });

  test.each([
    ["the renewal", "invoice_overpaid"],
    ["the period's end", "paid_after_cancel"],
  ])("an upgrade that %s overtakes raises a problem when its money arrives", async (what, code) => {
    const { unibee, subscriptions, gateway, charge, decide, problems } = await withDebits();
    await subscriptions.checkout("u1", ORDER);
    await decide("paid");
    const [{ periodEnd }] = (await subscriptions.access("u1")).subscriptions;
    await unibee.advance(periodEnd - unibee.now() - DAY);
    await subscriptions.changePlan("u1", { planId: BUSINESS });
    await unibee.settle();
    const [{ paymentId, invoiceId }] = charge.mock.lastCall;

    // The renewal is owed beside the upgrade, so its charge does not wait.
    await unibee.advance(DAY - 60 * MINUTE);
    expect(charge.mock.lastCall[0].amount).toBe(4900);
    if (what === "the renewal") await decide("paid");
    else await unibee.advance(61 * MINUTE);
    expect([unibee.getInvoice(invoiceId).status, problems]).toEqual([5, []]);

    await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: paymentId });
    await unibee.settle();
    expect(problems).toContainEqual({ code, paymentId });
  });

  test("a charge that was about to begin does not, once its invoice is cancelled", async () => {
    const [read, cancelled] = [gate(), gate()];
    async function stall(url, init) {
      const answer = await fetch(url, init);
      if (!url.includes("payment/detail")) return answer;
      read.open();
      return cancelled.opened.then(() => answer);
    }
    const { unibee, subscriptions, gateway, charge } = await withDebits({
      client: { fetch: stall },
    });
    unibee.faults.dropEvent({ times: Infinity });
    const { link } = await subscriptions.checkout("u1", ORDER);
    const { paymentId } = unibee.getInvoice(link.split("/").at(-1));
    // Stands for a read that came back just before the cancellation, on a server that then paused.
    const now = Date.now();
    const collecting = gateway.collect(paymentId);
    await read.opened;
    await subscriptions.cancel("u1");
    const clock = vi.spyOn(Date, "now").mockReturnValue(now);
    cancelled.open();
    await collecting.finally(() => clock.mockRestore());
    expect(charge).not.toHaveBeenCalled();
    await unibee.advance(DAY);
    expect(await gateway.collect(paymentId)).toEqual({ outcome: "not_due" });
  });
});

describe("no call moves an account by its email", () => {
  const payer = { externalUserId: "u2", email: "U1@example.com" };
  test.each([
    ["users.create", payer],
    ["sessions.create", payer],
    ["subscriptions.create", { ...payer, planId: TEAM, gatewayId: 25 }],
    ["subscriptionPayments.create", { ...payer, gatewayId: 25, totalAmount: 500, currency: "EUR" }],
  ])("%s", async (name, input) => {
    const { client, subscriptions, subscriber } = await saas();
    await subscriber("u1");
    const [resource, method] = name.split(".");
    const error = await client[resource][method](input).catch((failure) => failure);
    expect([error.code, error.message]).toEqual([
      "email_taken",
      expect.not.stringContaining("users.update"),
    ]);
    expect((await subscriptions.sync("u1")).active).toBe(true);
  });

  test("an account with no id of the app's is linked as the error says", async () => {
    const { unibee, client, subscriptions } = await saas();
    const { userId } = await unibee.subscribe({ externalUserId: "", email: ORDER.email });
    await expect(subscriptions.checkout("u1", ORDER)).rejects.toThrow("client.users.update");
    await client.users.update({ userId, externalUserId: "u1" });
    expect((await subscriptions.checkout("u1", ORDER)).status).toBe("pending");
  });
});
