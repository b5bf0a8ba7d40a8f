import type {
  Gateway,
  InvoiceDetail,
  Plan,
  Refund,
  Subscription,
  UserAccount,
} from "@unibee-kit/core";
import type { Order } from "../deliveries/payloads.ts";
import { newGateway } from "../deliveries/records.ts";
import { type Catalogue, createCatalogue, type Discount, type Metric } from "./catalogue.ts";
import type { Clock } from "./clock.ts";
import type { SimulatorOptions } from "./types.ts";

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
  firstUserId: number;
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
  /** The latest payment of each part. A credit note has none. */
  parts: BookedOrder[];
  /** Every payment that it has had. */
  orders: BookedOrder[];
  /** Tells the subscription. */
  onPaid?: (() => void) | undefined;
  onFailed?: (() => void) | undefined;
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
  /** Only an immediate change has one. */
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

/** Times are in seconds. */
export interface BookedSubscription extends Items {
  subscription: Subscription;
  user: UserAccount;
  /** Only a recurring one is kept. */
  discount?: Discount | undefined;
  /** What proration counts from: the whole period's start, and what was taken off its price. */
  cycle: { start: number; discounted: number };
  change?: Change | undefined;
  /** The coming period's notice and invoice. */
  renewal?: { invoiceId?: string; triedAt?: number } | undefined;
  uses: Use[];
  /** The merchant's revision at its latest change, for lists and to tell a timer that is out of date. */
  revision: number;
}

export const BUILT_IN_GATEWAY = 25;

export function createMerchant(
  clock: Merchant["clock"],
  externalIds: number[],
  options: SimulatorOptions,
  emit: Merchant["emit"],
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
    firstUserId: options.firstUserId ?? 1001,
    revision: 0,
    reusePayments: options.reusePayments ?? false,
    url: "",
    emit,
  };
}
