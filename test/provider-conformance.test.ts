// The suite itself: how it skips, what it does with a wrong set-up, and the guide that leads to it.
import request from "supertest";
import { providerConformance } from "unibee-kit/testing";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { startFakeAcme } from "../examples/recipes/provider/fake-acme.mjs";
import { simulator } from "./support/basics.ts";
import { freePort } from "./support/net.ts";
import { envFor, startNode } from "./support/programs.ts";
import { skipsOf } from "./support/provider-app.ts";

/** The least that the suite takes: a provider of cards alone, with `charge` alone. */
function cardsOnly(overrides) {
  const taken = new Map();
  return {
    handlers: {
      charge({ idempotencyKey, amountDecimal }) {
        taken.set(idempotencyKey, Number(amountDecimal));
        return { status: "paid", externalTransactionId: idempotencyKey };
      },
    },
    newCustomer(kind) {
      taken.clear();
      return kind === "pays" ? crypto.randomUUID() : undefined;
    },
    balanceOf: () => [...taken.values()].reduce((sum, amount) => sum + amount, 0).toFixed(2),
    ...overrides,
  };
}

const ruleOf = (setUp, start) =>
  providerConformance(setUp).find(({ name }) => name.startsWith(start));

test("a rule that needs something absent says what, and the others run", async () => {
  const skips = await skipsOf(cardsOnly);
  expect(skips).toMatchObject({
    "a decline is reported as failed": 'it needs a "declines" customer',
    "a whole refund is paid back": "it needs refund",
    "lookup finds a charge without its id": "it needs lookup",
    "a charge whose answer is lost is taken once": "it needs loseNextAnswer",
  });
  expect(Object.keys(skips).filter((name) => !skips[name])).toEqual([
    "a renewal takes the invoice's amount, in each currency",
    "an exchanged invoice is charged and refunded in the exchanged amount",
    "two renewals of one customer are both charged",
    "charge, called twice with one key, takes the money once",
  ]);
});

test("a runner with no skip, such as Jest, is told on the console and is asked for no callback", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { run } = ruleOf(cardsOnly, "a decline");
  await run();
  expect([run.length, warn.mock.calls]).toEqual([
    0,
    [['Skipped "a decline is reported as failed": it needs a "declines" customer.']],
  ]);
});

describe("under Vitest, as the manual writes it", () => {
  const { name, run } = ruleOf(cardsOnly, "two renewals");
  test(name, run);
});

test("a fault that never reaches the handler is a skip, and not a pass", async () => {
  const skip = vi.fn();
  await ruleOf(() => cardsOnly({ loseNextAnswer() {} }), "charge does not call").run({ skip });
  expect(skip.mock.calls).toEqual([[expect.stringContaining("turn the SDK's retries off")]]);
});

test("a result that the gateway cannot accept fails, with the gateway's reason", async () => {
  const provider = cardsOnly();
  const { charge } = provider.handlers;
  provider.handlers.charge = (request) => ({ ...charge(request), status: "succeeded" });
  await expect(ruleOf(() => provider, "two renewals").run()).rejects.toThrow(/invalid_result/);
});

test.each([
  [{ handlers: {} }, /needs handlers.charge/],
  [{ newCustomer: undefined }, /needs newCustomer/],
  [{ newCustomer: () => 7 }, /newCustomer must give an externalUserId/],
  [{ balanceOf: () => 4900 }, /balanceOf must give a decimal as text/],
  [{ currencies: ["eur"] }, /ISO 4217 codes in capitals/],
  [{ handlers: { charge() {}, lookup: "yes" } }, /lookup must be a function/],
])("the set-up %o is refused, and still closed", async (overrides, message) => {
  const close = vi.fn();
  const rule = ruleOf(() => cardsOnly({ ...overrides, close }), "two renewals");
  await expect(rule.run()).rejects.toThrow(message);
  expect(close).toHaveBeenCalledOnce();
});

test("the guide's provider passes under Node's own runner", async () => {
  const file = "examples/recipes/provider/conformance.mjs";
  const { code, stdout } = await startNode(["--test", "--test-reporter=tap", file]).ended;
  const skipped = [...stdout.matchAll(/# SKIP (.*)/g)].map(([, reason]) => reason);
  expect(stdout).toContain(`# pass ${providerConformance(cardsOnly).length - 3}\n`);
  expect([code, skipped]).toEqual([
    0,
    ["it needs finishRefund", "it needs advance", "it needs advance"],
  ]);
});

test("the guide's server books a link once the provider's webhook names it", async () => {
  const [unibee, acme, PORT] = [await simulator(), await startFakeAcme(), await freePort()];
  onTestFinished(acme.close);
  const PUBLIC_URL = `http://127.0.0.1:${PORT}`;
  const env = { ...envFor(unibee), UNIBEE_GATEWAY_ID: "71", ACME_URL: acme.url, PUBLIC_URL, PORT };
  startNode(["examples/recipes/provider/server.mjs"], { env });
  await expect.poll(() => unibee.calls.map(({ path }) => path)).toContain("webhook/new_endpoint");

  const { paymentId } = await unibee.subscribe({ externalUserId: acme.newCustomer("no_method") });
  const [{ id }] = await (await fetch(`${acme.url}/payments?reference=${paymentId}`)).json();
  acme.finish(id, "paid");
  const send = (body) => request(PUBLIC_URL).post("/webhooks/acme").send(body).expect(200);
  await send(undefined);
  expect(unibee.getPayment(paymentId).status).toBe(10);
  await send({ id });
  expect(unibee.getPayment(paymentId).status).toBe(20);
});
