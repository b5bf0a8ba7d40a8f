import type {
  Invoice,
  MerchantDiscountCode,
  Plan,
  PlanAddonDetail,
  Subscription,
  SubscriptionDetail,
  SubscriptionOnetimeAddonDetail,
  SubscriptionPendingUpdateDetail,
  UserAccount,
} from "../../events/models/index.ts";
import type { Metadata } from "../fields.ts";
import type { ListMethod, Method } from "../methods.ts";
import type { PageInput } from "../paging.ts";
import type { CallOptions } from "../types.ts";

export interface AddonInput {
  addonPlanId: number;
  quantity: number;
}

/** What a new subscription and a change of plan both take. */
export interface OrderFields {
  quantity?: number | undefined;
  gatewayId?: number | undefined;
  addonParams?: AddonInput[] | undefined;
  discountCode?: string | undefined;
  /** Without it a preview may take the user's promo credit off, although the purchase does not. */
  applyPromoCredit?: boolean | undefined;
}

export interface SubmitFields {
  returnUrl?: string | undefined;
  cancelUrl?: string | undefined;
  metadata?: Metadata | undefined;
  /** From the preview. UniBee refuses the call if the total has changed. */
  confirmTotalAmount?: number | undefined;
  confirmCurrency?: string | undefined;
}

export interface SubscriptionOrder extends OrderFields {
  planId: number;
  /** Either `userId`, or `email` with `externalUserId`. */
  userId?: number | undefined;
  email?: string | undefined;
  externalUserId?: string | undefined;
  currency?: string | undefined;
  /** Epoch seconds. On the public server this makes the whole first period free. */
  trialEnd?: number | undefined;
  vatCountryCode?: string | undefined;
  vatNumber?: string | undefined;
  /** 1900 is 19%. */
  taxPercentage?: number | undefined;
}

export interface NewSubscription extends SubscriptionOrder, SubmitFields {
  paymentMethodId?: string | undefined;
  /** Gives access before the first payment. */
  startIncomplete?: boolean | undefined;
}

export interface PlanChange extends OrderFields {
  subscriptionId: string;
  newPlanId: number;
  quantity: number;
  /** 1 is now, 2 the next period. By default an upgrade is immediate and a downgrade waits. */
  effectImmediate?: 1 | 2 | undefined;
}

export interface OnetimeAddonOrder
  extends Pick<SubmitFields, "returnUrl" | "cancelUrl" | "metadata"> {
  subscriptionId: string;
  addonId: number;
  quantity: number;
  gatewayId?: number | undefined;
  /** Default: the add-on's own, and not the subscription's. */
  currency?: string | undefined;
}

export interface OnetimeAddonFilter extends PageInput {
  userId: number;
}

export interface SubscriptionFilter extends PageInput {
  userId?: number | undefined;
  /** Matched exactly, though UniBee ignores letter case. */
  externalUserId?: string | undefined;
  /** The stored status. Rows show 7 as 2, so ask for `[2, 7]` to get all that give access. */
  status?: number[] | undefined;
  planIds?: number[] | undefined;
  productIds?: number[] | undefined;
}

export interface Preview {
  totalAmount: number;
  currency: string;
  invoice?: Invoice | null;
  discountAmount?: number;
  discount?: MerchantDiscountCode | null;
  /** Why the code was left out. A preview does not fail on a bad one. */
  discountMessage?: string;
}

export interface CheckoutPreview extends Preview {
  plan?: Plan | null;
  addons?: PlanAddonDetail[] | null;
  taxAmount?: number;
  taxPercentage?: number;
}

/** The invoice that a call has issued, if any. */
export interface Invoiced {
  paid: boolean;
  /** Where the customer pays. */
  link: string;
  invoiceId: string;
  paymentId: string;
}

export interface SubscriptionCalls {
  preview: Method<SubscriptionOrder, CheckoutPreview>;
  /** Needs `gatewayId`. Cancels the user's unpaid checkout, so it is never repeated blindly. `token` is a login. */
  create: Method<
    NewSubscription,
    Invoiced & { subscription: Subscription; user: UserAccount; token: string }
  >;
  get: Method<{ subscriptionId: string }, SubscriptionDetail>;
  list: ListMethod<SubscriptionFilter, SubscriptionDetail>;
  /** At once. */
  cancel: Method<{ subscriptionId: string; reason?: string | undefined }, unknown>;
  /** Refused in the grace period. */
  cancelAtPeriodEnd: Method<{ subscriptionId: string }, unknown>;
  /** Takes `cancelAtPeriodEnd` back. */
  resume: Method<{ subscriptionId: string }, unknown>;
  /** Issues an invoice, so it is never repeated blindly. */
  renew: Method<
    { subscriptionId: string } & Pick<OrderFields, "gatewayId" | "discountCode"> &
      Pick<SubmitFields, "returnUrl" | "cancelUrl" | "metadata">,
    Invoiced & { subscription: Subscription }
  >;
  nextInvoice: Method<
    { subscriptionId: string },
    { invoice?: Invoice | null; subscriptionPendingUpdate?: SubscriptionPendingUpdateDetail | null }
  >;
  previewChange: Method<
    PlanChange,
    Preview & { prorationDate: number; nextPeriodInvoice?: Invoice | null }
  >;
  /** Cancels an earlier change's unpaid invoice, so it is never repeated blindly. */
  submitChange: Method<
    PlanChange & SubmitFields & { prorationDate?: number | undefined },
    Invoiced & { subscriptionPendingUpdate?: SubscriptionPendingUpdateDetail | null }
  >;
  /** A repeat pays twice, so it is never repeated blindly. Prefer `topUp`. */
  buyOnetimeAddon: Method<
    OnetimeAddonOrder,
    Pick<Invoiced, "paid" | "link"> & {
      subscriptionOnetimeAddon: SubscriptionOnetimeAddonDetail;
      invoice?: Invoice | null;
    }
  >;
  /** A user's orders of one-time add-ons, paid or not, oldest first. */
  listOnetimeAddons(
    filter: OnetimeAddonFilter,
    options?: CallOptions,
  ): AsyncIterable<SubscriptionOnetimeAddonDetail>;
}
