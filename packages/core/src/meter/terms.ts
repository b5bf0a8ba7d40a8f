// Says which subscription, period, kind and limit apply to a use. Nothing here waits or changes.
import { DAY_MS, MINUTE_MS } from "../runtime/timing.ts";
import type { SavedAccess, SavedSubscription } from "../subscriptions/saved-access.ts";
import { type Account, type Counter, isLevel, type Kind, type Period } from "./counter.ts";
import { FREE } from "./keys.ts";
import type { Metric } from "./metrics.ts";

export interface Facts {
  access: SavedAccess;
  metric: Metric;
  /** The product that the caller has named. */
  productId: number | undefined;
  /** The metric's free allowance for a month. */
  freeLimit: number | undefined;
  /** The counters that have been read so far, by scope. Each has UniBee's last answer in it. */
  counters: Map<string, Counter | undefined>;
  now: number;
}

export interface Terms {
  /** The subscription's id, or `free`. */
  scope: string;
  account: Account | undefined;
  period: Period;
  kind: Kind;
  /** What the user may use. It is above the period's limit where a free user would get more. */
  limit: number | undefined;
  /** The limit in saved access, if that access is new to the counter. */
  news: { planLimit: number | undefined } | undefined;
  /** Set where the counter may be out of date, so that UniBee should be read for this use. */
  read: "first" | "before refusing" | undefined;
}

/** How often a counter that is in use picks up edited limits, and uses from elsewhere. */
const REFRESH_MS = MINUTE_MS;
const MONTH_MS = 30.44 * DAY_MS;

export const isStale = ({ readAt }: Counter, now: number): boolean =>
  Math.abs(now - readAt) > REFRESH_MS;

/** Gives nothing if the user has neither a plan with the metric nor a free allowance. */
export function termsOf(facts: Facts): Terms | undefined {
  for (const subscription of subscriptionsFor(facts)) {
    const counter = facts.counters.get(subscription.subscriptionId);
    const terms = subscriptionTerms(facts, subscription, counter);
    // UniBee counts on one subscription of a product, and bills only what the plan has a price for.
    if (!counter?.isOffPlan || terms.news) return terms;
  }
  return facts.freeLimit === undefined ? undefined : freeTerms(facts, facts.freeLimit);
}

/** Those that could count the metric. One that limits it goes before one that does not. */
export function subscriptionsFor({
  access,
  metric,
  productId,
}: Pick<Facts, "access" | "metric" | "productId">): SavedSubscription[] {
  if (!access.userId) return [];
  const limiting: SavedSubscription[] = [];
  const unlimited: SavedSubscription[] = [];
  for (const subscription of access.subscriptions) {
    if (productId !== undefined && subscription.productId !== productId) continue;
    if (Object.hasOwn(subscription.limits, metric.code)) limiting.push(subscription);
    else if (productId !== undefined || belongsTo(metric, subscription.productId))
      unlimited.push(subscription);
  }
  return unlimited.length === 0 ? limiting : [...limiting, ...unlimited];
}

/** A metric that no plan limits or has a price for belongs to every product. */
function belongsTo({ productIds = [] }: Metric, productId: number): boolean {
  return productIds.length === 0 || productIds.includes(productId);
}

function subscriptionTerms(
  facts: Facts,
  subscription: SavedSubscription,
  counter: Counter | undefined,
): Terms {
  const { access, metric, freeLimit, now } = facts;
  const { subscriptionId, productId } = subscription;
  const { period, isInDoubt, news } = periodFor(facts, subscription, counter);
  const kind = counter?.kind ?? metric.kind;

  return {
    scope: subscriptionId,
    account: { userId: access.userId as number, productId },
    period,
    kind,
    limit: limitWithFree(period, kind, freeLimit),
    news,
    read: !counter || isInDoubt ? "first" : whenToRead(counter, access, now),
  };
}

