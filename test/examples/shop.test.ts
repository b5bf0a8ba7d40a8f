import { chromium } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { root, startExample } from "../support/programs.ts";
import { chromiumPath } from "../support/tools.ts";

describe.skipIf(!chromiumPath)("the shop, in Chromium", { timeout: 120_000 }, () => {
  let browser = null;
  beforeAll(async () => {
    // The browser may talk to loopback alone.
    const args = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];
    browser = await chromium.launch({ executablePath: chromiumPath, args });
    return () => browser.close();
  });

  async function reachCheckout(name) {
    const { url } = await startExample("shop");
    const page = await browser.newPage({ viewport: { width: 1120, height: 560 } });
    const shop = {
      page,
      shoot: (file) =>
        page.screenshot({ path: `${root}/test/.output/shop-${file}.png`, fullPage: true }),
      click: (label) => page.getByRole("button", { name: label }).click(),
      badge: (text) => page.locator(".badge", { hasText: text }).waitFor(),
      /** What the panel lists, from the server, since the frame reloads every second. */
      panel: async () =>
        [...(await (await fetch(`${url}/panel`)).text()).matchAll(/<code>(.*?)</g)].map(
          ([, entry]) => entry,
        ),
    };
    await page.goto(url);
    await page.getByLabel("Name").fill(name);
    await shop.shoot("plans");
    const waitingPage = page.waitForResponse(/\/invoice\/\d+$/);
    await shop.click("Subscribe");
    expect((await waitingPage).status()).toBe(200);
    await page.getByRole("heading", { name: "Checkout" }).waitFor();
    return shop;
  }

  async function decline({ page, click }) {
    await page.getByLabel("Test card 0002").check();
    await click("Pay €49.00");
    expect(await page.getByRole("alert").textContent()).toContain("declined");
  }

  test("a visitor is declined, pays, turns active and is refunded", async () => {
    const shop = await reachCheckout("Example Customer");
    const checkoutUrl = shop.page.url();
    await decline(shop);
    await shop.shoot("declined");
    await shop.click("Pay €49.00");
    await shop.badge("active");

    await shop.page.goto(checkoutUrl);
    expect(shop.page.url()).toContain("/account/");
    await shop.click("Refund");
    await shop.badge("refunded");
    await shop.page.frameLocator("iframe").getByText("refund.success").waitFor();
    await shop.shoot("refunded");
    expect((await shop.panel()).filter((entry) => /mark_|_link/.test(entry))).toEqual([
      "refund/mark_success",
      "payment/mark_paid",
      "payment/update_link",
    ]);
  });

  test("an altered token is refused, a hostile name stays text, and giving up fails the subscription", async () => {
    const name = '<img src=x onerror="alert(1)">&amp;';
    const shop = await reachCheckout(name);
    const { page } = shop;
    expect([
      await page.locator("dd").first().textContent(),
      await page.locator("img").count(),
    ]).toEqual([name, 0]);

    const checkoutUrl = page.url();
    const payload = checkoutUrl.split(".").at(-2);
    const cheaper = Buffer.from(
      JSON.stringify({ ...JSON.parse(Buffer.from(payload, "base64url")), amount: 1 }),
    ).toString("base64url");
    const altered = checkoutUrl.replace(payload, cheaper);
    expect((await page.goto(altered)).status()).toBe(403);
    await shop.shoot("altered");
    expect((await page.request.post(altered, { form: { card: "good" } })).status()).toBe(403);

    await page.goto(checkoutUrl);
    await decline(shop);
    await shop.click("Give up");
    await shop.badge("failed");
    expect(await shop.panel()).not.toContain("payment/mark_paid");
  });
});
