export {
  type Checkout,
  CheckoutExpiredError,
  type CheckoutTokens,
  type CheckoutTokensOptions,
  createCheckoutTokens,
} from "./checkout/checkout-tokens.ts";
export { type Client, createClient } from "./client/create-client.ts";
export type { Metadata } from "./client/fields.ts";
export type { ListMethod, Method } from "./client/methods.ts";
export type { PageInput } from "./client/paging.ts";
export type { Ensured } from "./client/resources/ensure-endpoint.ts";
export type { Gateways } from "./client/resources/gateways.ts";
export type { InvoiceFilter, InvoiceIds, Invoices } from "./client/resources/invoices.ts";
export type { MetricEvent, Metrics, MetricUser } from "./client/resources/metrics.ts";
export type {
  LinkFields,
  PaidFields,
  PaymentFilter,
  PaymentIds,
  PaymentReceipt,
  Payments,
} from "./client/resources/payments.ts";
export type { PlanDetail, PlanFilter, Plans } from "./client/resources/plans.ts";
export type { Products } from "./client/resources/products.ts";
export type {
  NewRefund,
  PendingRefundFilter,
  RefundIds,
  RefundReceipt,
  Refunds,
} from "./client/resources/refunds.ts";
export type { RequestInput, RequestMethod } from "./client/resources/request.ts";
export type {
  HostedPageInput,
  NewSession,
  Session,
  Sessions,
} from "./client/resources/sessions.ts";
export type {
  NewSubscriptionPayment,
  Payer,
  PaymentItem,
  PaymentOptions,
  Price,
  SubscriptionPayments,
} from "./client/resources/subscription-payments.ts";
export type * from "./client/resources/subscription-types.ts";
export type { UserChanges, UserFilter, UserProfile, Users } from "./client/resources/users.ts";
export type { EndpointInput, WebhookEndpoints } from "./client/resources/webhook-endpoints.ts";
export type { SignedInput } from "./client/signed-calls.ts";
export type { CallOptions, ClientOptions, Query } from "./client/types.ts";
export {
  type ApiErrorCode,
  type ApiErrorDetails,
  type ErrorCode,
  GatewayError,
  type GatewayErrorCode,
  type GatewayErrorDetails,
  UniBeeApiError,
  UniBeeKitError,
} from "./errors.ts";
export { EVENT_TYPES, type EventPayloads, type EventType } from "./events/catalogue.ts";
export type { AnyWebhookEvent, BaseEvent, EventEnvelope, WebhookEvent } from "./events/event.ts";
export type * from "./events/models/index.ts";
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
export type * from "./gateway/types.ts";
export type * from "./idempotency/store.ts";
export {
  type ChannelContext,
  type ChannelContexts,
  type ChannelName,
  type Channels,
  channels,
  type TracedError,
} from "./logging/diagnostics.ts";
export type { Logger } from "./logging/log.ts";
export type { DeliveryResult, ReconcileCounts } from "./logging/outcomes.ts";
export { createMeter } from "./meter/create-meter.ts";
export type { QuotaDenial, QuotaGuardOptions } from "./meter/quota-guard.ts";
export type * from "./meter/types.ts";
export type {
  Dashboard,
  DashboardAccess,
  DashboardRequest,
  DashboardResponse,
} from "./node/dashboard.ts";
export type {
  EventJob,
  JobResult,
  Queue,
  QueueConsumer,
  QueueJob,
  ReportJob,
} from "./queue/queue.ts";
export { createReconciler } from "./reconcile/create-reconciler.ts";
export type { ReconcileReport, Reconciler, ReconcilerOptions } from "./reconcile/types.ts";
export {
  type RecoveredEvent,
  type RecoveryOptions,
  type RecoveryReport,
  recoverWebhooks,
} from "./recovery/recover-webhooks.ts";
export { signGatewayCall } from "./signing/gateway-signature.ts";
export type { ApiKeys } from "./signing/keys.ts";
export { type RawBody, signWebhook, verifyWebhook } from "./signing/webhook-signature.ts";
export { createSubscriptions } from "./subscriptions/create-subscriptions.ts";
export type { Denial, GuardOptions } from "./subscriptions/guard.ts";
export type * from "./subscriptions/types.ts";
export type { Answer } from "./webhooks/answers.ts";
export { createWebhooks } from "./webhooks/create-webhooks.ts";
export type { Emitter, EmitterEvents } from "./webhooks/emitter.ts";
export type * from "./webhooks/types.ts";
