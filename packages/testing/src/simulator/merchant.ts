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
import { type Catalogue, createCatalogue, DEFAULT_PLANS } from "./catalogue.ts";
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
  usageEventIds: Set<string>;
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

export interface BookedSubscription extends Items {
  subscription: Subscription;
  user: UserAccount;
  /** A change of plan that waits for its payment, or for the next period. */
  change?: (Items & { pendingUpdateId: string; invoiceId?: string }) | undefined;
  /** The coming period's notice and invoice. Times are in seconds. */
  renewal?: { invoiceId?: string; triedAt?: number } | undefined;
  /** This period's use, by metric code. */
  used: Map<string, number>;
  /** Counts changes, for lists and to tell a timer that is out of date. */
  revision: number;
}

export const BUILT_IN_GATEWAY = 25;

export function createMerchant(
  clock: Merchant["clock"],
  externalIds: number[],
  { plans = DEFAULT_PLANS, reusePayments = false }: SimulatorOptions,
  emit: Merchant["emit"],
): Merchant {
  const gateways = [
    newGateway(BUILT_IN_GATEWAY, false),
    ...externalIds.map((id) => newGateway(id, true)),
  ];
  return {
    ...createCatalogue(clock.now(), plans),
    clock,
    gateways: new Map(gateways.map((gateway) => [gateway.gatewayId, gateway])),
    users: new Map(),
    subscriptions: new Map(),
    invoices: new Map(),
    orders: new Map(),
    refunds: new Map(),
    usageEventIds: new Set(),
    reusePayments,
    url: "",
    emit,
  };
}
