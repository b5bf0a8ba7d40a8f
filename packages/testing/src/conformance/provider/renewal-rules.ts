// Payments from a saved method, through the gateway.
import { PaymentStatus } from "@unibee-kit/core";
import { balanceOf, check, checkBalance, checkBooks, checkMoney } from "./checks.ts";
import { need, skip } from "./skip.ts";
import {
  type Charge,
  type Customer,
  deliverWebhook,
  finish,
  finishAtProvider,
  finishIfPending,
  HOUR_MS,
  newCustomer,
  PRICE,
  paidRenewal,
  renew,
  transactionIdOf,
} from "./steps.ts";
import type { Rules, TestBed } from "./test-bed.ts";

const PAID_TOO_SOON =
  "Return paid only once the provider has the money, and pending while a debit is on its way.";

/** A renewal whose debit is on its way. */
async function slowDebit(bed: TestBed): Promise<{ customer: Customer; charge: Charge }> {
  const customer = await newCustomer(bed, "slow");
  const charge = await renew(bed, customer);
  await checkBooks(bed, customer, PAID_TOO_SOON);
  check(
    charge.answer.status === "pending",
    `charge answered "${charge.answer.status}" for a debit that is on its way, so the invoice could be paid twice. Return pending, with the debit's externalTransactionId.`,
  );
  if (bed.provider.handlers.lookup) await bed.gateway.collect(charge.request.paymentId);
  await checkBooks(bed, customer, `lookup is mistaken. ${PAID_TOO_SOON}`);
  const { result } = await bed.gateway.inspect(charge.request.paymentId);
  check(
    result?.status === "pending",
    `lookup answered "${result?.status}" for a debit that is on its way, so the customer would be debited again. Return pending for every status in which the provider has not decided.`,
  );
  return { customer, charge };
}

export const RENEWAL_RULES: Rules = {
  async "two renewals of one customer are both charged"(bed) {
    const { customer } = await paidRenewal(bed);
    await finishIfPending(bed, await renew(bed, customer), "paid");
    await checkMoney(
      bed,
      customer,
      2 * PRICE,
      "The second renewal was taken for a repeat of the first. Use the request's idempotencyKey, and no key of your own.",
    );
  },

  async "a decline is reported as failed"(bed) {
    const customer = await newCustomer(bed, "declines");
    const charge = await renew(bed, customer);
    check(
      charge.answer.status !== "threw",
      "charge threw for a decline, which leaves the invoice in doubt and stops the customer from paying another way. Catch the SDK's error for a decline, and return failed.",
    );
    await finishIfPending(bed, charge, "failed");
    await checkMoney(
      bed,
      customer,
      0,
      "Read the provider's status, and return failed for a decline.",
    );
    const { status } = bed.unibee.getPayment(charge.request.paymentId);
    check(
      status === PaymentStatus.Failed || charge.answer.status === "redirect",
      "A declined payment is still pending, so its invoice is never tried again. Return failed for every status in which the provider has given up.",
    );
  },

  async "a renewal with no saved method fails, or gets a link"(bed) {
    const customer = await newCustomer(bed, "no_method");
    const { answer } = await renew(bed, customer);
    check(
      answer.status === "failed" || answer.status === "redirect",
      `charge answered "${answer.status}" for a customer with no saved method, who then cannot pay this invoice. Return failed, or redirect with a link.`,
    );
  },

  async "a slow debit that succeeds is taken once, though UniBee bills the period again"(bed) {
    const { customer, charge } = await slowDebit(bed);
    await bed.unibee.advance(13 * HOUR_MS);
    await finish(bed, charge, "paid");
    await checkMoney(bed, customer, PRICE, "Have lookup return paid for a debit that has arrived.");
  },

  async "a slow debit that fails is not booked, and frees its invoice"(bed) {
    const { customer, charge } = await slowDebit(bed);
    await finish(bed, charge, "failed");
    const advice = "Have lookup return failed for every status in which the provider has given up.";
    await checkMoney(bed, customer, 0, advice);
    check(
      bed.unibee.getPayment(charge.request.paymentId).status === PaymentStatus.Failed,
      `A debit that failed is still pending, so its invoice is never tried again. ${advice}`,
    );
  },

  async "a debit whose webhook is lost is found by the reconciler"(bed) {
    need(bed.provider.handlers, "lookup");
    const customer = await newCustomer(bed, "slow");
    const { answer } = await renew(bed, customer);
    await finishAtProvider(bed, answer, "paid");
    await bed.reconciler.run();
    await checkMoney(bed, customer, PRICE, "Have lookup return paid for a debit that has arrived.");
  },

  async "a chargeback raises payment_reversed"(bed) {
    need(bed.provider.handlers, "lookup");
    const chargeBack = need(bed.provider, "chargeBack");
    const { customer, charge } = await paidRenewal(bed);
    await chargeBack(transactionIdOf(charge.answer) ?? "");
    if ((await balanceOf(bed, customer)) !== 0) skip("chargeBack left the money at the provider");
    await deliverWebhook(bed, charge, "failed");
    check(
      bed.problems.some(({ code }) => code === "payment_reversed"),
      "The bank took a payment back, and nobody was told. Many providers still call it paid, so have lookup check for a chargeback and return failed.",
    );
    await checkBalance(bed, customer, 0, "Never charge from lookup.");
  },
};
