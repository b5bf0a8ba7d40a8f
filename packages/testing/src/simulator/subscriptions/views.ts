// A subscription as UniBee's answers and events show it.
import type { SubscriptionDetail, UserMetric } from "@unibee-kit/core";
import { blank, narrow } from "../../deliveries/blank.ts";
import { seconds } from "../../deliveries/ids.ts";
import { asShown } from "../../deliveries/payloads.ts";
import type { BookedSubscription, Items, Merchant } from "../merchant.ts";

export const givesAccess = ({ subscription }: BookedSubscription): boolean =>
  subscription.status === 2 || subscription.status === 7;

const linesOf = ({ plan, quantity, addons }: Items) => [{ addonPlan: plan, quantity }, ...addons];

export const priceOf = (items: Items): number =>
  linesOf(items).reduce((sum, line) => sum + line.addonPlan.amount * line.quantity, 0);

/** Undefined where no plan limits the metric. */
export function limitOf(items: Items, metricId: number): number | undefined {
  const limits = linesOf(items).flatMap(({ addonPlan, quantity }) =>
    (addonPlan.metricLimits ?? [])
      .filter((limit) => limit.metricId === metricId)
      .map(({ metricLimit = 0 }) => metricLimit * quantity),
  );
  return limits.length > 0 ? limits.reduce((sum, limit) => sum + limit) : undefined;
}

function shown(merchant: Merchant, { subscription }: BookedSubscription) {
  const now = merchant.clock.now();
  // UniBee's test clock tells a reader that time has been skipped.
  return { ...asShown(subscription), testClock: now > Date.now() + 60_000 ? seconds(now) : 0 };
}

export function changeView(
  merchant: Merchant,
  booked: BookedSubscription,
): SubscriptionDetail["unfinishedSubscriptionPendingUpdate"] {
  const { change, subscription } = booked;
  if (!change) return null;
  return {
    pendingUpdateId: change.pendingUpdateId,
    status: 1,
    subscriptionId: subscription.subscriptionId,
    planId: booked.plan.id,
    updatePlan: change.plan,
    updatePlanId: change.plan.id,
    updateQuantity: change.quantity,
    updateAddons: change.addons,
    effectImmediate: change.invoiceId ? 1 : 0,
    invoiceId: change.invoiceId ?? "",
    link: merchant.invoices.get(change.invoiceId ?? "")?.invoice.link ?? "",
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
    unfinishedSubscriptionPendingUpdate: changeView(merchant, booked),
  });
}

export function metricView(merchant: Merchant, booked: BookedSubscription): UserMetric {
  const limitStats = merchant.metrics.flatMap(({ id, code }) => {
    const TotalLimit = limitOf(booked, id);
    if (TotalLimit === undefined) return [];
    const metricLimit = { MetricId: id, code, metricName: code, TotalLimit };
    return { metricLimit, CurrentUsedValue: booked.used.get(code) ?? 0 };
  });
  const { user, plan, addons } = booked;
  const subscription = shown(merchant, booked);
  const isPaid = givesAccess(booked);
  return blank<UserMetric>("UserMetric", { user, plan, addons, subscription, isPaid, limitStats });
}

/** Sends events about a subscription, each with the model that its name calls for. */
export function announce(merchant: Merchant, booked: BookedSubscription, ...types: string[]): void {
  for (const type of types) {
    merchant.emit(type, () => {
      if (type === "user.updated") return blank("UserAccountDetail", booked.user);
      if (type.startsWith("user.")) return metricView(merchant, booked);
      if (!type.includes("pending_update")) return detailView(merchant, booked);
      const records = { user: booked.user, subscription: shown(merchant, booked) };
      return narrow("SubscriptionPendingUpdateEvent", {
        ...changeView(merchant, booked),
        ...records,
      });
    });
  }
}

export const USER_EVENTS: readonly string[] = ["user.metric.update", "user.subscription.update"];
export const UPDATE_EVENTS: readonly string[] = [...USER_EVENTS, "subscription.updated"];
