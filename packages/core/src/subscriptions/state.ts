// Reads a subscription's state from what UniBee shows, which has no field for it.
import type {
  Plan,
  Subscription,
  SubscriptionDetail,
  SubscriptionPendingUpdateDetail,
} from "../events/models/index.ts";
import { SubscriptionStatus } from "../events/statuses.ts";
import { DAY_MS } from "../runtime/timing.ts";
import { featuresIn } from "./features.ts";
import type { SavedSubscription } from "./saved-access.ts";
import type { AccessAddon, PendingChange } from "./types.ts";

export type Row = SubscriptionDetail & { subscription: Subscription };

/** UniBee's own rule. It looks at no date. */
export const ACCESS_STATUSES: number[] = [SubscriptionStatus.Active, SubscriptionStatus.Incomplete];

export const givesAccess = (
  row: SubscriptionDetail,
): row is Row & { subscription: { status: 2 | 7 } } =>
  ACCESS_STATUSES.includes(row.subscription?.status ?? 0);

/** Whether it has ever given access. */
export const hasBegun = ({ subscription }: SubscriptionDetail): boolean =>
  Boolean(subscription?.firstPaidTime || subscription?.currentPeriodPaid);

/** This is shorter than the store remembers a user with no access, so no ending is told twice. */
const JUST_ENDED_MS = 30 * DAY_MS;

/** Gives the row if it has given access, and has ended lately. */
export function justEnded(row: SubscriptionDetail): Row | undefined {
  const endedAt = 1000 * (row.subscription?.cancelOrExpireTime ?? 0);
  const isRecent = Date.now() - endedAt < JUST_ENDED_MS;
  return isRecent && hasBegun(row) && !givesAccess(row) ? (row as Row) : undefined;
}

/** When its database fails, UniBee gives a row without its plan or its add-ons. */
export const isPartial = ({ subscription, plan, addons }: SubscriptionDetail): boolean =>
  !plan || (!addons?.length && /addonPlanId/i.test(subscription?.addonData ?? ""));

/** In seconds. Times that UniBee sets in one step can differ by a little. */
const SLACK = 120;

/** In epoch seconds. A subscription on UniBee's test clock is ahead of the real one. */
export const nowFor = (subscription: Subscription): number =>
  Math.max(Date.now() / 1000, subscription.testClock ?? 0);

export function stateOf({ subscription, plan, latestInvoice }: Row): SavedSubscription["state"] {
  const { currentPeriodStart: start = 0, currentPeriodEnd: end = 0, trialEnd = 0 } = subscription;
  const now = nowFor(subscription);

  // UniBee shows the grace period as active. A pay-later start has a deadline where others have 1.
  const isPayLater = (subscription.currentPeriodPaid ?? 0) > 1;
  if (subscription.status === SubscriptionStatus.Incomplete || isPayLater) return "past_due";
  if (end > 0 && now >= Math.max(end, trialEnd)) return "past_due";
  if (end > 0 && now >= end) return "trialing";

  // `trialEnd` alone tells nothing: a plan's trial has it in the past, and a paid renewal sets it.
  if (Math.abs(start - (subscription.createTime ?? 0)) > SLACK) return "active";
  const trialLength = plan?.trialDurationTime ?? 0;
  if (trialLength > 0 && Math.abs(end - start - trialLength) <= SLACK) return "trialing";
  const wasCharged = latestInvoice?.periodStart === start && latestInvoice.totalAmount > 0;
  return trialEnd > start + SLACK && !wasCharged ? "trialing" : "active";
}

const itemOf = (plan: Plan | null | undefined, quantity: number | undefined): AccessAddon => ({
  planId: plan?.id ?? 0,
  externalPlanId: plan?.externalPlanId ?? "",
  planName: plan?.planName ?? "",
  quantity: quantity || 1,
});

export function toSaved(row: Row, limits: Record<string, number>): SavedSubscription {
  const { subscription, plan, addons } = row;
  const saved: SavedSubscription = {
    ...itemOf(plan, subscription.quantity),
    planId: subscription.planId,
    subscriptionId: subscription.subscriptionId,
    productId: productOf(row),
    state: stateOf(row),
    cancelAtPeriodEnd: Boolean(subscription.cancelAtPeriodEnd),
    periodEnd: 1000 * Math.max(subscription.currentPeriodEnd ?? 0, subscription.trialEnd ?? 0),
    metadata: plan?.metadata ?? {},
    addons: (addons ?? []).map(({ addonPlan, quantity }) => itemOf(addonPlan, quantity)),
    limits,
  };
  if (addons?.length)
    saved.addonFeatures = addons.flatMap(({ addonPlan }) => featuresIn(addonPlan?.metadata));
  return saved;
}

export const productOf = ({
  subscription,
  plan,
}: Pick<SubscriptionDetail, "subscription" | "plan">): number =>
  subscription?.productId || plan?.productId || 0;

export const idsOf = (row: Row): { subscriptionId: string; productId: number } => ({
  subscriptionId: row.subscription.subscriptionId,
  productId: productOf(row),
});

export function toPendingChange(
  change: SubscriptionPendingUpdateDetail | null | undefined,
): PendingChange | undefined {
  if (!change) return undefined;
  return {
    ...itemOf(change.updatePlan, change.updateQuantity),
    planId: change.updatePlanId ?? 0,
    addons: (change.updateAddons ?? []).map(({ addonPlan, quantity }) =>
      itemOf(addonPlan, quantity),
    ),
    when: change.effectImmediate === 1 ? "now" : "period_end",
  };
}

/** Changes whenever UniBee restarts the count of usage, which one more seat does too. */
export const periodOf = ({ currentPeriodStart, planId, quantity }: Subscription): string =>
  `${currentPeriodStart}:${planId}:${quantity || 1}`;
