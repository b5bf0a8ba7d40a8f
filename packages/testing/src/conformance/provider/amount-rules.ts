// Whether the provider moves the amount that was asked for. Renewals, links and refunds each build
// their own call, so each is tried in each currency.
import { NO_DECIMALS } from "@unibee-kit/core/internal";
import { checkBalance, checkMoney } from "./checks.ts";
import {
  chargeOf,
  finish,
  finishIfPending,
  finishRefund,
  newCustomer,
  openLink,
  PRICE,
  paidRenewal,
  requestRefund,
} from "./steps.ts";
import type { Rules, TestBed } from "./test-bed.ts";

/** 19.90 has cents to lose, a zero to drop, and no exact floating-point form. */
const AWKWARD_AMOUNT = 1990;

const currenciesOf = ({ provider, currency }: TestBed): readonly string[] =>
  provider.currencies ?? [currency];

function awkwardAmountIn(currency: string): number {
  const format = new Intl.NumberFormat("en", { style: "currency", currency });
  const hasDecimals = format.resolvedOptions().maximumFractionDigits !== 0;
  return hasDecimals ? AWKWARD_AMOUNT : 2000;
}

export const AMOUNT_RULES: Rules = {
  async "a renewal takes the invoice's amount, in each currency"(bed) {
    for (const currency of currenciesOf(bed)) {
      await paidRenewal(bed, { currency });
      await paidRenewal(bed, { currency, amount: awkwardAmountIn(currency) });
    }
  },

  async "a link takes the invoice's amount, in each currency"(bed) {
    for (const currency of currenciesOf(bed)) {
      const amount = awkwardAmountIn(currency);
      const { customer, charge } = await openLink(bed, { currency, amount });
      await finish(bed, charge, "paid");
      await checkMoney(
        bed,
        customer,
        amount,
        "Make the link for the request's amount in its currency, and have lookup return paid once it is paid.",
      );
    }
  },

  async "a refund pays back its own amount, in each currency"(bed) {
    for (const currency of currenciesOf(bed)) {
      const amount = awkwardAmountIn(currency);
      const { customer, charge } = await paidRenewal(bed, { currency });
      await finishRefund(bed, await requestRefund(bed, charge, amount));
      await checkMoney(
        bed,
        customer,
        PRICE - amount,
        "Give the provider the refund's own amount and currency, as amountDecimal or as amount, and never scale either.",
      );
    }
  },

  async "an exchanged invoice is charged and refunded in the exchanged amount"(bed) {
    const advice =
      "Use the request's own amount and currency. Those in its payment, invoice and refund are not exchanged, and an invoice can be split.";
    const customer = await newCustomer(bed, "pays");
    // At these rates, the provider's amount is twice the invoice's as UniBee writes them.
    const rate = NO_DECIMALS.includes(customer.currency) ? 200 : 2;
    const { paymentId } = await bed.unibee.renewal({
      externalUserId: customer.externalUserId,
      amount: PRICE,
      currency: customer.currency === "USD" ? "EUR" : "USD",
      exchange: { currency: customer.currency, rate },
    });
    const charge = chargeOf(bed, paymentId);
    if (charge) await finishIfPending(bed, charge, "paid");
    await checkBalance(bed, customer, 2 * PRICE, advice);

    if (!charge || !bed.provider.handlers.refund) return;
    await requestRefund(bed, charge, 1000);
    await checkBalance(bed, customer, 2 * (PRICE - 1000), advice);
  },
};
