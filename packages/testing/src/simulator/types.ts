import type {
  ClientOptions,
  EventType,
  InvoiceDetail,
  Payment,
  Plan,
  Refund,
  Subscription,
  WebhookEvent,
} from "@unibee-kit/core";
import type { Overrides } from "../deliveries/overrides.ts";
import type { Dialect } from "../deliveries/wire.ts";
import type { Faults } from "./faults.ts";

export interface SimulatorOptions extends CatalogueOptions {
  /** Default: a random one. */
  apiKey?: string | undefined;
  /** Each External Gateway's key, by id. Default: gateway 71 with a random key. */
  gatewayKeys?: Readonly<Record<number, string>>;
  /** Registers this URL for every event. */
  webhookUrl?: string;
  dialect?: Dialect;
  /** On 127.0.0.1. Default: a free one. */
  port?: number;
  /** The API's rate limit, in real seconds. Default: none. */
  requestsPerSecond?: number;
  /** Deliveries under way at once. Default: 32. */
  concurrency?: number;
  /** Where the clock starts. Default: now. */
  startTime?: Date | number;
  /** Lets the clock run by itself, for local work. Default: it moves only with `advance`. */
  realTime?: boolean;
  /** With `realTime`, how long an event waits for its first attempt. */
  deliveryDelayMs?: number;
  /** Keeps a pending payment when its invoice is tried again, as UniBee's guide says. */
  reusePayments?: boolean;
  /** Releases due retries one at a time, this far apart. UniBee's public server takes 10 seconds. */
  retryEveryMs?: number;
  /** How long an unpaid subscription keeps its access: UniBee's `incompleteExpireTime`. Default: 24 hours. */
  gracePeriodMs?: number;
  /** Turns VAT rates on, by country: `{ DE: 1900 }` is 19%. A VAT number makes it 0. */
  vatRates?: Readonly<Record<string, number>>;
  /** Default: 1001. Another start keeps the users apart from those that a store already has. */
  firstUserId?: number;
  onActivity?(activity: Activity): void;
}

export interface CatalogueOptions {
  /** In place of the default plans, 912 to 916. */
  plans?: readonly PlanOptions[] | undefined;
  /** Any other code is refused. */
  discounts?: readonly DiscountOptions[] | undefined;
  /** How each metric adds up, by its code. Default: `count`. */
  metrics?: Record<string, MetricKind> | undefined;
}

export type MetricKind = "count" | "unique" | "latest" | "max" | "sum";

export type DiscountOptions = {
  code: string;
  /** Applies to renewals too. */
  recurring?: boolean;
  /** Default: every plan. */
  planIds?: readonly number[];
} & ({ percent: number; amount?: never } | { amount: number; percent?: never });

export interface PlanOptions {
  id: number;
  planName: string;
  amount: number;
  /** Default: EUR. */
  currency?: string;
  /** Default: the name in lower case. */
  externalPlanId?: string;
  productId?: number;
  /** Default: month. A top-up lasts one interval from its order, and with `none` ends at once. */
  intervalUnit?: "day" | "week" | "month" | "year" | "none";
  /** Default: 1. */
  intervalCount?: number;
  trialDays?: number;
  /** What the trial costs. Default: nothing. */
  trialAmount?: number;
  addon?: boolean;
  /** A one-time add-on, offered with every plan of its product. */
  topUp?: boolean;
  /** An archived plan cannot be bought. */
  archived?: boolean;
  /** False keeps it out of `subscriptions.plans()`. */
  published?: boolean;
  /** What it bills by use, by metric code: the price of a unit, and how many are included. */
  prices?: Record<string, number | { amount: number; included: number }>;
  /** Like `prices`, for a metric that never restarts: each renewal bills its whole total. */
  recurringPrices?: Record<string, number | { amount: number; included: number }>;
  /** Other currencies that it can be bought in, such as `{ USD: 1.1 }`. */
  exchangeRates?: Record<string, number>;
  /** For each period, by metric code. */
  limits?: Record<string, number>;
  metadata?: Record<string, unknown>;
}

/** One delivery attempt. */
export type DeliveryRecord = {
  /** Absent for a Resend, which UniBee does not log. */
  logId: number | undefined;
  endpointId: number;
  eventId: string;
  type: string;
  /** From 1 to 8. */
  attempt: number;
  /** Absent if there was no answer. */
  status: number | undefined;
  /** The answer's body, or the reason that there was none. */
  response: string;
  acknowledged: boolean;
  /** Epoch milliseconds on the simulator's clock. */
  at: number;
  readonly body: string;
  /** The size of `body`. */
  bytes: number;
};

