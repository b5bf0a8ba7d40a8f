// How the meter attaches to the receiver.
import { type Feature, featuresOf, type Receiver } from "../webhooks/feature.ts";
import type { Counter } from "./counter.ts";
import { type Counters, joinName } from "./counters.ts";
import type { Metrics } from "./metrics.ts";
import type { Outbox } from "./outbox.ts";

export interface MeterFeature extends Feature {
  kind: "meter";
  counters: Counters;
  dismiss: Outbox["dismiss"];
  /** `user` is a subject's name, and `scope` a subscription's id or `free`. */
  countersOf(
    user: string,
    scope: string,
  ): Promise<{ name: string; metric: string; counter: Counter }[]>;
}

export const meterOf = (receiver: Receiver): MeterFeature | undefined =>
  featuresOf<MeterFeature>(receiver, "meter")[0];

export function meterFeature({
  counters,
  metrics,
  outbox,
}: {
  counters: Counters;
  metrics: Metrics;
  outbox: Outbox;
}): MeterFeature {
  const countersOf: MeterFeature["countersOf"] = async (user, scope) => {
    const found = (await metrics.all()).map(async ({ code: metric }) => {
      const name = joinName({ user, scope, metric });
      const counter = await counters.read(name);
      return counter ? [{ name, metric, counter }] : [];
    });
    return (await Promise.all(found)).flat();
  };

  return {
    kind: "meter",
    events: [],
    counters,
    countersOf,
    dismiss: outbox.dismiss,
    reconcile: outbox.reconcile,
    close: outbox.close,
    async beforeChange(user, subscriptionId) {
      for (const { name, counter } of await countersOf(user, subscriptionId)) {
        const sending = { pacing: {}, insists: true };
        // Only what is billed is worth holding the change up for.
        if (counter.account?.isBilled) await outbox.send(name, sending);
        else if (counter.kind === "sum" || (counter.unsent ?? 0) <= 20)
          await outbox.send(name, sending).catch(() => {});
      }
    },
  };
}
