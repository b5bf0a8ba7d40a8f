import { isRefusal } from "../../client/envelope.ts";
import { findAccount, isMeant, noSubscription, pick } from "../accounts.ts";
import type { SavedSubscription } from "../saved-access.ts";
import { givesAccess, idsOf, type Row } from "../state.ts";
import type { Subject } from "../subject.ts";
import type { CancelOptions } from "../types.ts";
import { liveRows } from "./holdings.ts";
import type { Last } from "./lock.ts";
import { unlessPaying } from "./open-invoices.ts";
import type { PurchaseParts } from "./parts.ts";

/** Ends the subscription that is meant, and the unpaid checkouts, whose links could start one. */
export async function cancel(
  { client, receiver, sync }: PurchaseParts,
  subject: Subject,
  { immediately, ...which }: CancelOptions,
  last: Last | undefined,
): Promise<void> {
  const known = await findAccount(client, subject);
  const live = known ? await liveRows(client, known, last) : [];
  // Read second, so that a checkout which is paid in between shows as active.
  const hints = live.filter(givesAccess).map((row) => row.subscription.subscriptionId);
  const { subscriptions } = await sync(subject, { hints });
  const target = pick("cancel", subscriptions, which);
  const unpaid = live.filter(
    (row) =>
      !givesAccess(row) &&
      isMeant(idsOf(row), which) &&
      !subscriptions.some((one) => one.subscriptionId === row.subscription.subscriptionId),
  );
  // A second click finds nothing left to cancel.
  if (!target && unpaid.length === 0 && which.subscriptionId !== undefined)
    throw noSubscription("cancel");

  async function end({ subscriptionId, state }: SavedSubscription): Promise<unknown> {
    if (immediately) return client.subscriptions.cancel({ subscriptionId });
    return client.subscriptions.cancelAtPeriodEnd({ subscriptionId }).catch((error) => {
      // UniBee refuses that in the grace period, when no paid time is left to keep.
      if (state !== "past_due" || !isRefusal(error, /not in active/i)) throw error;
      return client.subscriptions.cancel({ subscriptionId });
    });
  }

  const ending = target && (immediately || !target.cancelAtPeriodEnd) ? target : undefined;
  const rows = [...unpaid];
  // Also at the period's end: a renewal or an upgrade that is paid later takes that back.
  if (ending)
    rows.push((await client.subscriptions.get({ subscriptionId: ending.subscriptionId })) as Row);
  await unlessPaying(receiver, { caller: "cancel", rows, subject }, async () => {
    for (const { subscription } of unpaid)
      await client.subscriptions.cancel({ subscriptionId: subscription.subscriptionId });
    if (ending) await end(ending);
  });
}
