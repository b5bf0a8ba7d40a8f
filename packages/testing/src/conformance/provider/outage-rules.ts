// Calls to the provider that break, through the gateway.
import type { ChargeResult } from "@unibee-kit/core";
import { balanceOf, bookedFor, check, checkBalance, checkMoney } from "./checks.ts";
import { feltFault, untilFaultIsFelt } from "./faults.ts";
import { need } from "./skip.ts";
import {
  type Charge,
  type Customer,
  finishIfPending,
  finishRefund,
  HOUR_MS,
  MINUTE_MS,
  newCustomer,
  PRICE,
  paidRenewal,
  renew,
  requestRefund,
} from "./steps.ts";
import type { Rules, TestBed } from "./test-bed.ts";

const ONCE =
  "Pass idempotencyKey to the provider, let an error that may hide a charge throw, and have lookup find that charge.";
const REFUND_ONCE =
  "Pass idempotencyKey to the provider, let an error that may hide a refund throw, and have lookupRefund find that refund.";

/** Lets UniBee retry its webhook, and ends whatever debit the gateway then knows of. */
async function recover(bed: TestBed, { request }: Charge): Promise<ChargeResult | undefined> {
  await bed.unibee.advance(MINUTE_MS);
  await bed.gateway.collect(request.paymentId).catch(() => {});
  const { result } = await bed.gateway.inspect(request.paymentId);
  if (result) await finishIfPending(bed, { request, answer: result }, "paid");
  return result;
}

/** With no keys and no lookup, the gateway rightly leaves a call that threw to a person. */
function recoversAlone({ provider }: TestBed, lookup: "lookup" | "lookupRefund"): boolean {
  return provider.handlers.idempotencyWindowMs !== 0 || provider.handlers[lookup] !== undefined;
}

async function checkChargedOnce(bed: TestBed, customer: Customer, charge: Charge): Promise<void> {
  const result = await recover(bed, charge);
  // UniBee tries an invoice again after a failure, which is when a false one costs money.
  if (result?.status === "failed") await bed.unibee.advance(13 * HOUR_MS);
  if (recoversAlone(bed, "lookup")) await checkMoney(bed, customer, PRICE, ONCE);
  else if ((await balanceOf(bed, customer)) > 0) await checkBalance(bed, customer, PRICE, ONCE);
}

export const OUTAGE_RULES: Rules = {
  async "a charge whose answer is lost is taken once"(bed) {
    await untilFaultIsFelt(bed, "loseNextAnswer", async (loseAnswer) => {
      const customer = await newCustomer(bed, "pays");
      await loseAnswer();
      const charge = await renew(bed, customer);
      await checkChargedOnce(bed, customer, charge);
      return feltFault(charge.answer);
    });
  },

  async "a charge that never reached the provider is not booked"(bed) {
    await untilFaultIsFelt(bed, "failNextCall", async (failCall) => {
      const customer = await newCustomer(bed, "pays");
      await failCall();
      const charge = await renew(bed, customer);
      check(
        (await bookedFor(bed, customer)) <= (await balanceOf(bed, customer)),
        "UniBee booked a payment that never reached the provider. Await the provider's answer, and let its error throw.",
      );
      await checkChargedOnce(bed, customer, charge);
      return feltFault(charge.answer);
    });
  },

  async "an outage during a lookup causes no second charge"(bed) {
    need(bed.provider.handlers, "lookup");
    const failNextCall = need(bed.provider, "failNextCall");
    await untilFaultIsFelt(bed, "loseNextAnswer", async (loseAnswer) => {
      const customer = await newCustomer(bed, "pays");
      await loseAnswer();
      const charge = await renew(bed, customer);
      if (!feltFault(charge.answer)) return false;

      // The outage lasts until the provider has forgotten the key.
      await bed.provider.advance?.(48 * HOUR_MS);
      await failNextCall();
      await bed.unibee.advance(MINUTE_MS);
      await checkChargedOnce(bed, customer, charge);
      return true;
    });
  },

  async "a refund whose answer is lost is paid back once"(bed) {
    await untilFaultIsFelt(bed, "loseNextAnswer", async (loseAnswer) => {
      const { customer, charge } = await paidRenewal(bed);
      await loseAnswer();
      const { request, answer } = await requestRefund(bed, charge, 1000);
      await bed.unibee.advance(MINUTE_MS);
      const { result } = await bed.gateway.inspectRefund(request.refundId);
      if (result) await finishRefund(bed, { request, answer: result });
      const checkRefund = recoversAlone(bed, "lookupRefund") ? checkMoney : checkBalance;
      await checkRefund(bed, customer, PRICE - 1000, REFUND_ONCE);
      return feltFault(answer);
    });
  },
};
