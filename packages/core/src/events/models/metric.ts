import type { Plan, PlanAddonDetail, Product } from "./plan.ts";
import type { Subscription } from "./subscription.ts";
import type { UserAccount } from "./user.ts";

/** The body of `user.metric.update` and `user.subscription.update`. */
export interface UserMetric {
  addons?: PlanAddonDetail[] | null;
  description?: string;
  isPaid?: boolean;
  limitStats?: UserMerchantMetricLimitStat[] | null;
  meteredChargeStats?: UserMerchantMetricChargeStat[] | null;
  onetimeAddons?: UserOnetimeAddonDetail[] | null;
  plan?: Plan | null;
  product?: Product | null;
  recurringChargeStats?: UserMerchantMetricChargeStat[] | null;
  subscription?: Subscription | null;
  user?: UserAccount | null;
}

export interface InvoiceMetricCharge {
  chargeType?: number;
  metricCode?: string;
  metricId?: number;
  metricName?: string;
  metricType?: number;
  standardAmount?: number;
  standardStartValue?: number;
}

export interface InvoiceMetricLimit {
  metricCode?: string;
  metricId?: number;
  metricLimit?: number;
  metricName?: string;
  metricType?: number;
}

export interface MerchantMetric {
  aggregationProperty?: string;
  aggregationType?: number;
  archived?: boolean;
  carryoverProrationEnabled?: boolean;
  code?: string;
  createTime?: number;
  gmtModify?: number;
  id?: number;
  merchantId?: number;
  metaData?: Record<string, unknown> | null;
  metricDescription?: string;
  metricName?: string;
  prorationRefundEnabled?: boolean;
  type?: number;
  unit?: string;
}

export interface MerchantMetricPlanLimitDetail {
  createTime?: number;
  gmtModify?: number;
  id?: number;
  merchantId?: number;
  merchantMetric?: MerchantMetric | null;
  metricId?: number;
  metricLimit?: number;
  planId?: number;
  quantity?: number;
}

export interface MetricLimitQuotaDetail {
  adjustmentTime?: number;
  id?: number;
  merchantMemberEmail?: string;
  merchantMemberId?: number;
  previousPeriodLimit?: number;
  previousPeriodUsed?: number;
  quotaAmount?: number;
  quotaType?: string;
  reason?: string;
}

export interface MetricPlanChargeGraduatedStep {
  endValue?: number;
  flatAmount?: number;
  perAmount?: number;
  startValue?: number;
}

export interface MetricPlanChargeLine {
  amount?: number;
  flatAmount?: number;
  quantity?: number;
  step?: string;
  unitAmount?: number;
}

export interface PlanMetricLimitDetail {
  aggregationProperty?: string;
  aggregationType?: number;
  code?: string;
  MerchantId?: number;
  MetricId?: number;
  metricName?: string;
  PlanLimits?: MerchantMetricPlanLimitDetail[] | null;
  quotaAdjustments?: MetricLimitQuotaDetail[] | null;
  TotalLimit?: number;
  type?: number;
  UserId?: number;
}

export interface PlanMetricLimitParam {
  metricId?: number;
  metricLimit?: number;
}

export interface PlanMetricMeteredChargeParam {
  chargeType?: number;
  graduatedAmounts?: MetricPlanChargeGraduatedStep[] | null;
  metricId?: number;
  standardAmount?: number;
  standardStartValue?: number;
}

export interface UserMerchantMetricChargeStat {
  chargePricing?: PlanMetricMeteredChargeParam | null;
  CurrentUsedValue?: number;
  graduatedStep?: MetricPlanChargeGraduatedStep | null;
  lines?: MetricPlanChargeLine[] | null;
  maxEventId?: number;
  merchantMetric?: MerchantMetric | null;
  metricId?: number;
  minEventId?: number;
  totalChargeAmount?: number;
}

export interface UserMerchantMetricLimitStat {
  CurrentUsedValue?: number;
  maxEventId?: number;
  metricLimit?: PlanMetricLimitDetail | null;
  minEventId?: number;
}

export interface UserMetricChargeInvoiceItem {
  chargePricing?: PlanMetricMeteredChargeParam | null;
  CurrentUsedValue?: number;
  description?: string;
  lines?: MetricPlanChargeLine[] | null;
  maxEventId?: number;
  metricId?: number;
  minEventId?: number;
  name?: string;
  totalChargeAmount?: number;
}

export interface UserMetricChargeInvoiceItemEntity {
  meteredChargeStats?: UserMetricChargeInvoiceItem[] | null;
  recurringChargeStats?: UserMetricChargeInvoiceItem[] | null;
}

export interface UserOnetimeAddonDetail {
  addon?: Plan | null;
  addonId?: number;
  createTime?: number;
  periodEnd?: number;
  periodStart?: number;
  quantity?: number;
}
