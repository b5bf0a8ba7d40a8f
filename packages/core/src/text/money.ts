/** UniBee writes these in whole units, and every other currency in hundredths. */
export const NO_DECIMALS: readonly string[] = ["JPY", "KRW", "VND"];

/** An amount as people read it. */
export function money({ amount, currency }: { amount: number; currency: string }): string {
  const digits = NO_DECIMALS.includes(String(currency).toUpperCase()) ? 0 : 2;
  const fixed = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return `${(amount / 10 ** digits).toLocaleString("en", fixed)} ${currency}`;
}
