import type {
  CreditAccount,
  CreditPayout,
  CreditTransaction,
  MerchantDiscountCode,
} from "./discount.ts";
import type { Gateway } from "./gateway.ts";
import type { Merchant } from "./merchant.ts";
import type {
  InvoiceMetricCharge,
  InvoiceMetricLimit,
  UserMetricChargeInvoiceItem,
  UserMetricChargeInvoiceItemEntity,
} from "./metric.ts";
import type { Payment, Refund } from "./payment.ts";
import type { Plan, PlanAddonDetail, PlanMultiCurrencySnapshot, USAddress } from "./plan.ts";
import type { Subscription, SubscriptionPendingUpdateDetail } from "./subscription.ts";
import type { UserAccount } from "./user.ts";

/** The body of `invoice.*` events. */
export interface InvoiceDetail {
  /** A string of digits. */
  invoiceId: string;
  userId: number;
  /** See `InvoiceStatus`. */
  status: number;
  totalAmount: number;
  currency: string;
  autoCharge?: boolean;
  billingCycleAnchor?: number;
  bizType?: number;
  countryCode?: string;
  createFrom?: string;
  createTime?: number;
  cryptoAmount?: number;
  cryptoCurrency?: string;
  dayUtilDue?: number;
  discount?: MerchantDiscountCode | null;
  discountAmount?: number;
  discountCode?: string;
  finishTime?: number;
  gateway?: Gateway | null;
  gatewayId?: number;
  gatewayInvoicePdf?: string;
  gatewayPaymentId?: string;
  gatewayPaymentType?: string;
  gatewayStatus?: string;
  gatewayUserId?: string;
  gmtCreate?: string | null;
  gmtModify?: string | null;
  id?: number;
  invoiceName?: string;
  isDeleted?: number;
  lines?: InvoiceItemSimplify[] | null;
  link?: string;
  merchant?: Merchant | null;
  merchantId?: number;
  message?: string;
  metadata?: Record<string, unknown> | null;
  originalPaymentInvoice?: Invoice | null;
  originAmount?: number;
  paidTime?: number;
  partialCreditPaidAmount?: number;
  payment?: Payment | null;
  paymentId?: string;
  PaymentMethodId?: string;
  paymentType?: string;
  periodEnd?: number;
  periodStart?: number;
  planSnapshot?: InvoicePlanSnapshot | null;
  productName?: string;
  promoCreditDiscountAmount?: number;
  promoCreditTransaction?: CreditTransaction | null;
  prorationDate?: number;
  refund?: Refund | null;
  refundId?: string;
  sendEmail?: string;
  sendNote?: string;
  sendPdf?: string;
  sendStatus?: number;
  subscription?: Subscription | null;
  subscriptionAmount?: number;
  subscriptionAmountExcludingTax?: number;
  subscriptionId?: string;
  subscriptionPendingUpdate?: SubscriptionPendingUpdateDetail | null;
  taxAmount?: number;
  taxPercentage?: number;
  totalAmountExcludingTax?: number;
  trialEnd?: number;
  uniqueId?: string;
  userAccount?: UserAccount | null;
  userMetricChargeForInvoice?: UserMetricChargeInvoiceItemEntity | null;
  userSnapshot?: UserAccount | null;
  vatNumber?: string;
}

export interface Invoice {
  /** A string of digits. */
  invoiceId: string;
  userId: number;
  /** See `InvoiceStatus`. */
  status: number;
  totalAmount: number;
  currency: string;
  autoCharge?: boolean;
  billingCycleAnchor?: number;
  bizType?: number;
  countryCode?: string;
  createFrom?: string;
  creditAccount?: CreditAccount | null;
  creditPayout?: CreditPayout | null;
  cryptoAmount?: number;
  cryptoCurrency?: string;
  data?: string;
  dayUtilDue?: number;
  discount?: MerchantDiscountCode | null;
  discountAmount?: number;
  discountCode?: string;
  finishTime?: number;
  gatewayId?: number;
  id?: number;
  invoiceName?: string;
  lines?: InvoiceItemSimplify[] | null;
  link?: string;
  metadata?: Record<string, unknown> | null;
  originAmount?: number;
  partialCreditPaidAmount?: number;
  paymentId?: string;
  paymentLink?: string;
  PaymentMethodId?: string;
  paymentType?: string;
  periodEnd?: number;
  periodStart?: number;
  planSnapshot?: InvoicePlanSnapshot | null;
  productName?: string;
  promoCreditAccount?: CreditAccount | null;
  promoCreditDiscountAmount?: number;
  promoCreditPayout?: CreditPayout | null;
  promoCreditTransaction?: CreditTransaction | null;
  prorationDate?: number;
  prorationScale?: number;
  refundId?: string;
  sendNote?: string;
  sendStatus?: number;
  subscriptionAmount?: number;
  subscriptionAmountExcludingTax?: number;
  subscriptionId?: string;
  taxAmount?: number;
  taxPercentage?: number;
  totalAmountExcludingTax?: number;
  trialEnd?: number;
  userMetricChargeForInvoice?: UserMetricChargeInvoiceItemEntity | null;
  vatNumber?: string;
}

export interface InvoiceItemSimplify {
  amount: number;
  currency: string;
  amountExcludingTax?: number;
  description?: string;
  discountAmount?: number;
  discountCode?: string;
  fromAddress?: USAddress | null;
  lineId?: string;
  metricCharge?: UserMetricChargeInvoiceItem | null;
  name?: string;
  nexusAddresses?: USAddress[] | null;
  originAmount?: number;
  originUnitAmountExcludeTax?: number;
  pdfDescription?: string;
  periodEnd?: number;
  periodStart?: number;
  plan?: Plan | null;
  planMetricChargeConfigs?: InvoiceMetricCharge[] | null;
  planMetricLimitConfigs?: InvoiceMetricLimit[] | null;
  proration?: boolean;
  prorationDate?: number;
  prorationScale?: number;
  quantity?: number;
  tax?: number;
  taxCode?: string;
  taxPercentage?: number;
  toAddress?: USAddress | null;
  unitAmountExcludingTax?: number;
  ustaxAlert?: string;
}

export interface InvoicePlanSnapshot {
  addons?: PlanAddonDetail[] | null;
  autoCharge?: boolean;
  chargeType?: number;
  multiCurrencySnapshot?: PlanMultiCurrencySnapshot | null;
  plan?: Plan | null;
  previousAddons?: PlanAddonDetail[] | null;
  previousPlan?: Plan | null;
}
