// The simulator's own pages, as a person without a gateway meets them.
import { expect, test } from "vitest";
import { DAY, saas, TEAM } from "./support/saas.ts";

const textOf = async (url) => (await fetch(url)).text();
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

test("a real path that the simulator lacks says so, and does not blame baseUrl", async () => {
  const { client } = await saas();
  const error = await client.request({ path: "discount/list" }).catch((failure) => failure);
  expect(error.message).toMatch(/discount\/list is not simulated\.$/);
});
