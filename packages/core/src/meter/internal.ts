// What the kit's other packages use of this feature. It is no promise to users.

export { splitName } from "./counters.ts";
export { type MeterFeature, meterOf } from "./meter-feature.ts";
