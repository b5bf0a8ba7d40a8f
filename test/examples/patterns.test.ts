import { createCheckoutTokens } from "unibee-kit";
import { describe, expect, test, vi } from "vitest";
import { hostedRedirect } from "../../examples/patterns/hosted-redirect.ts";
import { ownCheckout } from "../../examples/patterns/own-checkout.ts";
import { renewedLink } from "../../examples/patterns/renewed-link.ts";
import { fakeTime, MINUTE } from "../support/basics.ts";
import { appWith } from "../support/provider-app.ts";

const setUp = (handlers) => appWith({ handlers, newCustomer: () => "u1", close() {} });

/** Where UniBee's page sends the customer, or what it tells them. */
async function visit(link) {
  const response = await fetch(link, { redirect: "manual" });
  return response.headers.get("location") ?? (await response.text());
}

test("A: UniBee's page waits, redirects to the provider, and the provider's callback settles it", async () => {
  const sessions = new Map();
  const createSession = vi.fn(async ({ reference: id }) => {
    sessions.set(id, { id, url: `https://pay.example.com/${id}`, status: "open" });
    return sessions.get(id);
  });
  createSession.mockRejectedValueOnce(new Error("provider is slow"));
  const handlers = hostedRedirect({
    createSession,
    findSession: async (reference) => sessions.get(reference),
    expireSession: async (id) => Object.assign(sessions.get(id), { status: "expired" }),
  });
  const { unibee, gateway } = await setUp(handlers);

  const { link, invoiceId, subscriptionId } = await unibee.subscribe();
  expect(await visit(link)).toContain("Preparing your payment");
  await unibee.advance(MINUTE);
  const { paymentId } = await unibee.openInvoiceLink(invoiceId);
  expect([...sessions.values()].map(({ status }) => status)).toEqual(["expired", "open"]);
  expect(await visit(link)).toBe(`https://pay.example.com/${paymentId}`);
  sessions.get(paymentId).status = "paid";
  await gateway.refresh({ externalTransactionId: paymentId });
  expect(unibee.getSubscription(subscriptionId).status).toBe(2);
  expect(await visit(link)).toContain("is paid");
});

describe("B: the team's own checkout", () => {
  async function checkout() {
    const charge = vi.fn(async ({ card, idempotencyKey }) => ({
      id: idempotencyKey,
      declined: card === "bad" ? "no funds" : undefined,
    }));
    const [orders, refund] = [new Map(), vi.fn()];
    const { handlers, pay } = ownCheckout({ charge }, orders);
    const app = await setUp({ ...handlers, refund });
    return { ...app, charge, refund, orders, pay: (...order) => pay(app.billing, ...order) };
  }

  async function order() {
    const app = await checkout();
    const { unibee, billing, charge } = app;
    const { paymentId } = await billing.client.subscriptionPayments.create({
      gatewayId: 71,
      externalUserId: "u1",
      email: "u1@example.com",
      totalAmount: 700,
      currency: "EUR",
    });
    await unibee.settle();
    return { unibee, app, charge, paymentId, payment: () => unibee.getPayment(paymentId) };
  }

  describe("once UniBee has billed a renewal again", () => {
    const latestInvoice = ({ unibee }, { subscriptionId }) => ({
      invoiceId: unibee.getSubscription(subscriptionId).latestInvoiceId,
    });

    test("the old order is closed, and the new one renews the subscription", async () => {
      const app = await checkout();
      const bill = await app.renewal();
      await app.unibee.advance(180 * MINUTE);
      expect(await app.pay(bill.paymentId, "good")).toBe("closed");
      const open = [...app.orders].filter(([, { state }]) => state === "open");
      expect(open).toMatchObject([[expect.any(String), { externalUserId: "u1" }]]);
      expect(await app.pay(open[0][0], "good")).toBe("paid");
      expect([app.isPaid(latestInvoice(app, bill)), app.problems]).toEqual([true, []]);
      expect(app.charge).toHaveBeenCalledOnce();
    });

    test("a charge that threw is repeated under its key, and no new order opens", async () => {
      const app = await checkout();
      const bill = await app.renewal();
      app.charge.mockRejectedValueOnce(new Error("timed out"));
      await expect(app.pay(bill.paymentId, "good")).rejects.toThrow("timed out");
      await app.unibee.advance(180 * MINUTE);
      expect(await app.pay(bill.paymentId, "good")).toBe("paid");
      const keys = new Set(app.charge.mock.calls.map(([{ idempotencyKey }]) => idempotencyKey));
      expect([keys.size, app.orders.size]).toEqual([1, 1]);
      expect([app.isPaid(latestInvoice(app, bill)), app.problems]).toEqual([true, []]);
    });
  });

  test("a declined card stays pending, and a later try pays with no link", async () => {
    const { app, charge, paymentId, payment } = await order();
    expect([await app.pay(paymentId, "bad"), payment().status]).toEqual(["declined", 10]);
    expect([await app.pay(paymentId, "good"), await app.pay(paymentId, "good")]).toEqual([
      "paid",
      "closed",
    ]);
    expect(payment()).toMatchObject({ status: 20, paymentLink: undefined });
    expect(new Set(charge.mock.calls.map(([{ idempotencyKey }]) => idempotencyKey)).size).toBe(2);
  });

  test("the order can still be paid after UniBee has replaced its payment", async () => {
    const { unibee, app, paymentId, payment } = await order();
    const { invoiceId } = payment();
    const next = await unibee.openInvoiceLink(invoiceId);
    expect([await app.pay(next.paymentId, "good"), await app.pay(paymentId, "good")]).toEqual([
      "not ready",
      "paid",
    ]);
    expect(unibee.getInvoice(invoiceId).status).toBe(3);
  });

  test("the third decline gives up", async () => {
    const { app, paymentId, payment } = await order();
    for (const result of ["declined", "declined", "given up", "closed"])
      expect(await app.pay(paymentId, "bad")).toBe(result);
    expect(payment()).toMatchObject({ status: 30, failureReason: "no funds" });
  });

  test("a refund that starts at the provider reaches UniBee and is not paid out again", async () => {
    const { unibee, app, paymentId, payment } = await order();
    await app.pay(paymentId, "good");
    await app.gateway.recordRefund({
      paymentId,
      externalRefundId: "re-1",
      refundAmount: 300,
      currency: "EUR",
    });
    await unibee.advance(30 * MINUTE);
    expect(payment().refundAmount).toBe(300);
    expect(app.refund).not.toHaveBeenCalled();
  });
});

test("C: the invoice's link leads to a new checkout once the old one has expired", async () => {
  fakeTime({ toFake: ["Date"] });
  const { handlers, open } = renewedLink(
    createCheckoutTokens({ secret: "0123456789abcdef0123456789abcdef" }),
    "https://shop.example.com",
  );
  const { unibee, gateway } = await setUp(handlers);
  const { link, paymentId } = await unibee.renewal();
  const currentToken = async () => (await visit(link)).split("/").at(-1);
  const first = await currentToken();
  expect(await open(gateway, first)).toMatchObject({ checkout: { paymentId, amount: 4900 } });

  vi.advanceTimersByTime(61 * MINUTE);
  expect(await open(gateway, first)).toEqual({ notice: "Open the link in your invoice again." });
  expect(await open(gateway, await currentToken())).toMatchObject({ checkout: { paymentId } });
  await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: "txn-1" });
  expect(await open(gateway, first)).toEqual({ notice: "Already paid." });
  expect(
    unibee.calls.filter(({ body }) => body.paymentLink).map(({ body }) => body.sendInvoice),
  ).toEqual([true, undefined]);
});
