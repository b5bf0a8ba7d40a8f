// `charge` and `refund` by themselves: what a repeat does, and what they say when they cannot know.
import type { ChargeRequest } from "@unibee-kit/core";
import { check, checkBalance } from "./checks.ts";
import { callCharge, callLookup, callLookupRefund, callRefund } from "./direct-calls.ts";
import { feltFault, untilFaultIsFelt } from "./faults.ts";
import { need, skip } from "./skip.ts";
import {
  finishAtProvider,
  HOUR_MS,
  MINUTE_MS,
  newCustomer,
  PRICE,
  paidRenewal,
  renew,
  requestOnly,
  requestRefund,
} from "./steps.ts";
import type { Rules, TestBed } from "./test-bed.ts";

const PASS_THE_KEY =
  "A repeat moved the money again. Pass the request's idempotencyKey to the provider, or set idempotencyWindowMs: 0 if it has no such keys.";

/** How long the gateway may repeat a call for. It skips the rule if the provider has no keys. */
function keyWindowOf({ provider }: TestBed): number {
  const { idempotencyWindowMs = 23 * HOUR_MS } = provider.handlers;
  if (idempotencyWindowMs === 0) skip("idempotencyWindowMs is 0, so no key is relied on");
  return Math.min(idempotencyWindowMs, 365 * 24 * HOUR_MS);
}

const keysExpired = (lookup: string): string =>
  `The provider forgets a key while the gateway may still repeat the call. Add a ${lookup}, which is asked before any repeat, or set idempotencyWindowMs below the life of a key.`;

async function chargeToTheEnd(bed: TestBed, request: ChargeRequest): Promise<void> {
  const answer = await callCharge(bed, request);
  if (answer.status === "pending") await finishAtProvider(bed, answer, "paid");
}

export const REPEAT_RULES: Rules = {
  async "charge, called twice with one key, takes the money once"(bed) {
    keyWindowOf(bed);
    const customer = await newCustomer(bed, "pays");
    const request = await requestOnly(bed, () => renew(bed, customer));
    await chargeToTheEnd(bed, request);
    await checkBalance(bed, customer, PRICE, "Have charge take the request's amount.");
    await chargeToTheEnd(bed, { ...request, attempt: 2 });
    await checkBalance(bed, customer, PRICE, PASS_THE_KEY);
  },

  async "refund, called twice with one key, pays back once"(bed) {
    keyWindowOf(bed);
    const { customer, charge } = await paidRenewal(bed);
    const request = await requestOnly(bed, () => requestRefund(bed, charge, 1000));
    await callRefund(bed, request);
    await checkBalance(bed, customer, PRICE - 1000, "Have refund pay back the request's amount.");
    const repeat = await callRefund(bed, { ...request, attempt: 2 });
    await checkBalance(bed, customer, PRICE - 1000, PASS_THE_KEY);
    check(
      repeat.status === "refunded" || repeat.status === "pending",
      `refund answered "${repeat.status}" for the repeat of a refund that was made. Pass the request's idempotencyKey to the provider, so that it gives its first answer again.`,
    );
  },

  async "charge, repeated as late as the gateway would, takes the money once"(bed) {
    const windowMs = keyWindowOf(bed);
    const advance = need(bed.provider, "advance");
    const customer = await newCustomer(bed, "pays");
    const request = await requestOnly(bed, () => renew(bed, customer));
    await chargeToTheEnd(bed, request);
    await advance(Math.max(windowMs - MINUTE_MS, 0));
    const found = bed.provider.handlers.lookup && (await callLookup(bed, request));
    if (!found || found.status === "not_found")
      await chargeToTheEnd(bed, { ...request, attempt: 2 });
    const advice = found
      ? "lookup lost the charge once the provider had forgotten its key. Store paymentId on the charge, and look for that."
      : keysExpired("lookup");
    await checkBalance(bed, customer, PRICE, advice);
  },

  async "refund, repeated as late as the gateway would, pays back once"(bed) {
    const windowMs = keyWindowOf(bed);
    const advance = need(bed.provider, "advance");
    const { customer, charge } = await paidRenewal(bed);
    const request = await requestOnly(bed, () => requestRefund(bed, charge, 1000));
    await callRefund(bed, request);
    await advance(Math.max(windowMs - MINUTE_MS, 0));
    const found = bed.provider.handlers.lookupRefund && (await callLookupRefund(bed, request));
    if (!found || found.status === "not_found") await callRefund(bed, { ...request, attempt: 2 });
    const advice = found
      ? "lookupRefund lost the refund once the provider had forgotten its key. Store refundId on the refund, and look for that."
      : keysExpired("lookupRefund");
    await checkBalance(bed, customer, PRICE - 1000, advice);
  },

  async "charge does not call a lost answer a failure"(bed) {
    await untilFaultIsFelt(bed, "loseNextAnswer", async (loseAnswer) => {
      const customer = await newCustomer(bed, "pays");
      const request = await requestOnly(bed, () => renew(bed, customer));
      await loseAnswer();
      const answer = await callCharge(bed, request);
      check(
        answer.status !== "failed",
        "charge returned failed although the provider had carried the call out, so the invoice would be charged again. Catch only the provider's refusals, and let every other error throw.",
      );
      return feltFault(answer);
    });
  },

  async "refund does not call a lost answer a failure"(bed) {
    await untilFaultIsFelt(bed, "loseNextAnswer", async (loseAnswer) => {
      const { charge } = await paidRenewal(bed);
      const request = await requestOnly(bed, () => requestRefund(bed, charge, 1000));
      await loseAnswer();
      const answer = await callRefund(bed, request);
      check(
        answer.status !== "failed",
        "refund returned failed although the provider had carried the call out, so someone would refund it again. Catch only the provider's refusals, and let every other error throw.",
      );
      return feltFault(answer);
    });
  },
};
