export { type ConformanceCase, storeConformance } from "./conformance/store-conformance.ts";
export {
  type BuiltDelivery,
  buildDelivery,
  type DeliveryOptions,
} from "./deliveries/build-delivery.ts";
export type { Overrides } from "./deliveries/overrides.ts";
export { createSimulator } from "./simulator/create-simulator.ts";
export type {
  Activity,
  Billed,
  PlanOptions,
  Simulator,
  SimulatorOptions,
} from "./simulator/types.ts";
