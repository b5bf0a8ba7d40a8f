// A card is enough to act on, and one cause counts once.
import { expect, test } from "vitest";
import { NAMES_A_FUNCTION, operatedGateway } from "../support/dashboard.ts";
import { link, paid } from "../support/loop.ts";
import { DAY } from "../support/saas.ts";

const noResult = () => ({ status: "gone" });
const PAYER = { email: "payer@example.com" };

async function record({ open, submit }, result) {
  const question = await submit({ ...(await open()).form("Record"), ...result });
  return submit(question.form("Yes"));
}

const dismiss = async ({ open, submit }) => submit((await open()).form("Dismiss"));

/** How each problem comes about, and what the manual tells an operator to do about it. */
const PROBLEMS = {
  "Invalid result": {
    options: { charge: noResult },
    cause: ({ unibee }) => unibee.renewal(PAYER),
    solve: (app) => record(app, { status: "paid", externalId: "txn-9" }),
  },
  "Older than store": {
    options: { simulator: { startTime: Date.now() - 3_600_000 } },
    async cause({ strand, reconciler }) {
      await strand(PAYER);
      await reconciler().run();
    },
    async solve({ open, submit }) {
      const question = await submit((await open()).form("Collect"));
      expect(question.text).toContain("49.00 EUR");
      await submit(question.form("Yes"));
    },
  },
  "Handler missing": {
    options: { gateway: { refund: undefined } },
    async cause({ unibee, reconciler }) {
      await unibee.refund({ paymentId: (await unibee.renewal(PAYER)).paymentId });
      await reconciler().run();
    },
    solve: (app) => record(app, { status: "refunded", externalId: "re-1" }),
  },
  "Amount mismatch": {
    options: { charge: (request) => ({ ...paid(request), amount: 100 }) },
    cause: ({ unibee }) => unibee.renewal(PAYER),
    async solve(app) {
      const [{ paymentId, externalTransactionId }] = app.problems;
      await record(app, { status: "paid", externalId: externalTransactionId });
      expect(app.unibee.getPayment(paymentId).status).toBe(20);
      await dismiss(app);
    },
  },
  "Payment reversed": {
    async cause({ unibee, gateway }) {
      const { paymentId } = await unibee.renewal(PAYER);
      const reversal = { ...paid({ paymentId }), paymentId, status: "failed" };
      await gateway.reportPayment(reversal).catch(() => {});
    },
    solve: dismiss,
  },
};

test.each(Object.entries(PROBLEMS))(
  "%s: the card has the customer, the amount and what solves it",
  async (title, { options, cause, solve }) => {
    const app = await operatedGateway(options);
    await cause(app);
    const { text } = await app.open();
    expect(text).toMatch(/^1 thing needs a person/);
    expect(text).toMatch(new RegExp(`${title}: .*Customer payer@example.com Amount 49.00 EUR`));
    expect(text).not.toMatch(NAMES_A_FUNCTION);
    await solve(app);
    expect(await app.monitor()).toMatchObject({ problems: 0, stranded: 0 });
  },
);

test("money that came after a cancellation says that it has brought the subscription back", async () => {
  const app = await operatedGateway({ charge: ({ paymentId }) => link(paymentId) });
  const { paymentId, subscriptionId } = await app.unibee.subscribe(PAYER);
  await app.unibee.cancelPayment({ paymentId });
  await app.gateway.reportPayment({ paymentId, ...paid({ paymentId }) });
  const { text } = await app.open();
  expect(text).toMatch(/Paid after cancel: .*Customer payer@example.com Amount 49.00 EUR/);
  expect(text).toContain(`Subscription ${subscriptionId} (Active)`);

  await app.client.subscriptions.cancel({ subscriptionId });
  await app.unibee.refund({ paymentId });
  expect((await app.search(paymentId)).text).toMatch(/\(Cancelled\).*Refunded 49.00 EUR/);
  await dismiss(app);
  expect((await app.monitor()).ok).toBe(true);
});

