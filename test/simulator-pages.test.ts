// The simulator's own pages, as a person without a gateway meets them.
import { expect, test } from "vitest";
import { textOf as withoutTags } from "./support/dashboard.ts";
import { DAY, EXTRA, SOLO, saas, TEAM, TRIAL } from "./support/saas.ts";

const textOf = async (url) => (await fetch(url)).text();
const read = async (url) => withoutTags(await textOf(url));
const invoiceIdOf = (link) => link.split("/").at(-1);
const press = (url, action) =>
  fetch(url, { method: "POST", body: new URLSearchParams({ action }), redirect: "manual" });

async function checkedOut(order) {
  const app = await saas();
  const started = await app.subscriptions.checkout("u1", {
    planId: TEAM,
    email: "u1@example.com",
    ...order,
  });
  const stateOf = async () => (await app.subscriptions.sync("u1")).subscriptions[0]?.state;
  return { ...app, ...started, stateOf };
}

test("a declined card can be tried again, and the one that pays renews by itself", async () => {
  const { unibee, link, stateOf } = await checkedOut({ returnUrl: "http://127.0.0.1:1/return" });
  expect(await textOf(link)).toContain("49.00 EUR");
  await press(link, "decline");
  expect([await textOf(link), await stateOf()]).toEqual([
    expect.stringContaining("declined"),
    undefined,
  ]);
  await press(link, "retry");
  expect((await press(link, "pay")).headers.get("location")).toBe("http://127.0.0.1:1/return");
  expect(await textOf(link)).toContain("This invoice is paid.");
  await unibee.advance(40 * DAY);
  expect(await stateOf()).toBe("active");
});

test("an External Gateway's invoice takes no test card, and an operator can mark it paid", async () => {
  const { link, stateOf } = await checkedOut({ gatewayId: 71 });
  await press(link, "pay");
  expect(await stateOf()).toBeUndefined();
  await press(link, "transfer");
  expect(await stateOf()).toBe("active");
});

test("the portal opens only by its link, cancels only its own user's, and shows text as text", async () => {
  const email = "<script>alert(1)</script>@example.com";
  const { unibee, subscriptions, subscriber, link, subscriptionId } = await checkedOut({ email });
  await press(link, "pay");
  const other = await subscriber("u2");
  const portal = await subscriptions.portalUrl("u1");
  for (const page of [await textOf(portal), await textOf(link)]) {
    expect(page).toContain("&#60;script&#62;alert(1)");
    expect(page).not.toContain("<script>");
  }
  for (const id of [subscriptionId, other]) await press(portal, `cancel ${id}`);
  expect([subscriptionId, other].map((id) => unibee.getSubscription(id).cancelAtPeriodEnd)).toEqual(
    [1, 0],
  );
  expect((await fetch(`${unibee.url}/portal?session=guessed`)).status).toBe(403);
});

test("Try again on the printable invoice leads to a way to pay", async () => {
  const { link } = await checkedOut();
  await press(link, "decline");
  const answer = await press(`${link}?view`, "retry");
  expect(await read(answer.headers.get("location"))).toContain("Pay with a test card");
  expect(await textOf(`${link}?view`)).toContain(`<a href="${link}">Pay this invoice`);
});

test("a declined invoice cannot be paid once the customer has bought again", async () => {
  const { unibee, link, subscriptions } = await checkedOut();
  await press(link, "decline");
  await press((await subscriptions.checkout("u1", { planId: SOLO })).link, "pay");
  for (const action of ["retry", "pay", "transfer"]) await press(link, action);
  await unibee.settle();

  expect(await read(link)).toContain("This invoice is cancelled.");
  expect(await textOf(link)).not.toContain("<button");
  const { invoices, subscriptions: own } = await subscriptions.billing("u1");
  expect(own.map(({ planId }) => planId)).toEqual([SOLO]);
  expect(invoices.filter(({ status }) => status === "paid")).toHaveLength(1);
});