/** Saved access is looked at only if the counter has not followed this version of it yet. */
function periodFor(
  { access, metric }: Facts,
  { subscriptionId, limits, periodEnd }: SavedSubscription,
  counter: Counter | undefined,
): { period: Period; isInDoubt: boolean; news: Terms["news"] } {
  // Versions order the syncs, which the clocks of different servers cannot.
  if (counter && access.version <= (counter.accessVersion ?? 0))
    return { period: counter.period, isInDoubt: false, news: undefined };

  const planLimit = Object.hasOwn(limits, metric.code) ? limits[metric.code] : undefined;
  const inAccess: Period = {
    id: access.periods?.[subscriptionId] ?? counter?.period.id,
    limit: planLimit,
    resetsAt: periodEnd,
    at: access.syncedAt,
  };
  if (!counter) return { period: inAccess, isInDoubt: true, news: { planLimit } };
  return { ...followAccess(counter, inAccess), news: { planLimit } };
}

/** Weighs newly saved access against what the counter has. Either can be the one that is behind. */
function followAccess(counter: Counter, inAccess: Period): { period: Period; isInDoubt: boolean } {
  const known = counter.period;
  const isSamePeriod = inAccess.id === known.id;
  if (!isSamePeriod && !isLater(inAccess, counter)) return { period: known, isInDoubt: true };

  // A missing limit may be an unlimited plan, a plan without the metric, or a database error.
  const lacksLimit = inAccess.limit === undefined;
  const isOffPlan = counter.isOffPlan === true;
  if (!isSamePeriod) return { period: inAccess, isInDoubt: lacksLimit || isOffPlan };

  const hasChanged = inAccess.limit !== counter.planLimit;
  const limit = hasChanged && !lacksLimit ? inAccess.limit : known.limit;
  return {
    period: { ...known, limit, resetsAt: inAccess.resetsAt },
    isInDoubt: (hasChanged && lacksLimit) || isOffPlan,
  };
}

/** A period's id begins with its start, in seconds of UniBee's clock. */
const startOf = ({ id }: Period): number => 1000 * Number.parseInt(id ?? "", 10);

function isLater(period: Period, counter: Counter): boolean {
  const start = startOf(period);
  const knownStart = startOf(counter.period);
  if (start > knownStart) return true;
  if (start < knownStart) return false;
  return period.at >= counter.readAt && !counter.pastPeriods.includes(period.id ?? "");
}

function whenToRead(counter: Counter, access: SavedAccess, now: number): Terms["read"] {
  // The end of a hold has made this counter anew, in a store that had lost it.
  if (counter.readAt === 0 && counter.accessVersion === undefined) return "first";
  // Nothing announces the end of a top-up.
  const { topUpsEndAt = Number.POSITIVE_INFINITY } = access;
  if (topUpsEndAt <= now && counter.readAt < topUpsEndAt) return "first";
  return access.version > (counter.readVersion ?? 0) ? "before refusing" : undefined;
}

/** A subscriber gets at least what a free user would in the same time. */
export function limitWithFree(
  period: Period,
  kind: Kind,
  freeLimit: number | undefined,
): number | undefined {
  if (period.limit === undefined || freeLimit === undefined) return period.limit;
  const months = Math.round((period.resetsAt - startOf(period)) / MONTH_MS);
  const freeInPeriod = months > 1 && !isLevel(kind) ? months * freeLimit : freeLimit;
  return Math.max(period.limit, freeInPeriod);
}

function freeTerms({ metric, counters, now }: Facts, limit: number): Terms {
  const today = new Date(now);
  const endOfMonth = (ahead: number): number =>
    Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + ahead + 1);
  // A server whose clock is ahead may have begun the next month, which must not be undone.
  const known = counters.get(FREE)?.period;
  const resetsAt = known?.resetsAt === endOfMonth(1) ? known.resetsAt : endOfMonth(0);
  const isKnown = known?.resetsAt === resetsAt && known.limit === limit;
  return {
    scope: FREE,
    account: undefined,
    period: isKnown ? known : { id: String(resetsAt), limit, resetsAt, at: now },
    kind: metric.kind,
    limit,
    news: undefined,
    read: undefined,
  };
}