test("an upgrade that was paid after the renewal says which transaction to refund", async () => {
  const { unibee, client, gateway, charge, open } = await operatedGateway();
  const { subscriptionId } = await unibee.subscribe({ planId: 912 });
  const { currentPeriodEnd } = unibee.getSubscription(subscriptionId);
  await unibee.advance(1000 * currentPeriodEnd - DAY - unibee.now());
  const debit = { externalTransactionId: "debit-1" };
  charge.mockResolvedValueOnce({ status: "pending", ...debit });
  const body = { subscriptionId, newPlanId: 913, quantity: 1 };
  const path = "subscription/update_submit";
  const { paymentId } = await client.request({ method: "POST", path, body });
  await unibee.settle();
  await unibee.advance(1.5 * DAY);
  await gateway.reportPayment({ paymentId, status: "paid", ...debit });

  const { text, buttons } = await open();
  expect(text).toMatch(/^1 thing needs a person.*Refund transaction debit-1 at the provider/);
  expect(text).not.toMatch(NAMES_A_FUNCTION);
  expect(buttons).toEqual(["Dismiss"]);
});

test("a chargeback shows on its invoice, and on its payment after it is dismissed", async () => {
  const app = await operatedGateway();
  await PROBLEMS["Payment reversed"].cause(app);
  const [{ paymentId, invoiceId }] = app.problems;
  expect((await app.search(invoiceId)).text).toContain("Open problem: Payment reversed");
  await dismiss(app);
  expect((await app.search(paymentId)).text).toContain("Result paid Dismissed Payment reversed");
});

test("a problem that 0.2.0 saved gets its customer from UniBee, and names no function", async () => {
  const { unibee, store, open, search } = await operatedGateway({ charge: noResult });
  const { paymentId, userId } = await unibee.renewal(PAYER);
  const message = "It returned no valid result. Fix it, and call reportPayment with what happened.";
  const details = { gatewayId: 71, paymentId };
  const problem = { code: "invalid_result", message, details, raisedAt: 1, state: "heard" };
  const key = `payment:problems:71:${paymentId}`;
  const lease = { owner: "0.2.0", leaseMs: 60_000, retentionMs: 60_000 };
  await store.claim(key, lease);
  await store.release(key, lease, JSON.stringify({ v: 1, problems: [problem] }));

  for (const { text } of [await open(), await search(userId)]) {
    expect(text).toMatch(
      /Customer payer@example.com Amount 49.00 EUR.* It returned no valid result/,
    );
    expect(text).not.toMatch(NAMES_A_FUNCTION);
  }
});

test("a problem's card keeps its customer and amount while UniBee is down", async () => {
  const { unibee, open } = await operatedGateway({ charge: noResult });
  await unibee.renewal(PAYER);
  unibee.faults.serverError({ times: Number.POSITIVE_INFINITY });
  expect((await open()).text).toContain("Customer UniBee user 1001 Amount 49.00 EUR");
});

test.each([
  ["problems", noResult],
  ["charges that throw", () => Promise.reject(new Error("no provider"))],
])("%s count once, although their events are unacknowledged too", async (_, charge) => {
  const { unibee, open, reconciler } = await operatedGateway({ charge });
  for (let made = 0; made < 30; made++) await unibee.renewal();
  expect((await open()).text).toMatch(/^30 things need a person/);
  await reconciler().run();
  expect((await open()).text).toMatch(/^30 things need a person/);
});

test("a failing event shows its listener's error before any reconciler pass", async () => {
  const { unibee, webhooks, open, search } = await operatedGateway({ events: ["invoice.paid"] });
  webhooks.on("invoice.paid", () => Promise.reject(new Error("the mail server is full")));
  const { eventId } = await unibee.emit("invoice.paid");
  for (const page of [await open(), await search(eventId)])
    expect(page.text).toContain("the mail server is full");
});

test("recording that a call moved nothing says that a link's debit goes on", async () => {
  const app = await operatedGateway({ charge: () => Promise.reject(new Error("timed out")) });
  const { paymentId } = await app.unibee.renewal();
  await app.gateway.reportPayment({ paymentId, ...link("a") });
  await app.gateway.collect(paymentId);
  await app.gateway.reportPayment({ paymentId, status: "pending", externalTransactionId: "a" });

  const form = (await app.search(paymentId)).form("Record");
  const { banner } = await app.submit({ ...form, status: "failed", confirmed: "yes" });
  expect(banner.text).toMatch(/not charged by the kit.*still under way/);
  expect((await app.gateway.inspect(paymentId)).state).toBe("awaiting_provider");
});
