// An action applies to what was shown, and its banner says what has really happened.
import { createSubscriptions } from "unibee-kit";
import { describe, expect, test, vi } from "vitest";
import { breakableStore, fakeTime, gate } from "../support/basics.ts";
import { operatedGateway, operatorOf } from "../support/dashboard.ts";
import { paid } from "../support/loop.ts";
import { metered } from "../support/metered.ts";

const ALWAYS = { times: Number.POSITIVE_INFINITY };

test("dismissing unbilled usage leaves what has come since, also after a reload", async () => {
  const app = await metered();
  const { open, submit } = operatorOf(app);
  const bytes = (value) => ({ metric: "bytes", value });
  const hold = await app.meter.reserve("u1", bytes(9000));
  await app.meter.record("u1", bytes(10));
  await app.client.subscriptions.cancel({ subscriptionId: app.subscriptionId });
  await app.meter.flush();
  const shown = await open();
  expect(shown.text).toContain("10 bytes of");

  await hold.commit();
  await app.meter.flush();
  expect((await open()).text).toContain("9,010 bytes of");
  for (const _ of ["press", "reload"])
    expect((await submit(shown.form("Dismiss"))).text).toContain("9,000 bytes of");
});

describe("recording a result", () => {
  /** Gets as far as the confirmation, for a payment whose handler gave no valid result. */
  async function asked(result, prepare = async () => ({})) {
    const app = await operatedGateway({ webhooks: { store: breakableStore() } });
    const prepared = await prepare(app);
    app.charge.mockImplementation(() => ({ status: "gone" }));
    const { paymentId } = await app.unibee.renewal({ email: "payer@example.com" });
    const form = (await app.open()).form("Record");
    const question = await app.submit({ ...form, ...result, ...prepared });
    return { ...app, paymentId, question, confirm: () => app.submit(question.form("Yes")) };
  }
  const PAID = { status: "paid", externalId: "txn-9" };

  test("it shows the customer and the amount first", async () => {
    const { question } = await asked(PAID);
    expect(question.text).toContain("Customer payer@example.com Amount 49.00 EUR");
    expect(question.text).not.toContain("already paid");
  });

  test("it warns of a transaction that has paid another invoice", async () => {
    let earlier = null;
    const { question } = await asked(PAID, async ({ unibee }) => {
      earlier = await unibee.renewal();
      return { externalId: paid(earlier).externalTransactionId };
    });
    expect(question.text).toContain(`has already paid invoice ${earlier.invoiceId}`);
  });

  test("its banner is the same after a reload, and the timeline names an operator", async () => {
    const { confirm, search, paymentId, reports } = await asked(PAID);
    const banner = { tone: "good", text: `${paymentId} is recorded as paid.` };
    expect([(await confirm()).banner, (await confirm()).banner]).toEqual([banner, banner]);
    expect(reports()).toEqual(["mark_paid"]);
    const { text } = await search(paymentId);
    expect(text).toContain("An operator recorded paid as txn-9");
    expect(text).not.toContain("The app reported");
  });

  test("a decline is not green", async () => {
    const { confirm, paymentId } = await asked({ status: "failed" });
    const banner = { tone: "warn", text: `${paymentId} is recorded as failed.` };
    expect([(await confirm()).banner, (await confirm()).banner]).toEqual([banner, banner]);
  });

  test("with UniBee down it says what was saved, and the reconciler sends that", async () => {
    const { confirm, unibee, paymentId, reconciler } = await asked(PAID);
    unibee.faults.serverError(ALWAYS);
    const { banner, text } = await confirm();
    expect(text).toMatch(/Invalid result: .*The button sends the result/);
    expect(text).not.toContain("record what you find");
    expect(banner.tone).toBe("warn");
    expect(banner.text).toMatch(/is recorded as paid. That is saved, but UniBee has not taken it/);
    expect((await confirm()).banner).toEqual(banner);

    unibee.faults.clear();
    await reconciler().run();
    expect(unibee.getPayment(paymentId).status).toBe(20);
  });

  test("with the store down nothing is sent, and it says so", async () => {
    const { confirm, store, reports } = await asked(PAID);
    store.breaks = () => true;
    expect((await confirm()).banner.text).toMatch(/^Nothing was done. The store failed/);
    expect(reports()).toEqual([]);
    store.breaks = () => false;
    expect((await confirm()).banner.tone).toBe("good");
  });

  test("it is refused if another result has come since the page was shown", async () => {
    const { confirm, gateway, paymentId } = await asked(PAID);
    await gateway.reportPayment({ paymentId, status: "paid", externalTransactionId: "txn-1" });
    expect((await confirm()).banner).toEqual({
      tone: "bad",
      text: expect.stringContaining("nothing was recorded"),
    });
  });
});

describe("Collect", () => {
  async function stranded(charge) {
    const app = await operatedGateway({ charge, webhooks: { store: breakableStore() } });
    const { paymentId } = await app.strand();
    const form = (await app.open()).form("Collect");
    return { ...app, paymentId, collect: () => app.submit(form) };
  }

  test("a decline is not green, and the timeline names an operator", async () => {
    const { collect, search, paymentId } = await stranded(() => ({ status: "failed" }));
    const banner = { tone: "warn", text: `${paymentId} has failed at the provider.` };
    expect([(await collect()).banner, (await collect()).banner]).toEqual([banner, banner]);
    expect((await search(paymentId)).text).toContain("An operator asked");
  });

  test("it says that money may have moved when the handler throws", async () => {
    const { collect, paymentId } = await stranded(() => Promise.reject(new Error("timeout")));
    const { text } = (await collect()).banner;
    expect(text).toBe(`Money may have moved for ${paymentId}. The try ended with: timeout`);
  });

  test("it does not call a charge failed when the store fails in the middle of it", async () => {
    const { collect, charge, store, unibee } = await stranded();
    unibee.faults.serverError({ path: "mark_paid", ...ALWAYS });
    charge.mockImplementation((request) => {
      store.breaks = () => true;
      return paid(request);
    });
    expect((await collect()).banner).toEqual({
      tone: "warn",
      text: expect.stringContaining("cannot tell how"),
    });
  });

  test("it says that the money has moved when only the report fails", async () => {
    const { collect, unibee } = await stranded();
    unibee.faults.serverError({ path: "mark_paid", ...ALWAYS });
    expect((await collect()).banner.text).toMatch(/is paid. That is saved, but UniBee has not/);
  });
});

test.each(["settle", "record", "sync", "replay", "reconcile"])(
  "%s is answered within about ten seconds while UniBee hangs",
  async (action) => {
    const back = gate();
    let isHanging = false;
    const hanging = async (url, init) => {
      if (isHanging) await back.opened;
      return fetch(url, init);
    };
    const app = await operatedGateway({ client: { fetch: hanging } });
    createSubscriptions(app);
    app.reconciler();
    const { paymentId: id } = await app.strand();

    isHanging = true;
    fakeTime({ toFake: ["setTimeout", "clearTimeout", "Date"] });
    let page = null;
    const fields = { kind: "payment", gatewayId: 71, status: "paid", externalId: "t" };
    void app.submit({ action, id, confirmed: "yes", ...fields }).then((answer) => {
      page = answer;
    });
    await vi.advanceTimersByTimeAsync(12_000);
    vi.useRealTimers();
    back.open();
    expect(page.banner.tone).toBe("warn");
    expect(page.text).toContain("could not all be read");
  },
);
