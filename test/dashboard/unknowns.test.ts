// What could not be read, or was not looked at, must never be shown as "there is none".
import { createSubscriptions } from "unibee-kit";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { breakableStore, MINUTE } from "../support/basics.ts";
import { operatedGateway, operatorOf } from "../support/dashboard.ts";
import { link } from "../support/loop.ts";
import { metered } from "../support/metered.ts";

const ALWAYS = { times: Number.POSITIVE_INFINITY };

describe("with the store down", () => {
  async function withStoreDown() {
    const store = breakableStore();
    const app = await operatedGateway({ webhooks: { store } });
    createSubscriptions(app);
    const stranded = await app.strand({ externalUserId: "u1" });
    store.breaks = () => true;
    return { ...app, ...stranded };
  }

  test("each page says that nothing can be done, and has no button", async () => {
    const { open, search, invoiceId, paymentId } = await withStoreDown();
    const pages = [await open(), ...(await Promise.all([invoiceId, paymentId, "u1"].map(search)))];
    for (const { text, buttons } of pages) {
      expect(text).toContain("Nothing can be done until the store is back");
      expect(text).not.toMatch(/has none|Nothing is saved|There are none|None of this/);
      expect(buttons).toEqual([]);
    }
  });

  test("the overview still lists UniBee's pending payments", async () => {
    const { open, monitor, paymentId } = await withStoreDown();
    expect((await open()).text).toMatch(
      new RegExp(`${paymentId}.*49.00 EUR It is pending at UniBee`),
    );
    expect((await monitor()).status).toBe(503);
  });
});

describe("with UniBee down", () => {
  test("a customer who cannot be looked up is not said to be missing", async () => {
    const app = await metered();
    const { search } = operatorOf(app);
    expect((await search("nobody@example.com")).status).toBe(404);
    app.unibee.faults.serverError({ path: "user/list", ...ALWAYS });
    const page = await search("u1@example.com");
    expect(page.status).toBe(503);
    expect(page.text).toMatch(/could not be finished UniBee could not be read/);
  });

  test("a call that was given up is said to have had no answer in time", async () => {
    const app = await metered();
    const timeout = vi.spyOn(AbortSignal, "timeout").mockReturnValue(AbortSignal.abort());
    onTestFinished(() => timeout.mockRestore());
    const { text } = await operatorOf(app).search("u1@example.com");
    expect(text).toContain("UniBee did not answer in time.");
  });

  test("Sync is not offered, and what is saved is still shown", async () => {
    const app = await metered();
    const { search } = operatorOf(app);
    app.unibee.faults.serverError(ALWAYS);
    expect(await search("nobody")).toMatchObject({ status: 503, buttons: [] });
    const known = await search("u1");
    expect(known.buttons).toEqual([]);
    expect(known.text).toMatch(/Has access.*UniBee's subscriptions UniBee could not be read/);
  });
});

describe("behind newer pending payments", () => {
  async function buried(newer, options) {
    const app = await operatedGateway({ charge: ({ paymentId }) => link(paymentId), ...options });
    const { paymentId } = await app.strand();
    for (let made = 0; made < newer; made++) await app.unibee.renewal({ wait: false });
    await app.unibee.settle();
    return { ...app, paymentId };
  }

  test("a stranded payment is found, and all is well once it is collected", async () => {
    const { open, monitor, submit, paymentId } = await buried(110);
    expect(await monitor()).toMatchObject({ status: 503, stranded: 1 });
    const page = await open();
    expect(page.text).toMatch(/^1 thing needs a person/);
    expect(page.form("Collect").id).toBe(paymentId);
    await submit(page.form("Collect"));
    expect(await monitor()).toMatchObject({ status: 200, warnings: [] });
  });

  /** UniBee's list is as long as `total`, and every page of it has the same payment, which is fine. */
  async function withEndlessList(simulator) {
    let isEndless = false;
    async function endless(url, init) {
      if (!isEndless || !url.includes("payment/list")) return fetch(url, init);
      const answer = await (await fetch(url.replace(/page=\d+/, "page=0"), init)).json();
      return Response.json({ ...answer, data: { ...answer.data, total: 5000 } });
    }
    const charge = ({ paymentId }) => link(paymentId);
    const app = await operatedGateway({ charge, simulator, client: { fetch: endless } });
    await app.unibee.renewal();
    await app.reconciler().run();
    isEndless = true;
    return app;
  }

  test("what is too far back to check is named, and is not all well", async () => {
    const { monitor, open } = await withEndlessList();
    expect(await monitor()).toMatchObject({
      status: 503,
      warnings: [expect.stringContaining("Only the newest 1,000 pending")],
    });
    expect((await open()).text).toMatch(/^Not everything could be checked/);
  });

  test("what the reconciler's last pass has checked is not read again", async () => {
    const { monitor, unibee } = await withEndlessList({ startTime: Date.now() - 10 * MINUTE });
    const before = unibee.calls.length;
    expect((await monitor()).warnings).toEqual([]);
    expect(unibee.calls.slice(before).filter(({ path }) => path === "payment/list")).toHaveLength(
      1,
    );
  });

  test("a later page does not say that all is well", async () => {
    const { open } = await buried(0);
    expect((await open("?stranded=2")).text).toMatch(
      /^Not everything could be checked.*Only page 2/,
    );
  });
});
