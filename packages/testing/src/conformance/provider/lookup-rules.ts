// `lookup` and `lookupRefund` by themselves. The gateway moves money again on their word.
import { check, checkBalance } from "./checks.ts";
import { callCharge, callLookup, callLookupRefund } from "./direct-calls.ts";
import { untilFaultIsFelt } from "./faults.ts";
import { need } from "./skip.ts";
import {
  checkOut,
  finishRefund,
  newCustomer,
  PRICE,
  paidRenewal,
  refundIdOf,
  renew,
  requestOnly,
  requestRefund,
  transactionIdOf,
} from "./steps.ts";
import type { Rules, TestBed } from "./test-bed.ts";
import type { CustomerKind } from "./types.ts";

/** After a lost answer, the gateway has no id to ask by. */
async function checkFoundWithoutId(bed: TestBed, kind: CustomerKind): Promise<void> {
  need(bed.provider.handlers, "lookup");
  const customer = await newCustomer(bed, kind);
  const bill = kind === "no_method" ? checkOut : renew;
  const request = await requestOnly(bed, () => bill(bed, customer));
  const made = await callCharge(bed, request);
  const found = await callLookup(bed, request);
  const hasArrived = made.status === "pending" && found.status === "paid" && kind === "pays";
  check(
    found.status === made.status || hasArrived,
    `charge answered "${made.status}", and lookup with no externalTransactionId then answered "${found.status}". Store paymentId on what charge makes, and have lookup find it by that, in any state.`,
  );
}

/** An answer during an outage must be a throw, or the truth that the SDK's own retry has found. */
async function checkOutage(
  bed: TestBed,
  name: "lookup" | "lookupRefund",
  truth: string,
  ask: () => Promise<{ status: string }>,
): Promise<void> {
  await untilFaultIsFelt(bed, "failNextCall", async (failCall) => {
    await failCall();
    const { status } = await ask();
    check(
      status === "threw" || status === truth,
      `${name} answered "${status}" while the provider was down, and the gateway would act on that. Let the SDK's error throw, and say not_found only when the provider has answered.`,
    );
    return status === "threw";
  });
}

export const LOOKUP_RULES: Rules = {
  "lookup finds a charge without its id": (bed) => checkFoundWithoutId(bed, "pays"),
  "lookup finds a pending debit without its id": (bed) => checkFoundWithoutId(bed, "slow"),
  "lookup finds a link without its id": (bed) => checkFoundWithoutId(bed, "no_method"),

  async "lookup tells one payment of a customer from another"(bed) {
    need(bed.provider.handlers, "lookup");
    const { customer, charge } = await paidRenewal(bed);
    const uncharged = await requestOnly(bed, () => renew(bed, customer));
    const { status } = await callLookup(bed, uncharged);
    await checkBalance(bed, customer, PRICE, "lookup made a charge. Have it only read.");
    check(
      status === "not_found",
      `lookup answered "${status}" for a payment that was never charged. Match the provider's records by paymentId, and return not_found if none has it.`,
    );

    await callCharge(bed, uncharged);
    const older = await callLookup(bed, charge.request);
    check(
      older.status === "paid" && transactionIdOf(older) === transactionIdOf(charge.answer),
      "lookup did not find a payment once the customer had a newer one. Look through all of the customer's records for the paymentId.",
    );
  },

  async "lookup still says paid after a refund"(bed) {
    need(bed.provider.handlers, "lookup");
    const { charge } = await paidRenewal(bed);
    // Many providers have one status for a partial refund, and another for a whole one.
    for (const amount of [1000, PRICE - 1000]) {
      await finishRefund(bed, await requestRefund(bed, charge, amount));
      const { status } = await callLookup(bed, charge.request, transactionIdOf(charge.answer));
      check(
        status === "paid",
        `lookup answered "${status}" for a payment that was refunded. Return paid for it, since UniBee books a refund by itself and failed would be taken for a chargeback.`,
      );
    }
  },

  async "lookup throws while the provider is down"(bed) {
    need(bed.provider.handlers, "lookup");
    const { charge } = await paidRenewal(bed);
    for (const id of [undefined, transactionIdOf(charge.answer)])
      await checkOutage(bed, "lookup", "paid", () => callLookup(bed, charge.request, id));
  },

  async "lookupRefund tells one refund of a payment from another"(bed) {
    need(bed.provider.handlers, "lookupRefund");
    const { customer, charge } = await paidRenewal(bed);
    const made = await requestRefund(bed, charge, 1000);
    await finishRefund(bed, made);
    const found = await callLookupRefund(bed, made.request);
    check(
      found.status === "refunded",
      `lookupRefund with no externalRefundId answered "${found.status}" for a refund that was made. Store refundId on the refund, and find it by that.`,
    );

    const unpaid = await requestOnly(bed, () => requestRefund(bed, charge, 1500));
    const { status } = await callLookupRefund(bed, unpaid);
    await checkBalance(bed, customer, PRICE - 1000, "lookupRefund paid out. Have it only read.");
    check(
      status === "not_found",
      `lookupRefund answered "${status}" for a refund that was never made. Match the provider's records by refundId, and return not_found if none has it.`,
    );
  },

  async "lookupRefund throws while the provider is down"(bed) {
    need(bed.provider.handlers, "lookupRefund");
    const { charge } = await paidRenewal(bed);
    const made = await requestRefund(bed, charge, 1000);
    await finishRefund(bed, made);
    for (const id of [undefined, refundIdOf(made.answer)]) {
      const ask = () => callLookupRefund(bed, made.request, id);
      await checkOutage(bed, "lookupRefund", "refunded", ask);
    }
  },
};
