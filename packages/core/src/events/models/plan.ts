import type { PlanMetricLimitParam, PlanMetricMeteredChargeParam } from "./metric.ts";

export interface Plan {
  id: number;
  planName: string;
  amount: number;
  currency: string;
  autoUpgradePlanId?: number;
  bindingAddonIds?: string;
  bindingOnetimeAddonIds?: string;
  cancelAtTrialEnd?: number;
  checkoutTemplateId?: number;
  checkoutUrl?: string;
  compareAtAmount?: number;
  createTime?: number;
  description?: string;
  disableAutoCharge?: number;
  externalPlanId?: string;
  extraMetricData?: string;
  gasPayer?: string;
  homeUrl?: string;
  imageUrl?: string;
  internalName?: string;
  intervalCount?: number;
  intervalUnit?: string;
  merchantId?: number;
  metadata?: Record<string, unknown> | null;
  metricLimits?: PlanMetricLimitParam[] | null;
  metricMeteredCharge?: PlanMetricMeteredChargeParam[] | null;
  metricRecurringCharge?: PlanMetricMeteredChargeParam[] | null;
  multiCurrencies?: PlanMultiCurrency[] | null;
  multiTrials?: PlanMultiTrial[] | null;
  productId?: number;
  publishStatus?: number;
  status?: number;
  taxPercentage?: number;
  trialAmount?: number;
  trialDemand?: string;
  trialDurationTime?: number;
  type?: number;
  usVATConfig?: USVATConfig | null;
}

export interface PlanAddonDetail {
  addonPlan?: Plan | null;
  quantity?: number;
}

export interface PlanAddonParam {
  addonPlanId?: number;
  quantity?: number;
}

export interface PlanMultiCurrency {
  amount?: number;
  autoExchange?: boolean;
  currency?: string;
  disable?: boolean;
  exchangeRate?: number;
  fixedAmount?: number;
}

export interface PlanMultiCurrencyRate {
  from?: string;
  rate?: number;
  to?: string;
}

export interface PlanMultiCurrencySnapshot {
  chargeCurrency?: string;
  rates?: PlanMultiCurrencyRate[] | null;
}

export interface PlanMultiTrial {
  intervalCount?: number;
  intervalUnit?: string;
  metadata?: Record<string, unknown> | null;
  name?: string;
  trialCompareAtPrice?: number;
  trialDuration?: number;
  trialPrice?: number;
}

export interface Product {
  createTime?: number;
  description?: string;
  homeUrl?: string;
  id?: number;
  imageUrl?: string;
  isDeleted?: number;
  merchantId?: number;
  metaData?: string;
  productName?: string;
  status?: number;
  usVATConfig?: USVATConfig | null;
}

export interface USAddress {
  address?: string;
  city?: string;
  countryCode?: string;
  state?: string;
  verified?: boolean;
  zipCode?: string;
}

export interface USVATConfig {
  active?: boolean;
  fromAddress?: USAddress | null;
  nexusAddresses?: USAddress[] | null;
  sellOnUSOnly?: boolean;
  taxCode?: string;
  toAddress?: USAddress | null;
}
