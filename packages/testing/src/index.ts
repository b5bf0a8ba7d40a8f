export {
  createFaultProxy,
  type FaultProxy,
  type FaultProxyOptions,
} from "./conformance/fault-proxy.ts";
export type {
  CustomerKind,
  ProviderConformanceCase,
  ProviderUnderTest,
} from "./conformance/provider/types.ts";
export { providerConformance } from "./conformance/provider-conformance.ts";
export { type ConformanceCase, storeConformance } from "./conformance/store-conformance.ts";
export {
  type BuiltDelivery,
  buildDelivery,
  type DeliveryOptions,
} from "./deliveries/build-delivery.ts";
export type { Overrides } from "./deliveries/overrides.ts";
export type { Dialect } from "./deliveries/wire.ts";
export { createSimulator } from "./simulator/create-simulator.ts";
export type { CallFault, EventFault, Faults } from "./simulator/faults.ts";
export type * from "./simulator/types.ts";
