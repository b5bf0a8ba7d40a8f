// The simulator without HTTP or a clock of its own.
import { billingRoutes } from "./api/billing-routes.ts";
import { createMerchantApi, type MerchantApi } from "./api/merchant-api.ts";
import { metricRoutes } from "./api/metric-routes.ts";
import { planRoutes } from "./api/plan-routes.ts";
import { signedRoutes } from "./api/signed-routes.ts";
import { subscriptionRoutes } from "./api/subscription-routes.ts";
import { topUpRoutes } from "./api/top-up-routes.ts";
import { userRoutes } from "./api/user-routes.ts";
import { webhookRoutes } from "./api/webhook-routes.ts";
import { createEndpoints, type Endpoints } from "./endpoints.ts";
import { createFaultPlan, type Faults } from "./faults.ts";
import { BUILT_IN_GATEWAY, createMerchant, type Merchant } from "./merchant.ts";
import { createScenarios, type Scenarios } from "./scenarios.ts";
import { createSender, type Sender, type SenderOptions } from "./sender.ts";
import type { SimulatorOptions } from "./types.ts";

export interface Engine {
  merchant: Merchant;
  endpoints: Endpoints;
  sender: Sender;
  faults: Faults;
  api: MerchantApi;
  scenarios: Scenarios;
}

export interface Surroundings
  extends Pick<SenderOptions, "clock" | "post" | "render" | "apiKey" | "onDelivery"> {
  gatewayKeys: Readonly<Record<number, string>>;
  acceptsKey(key: string): boolean;
}

export function createEngine(options: SimulatorOptions, surroundings: Surroundings): Engine {
  const { dialect = "current", concurrency = 32, retryEveryMs = 0 } = options;
  const { clock, gatewayKeys, acceptsKey } = surroundings;
  const plan = createFaultPlan();
  const endpoints = createEndpoints(clock);
  const delayMs = options.realTime ? (options.deliveryDelayMs ?? 0) : 0;
  const pace = { concurrency, delayMs, retryEveryMs };
  const sender = createSender({ ...surroundings, ...pace, endpoints, plan, dialect });
  const externalIds = dialect === "1.8" ? [] : Object.keys(gatewayKeys).map(Number);
  const merchant = createMerchant(clock, externalIds, options, {
    emit: sender.emit,
    declinesCard: () => plan.strikes("declineCard", ""),
  });

  const api = createMerchantApi({
    routes: {
      ...billingRoutes(merchant),
      ...subscriptionRoutes(merchant),
      ...planRoutes(merchant),
      ...userRoutes(merchant),
      ...metricRoutes(merchant, plan),
      ...topUpRoutes(merchant),
      ...webhookRoutes(endpoints, sender, clock),
      ...(dialect === "current" &&
        signedRoutes(merchant, gatewayKeys, () => Date.now() + plan.skewMs())),
    },
    plan,
    requestsPerSecond: options.requestsPerSecond ?? Number.POSITIVE_INFINITY,
    acceptsKey,
  });
  const scenarios = createScenarios(merchant, sender, externalIds[0] ?? BUILT_IN_GATEWAY);
  return { merchant, endpoints, sender, faults: plan.faults, api, scenarios };
}
