// One payment sends seven events over a few seconds. An event that only repeats what a sync has
// just read needs no sync of its own. If there is any doubt, it gets one.
import { isDeepStrictEqual } from "node:util";
import type { AnyWebhookEvent } from "../events/event.ts";
import type { SubscriptionDetail, UserAccount } from "../events/models/index.ts";
import type { Concerned } from "./events.ts";
import type { SavedAccess } from "./saved-access.ts";
import { ACCESS_STATUSES, givesAccess, toSaved } from "./state.ts";

const JUST_READ_MS = 10_000;
const REPEATS_STATE =
  /^(subscription\.(created|activated|updated|auto_renew\.success)|user\.subscription\.update)$/;

export function isAlreadySynced(
  { type, data }: AnyWebhookEvent,
  { userId }: Concerned,
  saved: SavedAccess,
): boolean {
  const age = Date.now() - saved.syncedAt;
  if (age < 0 || age > JUST_READ_MS || saved.isUnconfirmed || saved.userId !== userId) return false;
  const find = (id: unknown) => saved.subscriptions.find((one) => one.subscriptionId === id);

  if (type === "invoice.paid" || type === "payment.success") {
    const body = data as { invoiceId?: string; payment?: { invoiceId?: string } | null };
    return saved.paidInvoiceIds?.includes(body.invoiceId ?? body.payment?.invoiceId ?? "") ?? false;
  }
  if (type === "user.updated") {
    const { status, subscriptionId, subscriptionStatus = 0 } = data as Partial<UserAccount>;
    return !status && ACCESS_STATUSES.includes(subscriptionStatus) && Boolean(find(subscriptionId));
  }
  const row = data as SubscriptionDetail;
  const known =
    REPEATS_STATE.test(type) && givesAccess(row) && find(row.subscription.subscriptionId);
  return Boolean(known && isDeepStrictEqual(known, toSaved(row, known.limits)));
}
