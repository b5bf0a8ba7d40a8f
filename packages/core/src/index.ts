export {
  type Checkout,
  CheckoutExpiredError,
  type CheckoutTokens,
  type CheckoutTokensOptions,
  createCheckoutTokens,
} from "./checkout/checkout-tokens.ts";
export { type Client, createClient } from "./client/create-client.ts";
export type { NewRefund } from "./client/resources/refunds.ts";
export type { NewSubscriptionPayment } from "./client/resources/subscription-payments.ts";
export type { CallOptions, ClientOptions } from "./client/types.ts";
export { type ErrorCode, GatewayError, UniBeeApiError, UniBeeKitError } from "./errors.ts";
export { EVENT_TYPES, type EventPayloads, type EventType } from "./events/catalogue.ts";
export type { AnyWebhookEvent, WebhookEvent } from "./events/event.ts";
export type {
  Gateway,
  Invoice,
  InvoiceDetail,
  MerchantWebhookEndpoint,
  MerchantWebhookLog,
  Payment,
  PaymentDetail,
  Plan,
  Refund,
  RefundDetail,
  Subscription,
  SubscriptionDetail,
  SubscriptionOnetimeAddonDetail,
  SubscriptionPendingUpdateEvent,
  UserAccount,
  UserAccountDetail,
  UserMetric,
} from "./events/models/index.ts";
export {
  GatewayType,
  InvoiceStatus,
  isCreditNote,
  isExternalPayment,
  PaymentStatus,
  RefundStatus,
  SubscriptionStatus,
} from "./events/statuses.ts";
export { createGateway } from "./gateway/create-gateway.ts";
export type {
  AuditOptions,
  AuditReport,
  ChargeRequest,
  ChargeResult,
  ExternalGateway,
  GatewayOptions,
  Inspection,
  MoneyState,
  PreviousPayment,
  Problem,
  RefundRequest,
  RefundResult,
  ReportReceipt,
  Settlement,
  Step,
} from "./gateway/types.ts";
export type { ClaimResult, Lease, Store, StoreRecord } from "./idempotency/store.ts";
export type { Logger } from "./logging/log.ts";
export { createReconciler } from "./reconcile/create-reconciler.ts";
export type { ReconcileReport, Reconciler, ReconcilerOptions } from "./reconcile/types.ts";
export {
  type RecoveryOptions,
  type RecoveryReport,
  recoverWebhooks,
} from "./recovery/recover-webhooks.ts";
export { signGatewayCall } from "./signing/gateway-signature.ts";
export { signWebhook, verifyWebhook } from "./signing/webhook-signature.ts";
export { createSubscriptions } from "./subscriptions/create-subscriptions.ts";
export type { Denial, GuardOptions } from "./subscriptions/guard.ts";
export type * from "./subscriptions/types.ts";
export type { Answer } from "./webhooks/answers.ts";
export { createWebhooks } from "./webhooks/create-webhooks.ts";
export type {
  Delivery,
  ListenerContext,
  Outcome,
  Webhooks,
  WebhooksOptions,
} from "./webhooks/types.ts";
