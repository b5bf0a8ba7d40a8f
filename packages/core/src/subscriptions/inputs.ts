import * as z from "zod";
import {
  email,
  epochSeconds,
  httpUrl,
  id,
  metadata,
  numericId,
  productId,
  text,
} from "../client/fields.ts";
import { addonList, taxPercentage } from "../client/resources/subscriptions.ts";
import type {
  CancelOptions,
  ChangePlanInput,
  CheckoutInput,
  CustomerChanges,
  QuoteInput,
  UsageEvent,
  WhichSubscription,
} from "./types.ts";

const product = z.strictObject({ productId: productId.optional() });
const which = product.extend({ subscriptionId: id.optional() });
const purchase = z
  .strictObject({
    quantity: z.int().positive(),
    addons: addonList,
    gatewayId: numericId,
    discountCode: text,
    returnUrl: httpUrl,
    cancelUrl: httpUrl,
    quote: z.string(),
  })
  .partial()
  .extend({ planId: numericId });

const checkout = purchase.extend(
  z
    .object({
      email,
      trialEnd: epochSeconds,
      paymentMethodId: id,
      metadata,
      currency: text,
      vatCountryCode: text,
      vatNumber: text,
      taxPercentage,
    })
    .partial().shape,
);
const change = { ...which.shape, when: z.enum(["now", "period_end"]).optional() };
const customer = z
  .strictObject({
    email,
    firstName: z.string(),
    lastName: z.string(),
    companyName: z.string(),
    address: z.string(),
    city: z.string(),
    zipCode: z.string(),
    countryCode: z.string().regex(/^[A-Z]{2}$/, 'must be two capitals, such as "DE"'),
    vatNumber: z.string(),
  })
  .partial();

type Product = Pick<WhichSubscription, "productId">;

export const INPUTS: {
  checkout: z.ZodType<CheckoutInput>;
  changePlan: z.ZodType<ChangePlanInput>;
  cancel: z.ZodType<CancelOptions>;
  quote: z.ZodType<QuoteInput>;
  updateCustomer: z.ZodType<CustomerChanges>;
  resume: z.ZodType<WhichSubscription>;
  portalUrl: z.ZodType<Product & { returnUrl?: string | undefined }>;
  recordUsage: z.ZodType<UsageEvent>;
  usage: z.ZodType<Product>;
} = {
  checkout,
  changePlan: purchase.extend(change),
  quote: checkout.extend(change),
  updateCustomer: customer,
  cancel: which.extend({ immediately: z.boolean().optional() }),
  resume: which,
  portalUrl: product.extend({ returnUrl: httpUrl.optional() }),
  recordUsage: product.extend({
    metric: id,
    eventId: id,
    uniqueId: id.optional(),
    value: z.int().nonnegative().optional(),
  }),
  usage: product,
};
