import type { Payment } from "@unibee-kit/core";
import { NO_DECIMALS } from "@unibee-kit/core/internal";

/** Into a currency with no decimals UniBee exchanges whole units only, so 0.50 becomes 0. */
export function exchanged(
  amount: number,
  from: string,
  { currency, rate }: { currency: string; rate: number },
): Payment["gatewayCurrencyExchange"] {
  const units = NO_DECIMALS.includes(currency) ? Math.floor(amount / 100) : amount;
  const exchange_amount = Math.round(units * rate);
  return { from_currency: from, to_currency: currency, exchange_rate: rate, exchange_amount };
}
