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
import { addonList } from "../client/resources/subscriptions.ts";
import type { ChangePlanInput, CheckoutInput, UsageEvent, WhichSubscription } from "./types.ts";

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
  })
  .partial()
  .extend({ planId: numericId });

type Product = Pick<WhichSubscription, "productId">;

export const INPUTS: {
  checkout: z.ZodType<CheckoutInput>;
  changePlan: z.ZodType<ChangePlanInput>;
  cancel: z.ZodType<WhichSubscription & { immediately?: boolean | undefined }>;
  resume: z.ZodType<WhichSubscription>;
  portalUrl: z.ZodType<Product & { returnUrl?: string | undefined }>;
  recordUsage: z.ZodType<UsageEvent>;
  usage: z.ZodType<Product>;
} = {
  checkout: purchase.extend({
    email: email.optional(),
    trialEnd: epochSeconds.optional(),
    paymentMethodId: id.optional(),
    metadata: metadata.optional(),
  }),
  changePlan: purchase.extend({ ...which.shape, when: z.enum(["now", "period_end"]).optional() }),
  cancel: which.extend({ immediately: z.boolean().optional() }),
  resume: which,
  portalUrl: product.extend({ returnUrl: httpUrl.optional() }),
  recordUsage: product.extend({ metric: id, eventId: id, value: z.int().nonnegative().optional() }),
  usage: product,
};
