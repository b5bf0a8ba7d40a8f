import {
  type Access,
  type ActiveSubscription,
  InvoiceStatus,
  type SubscriptionDetail,
  SubscriptionStatus,
} from "@unibee-kit/core";
import {
  type Content,
  html,
  type MetricUsage,
  type UndeliveredUsage,
} from "@unibee-kit/core/internal";
import { count, statusName, when } from "../format.ts";
import { banner, facts, linkTo, timeline } from "../layout.ts";
import { usageCard } from "../overview/usage.ts";

const WHY: Record<ActiveSubscription["state"], string> = {
  trialing: "It is in its trial.",
  active: "It is active.",
  past_due: "Its payment is overdue, but UniBee still gives access.",
};

function renderSaved(subscription: ActiveSubscription): Content {
  const { planName, quantity, state, periodEnd, cancelAtPeriodEnd, limits } = subscription;
  return facts({
    Plan: `${quantity} × ${planName}`,
    Why: WHY[state],
    [cancelAtPeriodEnd ? "Ends" : "Period ends"]: when(periodEnd),
    Limits: Object.entries(limits)
      .map(([code, limit]) => `${code}: ${count(limit)}`)
      .join(", "),
  });
}

/** Says how the saved access differs from UniBee's subscriptions, as it does after a lost event. */
function differenceOf(access: Access, rows: SubscriptionDetail[]): string | undefined {
  const saved = new Map(access.subscriptions.map((one) => [one.subscriptionId, one]));
  for (const { subscription } of rows) {
    if (!subscription) continue;
    const { subscriptionId, status, planId, quantity } = subscription;
    const own = saved.get(subscriptionId);
    const givesAccess =
      status === SubscriptionStatus.Active || status === SubscriptionStatus.Incomplete;
    if (givesAccess && !own) return "UniBee has an active subscription that is not saved here.";
    if (own && !givesAccess) return "A subscription that is saved here has ended at UniBee.";
    if (own && (own.planId !== planId || own.quantity !== quantity))
      return "UniBee has another plan or number of seats than is saved here.";
  }
  return undefined;
}

/** `rows` are UniBee's subscriptions, if they could be read. */
export function renderAccess(access: Access | undefined, rows: SubscriptionDetail[] = []): Content {
  if (!access) return "Nothing is saved. The user's next request, or Sync, reads UniBee.";
  const difference = differenceOf(access, rows);
  const verdict = access.active
    ? "Has access"
    : "Has no access, because no saved subscription is active or in grace";
  return html`<p><b>${verdict}</b></p>
    ${difference && banner("warn", `${difference} Press Sync.`)}
    ${access.subscriptions.map(renderSaved)}
    <p class="soft">Synced ${when(access.syncedAt)}</p>`;
}

export function renderSubscriptions(rows: SubscriptionDetail[]): Content {
  if (rows.length === 0) return "There are none.";
  const items = rows.map(({ subscription, plan, latestInvoice }) => {
    const invoice = latestInvoice?.invoiceId
      ? html`${linkTo(latestInvoice.invoiceId, "invoice")} (${statusName(InvoiceStatus, latestInvoice.status)})`
      : "none";
    return html`<li>${plan?.planName}: ${statusName(SubscriptionStatus, subscription?.status)}
      <small>${subscription?.subscriptionId}</small>
      <small>Latest invoice: ${invoice}</small></li>`;
  });
  return timeline(items);
}

function renderMetric({ used, limit, unsent }: MetricUsage): string {
  const amount = limit === undefined ? count(used) : `${count(used)} of ${count(limit)}`;
  return unsent > 0 ? `${amount}, ${count(unsent)} not sent yet` : amount;
}

/** One line for each time at which some of the metrics restart. */
function renderRestarts(usage: MetricUsage[], isPastDue: boolean): Content {
  const metricsByTime = new Map<number, string[]>();
  for (const { metric, resetsAt } of usage) {
    if (!resetsAt) continue;
    const at = resetsAt.getTime();
    metricsByTime.set(at, [...(metricsByTime.get(at) ?? []), metric]);
  }
  return [...metricsByTime].map(([at, metrics]) => {
    const which = metrics.length < usage.length && ` for ${metrics.join(", ")}`;
    return html`<p class="soft">The count${which} restarts ${isPastDue ? "once the renewal is paid" : when(at)}</p>`;
  });
}

export function renderUsage(usage: MetricUsage[], access: Access | undefined): Content {
  if (usage.length === 0) return "No metric is limited or counted for this user.";
  const subscriptionIds = new Set(usage.map(({ subscriptionId }) => subscriptionId));
  return [...subscriptionIds].map((id) => {
    const plan = access?.subscriptions.find(({ subscriptionId }) => subscriptionId === id);
    const own = usage.filter(({ subscriptionId }) => subscriptionId === id);
    return html`<h3>${id ? (plan?.planName ?? "Subscription") : "Free allowance"} <small class="id">${id}</small></h3>
      ${facts(Object.fromEntries(own.map((one) => [one.metric, renderMetric(one)])))}
      ${renderRestarts(own, plan?.state === "past_due")}`;
  });
}

export const renderUndelivered = (all: UndeliveredUsage[]): Content =>
  all.length > 0 ? html`<ul>${all.map(usageCard)}</ul>` : "There is none.";
