// A cancellation stays, and no action overlooks money that is on its way.
import { createGateway } from "unibee-kit";
import { describe, expect, test, vi } from "vitest";
import { MINUTE } from "#support/basics";
import { BUSINESS, codeOf, DAY, rewriting, saas, saasServer, TEAM } from "#support/saas";

const ORDER = { planId: TEAM, email: "u1@example.com", gatewayId: 71 };

async function advanceToEnd({ unibee, subscriptions }, offsetMs) {
  const [{ periodEnd }] = (await subscriptions.sync("u1")).subscriptions;
  await unibee.advance(periodEnd.getTime() + offsetMs - unibee.now());
}

/** A subscriber whose renewal invoice has opened, two days before it is due. */
async function withOpenRenewal(options) {
  const app = await saas(options);
  await app.subscriber("u1");
  await advanceToEnd(app, -2 * DAY);
  const billing = await app.subscriptions.billing("u1");
  return { ...app, billing, link: billing.invoices[0].link };
}

test("a renewal that has opened early is the next invoice, and due only after the period's end", async () => {
  const app = await withOpenRenewal();
  expect(app.billing).toMatchObject({
    openInvoice: undefined,
    subscriptions: [{ nextInvoice: { amount: 4900, link: app.link } }],
  });
  await advanceToEnd(app, MINUTE);
  expect((await app.subscriptions.billing("u1")).openInvoice.link).toBe(app.link);
});

describe("cancel", () => {
  test("closes an open renewal, and a resumed subscription gets a new one", async () => {
    const { unibee, subscriptions, pay, link } = await withOpenRenewal();
    await subscriptions.cancel("u1");
    await expect(pay(link)).rejects.toThrow("not in processing");
    await subscriptions.resume("u1");
    await unibee.advance(DAY);
    await pay((await subscriptions.billing("u1")).subscriptions[0].nextInvoice.link);
    await unibee.advance(5 * DAY);
    expect((await subscriptions.access("u1")).subscriptions).toMatchObject([{ state: "active" }]);
  });

  test("finishes that when it is repeated after a failure", async () => {
    const { unibee, subscriptions, pay, link } = await withOpenRenewal();
    unibee.faults.serverError({ path: "invoice/cancel" });
    expect(await codeOf(subscriptions.cancel("u1"))).toBe("server_error");
    unibee.faults.emptyList({ path: "invoice/list" });
    await subscriptions.cancel("u1");
    await expect(pay(link)).rejects.toThrow("not in processing");
  });

  test("stays if the renewal is paid at the same moment", async () => {
    const { unibee, store, pay, link } = await withOpenRenewal();
    async function payFirst(url, init) {
      if (url.includes("invoice/cancel")) await pay(link);
      return fetch(url, init);
    }
    const racing = saasServer(unibee, { client: { fetch: payFirst }, webhooks: { store } });
    const { subscriptions } = await racing.subscriptions.cancel("u1");
    expect(subscriptions).toMatchObject([{ cancelAtPeriodEnd: true }]);
  });

  test("closes an unpaid upgrade, and a later one says that it would resume", async () => {
    const { subscriptions, subscriber, pay } = await saas();
    await subscriber("u1");
    const order = { planId: BUSINESS };
    const earlier = await subscriptions.quote("u1", order);
    const unpaid = await subscriptions.changePlan("u1", order);
    await subscriptions.cancel("u1");
    await expect(pay(unpaid.link)).rejects.toThrow("not in processing");

    const withOldQuote = subscriptions.changePlan("u1", { ...order, quote: earlier.token });
    expect([earlier.resumes, await codeOf(withOldQuote)]).toEqual([false, "price_changed"]);
    for (const method of ["quote", "changePlan", "changePlan"])
      expect((await subscriptions[method]("u1", order)).resumes).toBe(true);
  });

  test("takes a reversed invoice for a paid one", async () => {
    const reversed = rewriting("subscription/detail", ({ latestInvoice }) => {
      latestInvoice.status = 6;
    });
    const { unibee, client, webhooks, subscriptions, url } = await saas({
      client: { fetch: reversed },
    });
    const charge = () => ({ status: "paid", externalTransactionId: "txn" });
    createGateway({ gatewayId: 71, client, webhooks, charge });
    unibee.addEndpoint(`${url}/gateway`, ["payment.created"]);
    await subscriptions.checkout("u1", ORDER);
    await unibee.settle();
    expect((await subscriptions.cancel("u1")).subscriptions[0].cancelAtPeriodEnd).toBe(true);
  });
});

