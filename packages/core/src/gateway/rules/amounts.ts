import type { GatewayCurrencyExchange } from "../../events/models/index.ts";

export interface Money {
  amount: number;
  currency: string;
}

interface Priced {
  currency: string;
  gatewayCurrencyExchange?: GatewayCurrencyExchange | null;
}

/**
 * What the provider must move: the exchanged amount where there is one, and never rescaled.
 * Undefined if that is unusable, as when UniBee's exchange has rounded it to nothing.
 */
export function amountToMove(
  amount: number,
  { currency, gatewayCurrencyExchange: exchange }: Priced,
): Money | undefined {
  const exchanged = exchange?.exchange_amount || exchange?.to_currency;
  const money = exchanged
    ? { amount: exchange.exchange_amount, currency: exchange.to_currency }
    : { amount, currency };

  const lost = money.amount === 0 && amount !== 0;
  const isUsable =
    Number.isSafeInteger(money.amount) && money.amount >= 0 && money.currency && !lost;
  return isUsable ? money : undefined;
}
