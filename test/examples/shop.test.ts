import { describe, expect, test } from "vitest";
import { expectToFitPhone, shoot, useChromium } from "../support/browser.ts";
import { startExample } from "../support/programs.ts";
import { chromiumPath } from "../support/tools.ts";

const LONG_EMAIL = "accounts.payable.department.of.a.long.name@subsidiary.of.a.holding.example.com";

describe.skipIf(!chromiumPath)("the shop, in Chromium", { timeout: 240_000 }, () => {
  const newPage = useChromium();

  async function openShop() {
    const { url } = await startExample("shop");
    const page = await newPage({ width: 1120, height: 600 });
    const shop = {
      url,
      page,
      shoot: (name) => shoot(page, name),
      fitsPhone: (name) => expectToFitPhone(page, `shop-${name}`),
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
      alert: () => page.getByRole("alert").textContent(),
      /** The plan, the seats and the code that the pricing page has filled in. */
      choices: async () => [
        await page.locator(".choice:has(:checked) b").textContent(),
        await page.getByLabel("Seats").inputValue(),
        await page.getByLabel("Discount code").inputValue(),
      ],
      async signInAs(name, email = "customer@example.com") {
        await page.getByLabel("Name").fill(name);
        await page.getByLabel("Email").fill(email);
        await shop.click("Sign in");
      },
      async buy(plan, order) {
        await shop.price(plan, order);
        await shop.click("Confirm");
        await shop.click("Pay €");
        await shop.see("active");
      },
    };
    return shop;
  }

  async function signIn(name = "Example Customer", email = undefined) {
    const shop = await openShop();
    await shop.page.goto(shop.url);
    await shop.signInAs(name, email);
    await shop.see("Choose a plan");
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
    await shop.fitsPhone("billing");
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
    await page.reload();
    await shop.see(`${paymentId} is paid.`);
    expect(await shop.charges()).toEqual(["charge €49.00"]);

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

  test("a visitor sees prices, and their choices outlast a mistake, Back and signing in", async () => {
    const shop = await openShop();
    const { page, url, click, see } = shop;
    expect((await page.goto(`${url}/plans`)).status()).toBe(200);
    await shop.price("Team", { seats: "100", code: "TYPO" });
    expect(await shop.alert()).toContain("invalid");
    expect(await shop.choices()).toEqual(["Team", "100", "TYPO"]);
    await shop.fitsPhone("plans-mistake");

    await page.getByLabel("Discount code").fill("ALWAYS20");
    await click("See the price");
    await page.getByRole("link", { name: "Back" }).click();
    await see("Choose a plan");
    expect(await shop.choices()).toEqual(["Team", "100", "ALWAYS20"]);

    await click("See the price");
    await click("Sign in to buy");
    await page.getByLabel("Name").waitFor();
    await shop.fitsPhone("sign-in");
    await shop.signInAs("Example Customer", LONG_EMAIL);
    expect(await shop.fact("You pay now")).toBe("€3,920.00");
    await shop.fitsPhone("price");
    await click("Confirm");
    await see("Checkout");
    await shop.fitsPhone("checkout");
    await click("Pay €3,920.00");
    await see("active");
    await shop.fitsPhone("long-email");

    await click("Sign out");
    await page.getByRole("link", { name: "Sign in" }).waitFor();
    expect((await page.goto(`${url}/reports`)).status()).toBe(401);
  });

  test("the present plan is marked and chosen, so that changing the seats keeps it", async () => {
    const shop = await signIn();
    const { page, click } = shop;
    await shop.buy("Team", { seats: "2" });
    await click("Change plan or seats");
    expect(await page.locator(".choice", { hasText: "Your plan" }).textContent()).toContain("Team");
    expect(await shop.choices()).toEqual(["Team", "2", ""]);
    await shop.fitsPhone("plans");
    await page.getByLabel("Seats").fill("3");
    await click("See the price");
    expect([await shop.fact("Plan"), await shop.fact("Takes effect")]).toEqual([
      "Team, 3 seats",
      "Now",
    ]);

    await shop.price("Team", { seats: "2" });
    expect(await shop.alert()).toBe("You have that plan already.");
    await page.goto(`${shop.url}/quote?plan=business&quantity=2`);
    expect(await shop.fact("Plan")).toBe("Business, 2 seats");

    // A top-up is no plan to subscribe to, whatever the form says.
    expect((await page.goto(`${shop.url}/quote?plan=920&quantity=1`)).status()).toBe(400);
  });

  test("an email that another account is billed under is explained", async () => {
    const shop = await signIn("First", "customer@example.com");
    await shop.buy("Solo");
    await shop.click("Sign out");
    await shop.page.getByRole("link", { name: "Sign in" }).click();
    await shop.signInAs("Second", "Customer@example.com");
    await shop.see("Choose a plan");
    await shop.price("Solo");
    await shop.click("Confirm");
    expect(await shop.alert()).toContain("Another account is already billed under your email");
  });

  test("a declined checkout can be tried again, but not after another purchase", async () => {
    const shop = await signIn();
    const { page, click, see } = shop;
    const openInvoice = () => page.getByRole("link", { name: "Pay your open invoice" }).click();
    await shop.price("Solo");
    await click("Confirm");
    await decline(shop);
    await click("Give up");
    await openInvoice();
    await click("Try again");
    await decline(shop);
    await click("Give up");
    await openInvoice();
    await see("The payment was declined.");
    const oldInvoice = page.url();

    await shop.buy("Team");
    await page.request.post(oldInvoice, { form: { action: "retry" } });
    await page.goto(oldInvoice);
    await see("This invoice is cancelled.");
    await page.getByRole("link", { name: "Back to the app" }).click();
    await see("Your subscription");
    expect((await shop.charges()).filter((entry) => entry !== "charge €19.00")).toHaveLength(1);
    expect(await page.locator(".invoices small").allTextContents()).toEqual(["paid", "cancelled"]);
  });

  test("a refund is on its way, and then done, with a link and no second button", async () => {
    const shop = await signIn();
    const { page, see } = shop;
    await shop.buy("Solo");
    const invoiceId = await page.locator("[name=invoiceId]").inputValue();
    const pending = await page.request.post(`${shop.url}/simulator/refund`, {
      form: { invoiceId },
    });
    expect(await pending.text()).toMatch(/refund on its way.*being refunded/s);

    await page.reload();
    await see("refund paid out");
    await see("refunded");
    expect(await page.getByRole("button", { name: "Refund" }).count()).toBe(0);
    await page.locator(".invoices a").first().click();
    await see("This refund is paid out.");
  });

  test("the free allowance says when it restarts, and its notice goes once it has", async () => {
    const shop = await signIn();
    const { page, url, click, see } = shop;
    await page.goto(`${url}/exports`);
    await click("Export");
    await see("1 of 1 used");
    await click("Export");
    expect(await shop.alert()).toContain("used up");
    await page.getByText(/The count restarts on \w+ 1, \d{4}/).waitFor();

    await page.request.post(`${url}/simulator/skip`);
    await page.reload();
    await see("0 of 1 used");
    expect(await page.getByRole("alert").count()).toBe(0);
  });

  test("a top-up raises the limit, and is charged once however often its form is sent", async () => {
    const shop = await signIn();
    const { page, url, click, see } = shop;
    await shop.buy("Solo");
    await page.goto(`${url}/exports`);
    for (const used of [1, 2, 3]) await click("Export").then(() => see(`${used} of 3 used`));
    await click("Export");
    await shop.alert();
    await shop.fitsPhone("exports");

    const form = { plan: "920", orderId: await page.locator("[name=orderId]").inputValue() };
    await click("Top up for €5.00");
    await page.request.post(`${url}/top-up`, { form });
    const exportsPage = async () => (await page.request.get(`${url}/exports`)).text();
    await expect.poll(exportsPage).toContain("3 of 13 used");
    await page.request.post(`${url}/top-up`, { form });
    await page.goto(url);
    expect(await page.locator(".invoices li").count()).toBe(2);
    expect(await shop.charges()).toEqual(["charge €19.00", "charge €5.00"]);
  });

  test("an overdue renewal can still be paid after a top-up has saved a card", async () => {
    const shop = await signIn();
    const { page, url, click, see } = shop;
    await shop.buy("Solo");
    await click("Miss a renewal");
    await see("expired");
    await page.goto(`${url}/exports`);
    await see("The count restarts once your renewal is paid.");
    await click("Top up for €5.00");
    await click("Pay €5.00");

    await page.getByText("€19.00 is due").waitFor();
    await page.getByRole("link", { name: "Pay your open invoice" }).click();
    await click("Pay €19.00");
    await see("active");
    expect(await shop.charges()).toEqual(["charge €19.00", "charge €5.00", "charge €19.00"]);
  });

  test("cancelling in grace warns that access ends at once", async () => {
    const shop = await signIn();
    const { page, url, click, see } = shop;
    const reports = async () => (await page.request.get(`${url}/reports`)).status();
    await shop.buy("Solo");
    await click("Miss a renewal");
    await see("past due");
    await shop.fitsPhone("grace");
    await click("Cancel");
    expect(await shop.alert()).toContain("ends your access at once");
    expect(await reports()).toBe(200);
    await shop.fitsPhone("cancel-now");
    await click("End my access now");
    await see("Choose a plan");
    await page.goto(`${url}/reports`);
    await shop.fitsPhone("needs-plan");
    expect(await reports()).toBe(402);
  });
});
