import type { Client } from "../../client/create-client.ts";
import { isRefusal } from "../../client/envelope.ts";
import { findAccount, isMeant, noSubscription, pick } from "../accounts.ts";
import { closeInvoice, listOpenInvoices } from "../invoices.ts";
import type { SavedSubscription } from "../saved-access.ts";
import { givesAccess, idsOf, type Row } from "../state.ts";
import { nameOf, type Subject } from "../subject.ts";
import type { CancelOptions } from "../types.ts";
import type { LastPurchase } from "./last-purchase.ts";
import { isLive, listSubscriptions } from "./own-subscriptions.ts";
import { openInvoiceIdsOf, unlessPaying } from "./pending-payments.ts";
import type { Services } from "./services.ts";

async function cancelAtPeriodEnd(client: Client, { subscriptionId, state }: SavedSubscription) {
  try {
    await client.subscriptions.cancelAtPeriodEnd({ subscriptionId });
  } catch (error) {
    // UniBee refuses that in the grace period, when no paid time is left to keep.
    if (state !== "past_due" || !isRefusal(error, /not in active/i)) throw error;
    await client.subscriptions.cancel({ subscriptionId });
  }
}

/**
 * Ends the subscription that is meant, and the unpaid checkouts, whose links could start one.
 * Gives that subscription's id, if there is one.
 */
export async function cancel(
  { client, sync, charges, meter }: Pick<Services, "client" | "sync" | "charges" | "meter">,
  subject: Subject,
  { immediately = false, ...which }: CancelOptions,
  last: LastPurchase | undefined,
): Promise<string | undefined> {
  const account = await findAccount(client, subject);
  const all = account ? await listSubscriptions(client, account.id, { last, charges }) : [];
  // Access is read second, so that a checkout which is paid in between shows as active.
  const hints = all.filter(givesAccess).map((row) => row.subscription.subscriptionId);
  const saved = await sync(subject, { hints });
  const target = pick("cancel", saved.subscriptions, which);
  const activeIds = new Set([...hints, ...saved.subscriptions.map((one) => one.subscriptionId)]);
  const inactive = all.filter(
    (row) => !activeIds.has(row.subscription.subscriptionId) && isMeant(idsOf(row), which),
  );
  const checkouts = inactive.filter(isLive);
  if (!target && checkouts.length === 0 && which.subscriptionId !== undefined)
    throw noSubscription("cancel");

  const ending: Row[] = [];
  if (target) {
    const { subscriptionId } = target;
    ending.push((await client.subscriptions.get({ subscriptionId })) as Row);
    await meter()?.sendUsage(nameOf(subject), subscriptionId);
  }
  // With nothing active to cancel, what matters is a debit that could bring an ended one back.
  const rows = target ? [...checkouts, ...ending] : inactive;
  const userId = rows[0]?.subscription.userId;
  if (!userId) return undefined;

  const openInvoices = await listOpenInvoices(client, userId);
  const includesTopUps = immediately || target?.state === "past_due";
  const affected = { userId, rows, openInvoices, includesTopUps };
  await unlessPaying("cancel", charges, affected, async () => {
    for (const { subscription } of checkouts)
      await client.subscriptions.cancel({ subscriptionId: subscription.subscriptionId });
    if (!target) return;
    if (immediately) await client.subscriptions.cancel({ subscriptionId: target.subscriptionId });
    else if (!target.cancelAtPeriodEnd) await cancelAtPeriodEnd(client, target);

    // UniBee leaves a renewal's or an upgrade's invoice open, and paying it takes the cancellation
    // back. A repeated `cancel` comes here too, in case the first one stopped halfway.
    for (const invoiceId of openInvoiceIdsOf({ ...affected, rows: ending })) {
      const wasPaid = (await closeInvoice(client, invoiceId)) === "paid";
      if (wasPaid && !immediately) await cancelAtPeriodEnd(client, target);
    }
  });
  return target?.subscriptionId;
}
