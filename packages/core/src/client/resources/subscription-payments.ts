import * as z from "zod";
import { parseInput } from "../../input/validation.ts";
import { amount, email, httpUrl, id, type Metadata, metadata, numericId, text } from "../fields.ts";
import type { Method } from "../methods.ts";
import type { Send } from "../types.ts";

export interface PaymentItem {
  /** Positive, in the currency's small unit, tax included. */
  amount: number;
  description: string;
  name?: string;
  currency?: string;
  quantity?: number;
  amountExcludingTax?: number;
  unitAmountExcludingTax?: number;
  tax?: number;
  /** 1900 is 19%. */
  taxPercentage?: number;
}

export type Payer =
  | { userId: number; externalUserId?: never; email?: never }
  | { userId?: never; externalUserId: string; email: string };

export type Price =
  | { planId: number; totalAmount?: never; currency?: never }
  | { planId?: never; totalAmount: number; currency: string };

export interface PaymentOptions {
  gatewayId: number;
  /** Your own unique id. It is how you find the payment after an unclear failure. */
  externalPaymentId?: string;
  /** Their amounts must add up to the total. */
  items?: PaymentItem[];
  name?: string;
  description?: string;
  countryCode?: string;
  redirectUrl?: string;
  cancelUrl?: string;
  gasPayer?: "merchant" | "user";
  metadata?: Metadata;
}

export type NewSubscriptionPayment = Payer & Price & PaymentOptions;

export interface SubscriptionPayments {
  /**
   * Creates a one-time payment. UniBee first cancels the user's other pending ones, so a blind
   * retry would cancel the first call's payment: an unclear failure is `outcome_unknown`.
   */
  create: Method<
    NewSubscriptionPayment,
    {
      paymentId: string;
      externalPaymentId: string;
      link: string;
      status: number;
      action?: Record<string, unknown> | null;
    }
  >;
}

const itemSchema = z
  .strictObject({
    name: z.string(),
    currency: text,
    quantity: z.int(),
    amountExcludingTax: z.int(),
    unitAmountExcludingTax: z.int(),
    tax: z.int(),
    taxPercentage: z.int(),
  })
  .partial()
  .extend({ amount, description: text });

const schema = z
  .strictObject({
    userId: numericId,
    externalUserId: text,
    email,
    planId: numericId,
    totalAmount: amount,
    currency: text,
    externalPaymentId: id,
    items: z.array(itemSchema),
    name: z.string(),
    description: z.string(),
    countryCode: z.string(),
    redirectUrl: httpUrl,
    cancelUrl: httpUrl,
    gasPayer: z.enum(["merchant", "user"]),
    metadata,
  })
  .partial()
  .extend({ gatewayId: numericId })
  .refine(
    ({ userId, externalUserId, email }) => eitherOr(userId, [externalUserId, email]),
    "give either userId, or externalUserId with email",
  )
  .refine(
    ({ planId, totalAmount, currency }) => eitherOr(planId, [totalAmount, currency]),
    "give either planId, or totalAmount with currency",
  )
  .superRefine(({ items = [], totalAmount }, context) => {
    const sum = items.reduce((total, item) => total + item.amount, 0);
    if (items.length === 0 || totalAmount === undefined || sum === totalAmount) return;
    context.addIssue(`the items add up to ${sum}, but totalAmount is ${totalAmount}`);
  });

function eitherOr(single: unknown, pair: unknown[]): boolean {
  return pair.every((field) => (field === undefined) === (single !== undefined));
}

export function createSubscriptionPayments(send: Send): SubscriptionPayments {
  return {
    async create(input, options) {
      const fields = parseInput("subscriptionPayments.create", schema, input);
      const payer = fields.userId === undefined ? "email" : "userId";
      const sign = fields.externalPaymentId
        ? `externalPaymentId "${fields.externalPaymentId}"`
        : "a new pending payment";
      const howToCheck = `A repeat would cancel the payment that it made. Look for ${sign} in payments.list({ ${payer} }) before you try again.`;
      const body = (): object => fields;
      const path = "subscription/payment/new";
      return send({ method: "POST", path, body, howToCheck, mayMoveAccount: true }, options);
    },
  };
}
