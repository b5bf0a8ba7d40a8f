import {
  type Access,
  type ActiveSubscription,
  type SubscriptionDetail,
  SubscriptionStatus,
} from "@unibee-kit/core";
import {
  type Content,
  html,
  messageOf,
  nameOf,
  pagesOf,
  SUBSCRIPTIONS,
  sendThrough,
} from "@unibee-kit/core/internal";
import { count, statusName, when } from "../format.ts";
import { briefly, type Kit } from "../kit.ts";
import { banner, button, card, facts, linkTo, type Page } from "../layout.ts";

const WHY: Record<ActiveSubscription["state"], string> = {
  trialing: "It is in its trial.",
  active: "It is active.",
  past_due: "Its payment is overdue, but UniBee still gives access.",
};

function savedAccess(access: Access | undefined): Content {
  if (!access) return "Nothing is saved. The user's next request, or Sync, reads UniBee.";
  const reasons = access.subscriptions.map(
    ({ planName, quantity, state, periodEnd, cancelAtPeriodEnd, limits }) =>
      facts({
        Plan: `${quantity} × ${planName}`,
        Why: WHY[state],
        [cancelAtPeriodEnd ? "Ends" : "Period ends"]: when(periodEnd),
        Limits: Object.entries(limits)
          .map(([code, limit]) => `${code}: ${limit}`)
          .join(", "),
      }),
  );
  const verdict = access.active
    ? "Has access"
    : "Has no access, because no subscription is active or in grace";
  return html`<p><b>${verdict}</b></p>${reasons}<p class="soft">Synced ${when(access.syncedAt)}</p>`;
}

async function usageOf({ meter }: Kit, user: string, access: Access | undefined): Promise<Content> {
  const scopes = access?.active ? access.subscriptions.map((one) => one.subscriptionId) : ["free"];
  const found = await Promise.all(scopes.map((scope) => meter?.countersOf(user, scope) ?? []));
  const rows = found
    .flat()
    .map(({ metric, counter: { used, period, unsent = 0, batch, account } }) => {
      const waiting = unsent + (batch?.value ?? 0);
      const amount =
        period.limit === undefined ? count(used) : `${count(used)} of ${count(period.limit)}`;
      const notes = [!account && "free", waiting > 0 && `${count(waiting)} not sent yet`].filter(
        Boolean,
      );
      return [
        metric,
        html`${[amount, ...notes].join(", ")}<br><small>Restarts ${when(period.resetsAt)}</small>`,
      ];
    });
  return rows.length > 0 ? facts(Object.fromEntries(rows)) : "Nothing has been counted.";
}

const liveRow = ({ subscription, plan, latestInvoice }: SubscriptionDetail) =>
  html`<li>${plan?.planName}: ${statusName(SubscriptionStatus, subscription?.status)}
    <small>${subscription?.subscriptionId}, latest invoice ${linkTo(latestInvoice?.invoiceId, "invoice") || "none"}</small></li>`;

/** `as` says whether the id is the app's own, or UniBee's. */
export async function userPage(
  kit: Kit,
  id: string,
  as: "user" | "account",
  isKnown = false,
): Promise<Page | undefined> {
  const filter = as === "user" ? { externalUserId: id } : { userId: Number(id) };
  const warnings: string[] = [];
  const warn = (what: string) => (error: unknown) =>
    void warnings.push(`${what} could not be read. ${messageOf(error)}`);
  const [access, page] = await Promise.all([
    kit.subscriptions
      ?.peek(as === "user" ? id : { userId: Number(id) })
      .catch(warn("The saved access")),
    pagesOf(
      sendThrough(kit.client.request),
      SUBSCRIPTIONS,
      filter,
      briefly(),
    )(0, 50).catch(warn("UniBee")),
  ]);
  const rows = page?.rows.filter((row) => SUBSCRIPTIONS.matches(row, filter)) ?? [];
  if (!isKnown && !access && rows.length === 0 && warnings.length === 0) return undefined;

  const usage =
    kit.meter && (await usageOf(kit, nameOf(filter), access ?? undefined).catch(warn("The usage")));
  const user = rows[0]?.user;
  const title = `${as === "user" ? "User" : "UniBee account"} ${id}`;
  const content = html`<h1>${title}</h1>${warnings.map((warning) => banner("warn", warning))}
    ${user && html`<p>${[user.firstName, user.lastName].join(" ")} ${user.email} ${as === "account" && linkTo(user.externalUserId, "user")}</p>`}
    <div class="row">${kit.subscriptions && button("Sync", { action: "sync", id, as })}</div>
    <div class="beside">
      ${card("The kit's record", kit.subscriptions ? savedAccess(access) : "This app does not call createSubscriptions.")}
      ${card("UniBee's subscriptions", rows.length > 0 ? html`<ol class="timeline">${rows.map(liveRow)}</ol>` : "There are none to show.")}
      ${usage && card("Usage", usage)}
    </div>`;
  return { title, content };
}
