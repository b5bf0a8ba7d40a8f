// What a change costs that takes effect in the middle of a period.
import type { Plan } from "@unibee-kit/core";
import { dateText, periodEndAfter, sameInterval } from "../calendar.ts";
import type { BookedSubscription, Items } from "../merchant.ts";
import { amountIn, discountOn, type Line, periodLines, unitsOf } from "./prices.ts";

export interface Prorated {
  lines: Line[];
  periodStart: number;
  periodEnd: number;
}

export const quantityOf = (items: Items, { id }: Plan): number =>
  unitsOf(items).reduce((sum, unit) => sum + (unit.addonPlan.id === id ? unit.quantity : 0), 0);

/** The units that `items` has and `other` lacks. */
function unitsBeyond(items: Items, other: Items): Items["addons"] {
  const plans = new Map(unitsOf(items).map(({ addonPlan }) => [addonPlan.id, addonPlan]));
  return [...plans.values()]
    .map((plan) => ({
      addonPlan: plan,
      quantity: quantityOf(items, plan) - quantityOf(other, plan),
    }))
    .filter(({ quantity }) => quantity > 0);
}

export function prorate(booked: BookedSubscription, order: Items, at: number): Prorated {
  const { currency, status } = booked.subscription;
  const { currentPeriodStart: start = 0, currentPeriodEnd: end = 0 } = booked.subscription;
  const newEnd = periodEndAfter(order.plan, at);
  const wholePeriod = (): Line[] => periodLines(order, currency, at, newEnd);
  // In grace there is nothing left to credit.
  if (status !== 2 || at >= end)
    return { lines: wholePeriod(), periodStart: at, periodEnd: newEnd };
  // UniBee's mistake: a period that is paid and has not begun is upgraded for nothing.
  if (at < start) return { lines: [], periodStart: start, periodEnd: end };

  const tenThousandthsLeft = Math.trunc(((end - at) / (end - start)) * 10_000);
  const shareOf = (amount: number): number => (amount * tenThousandthsLeft) / 10_000;

  function credit({ addonPlan, quantity }: Items["addons"][number]): Line {
    const price = amountIn(addonPlan, currency);
    // Even a code for a fixed amount, which came off the invoice once, is taken off every unit.
    const withheld = Math.trunc(shareOf(discountOn(price, booked.lastPaidDiscount)));
    return {
      name: addonPlan.planName,
      description: `Unused Time On ${quantity} * ${addonPlan.planName} After ${dateText(at)}`,
      quantity,
      unitAmount: withheld - Math.round(shareOf(price)),
    };
  }

  function charge({ addonPlan, quantity }: Items["addons"][number]): Line {
    return {
      name: addonPlan.planName,
      description: `Remaining Time On ${quantity} * ${addonPlan.planName} After ${dateText(at)}`,
      quantity,
      unitAmount: Math.round(shareOf(amountIn(addonPlan, currency))),
    };
  }

  if (!sameInterval(booked.plan, order.plan)) {
    const lines = [...unitsOf(booked).map(credit), ...wholePeriod()];
    return { lines, periodStart: at, periodEnd: newEnd };
  }
  const lines = [
    ...unitsBeyond(booked, order).map(credit),
    ...unitsBeyond(order, booked).map(charge),
  ];
  return { lines, periodStart: at, periodEnd: end };
}
