import type {
  Gateway,
  InvoiceDetail,
  Payment,
  Plan,
  Refund,
  Subscription,
  UserAccount,
} from "@unibee-kit/core";
import type { Order } from "../deliveries/payloads.ts";
import { newGateway } from "../deliveries/records.ts";
import { DAY } from "./calendar.ts";
import { type Catalogue, createCatalogue, type Discount, type Metric } from "./catalogue.ts";
import type { Clock } from "./clock.ts";
import type { BillingScenario, SimulatorOptions } from "./types.ts";

/** Everything that the simulated merchant has. Each map is oldest first. */
export interface Merchant extends Catalogue {
  clock: Pick<Clock, "now" | "after">;
  gateways: Map<number, Gateway>;
  users: Map<number, UserAccount>;
  subscriptions: Map<string, BookedSubscription>;
  invoices: Map<string, BookedInvoice>;
  /** By payment id. */
  orders: Map<string, BookedOrder>;
  refunds: Map<string, Refund>;
  /** Every event id and unique id that a use has had. */
  usageIds: Set<string>;
  /** Whom each portal link signs in. */
  sessions: Map<string, UserAccount>;
  /** Where each portal link leads back to, if the app said. */
  portalReturnUrls: Map<string, string>;
  firstUserId: number;
  /** How long an unpaid subscription keeps its access, in seconds. */
  gracePeriod: number;
  /** Whether the built-in gateway declines the saved card that it is about to charge. */
  declinesCard(): boolean;
  lastTopUpId: number;
  /** By country. Undefined while VAT rates are off. */
  vatRates: SimulatorOptions["vatRates"] | undefined;
  /** Counts the changes to all subscriptions. */
  revision: number;
  reusePayments: boolean;
  /** The simulator's own address. */
  url: string;
  /** `payload` is built only if an endpoint wants the event. */
  emit(type: string, payload: () => object): void;
}

export interface BookedOrder extends Order {
  paymentLink?: string;
  /** When it was marked paid, whatever `paidTime` the report gave. */
  markedAt?: number;
}

export interface BookedInvoice {
  invoice: InvoiceDetail;
  records: Pick<Order, "gateway" | "user" | "plan" | "subscription">;
  /** What each part's payments are made with. */
  paymentFields: Partial<Payment>[];
  /** The latest payment of each part. A credit note has none, nor has a renewal at first. */
  parts: BookedOrder[];
  /** Every payment that it has had. */
  orders: BookedOrder[];
  /** When a payment was last asked for, in seconds. */
  triedAt?: number;
  onPaid?: (() => void) | undefined;
  onDeclined?: (() => void) | undefined;
  /** It has expired or been cancelled. */
  onClosed?: (() => void) | undefined;
}

/** What a subscription is billed for. */
export interface Items {
  plan: Plan;
  quantity: number;
  addons: { addonPlan: Plan; quantity: number }[];
}

/** A change of plan that waits for its payment, or for the next period. */
export interface Change extends Items {
  pendingUpdateId: string;
  discount: Discount | undefined;
  gatewayId: number | undefined;
  isImmediate: boolean;
  /** The invoice that bills it. For a scheduled change that is the renewal's, once it is open. */
  invoiceId?: string | undefined;
  effectTime: number;
  updateAmount: number;
  returnUrl: string;
}

export interface Use {
  metric: Metric;
  externalEventId: string;
  value: number;
}

/** An order for a one-time add-on. Times are in seconds. */
export interface TopUp {
  id: number;
  addonPlan: Plan;
  quantity: number;
  /** 1 is open, 2 paid, 3 cancelled and 4 expired unpaid. */
  status: number;
  createTime: number;
  endsAt: number;
  metadata: object | null;
  issued?: BookedInvoice;
}

export interface Limit {
  total: number;
  /** Each plan, add-on and top-up that adds to it, with its limit for one unit. */
  planLimits: { planId: number; metricId: number; metricLimit: number }[];
}

/** By metric id. A metric that is absent has no limit. */
export type Limits = ReadonlyMap<number, Limit>;

/** Times are in seconds. */
export interface BookedSubscription extends Items {
  subscription: Subscription;
  user: UserAccount;
  split: BillingScenario["split"] | undefined;
  exchange: BillingScenario["exchange"] | undefined;
  /** Only a recurring one is kept. */
  discount?: Discount | undefined;
  /** A code that was sent with no other change. It replaces `discount` on the next renewal. */
  nextDiscount?: Discount | undefined;
  /** The code on the last paid invoice, which lowers what a change credits. */
  lastPaidDiscount?: Discount | undefined;
  /** The latest checkout or immediate change that named each code. */
  purchases: Map<Discount, BookedInvoice>;
  change?: Change | undefined;
  uses: Use[];
  topUps: TopUp[];
  cachedLimits?: { limits: Limits; at: number } | undefined;
  /** The limits before the latest change or top-up. */
  previousLimits?: Limits;
  /** When `subscription.track` was last sent. */
  trackedAt: number;
  /** UniBee replaces a closed invoice on its next run, and not at once. */
  nextInvoiceNotBefore: number;
  timer?: { at: number } | undefined;
  /** The merchant's revision at its latest change, for lists. */
  revision: number;
  /** Lets the billing cycle work out its next step again. */
  onUpdate(): void;
}

export const BUILT_IN_GATEWAY = 25;

export function createMerchant(
  clock: Merchant["clock"],
  externalIds: number[],
  options: SimulatorOptions,
  { emit, declinesCard }: Pick<Merchant, "emit" | "declinesCard">,
): Merchant {
  const gateways = [
    newGateway(BUILT_IN_GATEWAY, false),
    ...externalIds.map((id) => newGateway(id, true)),
  ];
  return {
    ...createCatalogue(clock.now(), options),
    clock,
    gateways: new Map(gateways.map((gateway) => [gateway.gatewayId, gateway])),
    users: new Map(),
    subscriptions: new Map(),
    invoices: new Map(),
    orders: new Map(),
    refunds: new Map(),
    usageIds: new Set(),
    sessions: new Map(),
    portalReturnUrls: new Map(),
    gracePeriod: Math.ceil((options.gracePeriodMs ?? DAY * 1000) / 1000),
    declinesCard,
    firstUserId: options.firstUserId ?? 1001,
    lastTopUpId: 0,
    vatRates: options.vatRates,
    revision: 0,
    reusePayments: options.reusePayments ?? false,
    url: "",
    emit,
  };
}
