// Which events can mean a change of access, and whom each is about.
import { EVENT_TYPES, type EventType } from "../events/catalogue.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import type { Subscription, UserAccount } from "../events/models/index.ts";
import { SubscriptionStatus } from "../events/statuses.ts";
import { ACCESS_STATUSES, justEnded, type Row } from "./state.ts";

/** Reminders, and steps towards a change that has not happened. */
const CHANGES_NOTHING = /track|pending_update\.(create|cancelled)|onetime_addon\.created/;

/** No single event tells of every change. A first payment by saved card sends only its invoice's. */
export const ACCESS_EVENTS: readonly EventType[] = [
  ...EVENT_TYPES.filter((type) => type.startsWith("subscription.") && !CHANGES_NOTHING.test(type)),
  "invoice.paid",
  "invoice.reversed",
  "payment.success",
  "user.updated",
  "user.subscription.update",
];

export interface Concerned {
  userId: number;
  /** Undefined if the body does not say. */
  externalUserId: string | undefined;
  /** The subscription, if the body suggests that it gives access. */
  hints: string[];
  ended: Row | undefined;
}

type Body = Partial<Pick<UserAccount, "id" | "externalUserId">> & {
  user?: UserAccount | null;
  userAccount?: UserAccount | null;
  userId?: number;
  subscription?: Subscription | null;
  subscriptionId?: string;
  refundId?: string;
  payment?: { userId?: number; subscriptionId?: string } | null;
};

export function concernedBy({ type, data }: AnyWebhookEvent): Concerned | undefined {
  const body = data as Body;
  const user = type === "user.updated" ? body : (body.user ?? body.userAccount);
  const userId = user?.id || body.subscription?.userId || body.userId || body.payment?.userId;
  if (!userId || !Number.isSafeInteger(userId)) return undefined;

  // An unpaid checkout gives nothing and takes nothing.
  if (type === "subscription.created" && body.subscription?.status === SubscriptionStatus.Pending)
    return undefined;

  const isPaid = (type === "invoice.paid" && !body.refundId) || type === "payment.success";
  const hint = isPaid
    ? body.subscriptionId || body.payment?.subscriptionId
    : ACCESS_STATUSES.includes(body.subscription?.status ?? 0) && body.subscription?.subscriptionId;
  // A one-time payment, or a refund's credit note, changes no subscription.
  if (!hint && (isPaid || type === "invoice.paid")) return undefined;
  return {
    userId,
    externalUserId: user?.externalUserId,
    hints: hint && typeof hint === "string" ? [hint] : [],
    ended: type.startsWith("subscription.") ? justEnded(body) : undefined,
  };
}
