// Times, amounts and statuses as people read them.
import { type Html, html, money } from "@unibee-kit/core/internal";

const UNITS: [Intl.RelativeTimeFormatUnit, number][] = [
  ["day", 86_400_000],
  ["hour", 3_600_000],
  ["minute", 60_000],
];
const relative = new Intl.RelativeTimeFormat("en");
const absolute = new Intl.DateTimeFormat("en-GB", {
  dateStyle: "medium",
  timeStyle: "medium",
  timeZone: "UTC",
});

export function when(at: Date | number | undefined): Html {
  const date = new Date(at || Number.NaN);
  if (Number.isNaN(date.getTime())) return html`at an unknown time`;
  const ms = date.getTime() - Date.now();
  const [unit, size] = UNITS.find(([, length]) => Math.abs(ms) >= length) ?? [];
  const near = unit && size ? relative.format(Math.round(ms / size), unit) : "just now";
  return html`<time datetime="${date.toISOString()}">${near} (${absolute.format(date)} UTC)</time>`;
}

export const price = (amount: { amount: number; currency: string }): Html =>
  html`<span class="price">${money(amount)}</span>`;

export const count = (number: number): string => number.toLocaleString("en");

/** The name of a number in one of the kit's status tables, such as `PaymentStatus`. */
export const statusName = (table: Record<string, number>, status: number | undefined): string =>
  Object.keys(table).find((name) => table[name] === status) ?? `Status ${status}`;

/** `outcome_unknown` as "Outcome unknown". */
export const inWords = (code: string): string =>
  code.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
