import * as z from "zod";
import type { MerchantMetric, UserMetric } from "../../events/models/index.ts";
import { parseInput } from "../../input/validation.ts";
import { id, metadata, numericId, productId } from "../fields.ts";
import { type List, rowsOf } from "../lists.ts";
import { get, type ListMethod, type Method, post } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { Send } from "../types.ts";

export interface MetricUser {
  /** UniBee's id. It finds nobody by `externalUserId` here. */
  userId: number;
  productId?: number | undefined;
}

export interface MetricEvent extends MetricUser {
  metricCode: string;
  /** UniBee counts each once, and refuses a repeat. */
  externalEventId: string;
  /** For a metric that sums, or keeps the latest or the largest value. */
  aggregationValue?: number | undefined;
  aggregationUniqueId?: string | undefined;
  metricProperties?: Record<string, unknown> | undefined;
}

export interface Metrics {
  list: ListMethod<PageInput, MerchantMetric>;
  /**
   * A user's limits and use. They are filled in even for a user with no access. UniBee
   * caches them for a day, unless `reloadCache` is set.
   */
  forUser: Method<MetricUser & { reloadCache?: boolean | undefined }, { userMetric: UserMetric }>;
  currentValue: Method<MetricUser & { metricCode: string }, { currentValue: number }>;
  /** A repeat cannot be told from a full limit, so an unclear failure is `outcome_unknown`. */
  record: Method<MetricEvent, { merchantMetricEvent: Record<string, unknown> }>;
}

const user = z.strictObject({ userId: numericId, productId: productId.optional() });
const event = user.extend({
  metricCode: id,
  externalEventId: id,
  aggregationValue: z.int().nonnegative().optional(),
  aggregationUniqueId: id.optional(),
  metricProperties: metadata.optional(),
});

const METRICS: List<PageInput, MerchantMetric> = {
  method: "POST",
  path: "metric/list",
  field: "merchantMetrics",
  idOf: (metric) => metric.id,
  matches: () => true,
};

export function createMetrics(send: Send): Metrics {
  return {
    list: (input = {}, options) =>
      rowsOf(send, METRICS, parseInput("metrics.list", z.strictObject(pageFields), input), options),
    forUser: get(send, {
      name: "metrics.forUser",
      path: "metric/user/metric",
      schema: user.extend({ reloadCache: z.boolean().optional() }),
    }),
    currentValue: post(send, {
      name: "metrics.currentValue",
      path: "metric/event/current_value",
      schema: user.extend({ metricCode: id }),
    }),
    record: post(send, {
      name: "metrics.record",
      path: "metric/event/new",
      schema: event,
      howToCheck:
        "Repeat it with the same externalEventId. If it used the last unit, the repeat is refused as over the limit.",
    }),
  };
}
