import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import { toArray } from "../client/lists.ts";
import type { CallOptions } from "../client/types.ts";
import { hasCode } from "../errors.ts";
import type { SubscriptionDetail } from "../events/models/index.ts";
import { InvoiceStatus } from "../events/statuses.ts";
import { DAY_MS } from "../runtime/timing.ts";
import { type ReadLimits, readLimits } from "./limits.ts";
import type { SavedAccess, SavedSubscription } from "./saved-access.ts";
import { ACCESS_STATUSES, givesAccess, isPartial, periodOf, type Row, toSaved } from "./state.ts";
import type { Subject } from "./subject.ts";

export interface LiveAccess {
  subscriptions: SavedSubscription[];
  /** The account behind the subject, where UniBee has named one. */
  account: { id: number; externalUserId: string } | undefined;
  /** When the newest of them was created, in epoch milliseconds. */
  newestAt: number;
  /** The invoices whose payment these subscriptions show already. */
  paidInvoiceIds: string[];
  periods: Record<string, string>;
  topUpsEndAt: number | undefined;
  /** UniBee answered only in part, and what was known before fills the gaps. */
  isPartial: boolean;
}

interface Knowledge {
  saved: SavedAccess | undefined;
  /** Subscriptions that an event says may give access. */
  hints: ReadonlySet<string>;
  /** What is saved was read under another API key, and so may be another merchant's. */
  isUnproven?: boolean;
}

export const belongsTo = ({ user, subscription }: SubscriptionDetail, subject: Subject): boolean =>
  subject.userId === undefined
    ? user?.externalUserId === subject.externalUserId
    : subscription?.userId === subject.userId;

/**
 * The subject's subscriptions that give access. UniBee answers a database error with an empty
 * list, so whatever should be on the list and is not gets looked up by itself.
 */
export async function readRows(
  client: Client,
  subject: Subject,
  { saved, hints, isUnproven }: Knowledge,
  options?: CallOptions,
): Promise<{ rows: Row[]; account: LiveAccess["account"] }> {
  const listed = await toArray(
    client.subscriptions.list({ ...subject, status: ACCESS_STATUSES }, options),
  );
  const rows: Row[] = listed.filter(givesAccess);
  const expected = new Set([
    ...(saved?.subscriptions ?? []).map((one) => one.subscriptionId),
    ...hints,
  ]);
  let user: Row["user"] = rows[0]?.user;

  if (rows.length === 0 && expected.size === 0) {
    const [found] = await toArray(client.users.list(subject, options)).catch((error) => {
      if (hasCode(error, "not_found")) return [];
      throw error;
    });
    user = found as Row["user"];
    if (found?.subscriptionId && ACCESS_STATUSES.includes(found.subscriptionStatus ?? 0))
      expected.add(found.subscriptionId);
  }

  /** A database error looks like "not found" too, so within a paid period that needs more proof. */
  async function isGone(subscriptionId: string): Promise<boolean> {
    const known = saved?.subscriptions.find((one) => one.subscriptionId === subscriptionId);
    if (isUnproven || Date.now() > (known?.periodEnd ?? 0) + DAY_MS) return true;
    user ??= (await toArray(client.users.list(subject, options)))[0];
    return Boolean(user && saved?.userId && user.id !== saved.userId);
  }

  for (const subscriptionId of expected) {
    if (rows.some(({ subscription }) => subscription.subscriptionId === subscriptionId)) continue;
    const row = await client.subscriptions.get({ subscriptionId }, options).catch(async (error) => {
      if (isRefusal(error, /not found/i) && (await isGone(subscriptionId))) return undefined;
      throw error;
    });
    // A row that names no user says nothing of whose it is now.
    if (row && givesAccess(row) && !row.user && subject.userId === undefined)
      throw new Error(`UniBee gave subscription ${subscriptionId} without its user. Try again.`);
    if (!row || !belongsTo(row, subject)) continue;
    user ??= row.user;
    if (givesAccess(row)) rows.push(row);
  }

  rows.sort((a, b) => (a.subscription.subscriptionId < b.subscription.subscriptionId ? -1 : 1));
  return {
    rows,
    account: user ? { id: user.id, externalUserId: user.externalUserId ?? "" } : undefined,
  };
}

/** A row that lacks its plan is read again, and failing that keeps the plan that was saved. */
async function toSubscription(
  client: Client,
  listed: Row,
  known: SavedSubscription | undefined,
  options: CallOptions,
): Promise<{ subscription: SavedSubscription } & Omit<ReadLimits, "limits">> {
  const { subscriptionId, planId } = listed.subscription;
  const again =
    isPartial(listed) &&
    (await client.subscriptions.get({ subscriptionId }, options).catch(() => {}));
  const row =
    again && !isPartial(again) ? { ...listed, plan: again.plan, addons: again.addons } : listed;
  const { limits, isGuess, topUpsEndAt } = await readLimits(client, row, known, options);
  const subscription = toSaved(row, limits);
  if (!isPartial(row)) return { subscription, isGuess, topUpsEndAt };
  if (known?.planId !== planId) return { subscription, isGuess: true };
  const { state, cancelAtPeriodEnd, periodEnd, quantity } = subscription;
  return {
    subscription: { ...known, state, cancelAtPeriodEnd, periodEnd, quantity },
    isGuess: true,
  };
}

function paidInvoiceOf({ subscription, latestInvoice: invoice }: Row): string | undefined {
  const hasTakenEffect =
    invoice?.status === InvoiceStatus.Paid &&
    invoice.periodStart === subscription.currentPeriodStart;
  return hasTakenEffect ? invoice.invoiceId : undefined;
}

export async function readLive(
  client: Client,
  subject: Subject,
  knowledge: Knowledge,
  options: CallOptions,
): Promise<LiveAccess> {
  const { rows, account } = await readRows(client, subject, knowledge, options);
  const read = [];
  for (const row of rows) {
    const known = knowledge.saved?.subscriptions.find(
      ({ subscriptionId }) => subscriptionId === row.subscription.subscriptionId,
    );
    read.push(await toSubscription(client, row, known, options));
  }
  const topUpEnds = read.flatMap(({ topUpsEndAt }) => topUpsEndAt ?? []);
  return {
    account,
    topUpsEndAt: topUpEnds.length > 0 ? Math.min(...topUpEnds) : undefined,
    subscriptions: read.map(({ subscription }) => subscription),
    newestAt: 1000 * Math.max(0, ...rows.map(({ subscription }) => subscription.createTime ?? 0)),
    periods: Object.fromEntries(
      rows.map(({ subscription }) => [subscription.subscriptionId, periodOf(subscription)]),
    ),
    paidInvoiceIds: rows.flatMap((row) => paidInvoiceOf(row) ?? []),
    // After a change of key, no subscription may mean another merchant or only a database error.
    isPartial:
      read.some(({ isGuess }) => isGuess) || (knowledge.isUnproven === true && rows.length === 0),
  };
}
