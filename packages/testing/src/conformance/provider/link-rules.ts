// Payments by a link to the provider's page, through the gateway.
import { check, checkBalance, checkBooks, checkMoney } from "./checks.ts";
import { need } from "./skip.ts";
import {
  deliverWebhook,
  finish,
  finishAtProvider,
  finishIfPending,
  newCustomer,
  openLink,
  PRICE,
  renew,
  reopenInvoice,
  transactionIdOf,
} from "./steps.ts";
import type { Rules } from "./test-bed.ts";

export const LINK_RULES: Rules = {
  async "a first payment by link is booked once it is paid"(bed) {
    const { customer, charge } = await openLink(bed);
    if (bed.provider.handlers.lookup) await deliverWebhook(bed, charge, "paid");
    await checkBooks(bed, customer, "Have lookup return redirect for a link that is still open.");
    const { result } = await bed.gateway.inspect(charge.request.paymentId);
    check(
      result?.status === "redirect",
      `A link that can still be paid now counts as "${result?.status}". Have lookup return redirect for as long as it is open.`,
    );

    await finish(bed, charge, "paid");
    await checkMoney(
      bed,
      customer,
      PRICE,
      "Make the link for the request's amount, and have lookup return paid once it is paid.",
    );
  },

  async "a first payment by link saves the method for renewals"(bed) {
    // A provider that cannot charge a saved method has no such customer, and skips the rule here.
    await newCustomer(bed, "pays");
    const { customer, charge } = await openLink(bed);
    await finish(bed, charge, "paid");
    await finishIfPending(bed, await renew(bed, customer), "paid");
    await checkMoney(
      bed,
      customer,
      2 * PRICE,
      "The renewal after a paid link was not collected. Have the link save the method or mandate, and charge that when customerPresent is false.",
    );
  },

  async "a customer who comes to pay after a decline gets a link"(bed) {
    // A provider that has no links has no such customer, and skips the rule here.
    await newCustomer(bed, "no_method");
    const customer = await newCustomer(bed, "declines");
    const declined = await renew(bed, customer);
    await finishIfPending(bed, declined, "failed");
    const charge = await reopenInvoice(bed, declined);
    check(
      charge?.answer.status === "redirect",
      "A customer opened the invoice to pay it another way, and got no link. When customerPresent is true, offer the provider's page, and not only the method that was declined.",
    );
    await finish(bed, charge, "paid");
    await checkMoney(bed, customer, PRICE, "Have lookup return paid for a link that is paid.");
  },

  async "a link that has expired is followed by a new one"(bed) {
    const { customer, charge } = await openLink(bed);
    await finish(bed, charge, "failed");
    const advice = "Have lookup return failed for a link that has expired or was cancelled.";
    await checkMoney(bed, customer, 0, advice);
    const { result } = await bed.gateway.inspect(charge.request.paymentId);
    check(result?.status === "failed", `An expired link counts as "${result?.status}". ${advice}`);

    const next = await reopenInvoice(bed, charge);
    check(
      next?.answer.status === "redirect" &&
        transactionIdOf(next.answer) !== transactionIdOf(charge.answer),
      "The customer opened the invoice again, and got no new link. Use the request's idempotencyKey, and reuse a link only while it is open.",
    );
    await finish(bed, next, "paid");
    await checkMoney(bed, customer, PRICE, "Have lookup return paid for a link that is paid.");
  },

  async "a link that was replaced cannot be paid as well"(bed) {
    const { customer, charge } = await openLink(bed);
    const next = await reopenInvoice(bed, charge);
    check(
      next?.answer.status === "redirect",
      "The customer opened the invoice again, and got no link. Let cancelLink return once the old link is closed, and have lookup return failed for it.",
    );
    // The customer has both pages open, and tries each. A provider may refuse the closed one.
    await finishAtProvider(bed, next.answer, "paid");
    await finishAtProvider(bed, charge.answer, "paid").catch(() => {});
    await checkBalance(
      bed,
      customer,
      PRICE,
      "The old link and the new one could both be paid. Close the old one in cancelLink, or return it again from previous while it is open.",
    );
    await deliverWebhook(bed, next, "paid");
    await checkBooks(bed, customer, "Have lookup return paid for a link that is paid.");
  },

  async "a link that was paid just before it was replaced pays the invoice"(bed) {
    need(bed.provider.handlers, "lookup");
    const { customer, charge } = await openLink(bed);
    await finishAtProvider(bed, charge.answer, "paid");
    const next = await reopenInvoice(bed, charge);
    if (next) await finish(bed, next, "paid");
    await checkMoney(
      bed,
      customer,
      PRICE,
      "Have cancelLink leave a paid link alone, and lookup return paid for it.",
    );
  },
};
