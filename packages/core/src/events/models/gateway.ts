export interface Gateway {
  gatewayId: number;
  gatewayName: string;
  /** See `GatewayType`. */
  gatewayType: number;
  archive?: boolean;
  autoChargeEnabled?: boolean;
  bank?: GatewayBank | null;
  companyIssuer?: GatewayCompanyIssuer | null;
  countryConfig?: Record<string, unknown> | null;
  createTime?: number;
  currency?: string;
  currencyExchange?: GatewayCurrencyExchangeSetting[] | null;
  currencyExchangeEnabled?: boolean;
  defaultGatewayPaymentType?: GatewayPaymentType | null;
  description?: string;
  displayName?: string;
  gatewayIcons?: string[] | null;
  gatewayKey?: string;
  gatewayLogo?: string;
  gatewayPaymentTypes?: GatewayPaymentType[] | null;
  gatewaySecret?: string;
  gatewayWebhookIntegrationLink?: string;
  gatewayWebsiteLink?: string;
  isDefault?: boolean;
  IsSetupFinished?: boolean;
  metadata?: Record<string, unknown> | null;
  minimumAmount?: number;
  name?: string;
  privateSecretName?: string;
  publicKeyName?: string;
  setupGatewayPaymentTypes?: GatewayPaymentType[] | null;
  sort?: number;
  subGateway?: string;
  subGatewayName?: string;
  webhookEndpointUrl?: string;
  webhookSecret?: string;
}

/** Where set, the provider moves `exchange_amount` in `to_currency`. */
export interface GatewayCurrencyExchange {
  exchange_amount: number;
  to_currency: string;
  exchange_rate?: number;
  from_currency?: string;
}

export interface GatewayBank {
  ABARoutingNumber?: string;
  accountHolder?: string;
  accountNumber?: string;
  address?: string;
  bankName?: string;
  bic?: string;
  bsbCode?: string;
  CNAPS?: string;
  iban?: string;
  Remarks?: string;
  swiftCode?: string;
}

export interface GatewayCompanyIssuer {
  issueAddress?: string;
  issueCompanyName?: string;
  issueLogo?: string;
  issueRegNumber?: string;
  issueVatNumber?: string;
}

export interface GatewayCurrencyExchangeSetting {
  exchange_rate?: number;
  from_currency?: string;
  to_currency?: string;
}

export interface GatewayPaymentType {
  autoCharge?: boolean;
  category?: string;
  countryName?: string;
  name?: string;
  paymentType?: string;
  supportCurrencies?: string[] | null;
}
