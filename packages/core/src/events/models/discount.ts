export interface CreditAccount {
  amount?: number;
  createTime?: number;
  currency?: string;
  currencyAmount?: number;
  exchangeRate?: number;
  id?: number;
  payoutEnable?: number;
  rechargeEnable?: number;
  totalDecrementAmount?: number;
  totalIncrementAmount?: number;
  type?: number;
  userId?: number;
}

export interface CreditPayout {
  creditAmount?: number;
  currencyAmount?: number;
  exchangeRate?: number;
}

export interface CreditTransaction {
  accountType?: number;
  bizId?: string;
  by?: string;
  createTime?: number;
  creditAmountAfter?: number;
  creditAmountBefore?: number;
  creditId?: number;
  currency?: string;
  deltaAmount?: number;
  deltaCurrencyAmount?: number;
  description?: string;
  exchangeRate?: number;
  id?: number;
  invoiceId?: string;
  merchantId?: number;
  name?: string;
  transactionId?: string;
  transactionType?: number;
  userId?: number;
}

export interface GroupPlanIntervalSelector {
  intervalCount?: number;
  intervalUnit?: string;
}

export interface GroupPlanSelector {
  currency?: string[] | null;
  groupPlanIntervalSelector?: GroupPlanIntervalSelector[] | null;
  type?: number[] | null;
}

export interface MerchantDiscountCode {
  advance?: boolean;
  billingType?: number;
  code?: string;
  createTime?: number;
  currency?: string;
  cycleLimit?: number;
  discountAmount?: number;
  discountPercentage?: number;
  discountType?: number;
  endTime?: number;
  id?: number;
  isDeleted?: number;
  merchantId?: number;
  metadata?: Record<string, unknown> | null;
  name?: string;
  planApplyGroup?: GroupPlanSelector | null;
  planApplyType?: number;
  planIds?: number[] | null;
  quantity?: number;
  startTime?: number;
  status?: number;
  upgradeLongerOnly?: boolean;
  upgradeOnly?: boolean;
  userLimit?: number;
  userScope?: number;
}
