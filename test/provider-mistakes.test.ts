// Each mistake is planted in a recipe that passes the suite. The rules that it names must then fail,
// with a message that leads to the fix.
import { providerConformance } from "unibee-kit/testing";
import { describe, expect, test } from "vitest";
import { MINUTE } from "./support/basics.ts";
import { mollieOnLoopback } from "./support/mollie-on-loopback.ts";
import { appWith, NO_SKIPS } from "./support/provider-app.ts";
import { stripeOnLoopback } from "./support/stripe-on-loopback.ts";

/** The handler, with some fields of its request changed. */
const given = (handler, change) => (request) => handler({ ...request, ...change(request) });

/** The handler, saying one status where it should say another. */
const saying = (handler, right, wrong) => async (request) => {
  const result = await handler(request);
  return result.status === right ? { failureReason: right, ...result, status: wrong } : result;
};

/** The handler, with a catch-all. */
const catching = (handler, result) => (request) => handler(request).catch(() => result);

const FAILED = { status: "failed", failureReason: "error" };
const NOT_FOUND = { status: "not_found" };
const noKey = () => ({ idempotencyKey: undefined });
const inCents = ({ amountDecimal }) => ({ amount: Math.round(amountDecimal * 100) });

const MISTAKES = [
  {
    mistake: "charge passes no idempotency key",
    plant: ({ charge }) => ({ charge: given(charge, noKey) }),
    fails: { "charge, called twice": /holds 98.00 EUR.*Pass the request's idempotencyKey/ },
  },
  {
    mistake: "charge passes no key, and there is no lookup",
    plant: ({ charge }) => ({ charge: given(charge, noKey), lookup: undefined }),
    fails: { "a charge whose answer is lost": /holds 98.00 EUR.*Pass idempotencyKey/ },
  },
  {
    mistake: "charge has a catch-all that returns failed",
    plant: ({ charge }) => ({ charge: catching(charge, FAILED) }),
    fails: {
      "charge does not call a lost answer": /let every other error throw/,
      "a charge whose answer is lost": /let an error that may hide a charge throw/,
    },
  },
  {
    mistake: "charge has a catch-all, behind an SDK that retries by itself",
    setUp: stripeOnLoopback,
    plant: ({ charge }) => ({ charge: catching(charge, FAILED) }),
    fails: { "charge does not call a lost answer": /let every other error throw/ },
  },
  {
    mistake: "charge takes pending for paid",
    plant: ({ charge }) => ({ charge: saying(charge, "pending", "paid") }),
    fails: {
      "a slow debit that succeeds": /booked 49.00 EUR, but the provider holds 0.00.*pending while/,
      "a slow debit that fails": /Return paid only once the provider has the money/,
    },
  },
  {
    mistake: "charge passes amount on as it is, to a provider that takes decimals",
    plant: ({ charge }) => ({
      charge: given(charge, ({ amount }) => ({ amountDecimal: amount.toFixed(2) })),
    }),
    fails: { "a renewal takes": /holds 4,900.00 EUR, and should hold 49.00 EUR.*amountDecimal/ },
  },
  {
    mistake: "the provider keeps keys for an hour, and there are no lookups",
    plant: () => ({ lookup: undefined, lookupRefund: undefined }),
    fails: {
      "charge, repeated as late": /holds 98.00 EUR.*Add a lookup,/,
      "refund, repeated as late": /holds 29.00 EUR.*Add a lookupRefund/,
    },
  },
  {
    mistake: "the lookups have a catch-all that returns not_found",
    plant: ({ lookup, lookupRefund }) => ({
      lookup: catching(lookup, NOT_FOUND),
      lookupRefund: catching(lookupRefund, NOT_FOUND),
    }),
    fails: {
      "an outage during a lookup": /holds 98.00 EUR/,
      "lookup throws while": /answered "not_found" while the provider was down/,
      "lookupRefund throws while": /answered "not_found" while the provider was down/,
    },
  },
  {
    mistake: "the key is the user's id",
    plant: ({ charge }) => ({
      charge: given(charge, ({ user }) => ({ idempotencyKey: user.externalUserId })),
    }),
    fails: {
      "two renewals of one customer": /taken for a repeat of the first/,
      "a link that has expired": /got no new link/,
    },
  },
  {
    mistake: "refund pays back the whole charge",
    setUp: stripeOnLoopback,
    plant: ({ refund }) => ({ refund: given(refund, () => ({ amount: undefined })) }),
    fails: { "two partial refunds": /holds 0.00 EUR, and should hold 39.00.*refund's own amount/ },
  },
  {
    mistake: "a replaced link is left open",
    setUp: stripeOnLoopback,
    plant: () => ({ cancelLink: undefined }),
    fails: { "a link that was replaced": /holds 98.00 EUR.*cancelLink/ },
  },
  {
    mistake: "charge divides by 100 in every currency",
    plant: ({ charge }) => ({
      charge: given(charge, ({ amount, currency }) => ({
        amountDecimal: (amount / 100).toFixed(currency === "JPY" ? 0 : 2),
      })),
    }),
    fails: { "a renewal takes": /holds 49 JPY, and should hold 4,900 JPY.*never scale/ },
  },
  {
    mistake: "charge loses a cent to floating point",
    setUp: stripeOnLoopback,
    plant: ({ charge }) => ({
      charge: given(charge, ({ amountDecimal }) => ({ amount: Math.floor(amountDecimal * 100) })),
    }),
    fails: { "a renewal takes": /holds 19.89 EUR, and should hold 19.90 EUR/ },
  },
  {
    mistake: "links and refunds multiply by 100 in every currency",
    setUp: stripeOnLoopback,
    plant: ({ charge, refund }) => ({
      charge: given(charge, (request) => (request.customerPresent ? inCents(request) : {})),
      refund: given(refund, inCents),
    }),
    fails: {
      "a link takes": /holds 200,000 JPY, and should hold 2,000 JPY.*never scale/,
      "a refund pays back its own": /holds 4,900 JPY, and should hold 2,900 JPY.*never scale/,
    },
  },
  {
    mistake: "charge takes the invoice's total",
    setUp: stripeOnLoopback,
    plant: ({ charge }) => ({
      charge: given(charge, ({ invoice }) => ({ amount: invoice.totalAmount })),
    }),
    fails: { "an exchanged invoice": /holds 49.00 EUR, and should hold 98.00.*request's own/ },
  },
  {
    mistake: "refund takes its amount from UniBee's record",
    setUp: stripeOnLoopback,
    plant: ({ refund }) => ({
      refund: given(refund, (request) => ({ amount: request.refund.refundAmount })),
    }),
    fails: { "an exchanged invoice": /holds 88.00 EUR, and should hold 78.00.*request's own/ },
  },
  {
    mistake: "lookup calls a refunded payment failed",
    plant: ({ lookup }, { refunds }) => ({
      lookup: (request) => (refunds.length > 0 ? FAILED : lookup(request)),
    }),
    fails: { "lookup still says paid": /would be taken for a chargeback/ },
  },
  {
    mistake: "lookup calls a pending debit failed",
    plant: ({ lookup }) => ({ lookup: saying(lookup, "pending", "failed") }),
    fails: { "a slow debit that succeeds": /would be debited again/ },
  },
  {
    mistake: "lookupRefund takes pending for refunded",
    plant: ({ lookupRefund }) => ({ lookupRefund: saying(lookupRefund, "pending", "refunded") }),
    fails: { "a refund that fails on its way": /"refunded" for a refund that was on its way/ },
  },
  {
    mistake: "lookup ignores chargebacks",
    plant: ({ lookup }) => ({ lookup: saying(lookup, "failed", "paid") }),
    fails: { "a chargeback": /check for a chargeback/ },
  },
  {
    mistake: "the lookups take the newest record, whatever it is for",
    plant: ({ lookup, lookupRefund }, { payments, refunds }) => ({
      lookup: given(lookup, () => ({ externalTransactionId: payments.at(-1).id })),
      lookupRefund: given(lookupRefund, () => ({ externalRefundId: refunds.at(-1).id })),
    }),
    fails: {
      "lookup tells one payment": /"paid" for a payment that was never charged/,
      "lookupRefund tells one refund": /"refunded" for a refund that was never made/,
    },
  },
  {
    mistake: "lookup needs an id",
    plant: ({ lookup }) => ({
      lookup: (request) => (request.externalTransactionId ? lookup(request) : NOT_FOUND),
    }),
    fails: {
      "lookup finds a charge": /Store paymentId/,
      "lookup finds a pending debit": /Store paymentId/,
      "lookup finds a link": /Store paymentId/,
    },
  },
  {
    mistake: "lookup misses the provider's word for paid",
    plant: ({ lookup }) => ({ lookup: saying(lookup, "paid", "pending") }),
    fails: {
      "a debit whose webhook is lost": /Have lookup return paid/,
      "a link that was paid just before": /lookup return paid/,
    },
  },
  {
    mistake: "lookup calls an open link failed",
    plant: ({ lookup }) => ({ lookup: saying(lookup, "redirect", "failed") }),
    fails: { "a first payment by link is booked": /redirect for as long as it is open/ },
  },
  {
    mistake: "refusals are left to throw",
    plant({ charge, refund }) {
      const throwing = (handler) => async (request) => {
        const result = await handler(request);
        if (result.status === "failed") throw new Error("refused by the SDK");
        return result;
      };
      return { charge: throwing(charge), refund: throwing(refund) };
    },
    fails: {
      "a decline": /Catch the SDK's error for a decline.*charge threw: refused by the SDK/s,
      "a renewal with no saved method": /Return failed, or redirect/,
      "a refund that the provider refuses": /Catch the SDK's error for a refusal/,
    },
  },
  {
    mistake: "charge says paid, whatever became of its call",
    plant: ({ charge }) => ({
      charge: catching(charge, { status: "paid", externalTransactionId: "tr_0" }),
    }),
    fails: { "a charge that never reached": /Await the provider's answer/ },
  },
  {
    mistake: "a link saves no mandate",
    plant(_handlers, { mollie }) {
      const { payments } = mollie;
      payments.create = given(payments.create.bind(payments), ({ sequenceType }) => ({
        sequenceType: sequenceType.replace("first", "oneoff"),
      }));
    },
    fails: { "a first payment by link saves": /save the method or mandate.*No suitable mandates/s },
  },
  {
    mistake: "a customer who is present gets the declined card again",
    setUp: stripeOnLoopback,
    plant: ({ charge }) => ({ charge: given(charge, () => ({ customerPresent: false })) }),
    fails: { "a customer who comes to pay": /When customerPresent is true/ },
  },
  {
    mistake: "refund passes no idempotency key",
    setUp: stripeOnLoopback,
    plant: ({ refund }) => ({ refund: given(refund, noKey), lookupRefund: undefined }),
    fails: {
      "refund, called twice": /holds 29.00 EUR.*Pass the request's idempotencyKey/,
      "a refund whose answer is lost": /holds 29.00 EUR.*Pass idempotencyKey/,
    },
  },
  {
    mistake: "refund has a catch-all that returns failed",
    plant: ({ refund }) => ({ refund: catching(refund, FAILED) }),
    fails: { "refund does not call a lost answer": /let every other error throw/ },
  },
  {
    mistake: "refund takes pending for refunded",
    plant: ({ refund }) => ({ refund: saying(refund, "pending", "refunded") }),
    fails: { "a refund that fails on its way": /pending until then/ },
  },
  {
    mistake: "refund names UniBee's payment to the provider",
    setUp: stripeOnLoopback,
    plant: ({ refund }) => ({
      refund: given(refund, ({ paymentId }) => ({ externalTransactionId: paymentId })),
    }),
    fails: {
      "a whole refund": /from its externalTransactionId/,
      "a payment by link can be refunded": /from its externalTransactionId/,
    },
  },
];

async function withMistake({ setUp = mollieOnLoopback, plant }) {
  const provider = await setUp();
  return { ...provider, handlers: { ...provider.handlers, ...plant(provider.handlers, provider) } };
}

const ruleOf = (mistake, start) =>
  providerConformance(() => withMistake(mistake)).find(({ name }) => name.startsWith(start));

describe.each(MISTAKES)("when $mistake", (mistake) => {
  test.each(Object.entries(mistake.fails))("the rule '%s…' fails", async (start, message) => {
    await expect(ruleOf(mistake, start).run(NO_SKIPS)).rejects.toMatchObject({
      name: "AssertionError",
      message: expect.stringMatching(message),
    });
  });
});

test("every rule has a mistake that fails it", () => {
  const starts = MISTAKES.flatMap(({ fails }) => Object.keys(fails));
  const names = providerConformance(mollieOnLoopback).map(({ name }) => name);
  expect(names.filter((name) => !starts.some((start) => name.startsWith(start)))).toEqual([]);
});

describe("with a lookup, a lost answer costs nothing", () => {
  test.each([
    ["the provider has forgotten the key after an hour", () => ({})],
    ["charge passes no key", MISTAKES[0].plant],
  ])("although %s", async (_, plant) => {
    const provider = await withMistake({ plant });
    const { unibee, gateway, renewal, balance, isPaid } = await appWith(provider, "pays");
    provider.loseNextAnswer();
    const bill = await renewal();

    provider.advance(120 * MINUTE);
    provider.failNextCall();
    await unibee.advance(MINUTE);
    expect([balance(), isPaid(bill)]).toEqual(["49.00", false]);
    await gateway.collect(bill.paymentId);
    expect([balance(), isPaid(bill)]).toEqual(["49.00", true]);
  });
});
