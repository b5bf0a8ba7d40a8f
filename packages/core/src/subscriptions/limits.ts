// A subscription's limits. They only narrow access, so failing to read them never takes it away.
import { isDeepStrictEqual } from "node:util";
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import type { CallOptions } from "../client/types.ts";
import type { PlanAddonDetail } from "../events/models/index.ts";
import type { SavedSubscription } from "./saved-access.ts";
import { productOf, type Row, toSaved } from "./state.ts";
import { firstTopUpEnd } from "./top-up-ends.ts";

type Limits = Record<string, number>;

/** Limit times quantity, summed over the lines. `codes` names each metric's id. */
export function limitsOf(lines: PlanAddonDetail[], codes: ReadonlyMap<number, string>): Limits {
  const limits = new Map<string, number>();
  for (const { addonPlan, quantity } of lines) {
    for (const { metricId = 0, metricLimit = 0 } of addonPlan?.metricLimits ?? []) {
      const code = codes.get(metricId);
      if (code) limits.set(code, (limits.get(code) ?? 0) + metricLimit * (quantity || 1));
    }
  }
  return Object.fromEntries(limits);
}

/** A plan names its metrics too, for when the metric calls are down. */
async function metricCodes(client: Client, planId: number, options: CallOptions) {
  const listed = await toArray(client.metrics.list({}, options)).catch(() => []);
  const detail =
    listed.length > 0 ? undefined : await client.plans.get({ planId }, options).catch(() => {});
  const metrics = detail?.plan.metricPlanLimits?.map((limit) => limit.merchantMetric) ?? listed;
  return new Map(metrics.map((metric) => [metric?.id ?? 0, metric?.code ?? ""]));
}

export interface ReadLimits {
  limits: Limits;
  /** They are not UniBee's own answer, and so are read again soon. */
  isGuess: boolean;
  /** When the first top-up that they include runs out, in epoch milliseconds. */
  topUpsEndAt?: number | undefined;
}

export async function readLimits(
  client: Client,
  row: Row,
  known: SavedSubscription | undefined,
  options: CallOptions,
): Promise<ReadLimits> {
  const { subscription, plan, addons } = row;
  // Only this call knows of top-ups. Its cache can lag behind a change's events, so it is skipped.
  const asked = { userId: subscription.userId, productId: productOf(row), reloadCache: true };
  const answer = await client.metrics.forUser(asked, options).catch(() => {});
  const entries = (answer?.userMetric?.limitStats ?? []).flatMap(({ metricLimit }) =>
    metricLimit?.code ? [[metricLimit.code, metricLimit.TotalLimit ?? 0] as const] : [],
  );
  const lines = [{ addonPlan: plan, quantity: subscription.quantity }, ...(addons ?? [])];
  const hasLimits = lines.some(({ addonPlan }) => addonPlan?.metricLimits?.length);
  if (answer && (entries.length > 0 || !hasLimits)) {
    const ownPlanIds = [subscription.planId, ...lines.map(({ addonPlan }) => addonPlan?.id)];
    const hasTopUps = answer.userMetric?.limitStats?.some(({ metricLimit }) =>
      metricLimit?.PlanLimits?.some(({ planId }) => planId && !ownPlanIds.includes(planId)),
    );
    const topUpsEndAt = hasTopUps ? await firstTopUpEnd(client, subscription, options) : undefined;
    return { limits: Object.fromEntries(entries), isGuess: false, topUpsEndAt };
  }

  if (known && isDeepStrictEqual(known, toSaved(row, known.limits)))
    return { limits: known.limits, isGuess: true };
  const codes = hasLimits ? await metricCodes(client, subscription.planId, options) : new Map();
  return { limits: limitsOf(lines, codes), isGuess: true };
}
