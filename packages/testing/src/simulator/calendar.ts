// UniBee's calendar. Every time and length here is in seconds.
import type { Plan } from "@unibee-kit/core";

export const MINUTE = 60;
export const HOUR: number = 60 * MINUTE;
export const DAY: number = 24 * HOUR;

export const sameInterval = (a: Plan, b: Plan): boolean =>
  a.intervalUnit === b.intervalUnit && a.intervalCount === b.intervalCount;

/**
 * The end of the plan's period that begins at `start`. Months and years end on the day of the
 * month that `anchor` has, or on the last day of a month that is too short for it.
 */
export function periodEndAfter(plan: Plan, start: number, anchor: number = start): number {
  const count = plan.intervalCount || 1;
  if (plan.intervalUnit === "day") return start + count * DAY;
  if (plan.intervalUnit === "week") return start + count * 7 * DAY;

  const from = new Date(start * 1000);
  const year = from.getUTCFullYear();
  const month = from.getUTCMonth() + count * (plan.intervalUnit === "year" ? 12 : 1);
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  const day = Math.min(new Date(anchor * 1000).getUTCDate(), lastDay);
  return Date.UTC(year, month, day) / 1000 + (start % DAY);
}

const RENEWAL_OPENS: Record<string, number> = {
  day: HOUR,
  week: DAY,
  month: 3 * DAY,
  year: 15 * DAY,
};

/** How long before a period's end its renewal's invoice opens. */
export const renewalLeadOf = (plan: Plan): number => RENEWAL_OPENS[plan.intervalUnit ?? ""] ?? HOUR;

/** How long before a period's end UniBee first asks for its renewal's payment. */
export const AUTOMATIC_PAYMENT_LEAD: number = 2 * HOUR;

export const dateText = (time: number): string => new Date(time * 1000).toISOString().slice(0, 10);
