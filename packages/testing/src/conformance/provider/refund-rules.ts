// Refunds, through the gateway.
import { RefundStatus } from "@unibee-kit/core";
import { balanceOf, check, checkBalance, checkBooks, checkMoney } from "./checks.ts";
import { callLookupRefund, callRefund } from "./direct-calls.ts";
import { need, skip } from "./skip.ts";
import {
  finish,
  finishRefund,
  openLink,
  PRICE,
  paidRenewal,
  refundIdOf,
  requestOnly,
  requestRefund,
} from "./steps.ts";
import type { Rules } from "./test-bed.ts";

const PAY_BACK =
  "Have refund pay back the request's amount from its externalTransactionId, and return refunded once the provider has done so.";

export const REFUND_RULES: Rules = {
  async "a whole refund is paid back"(bed) {
    const { customer, charge } = await paidRenewal(bed);
    await finishRefund(bed, await requestRefund(bed, charge, PRICE));
    await checkMoney(bed, customer, 0, PAY_BACK);
  },

  async "two partial refunds are each paid back"(bed) {
    const { customer, charge } = await paidRenewal(bed);
    await finishRefund(bed, await requestRefund(bed, charge, 1000));
    await checkMoney(
      bed,
      customer,
      PRICE - 1000,
      "Give the provider the refund's own amount. Without one, most pay back the whole charge.",
    );
    await finishRefund(bed, await requestRefund(bed, charge, 1500));
    await checkMoney(
      bed,
      customer,
      PRICE - 2500,
      "The second refund was taken for a repeat of the first. Use the request's idempotencyKey, and no key of your own.",
    );
  },

  async "a payment by link can be refunded"(bed) {
    const { customer, charge } = await openLink(bed);
    await finish(bed, charge, "paid");
    await checkMoney(bed, customer, PRICE, "Have lookup return paid for a link that is paid.");
    await finishRefund(bed, await requestRefund(bed, charge, PRICE));
    await checkMoney(bed, customer, 0, `${PAY_BACK} That id may be a link's.`);
  },

  async "a refund that fails on its way is not booked"(bed) {
    const finishAtProvider = need(bed.provider, "finishRefund");
    const { customer, charge } = await paidRenewal(bed);
    const { request, answer } = await requestRefund(bed, charge, PRICE);
    const externalRefundId = refundIdOf(answer) ?? skip("refund gave no externalRefundId");
    const { lookupRefund } = bed.provider.handlers;
    const onItsWay = lookupRefund && (await callLookupRefund(bed, request, externalRefundId));
    await finishAtProvider(externalRefundId, "failed");
    if ((await balanceOf(bed, customer)) === 0) skip("the refund was final at once");
    await checkBooks(
      bed,
      customer,
      "Return refunded only once the provider says so, and pending until then.",
    );

    if (!onItsWay) return;
    check(
      onItsWay.status === "pending",
      `lookupRefund answered "${onItsWay.status}" for a refund that was on its way. Return pending for every status in which the provider has not decided.`,
    );
    await bed.gateway.payOut(request.refundId);
    check(
      bed.unibee.getRefund(request.refundId).status === RefundStatus.Failed,
      "A refund that failed was not reported as failed. Have lookupRefund return failed for every status in which the provider has given up.",
    );
  },

  async "a refund that the provider refuses is reported as failed"(bed) {
    const { customer, charge } = await paidRenewal(bed);
    const request = await requestOnly(bed, () => requestRefund(bed, charge, PRICE));
    // Someone has paid it all back at the provider already, and UniBee has not heard.
    const { refundId, idempotencyKey } = request;
    const other = { refundId: `${refundId}x`, idempotencyKey: `${idempotencyKey}x` };
    await callRefund(bed, { ...request, ...other });
    await checkBalance(bed, customer, 0, PAY_BACK);

    const answer = await callRefund(bed, request);
    if ((await balanceOf(bed, customer)) !== 0) skip("the provider refunds more than it took");
    check(
      answer.status === "failed",
      `refund answered "${answer.status}" for a refund that the provider refused. Catch the SDK's error for a refusal, and return failed.`,
    );
  },
};
