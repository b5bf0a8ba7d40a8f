import type { CreditAccount } from "./discount.ts";
import type { Gateway } from "./gateway.ts";

/** The body of `user.created` and `user.updated`. */
export interface UserAccountDetail extends UserAccount {
  creditAccounts?: CreditAccount[] | null;
  gateway?: Gateway | null;
  planId?: number;
  promoCreditAccounts?: CreditAccount[] | null;
}

export interface UserAccount {
  id: number;
  email: string;
  address?: string;
  avatarUrl?: string;
  billingType?: number;
  birthday?: string;
  city?: string;
  companyName?: string;
  countryCode?: string;
  countryName?: string;
  createTime?: number;
  custom?: string;
  externalUserId?: string;
  facebook?: string;
  firstName?: string;
  gatewayId?: number;
  gatewayPaymentType?: string;
  gender?: string;
  isRisk?: number;
  isSpecial?: number;
  language?: string;
  lastLoginAt?: number;
  lastName?: string;
  linkedIn?: string;
  merchantId?: number;
  metadata?: Record<string, unknown> | null;
  mobile?: string;
  otherSocialInfo?: string;
  paymentMethod?: string;
  phone?: string;
  recurringAmount?: number;
  registrationNumber?: string;
  school?: string;
  state?: string;
  status?: number;
  subscriptionId?: string;
  subscriptionName?: string;
  subscriptionStatus?: number;
  taxPercentage?: number;
  telegram?: string;
  tikTok?: string;
  timeZone?: string;
  type?: number;
  userName?: string;
  vATNumber?: string;
  version?: number;
  weChat?: string;
  whatsAPP?: string;
  zipCode?: string;
}