test("a renewal at an External Gateway can be paid as soon as its invoice opens", async () => {
  const { unibee, link, subscriptionId } = await checkedOut({ gatewayId: 71 });
  await press(link, "transfer");
  const { currentPeriodEnd } = unibee.getSubscription(subscriptionId);
  await unibee.advance(1000 * currentPeriodEnd - unibee.now() - 2 * DAY);
  const renewal = unibee.getInvoice(unibee.getSubscription(subscriptionId).latestInvoiceId).link;
  expect(await read(renewal)).toContain("Pay now");
  await press(renewal, "retry");
  expect(await read(renewal)).toContain("Preparing your payment");
  expect(await textOf(renewal)).toMatch(/<button name="action" value="transfer">Mark it paid/);
});

test("an invoice shows lines that add up to its total", async () => {
  const discounts = [{ code: "TEN", percent: 10 }];
  const { subscriptions } = await saas({ simulator: { discounts } });
  const { link } = await subscriptions.checkout("u1", {
    planId: TEAM,
    email: "u1@example.com",
    quantity: 2,
    addons: [{ addonPlanId: EXTRA, quantity: 1 }],
    discountCode: "TEN",
    taxPercentage: 2000,
  });
  expect(await read(link)).toMatch(
    /2 × Team 98.00 EUR 1 × Extra 5.00 EUR Discount TEN -10.30 EUR Tax 18.54 EUR Total 111.24 EUR/,
  );
});

test("an invoice and its credit note say how far a refund has come", async () => {
  const { unibee, client, link } = await checkedOut({ gatewayId: 71 });
  await press(link, "transfer");
  const { paymentId } = unibee.getInvoice(invoiceIdOf(link));
  const { refundId } = await unibee.refund({ paymentId, amount: 900 });
  const note = unibee.getInvoice(unibee.getRefund(refundId).invoiceId).link;
  expect(await read(link)).toContain("This invoice is being refunded.");
  expect(await read(note)).toContain("This refund is on its way.");
  expect(await read(note)).toContain("Team -9.00 EUR Total -9.00 EUR");
  expect(await textOf(note)).not.toContain("<button");

  await client.refunds.markSuccess({ refundId, gatewayId: 71, externalRefundId: "re-1" });
  expect(await read(link)).toContain("This invoice is partly refunded.");
  expect(await read(note)).toContain("This refund is paid out.");
});

test("a refund of a test card completes", async () => {
  const { unibee, link } = await checkedOut();
  await press(link, "pay");
  await unibee.refund({ paymentId: unibee.getInvoice(invoiceIdOf(link)).paymentId });
  expect(await read(link)).toContain("This invoice is refunded.");
});

test("the portal shows a trial, a scheduled change and the grace period", async () => {
  const { unibee, subscriptions, subscriber } = await saas();
  const portalOf = async (user) => read(await subscriptions.portalUrl(user));
  const dateIn = (days) => new Date(unibee.now() + days * DAY).toISOString().slice(0, 10);
  await subscriber("u1", { planId: TRIAL });
  expect(await portalOf("u1")).toContain(`Status in its trial Trial ends ${dateIn(7)}`);

  await subscriber("u2");
  await subscriptions.changePlan("u2", { planId: SOLO });
  expect(await portalOf("u2")).toMatch(/Status active Renews (\S+) Changes to 1 × Solo, on \1/);

  await unibee.advance(7 * DAY + 60_000);
  expect(await portalOf("u1")).toMatch(/Status past due Was due \S+ Access ends, unless paid/);
});

test("the invoice and the portal link back to the app", async () => {
  const backLinkOf = async (url) => /href="([^"]*)">Back to the app/.exec(await textOf(url))?.[1];
  const returnUrl = "http://127.0.0.1:1/return";
  const { subscriptions, link, url } = await checkedOut({ returnUrl });
  expect(await backLinkOf(link)).toBe(returnUrl);
  await press(link, "pay");
  const portal = await subscriptions.portalUrl("u1", { returnUrl: `${returnUrl}/portal` });
  expect(await backLinkOf(portal)).toBe(`${returnUrl}/portal`);

  const plain = await subscriptions.checkout("u2", { planId: TEAM, email: "u2@example.com" });
  expect(await backLinkOf(plain.link)).toBe(`${url}/`);
});

test("a real path that the simulator lacks says so, and does not blame baseUrl", async () => {
  const { client } = await saas();
  const error = await client.request({ path: "discount/list" }).catch((failure) => failure);
  expect(error.message).toMatch(/discount\/list is not simulated\.$/);
});
