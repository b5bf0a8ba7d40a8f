import { chromium } from "playwright-core";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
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

  async function signIn(name = "Example Customer") {
    const { url } = await startExample("shop");
    const page = await browser.newPage({ viewport: { width: 1120, height: 600 } });
    onTestFinished(() => page.close());
    const shop = {
      url,
      page,
      shoot: (file) =>
        page.screenshot({ path: `${root}/test/.output/${file}.png`, fullPage: true }),
      click: (label) => page.getByRole("button", { name: label }).click(),
      see: (text) => page.getByText(text, { exact: true }).first().waitFor(),
      /** Oldest first, from the server, since the frame reloads every second. */
      panel: async () =>
        [...(await (await fetch(`${url}/panel`)).text()).matchAll(/<code>(.*?)<\/code>/g)]
          .map(([, entry]) => entry.replaceAll("<wbr>", ""))
          .reverse(),
      /** From the pricing page to the page that shows the price. */
      async price(plan, { seats = "1", code = "" } = {}) {
        await page.goto(`${url}/plans`);
        await page.getByRole("radio", { name: plan }).check();
        await page.getByLabel("Seats").fill(seats);
        await page.getByLabel("Discount code").fill(code);
        await shop.click("See the price");
      },
      fact: (name) => page.locator(`dt:text-is("${name}") + dd`).textContent(),
      charges: async () => (await shop.panel()).filter((entry) => entry.startsWith("charge")),
    };
    await page.goto(url);
    await page.getByLabel("Name").fill(name);
    await shop.click("Sign in");
    await shop.see("Choose a plan");
    await shop.shoot("shop-plans");
    return shop;
  }

  async function decline({ page, click }) {
    await page.getByLabel("Test card 0002").check();
    await click("Pay €19.00");
    expect(await page.getByRole("alert").textContent()).toContain("declined");
  }

  test("a visitor subscribes, uses up a limit, upgrades, cancels, resumes, renews and leaves", async () => {
    const shop = await signIn();
    const { page, url, click, see, fact } = shop;
    expect((await page.goto(`${url}/reports`)).status()).toBe(402);
    await shop.price("Solo", { code: "<b>TYPO" });
    await see("The discount code is invalid.");
    await shop.price("Solo", { code: "ALWAYS20" });
    expect([await fact("Plan"), await fact("You pay now")]).toEqual(["Solo, 1 seat", "€15.20"]);
    await click("Confirm");
    await click("Pay €15.20");
    await see("active");
    const listed = await shop.panel();
    expect(listed.indexOf("payment/update_link")).toBeGreaterThan(
      listed.indexOf("payment.created"),
    );

    expect((await page.goto(`${url}/reports`)).status()).toBe(200);
    await page.goto(`${url}/exports`);
    for (const used of [1, 2, 3]) await click("Export").then(() => see(`${used} of 3 used`));
    await click("Export");
    expect(await page.getByRole("alert").textContent()).toContain("used up");

    await shop.price("Team", { seats: "2" });
    const shown = await fact("You pay now");
    expect(await fact("From the next period")).toBe("€78.40");
    await shop.shoot("shop-price");
    await click("Confirm");
    await see("Team, 2 seats");
    await page.frameLocator("iframe").getByText("invoice.paid").nth(1).waitFor();
    await shop.shoot("shop");
    await click("Cancel");
    await see("Ends");
    await click("Resume");

    const before = await fact("Renews");
    await click("Skip ahead a month");
    await expect.poll(() => fact("Renews")).not.toBe(before);
    expect(await shop.charges()).toEqual(["charge €15.20", `charge ${shown}`, "charge €78.40"]);
    await page.getByRole("button", { name: "Refund" }).first().click();
    await see("-€78.40");
    await expect.poll(shop.panel).toContain("refund €78.40");
    await page.goto(`${url}/exports`);
    await see("0 of 100 used");

    await shop.price("Solo");
    expect(await fact("Takes effect")).toBe("When this period ends");
    await click("Confirm");
    expect(await fact("Changes to")).toBe("Solo, 1 seat");
    await page.emulateMedia({ colorScheme: "dark" });
    await page.setViewportSize({ width: 375, height: 700 });
    await shop.shoot("shop-phone");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
    await click("Cancel");
    await see("Ends");
    await click("Skip ahead a month");
    await see("Choose a plan");
    expect((await page.goto(`${url}/reports`)).status()).toBe(402);
  });

  test("a stranded payment is found in the dashboard, collected by keyboard, and charged once", async () => {
    const shop = await signIn();
    const { page } = shop;
    const violations = [];
    page.on("console", (line) => /Content Security/.test(line.text()) && violations.push(line));
    await shop.click("Strand a payment");
    await shop.see("1 thing needs a person");
    await page.setViewportSize({ width: 960, height: 400 });
    await shop.shoot("dashboard");

    const paymentId = await page.locator("h3 a").textContent();
    await page.getByRole("searchbox").fill(paymentId);
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: "Collect" }).press("Enter");
    await shop.see(`${paymentId} is paid.`);
    await shop.shoot("dashboard-payment");
    await page.reload();
    expect(await shop.charges()).toEqual(["charge €49.00"]);

    await page.emulateMedia({ colorScheme: "dark" });
    await page.setViewportSize({ width: 375, height: 700 });
    await shop.shoot("dashboard-phone");
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
    await page.goto(`${shop.url}/admin/billing`);
    await shop.see("All is well");
    expect(violations).toEqual([]);
    expect((await fetch(`${shop.url}/admin/billing`)).status).toBe(403);
  });

  test("an altered token is refused, a declined card can be changed, and a name stays text", async () => {
    const name = '<img src=x onerror="alert(1)">&amp;';
    const shop = await signIn(name);
    const { page } = shop;
    await shop.price("Solo");
    await shop.click("Confirm");
    await shop.see("Checkout");

    const checkoutUrl = page.url();
    const payload = checkoutUrl.split(".").at(-2);
    const cheaper = { ...JSON.parse(Buffer.from(payload, "base64url")), amount: 1 };
    const altered = checkoutUrl.replace(
      payload,
      Buffer.from(JSON.stringify(cheaper)).toString("base64url"),
    );
    expect((await page.goto(altered)).status()).toBe(403);
    expect((await page.request.post(altered, { form: { card: "4242" } })).status()).toBe(403);

    await page.goto(checkoutUrl);
    await decline(shop);
    await shop.click("Pay €19.00");
    await shop.see(name);
    expect(await page.locator("img").count()).toBe(0);
  });

  test("giving up leaves the visitor without access", async () => {
    const shop = await signIn();
    await shop.price("Solo");
    await shop.click("Confirm");
    await decline(shop);
    await shop.click("Give up");
    await shop.see("Choose a plan");
    expect(await shop.panel()).not.toContain("payment/mark_paid");
  });
});
