// UniBee and payment providers write amounts differently. The kit stores UniBee's, and converts
// only where an amount goes to a handler or comes from one.
import type { GatewayCurrencyExchange } from "../../events/models/index.ts";
import { NO_DECIMALS } from "../../text/money.ts";

/** An amount as UniBee writes it: in hundredths, except for JPY, KRW and VND. */
export interface Money {
  amount: number;
  currency: string;
}

/** An amount as providers take it. */
export interface ProviderMoney {
  /** In the currency's ISO 4217 minor unit. */
  amount: number;
  amountDecimal: string;
  currency: string;
}

interface Priced {
  currency: string;
  gatewayCurrencyExchange?: GatewayCurrencyExchange | null;
}

/** The currencies that do not have two decimals in ISO 4217. `Intl` follows another list. */
const ISO_DECIMALS: [decimals: number, currencies: string][] = [
  [0, "BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF"],
  [3, "BHD IQD JOD KWD LYD OMR TND"],
  [4, "CLF UYW"],
];

function isoDecimals(currency: string): number {
  const code = currency.toUpperCase();
  return ISO_DECIMALS.find(([, codes]) => codes.split(" ").includes(code))?.[0] ?? 2;
}

/** Writes a number of minor units with its decimal point, as in "49.00". */
export function toDecimal(amount: number, currency: string): string {
  const decimals = isoDecimals(currency);
  if (decimals === 0) return String(amount);
  const digits = String(amount).padStart(decimals + 1, "0");
  return `${digits.slice(0, -decimals)}.${digits.slice(-decimals)}`;
}

/** Gives the minor units, or nothing if the text is no amount that this currency can have. */
export function fromDecimal(text: string, currency: string): number | undefined {
  const [, whole, fraction = ""] = /^(\d+)(?:\.(\d+))?$/.exec(text) ?? [];
  const decimals = isoDecimals(currency);
  if (whole === undefined || /[1-9]/.test(fraction.slice(decimals))) return undefined;
  const amount = Number(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
  return Number.isSafeInteger(amount) ? amount : undefined;
}

/** It rounds down, so that a charge never exceeds its invoice, nor its refunds the charge. */
export function forProvider({ amount, currency }: Money): ProviderMoney {
  const unibeeDecimals = NO_DECIMALS.includes(currency.toUpperCase()) ? 0 : 2;
  const shift = isoDecimals(currency) - unibeeDecimals;
  const minorUnits = shift >= 0 ? amount * 10 ** shift : Math.floor(amount / 10 ** -shift);
  return { amount: minorUnits, amountDecimal: toDecimal(minorUnits, currency), currency };
}

/** The share of `amount` that `part` is of `whole`. Rounding down keeps a sum of shares within it. */
export const shareOf = (amount: number, part: number, whole: number): number =>
  Number((BigInt(amount) * BigInt(part)) / BigInt(whole));

/**
 * What the provider must move, which is the exchanged amount where there is one. It is undefined
 * if that is unusable, as when an exchange has rounded it to nothing.
 */
export function amountToMove(
  amount: number,
  { currency, gatewayCurrencyExchange: exchange }: Priced,
): Money | undefined {
  const isExchanged = exchange?.exchange_amount || exchange?.to_currency;
  const money = isExchanged
    ? { amount: exchange.exchange_amount, currency: exchange.to_currency }
    : { amount, currency };
  if (!money.currency || !Number.isSafeInteger(money.amount) || money.amount < 0) return undefined;

  const minorUnits = forProvider(money).amount;
  const isRoundedAway = minorUnits === 0 && amount !== 0;
  return Number.isSafeInteger(minorUnits) && !isRoundedAway ? money : undefined;
}
