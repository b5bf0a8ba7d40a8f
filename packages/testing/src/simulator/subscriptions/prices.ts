// UniBee's arithmetic. Its roundings are fitted to the totals in the recordings.
import type { InvoiceDetail, Plan } from "@unibee-kit/core";
import { blank } from "../../deliveries/blank.ts";
import { dateText } from "../calendar.ts";
import type { Discount } from "../catalogue.ts";
import type { Items } from "../merchant.ts";
import { check } from "../refusal.ts";

export interface Terms {
  currency: string;
  /** 1900 is 19%. */
  taxPercentage: number;
  discount?: Discount | undefined;
}

/** One thing that an invoice bills, before discount and tax. A credit's `unitAmount` is negative. */
export interface Line {
  name: string;
  description: string;
  quantity: number;
  unitAmount: number;
}

/** An invoice's money fields. */
export interface Price {
  currency: string;
  totalAmount: number;
  totalAmountExcludingTax: number;
  originAmount: number;
  discountAmount: number;
  discountCode: string;
  discount: Discount | null;
  taxAmount: number;
  taxPercentage: number;
  lines: NonNullable<InvoiceDetail["lines"]>;
}

/** An invoice that has been worked out, and not issued. */
export type Draft = Price & { invoiceName: string; periodStart: number; periodEnd: number };

/** The plan and its add-ons as one list. */
export const unitsOf = ({ plan, quantity, addons }: Items): Items["addons"] => [
  { addonPlan: plan, quantity },
  ...addons,
];

function exchangeOf(plan: Plan, currency: string) {
  const exchange = plan.multiCurrencies?.find((one) => one.currency === currency);
  check(exchange, `currency not match for planId:${plan.id}`);
  return exchange;
}

export function amountIn(plan: Plan, currency: string): number {
  return plan.currency === currency ? plan.amount : (exchangeOf(plan, currency).amount ?? 0);
}

export function trialAmountIn(plan: Plan, currency: string): number {
  const rate = plan.currency === currency ? 1 : (exchangeOf(plan, currency).exchangeRate ?? 1);
  return Math.round((plan.trialAmount ?? 0) * rate);
}

/** The list price of the plan and its add-ons for one whole period. */
export function periodLines(items: Items, currency: string, start: number, end: number): Line[] {
  return unitsOf(items).map(({ addonPlan, quantity }) => ({
    name: addonPlan.planName,
    description: `${quantity} * ${addonPlan.planName} (${dateText(start)}-${dateText(end)})`,
    quantity,
    unitAmount: amountIn(addonPlan, currency),
  }));
}

export function discountOn(amount: number, discount: Discount | undefined): number {
  const { discountAmount = 0, discountPercentage = 0 } = discount ?? {};
  return Math.min(amount, discountAmount + Math.trunc((amount * discountPercentage) / 10_000));
}

const taxOn = (amount: number, taxPercentage: number): number =>
  Math.round((amount * taxPercentage) / 10_000);

/** Shares the discount among the lines, from the first on. */
function invoiceLines(lines: Line[], discountAmount: number, terms: Terms): Price["lines"] {
  const { currency, taxPercentage } = terms;
  let discountLeft = discountAmount;
  return lines.map(({ name, description, quantity, unitAmount }) => {
    const listed = unitAmount * quantity;
    const discounted = Math.min(discountLeft, Math.max(0, listed));
    discountLeft -= discounted;
    const tax = taxOn(listed - discounted, taxPercentage);
    return blank("InvoiceItemSimplify", {
      name,
      description,
      quantity,
      currency,
      unitAmountExcludingTax: unitAmount,
      amountExcludingTax: listed,
      discountAmount: discounted,
      tax,
      taxPercentage,
      originAmount: listed + tax,
      amount: listed - discounted + tax,
    });
  });
}

/** The discount comes off before tax. A credit that exceeds the charges is lost. */
export function priceOf(lines: Line[], terms: Terms): Price {
  const { currency, taxPercentage, discount } = terms;
  const sum = lines.reduce((total, { unitAmount, quantity }) => total + unitAmount * quantity, 0);
  const subtotal = Math.max(0, sum);
  const discountAmount = discountOn(subtotal, discount);
  const net = subtotal - discountAmount;
  const taxAmount = taxOn(net, taxPercentage);
  return {
    currency,
    totalAmount: net + taxAmount,
    totalAmountExcludingTax: net,
    originAmount: subtotal + taxAmount,
    discountAmount,
    discountCode: discount?.code ?? "",
    discount: discount ?? null,
    taxAmount,
    taxPercentage,
    lines: invoiceLines(lines, discountAmount, terms),
  };
}