describe("a process that runs no gateway knows of a debit", () => {
  const DEBITS = {
    async "for a checkout"({ subscriptions }) {
      await subscriptions.checkout("u1", ORDER);
    },
    async "for a checkout that UniBee has failed"({ unibee, subscriptions }) {
      await subscriptions.checkout("u1", ORDER);
      await unibee.advance(4 * DAY);
    },
    async "for a renewal whose invoice UniBee has replaced"(app) {
      await advanceToEnd(app, 60 * MINUTE);
    },
    async "for a subscription that has expired"(app) {
      await advanceToEnd(app, 2 * DAY);
    },
  };

  test.each([
    ["for a checkout", "checkout", { ...ORDER, quantity: 2 }],
    ["for a checkout that UniBee has failed", "checkout", ORDER],
    ["for a checkout that UniBee has failed", "cancel"],
    ["for a renewal whose invoice UniBee has replaced", "changePlan", { planId: BUSINESS }],
    ["for a renewal whose invoice UniBee has replaced", "cancel"],
    ["for a subscription that has expired", "checkout", ORDER],
    ["for a subscription that has expired", "forget"],
  ])("%s, and its %s waits until that has failed", async (debit, method, input) => {
    const app = await saas();
    const { unibee, client, webhooks, store } = app;
    if (!debit.includes("checkout")) await app.subscriber("u1", ORDER);
    const charge = vi.fn(({ paymentId }) => ({
      status: "pending",
      externalTransactionId: paymentId,
    }));
    const gateway = createGateway({ gatewayId: 71, client, webhooks, charge });
    unibee.addEndpoint(`${app.url}/gateway`, ["payment.created"]);
    await DEBITS[debit](app);
    await unibee.settle();

    const web = saasServer(unibee, { webhooks: { store } }).subscriptions;
    expect(await codeOf(web[method]("u1", input))).toBe("payment_pending");
    expect(charge).toHaveBeenCalledOnce();
    const [{ paymentId }] = charge.mock.lastCall;
    charge.mockImplementation(() => ({ status: "failed", externalTransactionId: "declined" }));
    await gateway.reportPayment({ paymentId, status: "failed", externalTransactionId: paymentId });
    await unibee.settle();
    expect(await codeOf(web[method]("u1", input))).toBeUndefined();
  });
});

test.each(["checkout", "forget"])(
  "a debit holds %s back although UniBee lists no subscription",
  async (method) => {
    const { unibee, client, webhooks, subscriptions, url } = await saas();
    // It was not bought through the kit, so the store has no note of the last purchase.
    const { invoiceId } = await unibee.subscribe({ ...ORDER, externalUserId: "u1" });
    await unibee.markInvoicePaid(invoiceId);
    const charge = () => ({ status: "pending", externalTransactionId: "debit" });
    createGateway({ gatewayId: 71, client, webhooks, charge });
    unibee.addEndpoint(`${url}/gateway`, ["payment.created"]);
    await unibee.advance(35 * DAY);
    expect(await codeOf(subscriptions[method]("u1", ORDER))).toBe("payment_pending");
    unibee.faults.emptyList({ path: "subscription/list", times: Infinity });
    expect(await codeOf(subscriptions[method]("u1", ORDER))).toBe("payment_pending");
  },
);

test("a debit that 0.2.0 began, which is not listed under its user, still holds a checkout back", async () => {
  const { unibee, client, webhooks, store, subscriptions, url } = await saas();
  const charge = () => ({ status: "pending", externalTransactionId: "debit" });
  createGateway({ gatewayId: 71, client, webhooks, charge });
  unibee.addEndpoint(`${url}/gateway`, ["payment.created"]);
  await subscriptions.checkout("u1", ORDER);
  await unibee.advance(4 * DAY);
  const read = async (key) => (key.startsWith("user-invoices:") ? undefined : store.read(key));
  const web = saasServer(unibee, { webhooks: { store: { ...store, read } } }).subscriptions;
  expect(await codeOf(web.checkout("u1", ORDER))).toBe("payment_pending");
});
