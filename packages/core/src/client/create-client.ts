import { type OptionNames, warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { guardAccounts } from "./account-guard.ts";
import { merchantUrl } from "./base-url.ts";
import { ADDRESS } from "./origin.ts";
import { createGateways, type Gateways } from "./resources/gateways.ts";
import { createInvoices, type Invoices } from "./resources/invoices.ts";
import { createMetrics, type Metrics } from "./resources/metrics.ts";
import { createPayments, type Payments } from "./resources/payments.ts";
import { createPlans, type Plans } from "./resources/plans.ts";
import { createProducts, type Products } from "./resources/products.ts";
import { createRefunds, type Refunds } from "./resources/refunds.ts";
import { createRequest, type RequestMethod } from "./resources/request.ts";
import { createSessions, type Sessions } from "./resources/sessions.ts";
import {
  createSubscriptionPayments,
  type SubscriptionPayments,
} from "./resources/subscription-payments.ts";
import type { SubscriptionCalls } from "./resources/subscription-types.ts";
import { createSubscriptionCalls } from "./resources/subscriptions.ts";
import { createUsers, type Users } from "./resources/users.ts";
import { createWebhookEndpoints, type WebhookEndpoints } from "./resources/webhook-endpoints.ts";
import { createSigned, readGatewayKeys } from "./signed-calls.ts";
import { createTransport } from "./transport.ts";
import type { ClientOptions } from "./types.ts";

export interface Client {
  users: Users;
  sessions: Sessions;
  plans: Plans;
  products: Products;
  subscriptions: SubscriptionCalls;
  metrics: Metrics;
  payments: Payments;
  refunds: Refunds;
  subscriptionPayments: SubscriptionPayments;
  webhookEndpoints: WebhookEndpoints;
  gateways: Gateways;
  invoices: Invoices;
  request: RequestMethod;
  /** The gateways that this client can sign for. */
  readonly gatewayIds: readonly number[];
}

const OPTIONS: OptionNames<ClientOptions> = {
  apiKey: true,
  baseUrl: true,
  gatewayKeys: true,
  timeoutMs: true,
  maxRetries: true,
  retryDelayMs: true,
  requestsPerSecond: true,
  maxWaiting: true,
  fetch: true,
};

/**
 * Creates a client for UniBee's merchant API. Methods take UniBee's field names and return `data`.
 *
 * @example
 * const client = createClient({ apiKey, gatewayKeys: { 71: gatewayKey } });
 * await client.payments.markPaid({ paymentId, externalTransactionId: "txn_1" });
 */
export function createClient(options: ClientOptions): Client {
  const send = guardAccounts(createTransport(options));
  warnOfUnknownOptions("createClient", options, OPTIONS);
  const gatewayKeys = readGatewayKeys(options.gatewayKeys);
  const signed = createSigned(send, gatewayKeys);

  const client: Client & { [ADDRESS]: string } = {
    users: createUsers(send),
    sessions: createSessions(send),
    plans: createPlans(send),
    products: createProducts(send),
    subscriptions: createSubscriptionCalls(send),
    metrics: createMetrics(send),
    payments: createPayments(send, signed),
    refunds: createRefunds(send, signed),
    subscriptionPayments: createSubscriptionPayments(send),
    webhookEndpoints: createWebhookEndpoints(send),
    gateways: createGateways(send),
    invoices: createInvoices(send, signed),
    request: createRequest(send),
    gatewayIds: [...gatewayKeys.keys()],
    [ADDRESS]: merchantUrl(options.baseUrl).href,
  };
  return client;
}
