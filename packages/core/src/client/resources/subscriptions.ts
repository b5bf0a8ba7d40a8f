import * as z from "zod";
import type {
  SubscriptionDetail,
  SubscriptionOnetimeAddonDetail,
} from "../../events/models/index.ts";
import { SubscriptionStatus } from "../../events/statuses.ts";
import { parseInput } from "../../input/validation.ts";
import {
  email,
  epochSeconds,
  httpUrl,
  id,
  listOf,
  metadata,
  numericId,
  productId,
  text,
} from "../fields.ts";
import { type List, passes, rowsOf } from "../lists.ts";
import { get, post } from "../methods.ts";
import { pageFields } from "../paging.ts";
import type { Send } from "../types.ts";
import type {
  AddonInput,
  OnetimeAddonFilter,
  SubscriptionCalls,
  SubscriptionFilter,
} from "./subscription-types.ts";

const quantity = z.int().positive();
export const addonList: z.ZodType<AddonInput[]> = z.array(
  z.strictObject({ addonPlanId: numericId, quantity }),
);

/** 1900 is 19%. */
export const taxPercentage: z.ZodInt = z.int().min(0).max(10_000);

const byId = z.strictObject({ subscriptionId: id });
const billing = z.object({ gatewayId: numericId, discountCode: text }).partial();
const order = billing
  .extend({ quantity, addonParams: addonList, applyPromoCredit: z.boolean() })
  .partial();
const pages = z.object({ returnUrl: httpUrl, cancelUrl: httpUrl, metadata }).partial();
const submit = pages
  .extend({ confirmTotalAmount: z.int().nonnegative(), confirmCurrency: text })
  .partial();

const preview = z
  .strictObject({
    userId: numericId,
    email,
    externalUserId: id,
    currency: text,
    trialEnd: epochSeconds,
    vatCountryCode: text,
    vatNumber: text,
    taxPercentage,
  })
  .partial()
  .extend({ ...order.shape, planId: numericId });
const create = preview
  .extend({
    ...submit.shape,
    paymentMethodId: id.optional(),
    startIncomplete: z.boolean().optional(),
  })
  .refine((fields) => fields.userId ?? fields.email, "give userId, or email with externalUserId");
const change = byId.extend({
  ...order.shape,
  newPlanId: numericId,
  quantity,
  effectImmediate: z.literal([1, 2]).optional(),
});

const onetimeAddonOrder = byId.extend({
  ...pages.shape,
  addonId: numericId,
  quantity,
  gatewayId: numericId.optional(),
  currency: text.optional(),
});
const onetimeAddonFilter = z.strictObject({ userId: numericId, ...pageFields });

// A blank id or a 0 would list everyone's subscriptions, and so is refused.
const filterSchema = z
  .strictObject({
    userId: numericId,
    externalUserId: id,
    status: listOf(z.int()),
    planIds: listOf(numericId),
    productIds: listOf(productId),
  })
  .partial()
  .extend(pageFields);

const asShown = (status: number): number =>
  status === SubscriptionStatus.Incomplete ? SubscriptionStatus.Active : status;

export const SUBSCRIPTIONS: List<SubscriptionFilter, SubscriptionDetail> = {
  method: "POST",
  path: "subscription/list",
  field: "subscriptions",
  idOf: ({ subscription }) => subscription?.subscriptionId,
  matches: ({ subscription, user }, filter) =>
    passes(user?.externalUserId, filter.externalUserId) &&
    passes(subscription?.userId, filter.userId) &&
    passes(asShown(subscription?.status ?? 0), filter.status?.map(asShown)) &&
    passes(subscription?.planId, filter.planIds) &&
    passes(subscription?.productId ?? 0, filter.productIds),
};

const ONETIME_ADDONS: List<OnetimeAddonFilter, SubscriptionOnetimeAddonDetail> = {
  path: "subscription/onetime_addon_purchase_list",
  field: "subscriptionOnetimeAddons",
  idOf: (order) => order.id,
  matches: (order, filter) => !order.invoice || passes(order.invoice.userId, filter.userId),
};

export function createSubscriptionCalls(send: Send): SubscriptionCalls {
  const call = <Input extends object, Data>(
    name: string,
    path: string,
    schema: z.ZodType<Input>,
    howToCheck?: string,
  ) =>
    post<Input, Data>(send, {
      name: `subscriptions.${name}`,
      path: `subscription/${path}`,
      schema,
      howToCheck,
    });

  return {
    preview: call("preview", "create_preview", preview),
    create: post(send, {
      name: "subscriptions.create",
      path: "subscription/create_submit",
      schema: create,
      mayMoveAccount: true,
      howToCheck:
        "A repeat would cancel the subscription that it made. Look for it in subscriptions.list before you try again.",
    }),
    get: call("get", "detail", byId),
    list: (input = {}, options) =>
      rowsOf(send, SUBSCRIPTIONS, parseInput("subscriptions.list", filterSchema, input), options),
    cancel: call("cancel", "cancel", byId.extend({ reason: z.string().optional() })),
    cancelAtPeriodEnd: call("cancelAtPeriodEnd", "cancel_at_period_end", byId),
    resume: call("resume", "cancel_last_cancel_at_period_end", byId),
    renew: call(
      "renew",
      "renew",
      byId.extend({ ...billing.shape, ...pages.shape }),
      "Look at latestInvoice in subscriptions.get before you try again.",
    ),
    nextInvoice: get(send, {
      name: "subscriptions.nextInvoice",
      path: "subscription/preview_subscription_next_invoice",
      schema: byId,
    }),
    previewChange: call("previewChange", "update_preview", change),
    submitChange: call(
      "submitChange",
      "update_submit",
      change.extend({ ...submit.shape, prorationDate: epochSeconds.optional() }),
      "A repeat would cancel the invoice that it made. Look at unfinishedSubscriptionPendingUpdate in subscriptions.get before you try again.",
    ),
    buyOnetimeAddon: call(
      "buyOnetimeAddon",
      "new_onetime_addon_payment",
      onetimeAddonOrder,
      "A repeat would pay twice. Look for its metadata in subscriptions.listOnetimeAddons before you try again.",
    ),
    listOnetimeAddons(input, options) {
      const filter = parseInput("subscriptions.listOnetimeAddons", onetimeAddonFilter, input);
      return rowsOf(send, ONETIME_ADDONS, filter, options);
    },
  };
}
