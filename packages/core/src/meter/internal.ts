// What the kit's other packages use of this feature. It is no promise to users.

export { type MeterFeature, meterOf } from "./meter-feature.ts";
export type { UndeliveredUsage } from "./undelivered.ts";
export type { MetricUsage } from "./usage-of.ts";
