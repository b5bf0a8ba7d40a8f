// The dashboard and the simulator's pages at 360 px. The shop's are checked in shop.test.ts.
import express from "express";
import { createSubscriptions } from "unibee-kit";
import { dashboardMiddleware } from "unibee-kit/express";
import { describe, test } from "vitest";
import { breakableStore, listen } from "../support/basics.ts";
import { expectToFitPhone, useChromium } from "../support/browser.ts";
import { operatedGateway } from "../support/dashboard.ts";
import { paid } from "../support/loop.ts";
import { METERED, meterOn } from "../support/metered.ts";
import { DAY, EXTRA, SOLO, saas, TEAM, TRIAL } from "../support/saas.ts";
import { chromiumPath } from "../support/tools.ts";

const email = "accounts.payable.department.of.a.long.name@subsidiary.of.a.holding.example.com";

describe.skipIf(!chromiumPath)("at a phone's width", { timeout: 240_000 }, () => {
  const newPage = useChromium();

  async function visitor() {
    const page = await newPage();
    async function visit(name, url) {
      await page.goto(url);
      await expectToFitPhone(page, name);
    }
    return { page, visit };
  }

  test("the dashboard's pages fit", async () => {
    const store = breakableStore();
    const events = ["payment.created", "refund.created", "user.created"];
    const app = await operatedGateway({ simulator: METERED, webhooks: { store }, events });
    const { unibee, webhooks, dashboard, charge } = app;
    const subscriptions = createSubscriptions(app);
    const meter = meterOn({ ...app, subscriptions });
    const url = await listen(
      express().use(dashboardMiddleware(dashboard, { authorize: () => true })),
    );
    const { page, visit } = await visitor();
    await visit("dashboard-well", url);

    const settled = await unibee.renewal({ externalUserId: "u2" });
    const { refundId } = await unibee.refund({ paymentId: settled.paymentId, amount: 900 });
    await meter.record("u2", { metric: "bytes", value: 9010 });
    await subscriptions.cancel("u2", { immediately: true });
    await app.strand({ amount: 123_456_700 });
    charge.mockImplementation(() => ({ status: "gone" }));
    const { paymentId, invoiceId } = await unibee.renewal({ externalUserId: "u1", email });
    await meter.record("u1", { metric: "exports" });
    webhooks.on("user.created", () => Promise.reject(new Error("The mail server is full.")));
    const { eventId } = await unibee.emit("user.created");

    await visit("dashboard-overview", url);
    await page.getByLabel("The provider's id").fill(paid(settled).externalTransactionId);
    await page.getByRole("button", { name: "Record" }).click();
    await page.getByText("has already paid").waitFor();
    await expectToFitPhone(page, "dashboard-confirm");
    const ids = { payment: paymentId, refund: refundId, invoice: invoiceId, event: eventId };
    for (const [name, id] of Object.entries({ ...ids, customer: email, nothing: `x${email}` }))
      await visit(`dashboard-${name}`, `${url}?q=${id}`);

    store.breaks = () => true;
    await visit("dashboard-store-down", url);
    await visit("dashboard-search-failed", `${url}?q=nobody`);
    store.breaks = () => false;
  });

  test("an operator keeps the money for a period that was billed again", async () => {
    const app = await operatedGateway();
    const { unibee, client, gateway, charge, dashboard } = app;
    const debit = { externalTransactionId: "debit-1" };
    charge.mockResolvedValueOnce({ status: "pending", ...debit });
    const { paymentId, subscriptionId } = await unibee.renewal({ email });
    const body = { subscriptionId, newPlanId: SOLO, quantity: 1 };
    await client.request({ method: "POST", path: "subscription/update_submit", body });
    await unibee.advance(5 * 60_000);
    await gateway.reportPayment({ paymentId, status: "paid", ...debit });
    const other = await unibee.renewal();
    const reversal = { ...paid(other), paymentId: other.paymentId, status: "failed" };
    await gateway.reportPayment(reversal).catch(() => {});

    const url = await listen(
      express().use(dashboardMiddleware(dashboard, { authorize: () => true })),
    );
    const { page, visit } = await visitor();
    await visit("dashboard-billed-again", url);
    await page.getByRole("button", { name: "Keep the money" }).click();
    await page.getByRole("button", { name: "Yes" }).click();
    await page.getByText("The newer invoice is paid now").waitFor();
  });

  test("the simulator's pages fit", async () => {
    const discounts = [{ code: "WELCOMEBACKDISCOUNT20", percent: 20 }];
    const { unibee, subscriptions, subscriber } = await saas({ simulator: { discounts } });
    const { page, visit } = await visitor();
    const click = (name) => page.getByRole("button", { name }).click();
    const { link } = await subscriptions.checkout("u1", {
      planId: TEAM,
      email,
      quantity: 100,
      addons: [{ addonPlanId: EXTRA, quantity: 1 }],
      discountCode: discounts[0].code,
      taxPercentage: 1900,
    });
    await visit("simulator-invoice", link);
    await click("Decline");
    await page.getByText("was declined").waitFor();
    await expectToFitPhone(page, "simulator-declined");
    await click("Try again");
    await click("Pay with a test card");
    await page.getByText("This invoice is paid").waitFor();

    const { paymentId } = unibee.getInvoice(link.split("/").at(-1));
    const { refundId } = await unibee.refund({ paymentId, amount: 900 });
    await visit("simulator-refund", unibee.getInvoice(unibee.getRefund(refundId).invoiceId).link);
    await subscriptions.changePlan("u1", { planId: SOLO });
    await visit("simulator-portal", await subscriptions.portalUrl("u1"));

    await subscriber("u2", { planId: TRIAL });
    await unibee.advance(7 * DAY + 60_000);
    await visit("simulator-grace", await subscriptions.portalUrl("u2"));
    const order = { planId: TEAM, email: "u3@example.com", gatewayId: 71 };
    await visit("simulator-waiting", (await subscriptions.checkout("u3", order)).link);
  });
});