/** One call to the API. */
export type CallRecord = {
  method: string;
  /** Below `/merchant/`. */
  path: string;
  query: Record<string, string>;
  body: Record<string, unknown>;
  status: number;
  code: number;
  message: string;
  /** The call ran, but its answer was dropped. */
  lost: boolean;
};

export type Activity = ({ kind: "delivery" } & DeliveryRecord) | ({ kind: "call" } & CallRecord);

export interface Scenario {
  /** False returns before the webhooks have been answered. */
  wait?: boolean;
}

export interface BillingScenario extends Scenario {
  /** Default: 4900 EUR. */
  amount?: number;
  currency?: string;
  email?: string;
  /** Default: a made-up one. An empty string gives the user none. */
  externalUserId?: string;
  /** Default: 913. */
  planId?: number;
  /** Default: the first External Gateway. Gateway 25 is a built-in one. */
  gatewayId?: number;
  /** Splits the invoice into payments of these amounts, in place of `amount`. */
  split?: number[];
  /** Has the provider collect another currency. */
  exchange?: { currency: string; rate: number };
}

export type Billed = {
  paymentId: string;
  /** All of them, where the invoice is split. */
  paymentIds: string[];
  invoiceId: string;
  subscriptionId: string;
  userId: number;
  /** The invoice's page. It sends the customer on to a `paymentLink`, once there is one. */
  link: string;
};

export interface Simulator {
  readonly url: string;
  readonly apiKey: string;
  /** The first External Gateway, and its key. */
  readonly gatewayId: number;
  readonly gatewayKey: string;
  /** For `createClient`: the keys and the address, with no pacing and no wait between retries. */
  readonly clientOptions: ClientOptions;
  readonly plans: readonly Plan[];
  readonly deliveries: readonly DeliveryRecord[];
  readonly calls: readonly CallRecord[];
  readonly faults: Faults;

  /** Registers a URL, for every event unless some are named, and gives its id. */
  addEndpoint(url: string, events?: readonly EventType[]): number;

  /** An active subscription comes due: its period ends in two hours, and UniBee asks for the payment. */
  renewal(scenario?: BillingScenario): Promise<Billed>;
  /** A new customer subscribes, and is pending until the first payment. */
  subscribe(scenario?: BillingScenario): Promise<Billed>;
  /** The merchant refunds a paid payment: all that is left of it, unless `amount` is given. */
  refund(
    scenario: Scenario & { paymentId: string; amount?: number; reason?: string },
  ): Promise<{ refundId: string }>;
  /** Cancels a pending payment and its invoice. */
  cancelPayment(scenario: Scenario & { paymentId: string }): Promise<void>;
  /** The customer opens the invoice's link, which replaces its pending payment with a new one. */
  openInvoiceLink(invoiceId: string, scenario?: Scenario): Promise<Billed>;
  /** An operator marks the invoice paid in the portal. */
  markInvoicePaid(invoiceId: string, scenario?: Scenario): Promise<void>;
  /** The customer pays at the built-in gateway, which saves the card for renewals. */
  payByCard(invoiceId: string, scenario?: Scenario): Promise<void>;
  /** The built-in gateway declines the customer's card. The invoice stays open. */
  declineCard(invoiceId: string, scenario?: Scenario): Promise<void>;
  /** The merchant archives a plan. Its subscribers renew, and cannot change their seats. */
  archivePlan(planId: number): void;
  /** The merchant edits a plan's limit. UniBee sends no event, and its cache lasts a day. */
  editLimit(planId: number, metricCode: string, limit: number): void;
  /** The merchant deletes a metric and makes it anew as another kind, so its usage starts at 0. */
  remakeMetric(metricCode: string, kind: MetricKind): void;
  /** Sends any event with a sample body. No record changes. */
  emit<Type extends EventType>(
    type: Type,
    overrides?: Overrides<WebhookEvent<NoInfer<Type>>["data"]>,
  ): Promise<{ eventId: string }>;
  /** The portal's Resend: the logged body, once and unsigned. */
  resend(logId: number): Promise<DeliveryRecord>;
  /** Deliveries use the new key at once. Calls may use the old one for an hour. */
  rotateApiKey(apiKey: string): void;

  getPayment(paymentId: string): Payment & { paymentLink: string | undefined };
  getRefund(refundId: string): Refund;
  getInvoice(invoiceId: string): InvoiceDetail;
  getSubscription(subscriptionId: string): Subscription;

  /** Epoch milliseconds on the simulator's clock. */
  now(): number;
  /**
   * Moves the clock on, through each retry, renewal and expiry that falls due, and their webhooks.
   * With `jump` it acts only where it stops, as UniBee's own test clock does.
   */
  advance(ms: number, options?: { jump?: boolean }): Promise<void>;
  /** Resolves when no delivery is under way. */
  settle(): Promise<void>;
  close(): Promise<void>;
}
