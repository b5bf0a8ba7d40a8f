import type { Gateway, GatewayCurrencyExchange } from "./gateway.ts";
import type { InvoiceDetail } from "./invoice.ts";
import type { UserAccount } from "./user.ts";

/** The body of `payment.*` events. */
export interface PaymentDetail {
  payment: Payment;
  gateway?: Gateway | null;
  invoice?: InvoiceDetail | null;
  user?: UserAccount | null;
}

/** The body of `refund.*` events. It has no `gateway` object: use `refund.gatewayId`. */
export interface RefundDetail {
  refund: Refund;
  payment?: Payment | null;
  user?: UserAccount | null;
}

export interface Payment {
  paymentId: string;
  gatewayId: number;
  /** See `PaymentStatus`. */
  status: number;
  /** In the currency's small unit. It can be a part of the invoice's total. */
  totalAmount: number;
  currency: string;
  invoiceId: string;
  userId: number;
  action?: Record<string, unknown> | null;
  authorizeComment?: string;
  authorizeReason?: string;
  authorizeStatus?: number;
  autoCharge?: boolean;
  automatic?: number;
  balanceAmount?: number;
  billingReason?: string;
  cancelTime?: number;
  countryCode?: string;
  createTime?: number;
  cryptoAmount?: number;
  cryptoCurrency?: string;
  externalPaymentId?: string;
  failureReason?: string;
  gasPayer?: string;
  gatewayCurrencyExchange?: GatewayCurrencyExchange | null;
  gatewayPaymentId?: string;
  gatewayPaymentType?: string;
  lastError?: string;
  link?: string;
  merchantId?: number;
  metadata?: Record<string, unknown> | null;
  paidTime?: number;
  paymentAmount?: number;
  refundAmount?: number;
  returnUrl?: string;
  splitSequence?: number;
  subscriptionId?: string;
}

export interface Refund {
  refundId: string;
  paymentId: string;
  gatewayId: number;
  /** See `RefundStatus`. */
  status: number;
  /** In the currency's small unit. */
  refundAmount: number;
  currency: string;
  invoiceId: string;
  userId: number;
  countryCode?: string;
  createTime?: number;
  externalRefundId?: string;
  gatewayCurrencyExchange?: GatewayCurrencyExchange | null;
  gatewayRefundId?: string;
  merchantId?: number;
  metadata?: Record<string, unknown> | null;
  refundComment?: string;
  refundCommentExplain?: string;
  refundTime?: number;
  returnUrl?: string;
  subscriptionId?: string;
  type?: number;
}
