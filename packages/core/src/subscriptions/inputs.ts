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
  TopUpInput,
  UsageEvent,
  WhichSubscription,
  WithPlan,
} from "./types.ts";

/** UniBee confirms a total only with its currency in capitals. */
const inCapitals = text.toUpperCase();

const plan = z.union([id.max(256), numericId], "must be an externalPlanId or a planId");

function withOnePlan<Order>(schema: z.ZodType<{ plan?: unknown; planId?: unknown }>) {
  const checked = schema.refine(
    (order) => (order.plan === undefined) !== (order.planId === undefined),
    "give either plan or planId",
  );
  return checked as z.ZodType<Order | WithPlan<Order>>;
}

const product = z.strictObject({ productId: productId.optional() });
const which = product.extend({ subscriptionId: id.optional() });
const purchase = z
  .strictObject({
    plan,
    planId: numericId,
    quantity: z.int().positive(),
    applyPromoCredit: z.boolean(),
    addons: addonList,
    gatewayId: numericId,
    discountCode: text,
    returnUrl: httpUrl,
    cancelUrl: httpUrl,
    quote: z.string(),
  })
  .partial();

const checkout = purchase.extend(
  z
    .object({
      email,
      trialEnd: epochSeconds,
      paymentMethodId: id,
      metadata,
      currency: inCapitals,
      vatCountryCode: inCapitals,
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
    countryCode: z
      .string()
      .regex(/^([a-z]{2})?$/i, 'must be two letters, such as "DE"')
      .toUpperCase(),
    vatNumber: z.string(),
  })
  .partial();

type Product = Pick<WhichSubscription, "productId">;

export const INPUTS: {
  checkout: z.ZodType<CheckoutInput | WithPlan<CheckoutInput>>;
  changePlan: z.ZodType<ChangePlanInput | WithPlan<ChangePlanInput>>;
  topUp: z.ZodType<TopUpInput>;
  cancel: z.ZodType<CancelOptions>;
  quote: z.ZodType<QuoteInput | WithPlan<QuoteInput>>;
  updateCustomer: z.ZodType<CustomerChanges>;
  resume: z.ZodType<WhichSubscription>;
  portalUrl: z.ZodType<Product & { returnUrl?: string | undefined }>;
  recordUsage: z.ZodType<UsageEvent>;
  usage: z.ZodType<Product>;
} = {
  checkout: withOnePlan<CheckoutInput>(checkout),
  changePlan: withOnePlan<ChangePlanInput>(purchase.extend(change)),
  quote: withOnePlan<QuoteInput>(checkout.extend(change)),
  topUp: which.extend({
    plan,
    orderId: id.max(200),
    quantity: z.int().positive().optional(),
    gatewayId: numericId.optional(),
    metadata: metadata.optional(),
    returnUrl: httpUrl.optional(),
    cancelUrl: httpUrl.optional(),
  }),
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
