import { UniBeeApiError } from "../errors.ts";
import type { GatewayCurrencyExchange } from "../events/models/index.ts";

interface Priced {
  currency: string;
  gatewayCurrencyExchange?: GatewayCurrencyExchange | null;
}

/** What the provider must settle: the exchanged amount where there is one, and never rescaled. */
export function amountToMove(
  id: string,
  amount: number,
  { currency, gatewayCurrencyExchange: exchange }: Priced,
): { amount: number; currency: string } {
  const exchanged = exchange?.exchange_amount || exchange?.to_currency;
  const money = exchanged
    ? { amount: exchange.exchange_amount, currency: exchange.to_currency }
    : { amount, currency };

  const lost = money.amount === 0 && amount !== 0;
  if (Number.isSafeInteger(money.amount) && money.amount >= 0 && money.currency && !lost)
    return money;
  const message = `UniBee gives no usable amount and currency for ${id}, so no money moves. Check it and its gatewayCurrencyExchange in the portal.`;
  throw new UniBeeApiError("invalid_response", message, { retryable: false });
}
