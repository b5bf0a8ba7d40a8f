import type {
  Gateway,
  InvoiceDetail,
  Plan,
  Refund,
  Subscription,
  UserAccount,
} from "@unibee-kit/core";
import type { Order } from "../deliveries/payloads.ts";
import { newGateway, newPlan } from "../deliveries/records.ts";
import type { Clock } from "./clock.ts";

/** Everything that the simulated merchant has. Only `billing.ts` and `settlement.ts` change it. */
export interface Books {
  clock: Clock;
  gateways: Map<number, Gateway>;
  plans: Map<number, Plan>;
  users: Map<number, UserAccount>;
  subscriptions: Map<string, Subscription>;
  invoices: Map<string, { invoice: InvoiceDetail; orders: BookedOrder[] }>;
  /** By payment id, oldest first. */
  orders: Map<string, BookedOrder>;
  refunds: Map<string, Refund>;
  /** The simulator's own address. */
  url: string;
  emit(type: string, payload: object): void;
}

export interface BookedOrder extends Order {
  paymentLink?: string;
}

export const BUILT_IN_GATEWAY = 25;

export function createBooks(clock: Clock, externalIds: number[], emit: Books["emit"]): Books {
  const gateways = [
    newGateway(BUILT_IN_GATEWAY, false),
    ...externalIds.map((id) => newGateway(id, true)),
  ];
  const plans = [
    { id: 912, planName: "Solo", amount: 1900 },
    { id: 913, planName: "Team", amount: 4900 },
    { id: 914, planName: "Business", amount: 9900 },
  ].map((plan) => newPlan(clock.now(), { ...plan, currency: "EUR" }));

  return {
    clock,
    gateways: new Map(gateways.map((gateway) => [gateway.gatewayId, gateway])),
    plans: new Map(plans.map((plan) => [plan.id, plan])),
    users: new Map(),
    subscriptions: new Map(),
    invoices: new Map(),
    orders: new Map(),
    refunds: new Map(),
    url: "",
    emit,
  };
}
