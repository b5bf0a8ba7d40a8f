// A debit pays a renewal after UniBee has billed its period again with another total.
import { describe, expect, test } from "vitest";
import { NAMES_A_FUNCTION, operatedGateway } from "../support/dashboard.ts";
import { DAY, rewriting } from "../support/saas.ts";

const HOUR = DAY / 24;
const debit = { externalTransactionId: "debit-1" };

async function withDebitOnItsWay(options) {
  const app = await operatedGateway(options);
  app.charge.mockResolvedValueOnce({ status: "pending", ...debit });
  const { paymentId, subscriptionId, invoiceId } = await app.unibee.renewal({ planId: 913 });
  const { periodEnd } = app.unibee.getInvoice(invoiceId);
  const subscription = () => app.unibee.getSubscription(subscriptionId);
  return {
    ...app,
    paymentId,
    subscriptionId,
    newestInvoice: () => app.unibee.getInvoice(subscription().latestInvoiceId),
    arrive: () => app.gateway.reportPayment({ paymentId, status: "paid", ...debit }),
    isRenewed: () => subscription().currentPeriodEnd === periodEnd,
  };
}

/** UniBee cancels the open renewal, and bills the period again at the new price. */
async function changeToSolo({ unibee, client, subscriptionId }, quantity) {
  const body = { subscriptionId, newPlanId: 912, quantity };
  await client.request({ method: "POST", path: "subscription/update_submit", body });
  await unibee.advance(5 * 60_000);
}

async function billedAgain(options) {
  const app = await withDebitOnItsWay(options);
  const { open, submit } = app;
  await changeToSolo(app, 1);
  await app.arrive();
  await app.reconciler().run();

  async function expectRenewed(amountsCharged) {
    expect((await open()).text).toContain("The newer invoice is paid now");
    expect((await submit((await open()).form("Dismiss"))).banner.tone).toBe("good");
    expect(app.isRenewed()).toBe(true);
    expect(app.charge.mock.calls.map(([{ amount }]) => amount)).toEqual(amountsCharged);
  }
  return { ...app, expectRenewed };
}

test("the card has both totals, the difference, and one button that is safe to press", async () => {
  const { open, search, newestInvoice } = await billedAgain();
  const { text, buttons } = await open();
  expect(text).toMatch(/^1 thing needs a person.*Amount 49.00 EUR Transaction debit-1/);
  expect(text).toContain("New total 19.00 EUR Difference 30.00 EUR is overpaid");
  expect(text).not.toMatch(NAMES_A_FUNCTION);
  expect(buttons).toEqual(["Keep the money…", "Dismiss", "Run the reconciler"]);

  const newer = await search(newestInvoice().paymentId);
  expect(newer.text).toMatch(/Timeline .*It is not charged, because payment/);
  expect(newer.text).not.toContain("undefined");
});

describe("keeping the money renews the subscription", () => {
  test.each([
    ["at once", "19.00", () => {}],
    [
      "after UniBee has replaced the newer payment",
      "19.00",
      ({ unibee }) => unibee.advance(15 * HOUR),
    ],
    ["after it has replaced the newer invoice", "38.00", (app) => changeToSolo(app, 2)],
    ["after the subscription has ended", "19.00", ({ unibee }) => unibee.advance(30 * HOUR)],
  ])("%s", async (name, total, meanwhile) => {
    const app = await billedAgain();
    await meanwhile(app);
    const page = await app.open();
    expect(page.text).toContain(`Newer payment ${app.newestInvoice().paymentId}`);
    expect(page.text.includes("has ended meanwhile")).toBe(name.includes("ended"));

    const question = await app.submit(page.form("Keep the money"));
    expect(question.text).toMatch(new RegExp(`Amount ${total} EUR .* The provider's id debit-1`));
    expect(question.text).not.toContain("already paid");
    expect((await app.submit(question.form("Yes"))).banner.text).toContain("recorded as paid");
    await app.expectRenewed([4900]);
  });
});

test("after a refund, the money cannot be kept, and the new total is collected", async () => {
  const { open, submit, unibee, gateway, refund, paymentId, expectRenewed } = await billedAgain();
  const keep = (await open()).form("Keep the money");
  refund.mockResolvedValueOnce({ status: "pending", externalRefundId: "re-1" });
  const { refundId } = await unibee.refund({ paymentId });
  expect((await open()).text).toContain("is being refunded");
  expect((await open()).buttons).toEqual(["Dismiss", "Run the reconciler"]);

  await gateway.reportRefund({ refundId, status: "refunded", externalRefundId: "re-1" });
  expect((await submit(keep)).text).toContain("debit-1 has already paid");
  const page = await open();
  expect(page.buttons).not.toContain("Keep the money…");
  expect((await submit(page.form("Collect"))).banner.tone).toBe("good");
  await expectRenewed([4900, 1900]);
});

test("a refund after the subscription has ended leaves nothing to collect", async () => {
  const { open, submit, unibee, paymentId, monitor } = await billedAgain();
  await unibee.advance(30 * HOUR);
  await unibee.refund({ paymentId });
  const page = await open();
  expect(page.buttons).toEqual(["Dismiss", "Run the reconciler"]);
  await submit(page.form("Dismiss"));
  expect((await monitor()).problems).toBe(0);
});

test("dismissing it before the subscription is renewed asks first", async () => {
  const { open, submit, monitor } = await billedAgain();
  const question = await submit((await open()).form("Dismiss"));
  expect(question.text).toContain("Dismissing renews nothing");
  expect((await monitor()).problems).toBe(1);
  await submit(question.form("Yes"));
  expect((await monitor()).problems).toBe(0);
});

test("a newer payment at a gateway that the app does not run is left to UniBee's portal", async () => {
  let movedId = null;
  const fetch = rewriting("payment/detail", ({ paymentDetail: { payment } }) => {
    if (payment.paymentId === movedId) payment.gatewayId = 25;
  });
  const { open, newestInvoice } = await billedAgain({ client: { fetch } });
  movedId = newestInvoice().paymentId;
  const { text, buttons } = await open();
  expect(text).toContain("at a gateway that this app does not run. In UniBee's portal");
  expect(buttons).toEqual(["Dismiss", "Run the reconciler"]);
});

test("with UniBee down, the card says why it has no button", async () => {
  const { open, unibee } = await billedAgain();
  unibee.faults.serverError({ times: Number.POSITIVE_INFINITY });
  expect((await open()).text).toMatch(/30.00 EUR is overpaid.*nothing can be done yet/);
});

test("with the same total, the pages of both invoices lead to the one debit", async () => {
  const { unibee, search, paymentId, newestInvoice, arrive } = await withDebitOnItsWay();
  await unibee.advance(5 * HOUR);
  const newer = newestInvoice();
  expect((await search(newer.invoiceId)).text).toContain(
    `${newer.paymentId} Awaiting earlier payment ${paymentId}`,
  );
  await arrive();
  expect((await search(paymentId)).text).toContain(`Result paid Booked on ${newer.paymentId}`);
});
