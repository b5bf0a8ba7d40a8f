import { readFileSync } from "node:fs";
import { join } from "node:path";
import express from "express";
import { expect, test } from "vitest";
import { billingErrors } from "../../examples/recipes/billing-errors.ts";
import { sendBillingMails } from "../../examples/recipes/billing-mails.ts";
import { giveComplimentaryPlan } from "../../examples/recipes/complimentary.ts";
import { listen } from "../support/basics.ts";
import { freePort } from "../support/net.ts";
import { outputMatching } from "../support/processes.ts";
import { root, startNode } from "../support/programs.ts";
import { DAY, saas, saasServer, TRIAL } from "../support/saas.ts";

const discounts = [
  { code: "FRIEND", percent: 100, recurring: true },
  { code: "HALF", percent: 50, recurring: true },
];

test("a complimentary account renews for nothing, until it is cancelled", async () => {
  const { unibee, subscriptions } = await saas({ simulator: { discounts } });
  const user = { id: "u1", email: "u1@example.com" };
  const give = (discountCode) =>
    giveComplimentaryPlan(subscriptions, user, { plan: "team", discountCode });
  await expect(give("HALF")).rejects.toThrow("does not cover");
  expect((await subscriptions.billing("u1")).openInvoice).toBeUndefined();

  await give("FRIEND");
  await give("FRIEND");
  await unibee.advance(70 * DAY);
  const { subscriptions: own, invoices } = await subscriptions.billing("u1");
  expect(own).toMatchObject([{ state: "active", discountCode: "FRIEND" }]);
  const paid = invoices.filter(({ status }) => status === "paid");
  expect(paid.map(({ amount }) => amount)).toEqual([0, 0, 0]);
  expect((await subscriptions.cancel("u1", { immediately: true })).active).toBe(false);
});

test("one mail goes out for a trial that is ending, and one for a renewal that is declined", async () => {
  const app = await saas();
  const { unibee, subscriptions } = app;
  const mails = new Map();
  sendBillingMails(app, async ({ key, to, text }) => {
    if (!mails.has(key)) mails.set(key, `${to}: ${text}`);
  });
  unibee.addEndpoint(`${app.url}/mails`, ["subscription.track", "payment.failure"]);
  await app.subscriber("trying", { planId: TRIAL });
  await app.subscriber("leaving", { planId: TRIAL });
  await subscriptions.cancel("leaving");
  const { link } = await subscriptions.checkout("paying", { plan: "team", email: "p@example.com" });
  await unibee.declineCard(link.split("/").at(-1));
  await unibee.payByCard(link.split("/").at(-1));

  await unibee.advance(2 * DAY);
  expect(mails.size).toBe(0);
  await unibee.advance(4 * DAY);
  expect([...mails.values()]).toEqual([
    expect.stringMatching(/^trying@example.com: Your trial of .* ends on/),
  ]);

  mails.clear();
  await subscriptions.cancel("trying", { immediately: true });
  unibee.faults.declineCard({ times: Infinity });
  await unibee.advance(30 * DAY);
  expect([...mails.values()]).toEqual([
    expect.stringContaining("p@example.com: Your payment has failed"),
  ]);
});

test("the error handler gives customers a status and plain words, and passes faults on", async () => {
  const { unibee, subscriptions, subscriber } = await saas({ simulator: { discounts } });
  const misconfigured = saasServer(unibee, { client: { apiKey: "ub_test_wrong" } }).subscriptions;
  await subscriber("payer");
  const app = express().use(express.json());
  app.post("/:method/:user", async ({ params, body }, res) => {
    const own = params.user === "misconfigured" ? misconfigured : subscriptions;
    res.json(await own[params.method](params.user, body));
  });
  app.use(billingErrors);
  app.use((_error, _req, res, _next) => res.status(500).json({}));
  const url = await listen(app);
  async function post(path, body) {
    const headers = { "content-type": "application/json" };
    const answer = await fetch(url + path, { method: "POST", headers, body: JSON.stringify(body) });
    const { code, message } = await answer.json();
    expect(message ?? "").not.toContain("UniBee");
    return [answer.status, code];
  }

  expect([
    await post("/checkout/u1", { plan: "gold" }),
    await post("/quote/u1", { plan: "team", discountCode: "NOPE" }),
    await post("/changePlan/payer", { plan: "team", discountCode: "HALF" }),
    await post("/resume/u1", {}),
    await post("/checkout/payer", { plan: "solo" }),
    await post("/checkout/u1", { plan: "solo", email: "payer@example.com" }),
    await post("/cancel/misconfigured", {}),
  ]).toEqual([
    [400, "invalid_input"],
    [422, "invalid_discount"],
    [422, "discount_needs_change"],
    [402, "no_subscription"],
    [409, "already_subscribed"],
    [409, "email_taken"],
    [500, undefined],
  ]);
  unibee.faults.serverError();
  expect(await post("/cancel/payer", {})).toEqual([503, "server_error"]);
});

test("each curl command of the checkout guide gets the answer that the guide shows", async () => {
  const env = { PORT: await freePort() };
  const { child } = startNode(["examples/recipes/billing-hosted-checkout.mjs"], { env });
  const [origin] = await outputMatching(child, /http:\S+(?=\s)/);
  const guide = readFileSync(join(root, "docs/checkout.md"), "utf8");
  const commands = [...guide.matchAll(/^curl (.*)http:\/\/127.0.0.1:3000(\S+) +# (.*)/gm)];
  expect(commands).toHaveLength(4);

  for (const [, flags, path, promised] of commands) {
    const method = flags.includes("-d") ? "POST" : "GET";
    const answer = await fetch(`${origin}${path}`, { method });
    expect((await answer.text()).trim()).toBe(promised);
  }
});
