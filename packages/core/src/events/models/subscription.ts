import type { MerchantDiscountCode } from "./discount.ts";
import type { Gateway } from "./gateway.ts";
import type { Invoice } from "./invoice.ts";
import type { MerchantMemberDetail } from "./merchant.ts";
import type { Payment } from "./payment.ts";
import type { Plan, PlanAddonDetail, PlanAddonParam } from "./plan.ts";
import type { UserAccount } from "./user.ts";

/** The body of `subscription.onetime_addon.*` events. */
export interface SubscriptionOnetimeAddonDetail {
  id: number;
  addonId: number;
  subscriptionId: string;
  status: number;
  addon?: Plan | null;
  createTime?: number;
  invoice?: Invoice | null;
  metadata?: Record<string, unknown> | null;
  payment?: Payment | null;
  periodEnd?: number;
  periodStart?: number;
  quantity?: number;
  user?: UserAccount | null;
}

/** The body of `subscription.pending_update.*` events. */
export interface SubscriptionPendingUpdateEvent {
  pendingUpdateId: string;
  status: number;
  addonData?: string;
  addons?: PlanAddonDetail[] | null;
  amount?: number;
  currency?: string;
  effectImmediate?: number;
  effectTime?: number;
  gatewayId?: number;
  gmtCreate?: string | null;
  gmtModify?: string | null;
  invoice?: Invoice | null;
  link?: string;
  merchantId?: number;
  merchantMember?: MerchantMemberDetail | null;
  metadata?: Record<string, unknown> | null;
  note?: string;
  paid?: number;
  plan?: Plan | null;
  planId?: number;
  prorationAmount?: number;
  quantity?: number;
  subscription?: Subscription | null;
  updateAddonData?: string;
  updateAddons?: PlanAddonDetail[] | null;
  updateAmount?: number;
  updateCurrency?: string;
  updatePlan?: Plan | null;
  updatePlanId?: number;
  updateQuantity?: number;
  user?: UserAccount | null;
}

/** The body of most `subscription.*` events. */
export interface SubscriptionDetail {
  addonParams?: PlanAddonParam[] | null;
  addons?: PlanAddonDetail[] | null;
  /** Negative once the period has ended. */
  dayLeft?: number;
  discount?: MerchantDiscountCode | null;
  gateway?: Gateway | null;
  latestInvoice?: Invoice | null;
  note?: string;
  plan?: Plan | null;
  previousStatus?: number;
  source?: string;
  subscription?: Subscription | null;
  unfinishedSubscriptionPendingUpdate?: SubscriptionPendingUpdateDetail | null;
  user?: UserAccount | null;
}

export interface Subscription {
  subscriptionId: string;
  userId: number;
  planId: number;
  /** See `SubscriptionStatus`. */
  status: number;
  amount: number;
  currency: string;
  addonData?: string;
  billingCycleAnchor?: number;
  cancelAtPeriodEnd?: number;
  cancelOrExpireTime?: number;
  cancelReason?: string;
  countryCode?: string;
  createTime?: number;
  currentPeriodEnd?: number;
  currentPeriodPaid?: number;
  currentPeriodStart?: number;
  defaultPaymentMethodId?: string;
  dunningTime?: number;
  externalSubscriptionId?: string;
  features?: string;
  firstPaidTime?: number;
  gasPayer?: string;
  gatewayId?: number;
  gatewayStatus?: string;
  id?: number;
  lastUpdateTime?: number;
  latestInvoiceId?: string;
  merchantId?: number;
  metadata?: Record<string, unknown> | null;
  multiTrial?: SubscriptionMultiTrial | null;
  originalPeriodEnd?: number;
  pendingUpdateId?: string;
  productId?: number;
  quantity?: number;
  returnUrl?: string;
  taskTime?: string | null;
  taxPercentage?: number;
  testClock?: number;
  trialEnd?: number;
  type?: number;
  vatNumber?: string;
}

export interface SubscriptionPendingUpdateDetail {
  pendingUpdateId: string;
  status: number;
  addonData?: string;
  addons?: PlanAddonDetail[] | null;
  amount?: number;
  currency?: string;
  effectImmediate?: number;
  effectTime?: number;
  gatewayId?: number;
  gmtCreate?: string | null;
  gmtModify?: string | null;
  invoiceId?: string;
  link?: string;
  merchantId?: number;
  merchantMember?: MerchantMemberDetail | null;
  metadata?: Record<string, unknown> | null;
  name?: string;
  note?: string;
  paid?: number;
  plan?: Plan | null;
  planId?: number;
  prorationAmount?: number;
  quantity?: number;
  subscriptionId?: string;
  updateAddonData?: string;
  updateAddons?: PlanAddonDetail[] | null;
  updateAmount?: number;
  updateCurrency?: string;
  updatePlan?: Plan | null;
  updatePlanId?: number;
  updateQuantity?: number;
  userId?: number;
}

export interface SubscriptionMultiTrial {
  currency?: string;
  currentIndex?: number;
  finished?: boolean;
  planId?: number;
  regularPrice?: number;
  startedAt?: number;
  trials?: SubscriptionMultiTrialItem[] | null;
  version?: number;
}

export interface SubscriptionMultiTrialItem {
  compareAtPrice?: number;
  duration?: number;
  intervalCount?: number;
  intervalUnit?: string;
  metadata?: Record<string, unknown> | null;
  name?: string;
  price?: number;
}
