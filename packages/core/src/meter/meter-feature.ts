// How the meter attaches to the receiver, where the dashboard finds it.
import type { Subject } from "../subscriptions/subject.ts";
import { type Feature, featuresOf, type Receiver } from "../webhooks/feature.ts";
import type { Undelivered } from "./undelivered.ts";
import type { MetricUsage } from "./usage-of.ts";

export interface MeterFeature extends Feature {
  kind: "meter";
  /** Each metric that is limited, billed or counted for the user. It rejects if it cannot tell. */
  usageOf(subject: Subject): Promise<MetricUsage[]>;
  undelivered: Undelivered;
}

export const meterOf = (receiver: Receiver): MeterFeature | undefined =>
  featuresOf<MeterFeature>(receiver, "meter")[0];
