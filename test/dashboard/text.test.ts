// What customers, merchants and providers write stays text on every page.
import { createSubscriptions } from "unibee-kit";
import { expect, test } from "vitest";
import { operatedGateway } from "../support/dashboard.ts";
import { meterOn } from "../support/metered.ts";

const MARKUP = `"'><img src=x onerror=alert(1)>`;

test("ids, names, plans, reasons and errors are shown, and make no element", async () => {
  const plans = [{ id: 913, planName: MARKUP, amount: 4900, prices: { bytes: 2 } }];
  const app = await operatedGateway({
    simulator: { plans, metrics: { bytes: "sum" } },
    events: ["payment.created", "refund.created", "user.created"],
    charge: () => ({ status: "paid", externalTransactionId: MARKUP }),
  });
  const { unibee, client, webhooks, gateway, dashboard } = app;
  const subscriptions = createSubscriptions(app);
  const customer = { externalUserId: MARKUP, email: `${MARKUP.replaceAll(" ", "/")}@example.com` };
  const { paymentId, invoiceId, userId } = await unibee.renewal(customer);
  await client.users.update({ userId, firstName: MARKUP });
  const { refundId } = await unibee.refund({ paymentId, amount: 100, reason: MARKUP });
  await meterOn({ ...app, subscriptions }).record(MARKUP, { metric: "bytes", value: 9 });
  await subscriptions.cancel(MARKUP, { immediately: true });
  const reversal = { status: "failed", externalTransactionId: MARKUP, failureReason: MARKUP };
  await gateway.reportPayment({ paymentId, ...reversal }).catch(() => {});
  webhooks.on("user.created", () => Promise.reject(new Error(MARKUP)));
  const { eventId } = await unibee.emit("user.created");

  const send = (method, url, fields) =>
    dashboard.handle({ method, url, headers: {}, form: async () => new URLSearchParams(fields) });
  const record = { action: "record", gatewayId: "71", id: paymentId, status: "paid" };
  const pages = [
    await send("GET", "/"),
    await send("POST", "/", { ...record, externalId: MARKUP, [MARKUP]: MARKUP }),
    await send("POST", "/", { action: "sync", id: MARKUP }),
  ];
  for (const id of [MARKUP, userId, paymentId, invoiceId, refundId, eventId])
    pages.push(await send("GET", `/?q=${encodeURIComponent(id)}`));

  for (const { status, body } of pages) {
    expect(status).toBe(200);
    expect(body).toContain("&#34;&#39;&#62;&#60;img");
    expect(body).not.toContain("<img");
  }
});
