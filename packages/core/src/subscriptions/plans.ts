// The plans for a pricing page.
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import type { PlanDetail } from "../client/resources/plans.ts";
import { UniBeeApiError } from "../errors.ts";
import type { Plan } from "../events/models/index.ts";
import type { Log } from "../logging/log.ts";
import { cached } from "../runtime/cached.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { featuresIn } from "./features.ts";
import { limitsOf } from "./limits.ts";
import { pricesOf } from "./prices.ts";
import type { AddonOffer, PlanOffer, TopUpOffer } from "./types.ts";

export const PlanType = { Main: 1, Addon: 2, TopUp: 3 } as const;
const ACTIVE = 2;
const PUBLISHED = 2;

export interface Catalogue {
  /** The published plans, cheapest first. */
  offers: PlanOffer[];
  /** The features of every plan and add-on, also of those that are no longer sold. */
  features: string[];
}

const isActive = (plan: Plan): boolean => plan.status === ACTIVE;

export const isPublished = (plan: Plan): boolean =>
  plan.type === PlanType.Main && isActive(plan) && plan.publishStatus === PUBLISHED;

/** A top-up's limits last for one interval, so without an interval it would give nothing. */
export const isUsableTopUp = (plan: Plan): boolean =>
  plan.type === PlanType.TopUp &&
  isActive(plan) &&
  (Boolean(plan.intervalUnit) || !plan.metricLimits?.length);

function toOffers(details: PlanDetail[], metricCodes: ReadonlyMap<number, string>): PlanOffer[] {
  const editedLimits = new Map(details.map((one) => [one.plan.id, one.metricPlanLimits]));

  function toAddon(plan: Plan): AddonOffer {
    const metricLimits = editedLimits.get(plan.id) ?? plan.metricLimits ?? null;
    return {
      planId: plan.id,
      externalPlanId: plan.externalPlanId ?? "",
      planName: plan.planName,
      description: plan.description ?? "",
      amount: plan.amount,
      currency: plan.currency,
      prices: pricesOf(plan),
      limits: limitsOf([{ addonPlan: { ...plan, metricLimits }, quantity: 1 }], metricCodes),
      features: featuresIn(plan.metadata),
      metadata: plan.metadata ?? {},
    };
  }

  function toTopUp(plan: Plan): TopUpOffer {
    return {
      ...toAddon(plan),
      intervalUnit: plan.intervalUnit ?? "",
      intervalCount: plan.intervalCount ?? 0,
    };
  }

  function toOffer({ plan, addons, onetimeAddons }: PlanDetail): PlanOffer {
    const trialDays = (plan.trialDurationTime ?? 0) / 86_400;
    return {
      ...toAddon(plan),
      productId: plan.productId ?? 0,
      intervalUnit: plan.intervalUnit ?? "month",
      intervalCount: plan.intervalCount || 1,
      trialDays,
      trialAmount: trialDays > 0 ? (plan.trialAmount ?? 0) : 0,
      addons: (addons ?? []).filter(isActive).map(toAddon),
      topUps: (onetimeAddons ?? []).filter(isUsableTopUp).map(toTopUp),
    };
  }

  return details
    .filter(({ plan }) => isPublished(plan))
    .map(toOffer)
    .sort((a, b) => a.amount - b.amount || a.planId - b.planId);
}

/** Gives a function that reads the catalogue at most once a minute. Callers must not change it. */
export function createCatalogue(client: Client, log: Log): () => Promise<Catalogue> {
  let wasEmpty = false;

  async function read(previous: Catalogue | undefined): Promise<Catalogue> {
    // Without productIds, UniBee lists the default product's plans alone.
    const products = await toArray(client.products.list());
    const productIds = [...new Set([0, ...products.map(({ id = 0 }) => id)])];
    // Add-ons are listed too, because only a plan's own row shows its edited limits.
    // Archived plans are listed because their subscribers keep their features.
    const filter = { productIds, type: Object.values(PlanType) };
    const details = await toArray(client.plans.list(filter));
    const metrics = await toArray(client.metrics.list());

    // A database error looks like an empty list, so no plans at all is believed the second time.
    const isSuspect = details.length === 0 && Boolean(previous?.offers.length) && !wasEmpty;
    wasEmpty = details.length === 0;
    const lacksMetrics =
      metrics.length === 0 && details.some(({ plan }) => plan.metricLimits?.length);
    if (products.length === 0 || lacksMetrics || isSuspect) {
      const message =
        "UniBee listed its plans only in part, as it does when its database fails. Try again.";
      throw new UniBeeApiError("invalid_response", message, { retryable: true });
    }

    const inUse = metrics.filter((metric) => !metric.archived);
    return {
      offers: toOffers(details, new Map(inUse.map(({ id = 0, code = "" }) => [id, code]))),
      features: [...new Set(details.flatMap(({ plan }) => featuresIn(plan.metadata)))].sort(),
    };
  }

  return cached(MINUTE_MS, (previous: Catalogue | undefined) =>
    read(previous).catch((err) => {
      const message = "The plans could not be read, so the last ones are served.";
      if (previous) log.throttled("warn", "plans", message, { err });
      throw err;
    }),
  );
}
