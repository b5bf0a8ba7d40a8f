// The plans for a pricing page.

import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import type { PlanDetail } from "../client/resources/plans.ts";
import { UniBeeApiError } from "../errors.ts";
import type { Plan } from "../events/models/index.ts";
import type { Log } from "../logging/log.ts";
import { cached } from "../runtime/cached.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { limitsOf } from "./limits.ts";
import type { AddonOffer, PlanOffer } from "./types.ts";

const [MAIN, ACTIVE, PUBLISHED] = [1, 2, 2];

function toAddon(plan: Plan, codes: ReadonlyMap<number, string>): AddonOffer {
  return {
    planId: plan.id,
    externalPlanId: plan.externalPlanId ?? "",
    planName: plan.planName,
    description: plan.description ?? "",
    amount: plan.amount,
    currency: plan.currency,
    limits: limitsOf([{ addonPlan: plan, quantity: 1 }], codes),
    metadata: plan.metadata ?? {},
  };
}

function toOffer({ plan, addons }: PlanDetail, codes: ReadonlyMap<number, string>): PlanOffer {
  return {
    ...toAddon(plan, codes),
    productId: plan.productId ?? 0,
    intervalUnit: plan.intervalUnit ?? "month",
    intervalCount: plan.intervalCount || 1,
    trialDays: (plan.trialDurationTime ?? 0) / 86_400,
    addons: (addons ?? []).map((addon) => toAddon(addon, codes)),
  };
}

export function createPlanList(client: Client, log: Log): () => Promise<PlanOffer[]> {
  let wasEmpty = false;

  async function read(previous: PlanOffer[] | undefined): Promise<PlanOffer[]> {
    // Without productIds, UniBee lists the default product's plans alone.
    const products = await toArray(client.products.list());
    const productIds = [...new Set([0, ...products.map(({ id = 0 }) => id)])];
    const filter = { productIds, type: [MAIN], status: [ACTIVE], publishStatus: PUBLISHED };
    const details = await toArray(client.plans.list(filter));
    const metrics = await toArray(client.metrics.list());
    const codes = new Map(metrics.map(({ id = 0, code = "" }) => [id, code]));

    // A database error looks like an empty list, so no plans at all is believed the second time.
    const isSuspect = details.length === 0 && Boolean(previous?.length) && !wasEmpty;
    wasEmpty = details.length === 0;
    const lacksCodes = codes.size === 0 && details.some(({ plan }) => plan.metricLimits?.length);
    if (products.length === 0 || lacksCodes || isSuspect) {
      const message =
        "UniBee listed its plans only in part, as it does when its database fails. Try again.";
      throw new UniBeeApiError("invalid_response", message, { retryable: true });
    }
    return details
      .map((detail) => toOffer(detail, codes))
      .sort((a, b) => a.amount - b.amount || a.planId - b.planId);
  }

  const plans = cached(MINUTE_MS, (previous: PlanOffer[] | undefined) =>
    read(previous).catch((err) => {
      if (previous)
        log.throttled(
          "warn",
          "plans",
          "The plans could not be read, so the last ones are served.",
          { err },
        );
      throw err;
    }),
  );
  return async () => structuredClone(await plans());
}
