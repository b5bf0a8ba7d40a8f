// A subscription as UniBee's answers and events show it.
import type { SubscriptionDetail, UserMetric } from "@unibee-kit/core";
import { blank, narrow } from "../../deliveries/blank.ts";
import { seconds } from "../../deliveries/ids.ts";
import { asShown } from "../../deliveries/payloads.ts";
import { DAY, HOUR } from "../calendar.ts";
import { BILLED_METRIC } from "../catalogue.ts";
import type { BookedSubscription, Change, Limits, Merchant } from "../merchant.ts";
import { cachedLimits } from "./limits.ts";
import { costOf, pricingOf, usedOf } from "./usage.ts";

export const givesAccess = ({ subscription }: BookedSubscription): boolean =>
  subscription.status === 2 || subscription.status === 7;

function shown(merchant: Merchant, { subscription }: BookedSubscription) {
  const now = merchant.clock.now();
  // UniBee's test clock tells a reader that time has been skipped.
  return { ...asShown(subscription), testClock: now > Date.now() + 60_000 ? seconds(now) : 0 };
}

export function changeView(
  merchant: Merchant,
  booked: BookedSubscription,
  change: Change | undefined,
): SubscriptionDetail["unfinishedSubscriptionPendingUpdate"] {
  const { subscription } = booked;
  if (!change) return null;
  const invoice = merchant.invoices.get(change.invoiceId ?? "")?.invoice;
  return {
    pendingUpdateId: change.pendingUpdateId,
    status: 1,
    subscriptionId: subscription.subscriptionId,
    planId: booked.plan.id,
    updatePlan: change.plan,
    updatePlanId: change.plan.id,
    updateQuantity: change.quantity,
    updateAddons: change.addons,
    updateAmount: change.updateAmount,
    updateCurrency: subscription.currency,
    prorationAmount: change.isImmediate ? (invoice?.totalAmount ?? 0) : 0,
    effectImmediate: Number(change.isImmediate),
    effectTime: change.effectTime,
    invoiceId: change.invoiceId ?? "",
    link: invoice?.link ?? "",
  };
}

export function detailView(merchant: Merchant, booked: BookedSubscription): SubscriptionDetail {
  const { subscription, user, plan, addons } = booked;
  const invoice = merchant.invoices.get(subscription.latestInvoiceId ?? "")?.invoice;
  return blank<SubscriptionDetail>("SubscriptionDetail", {
    user,
    plan,
    subscription: shown(merchant, booked),
    gateway: merchant.gateways.get(subscription.gatewayId ?? 0),
    addons: addons.length > 0 ? addons : null,
    latestInvoice: invoice ? narrow("Invoice", invoice) : null,
    unfinishedSubscriptionPendingUpdate: changeView(merchant, booked, booked.change),
  });
}

/** A list's row has the discount, which the detail lacks, and lacks the pending change. */
export const rowView = (merchant: Merchant, booked: BookedSubscription): SubscriptionDetail => ({
  ...detailView(merchant, booked),
  discount: booked.discount ?? null,
  unfinishedSubscriptionPendingUpdate: null,
});

export function metricView(
  merchant: Merchant,
  booked: BookedSubscription,
  limits: Limits = cachedLimits(merchant, booked),
): UserMetric {
  const limitStats = merchant.metrics.flatMap((metric) => {
    const { id: MetricId, code, metricName, aggregationType, type } = metric;
    const limit = limits.get(MetricId);
    if (!limit) return [];
    const metricLimit = {
      MetricId,
      code,
      metricName,
      aggregationType,
      type,
      TotalLimit: limit.total,
      PlanLimits: limit.planLimits,
    };
    return { metricLimit, CurrentUsedValue: usedOf(booked, metric) };
  });
  const charges = merchant.metrics
    .filter((metric) => pricingOf(booked, metric))
    .map((metric) => ({
      metricId: metric.id,
      merchantMetric: metric,
      CurrentUsedValue: usedOf(booked, metric),
      totalChargeAmount: costOf(booked, metric),
    }));
  const { user, plan, addons } = booked;
  return blank<UserMetric>("UserMetric", {
    user,
    plan,
    addons,
    limitStats,
    meteredChargeStats: charges.filter((one) => one.merchantMetric.type === BILLED_METRIC),
    recurringChargeStats: charges.filter((one) => one.merchantMetric.type !== BILLED_METRIC),
    subscription: shown(merchant, booked),
    isPaid: givesAccess(booked),
  });
}

/** Whole days until the period's end, where two hours short of a day counts as one. */
function daysLeft(merchant: Merchant, { subscription }: BookedSubscription): number {
  const left = (subscription.currentPeriodEnd ?? 0) - seconds(merchant.clock.now());
  return Math.trunc((left + 2 * HOUR) / DAY);
}

/** Sends events about a subscription, each with the model that its name calls for. */
export function announce(merchant: Merchant, booked: BookedSubscription, ...types: string[]): void {
  for (const type of types) {
    merchant.emit(type, () => {
      if (type === "user.updated") return blank("UserAccountDetail", booked.user);
      if (type.startsWith("user.")) return metricView(merchant, booked);
      if (type.startsWith("subscription.track"))
        return { ...detailView(merchant, booked), dayLeft: daysLeft(merchant, booked) };
      if (!type.includes("pending_update")) return detailView(merchant, booked);
      const records = { user: booked.user, subscription: shown(merchant, booked) };
      return narrow("SubscriptionPendingUpdateEvent", {
        ...changeView(merchant, booked, booked.change),
        ...records,
      });
    });
  }
}

export const USER_EVENTS: readonly string[] = ["user.metric.update", "user.subscription.update"];
export const UPDATE_EVENTS: readonly string[] = [...USER_EVENTS, "subscription.updated"];
