import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import { toArray } from "../client/lists.ts";
import type { CallOptions } from "../client/types.ts";
import { hasCode } from "../errors.ts";
import type { SubscriptionDetail, UserMetric } from "../events/models/index.ts";
import { DAY_MS } from "../timing.ts";
import type { SavedAccess, SavedSubscription } from "./saved-access.ts";
import { ACCESS_STATUSES, givesAccess, productOf, type Row, toSaved } from "./state.ts";
import type { Subject } from "./subject.ts";

export interface LiveAccess {
  subscriptions: SavedSubscription[];
  /** The account behind the subject, where UniBee has named one. */
  account: { id: number; externalUserId: string } | undefined;
  /** When the newest of them was created, in epoch milliseconds. */
  newestAt: number;
}

interface Knowledge {
  saved: SavedAccess | undefined;
  /** Subscriptions that an event says may give access. */
  hints: ReadonlySet<string>;
}

export const belongsTo = ({ user, subscription }: SubscriptionDetail, subject: Subject): boolean =>
  subject.userId === undefined
    ? user?.externalUserId === subject.externalUserId
    : subscription?.userId === subject.userId;

export function limitsIn(metric: UserMetric | undefined): [string, number][] {
  return (metric?.limitStats ?? []).flatMap(({ metricLimit }) =>
    metricLimit?.code ? [[metricLimit.code, metricLimit.TotalLimit ?? 0]] : [],
  );
}

/**
 * The subject's subscriptions that give access. UniBee answers a database error with an empty
 * list, so whatever should be on the list and is not gets looked up by itself.
 */
export async function readRows(
  client: Client,
  subject: Subject,
  { saved, hints }: Knowledge,
  options?: CallOptions,
): Promise<{ rows: Row[]; account: LiveAccess["account"] }> {
  const listed = await toArray(
    client.subscriptions.list({ ...subject, status: ACCESS_STATUSES }, options),
  );
  const rows = listed.filter(givesAccess);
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

  for (const subscriptionId of expected) {
    if (rows.some(({ subscription }) => subscription.subscriptionId === subscriptionId)) continue;
    const row = await client.subscriptions.get({ subscriptionId }, options).catch((error) => {
      // A database error can look like this too, so it takes no access away within a paid period.
      const known = saved?.subscriptions.find((one) => one.subscriptionId === subscriptionId);
      if (isRefusal(error, /not found/i) && Date.now() > (known?.periodEnd ?? 0) + DAY_MS)
        return undefined;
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

export async function readLive(
  client: Client,
  subject: Subject,
  knowledge: Knowledge,
  options: CallOptions,
): Promise<LiveAccess> {
  const { rows, account } = await readRows(client, subject, knowledge, options);
  const subscriptions: SavedSubscription[] = [];
  for (const row of rows) {
    // Only this call knows the metrics' codes, and this period's one-time add-ons.
    const asked = { userId: row.subscription.userId, productId: productOf(row) };
    const { userMetric } = await client.metrics.forUser(asked, options);
    subscriptions.push(toSaved(row, Object.fromEntries(limitsIn(userMetric))));
  }
  const newestAt =
    1000 * Math.max(0, ...rows.map(({ subscription }) => subscription.createTime ?? 0));
  return { subscriptions, account, newestAt };
}
