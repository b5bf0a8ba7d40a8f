// Part of stored format 1: changing a key would forget what released versions have recorded.

export type MoneyKind = "payment" | "refund";

export const eventKey = (eventId: string): string => `e:${eventId}`;

export const listenerKey = (name: string, eventId: string): string =>
  `l:${encodeURIComponent(name)}:${eventId}`;

/** What `charge` or `refund` returned. */
export const moveKey = (kind: MoneyKind, id: string): string => `${kind}:move:${id}`;

/** The latest result from any source; completed once it is final. */
export const resultKey = (kind: MoneyKind, id: string): string => `${kind}:result:${id}`;

/** One result having reached UniBee or the queue. */
export const reportKey = (
  kind: MoneyKind,
  id: string,
  status: string,
  externalId: string,
): string => `${kind}:report:${id}:${status}:${externalId}`;

/** A refund that the provider made before UniBee knew of it. */
export const providerRefundKey = (paymentId: string, externalRefundId: string): string =>
  `refund:provider:${paymentId}:${externalRefundId}`;

/** That the app has reported this refund as failed, under this id of the provider's. */
export const failedRefundKey = (refundId: string, externalRefundId: string): string =>
  `refund:failed:${refundId}:${externalRefundId}`;

/** That a payment's event has been handed to the queue. */
export const queuedKey = (paymentId: string): string => `payment:queued:${paymentId}`;

/** What has happened to a payment or refund, for people to read. */
export const historyKey = (kind: MoneyKind, id: string): string => `${kind}:history:${id}`;

/** When a payment or refund began to wait for the provider, and when it was last tried again. */
export const inquiryKey = (kind: MoneyKind, id: string): string => `${kind}:inquiry:${id}`;

export const problemsKey = (gatewayId: number, kind: MoneyKind, id: string): string =>
  `${kind}:problems:${gatewayId}:${id}`;

/** The payments of an invoice that have, or may have, been charged. */
export const invoiceKey = (invoiceId: string): string => `invoice:${invoiceId}`;

export const FIRST_USE_KEY = "first-use";

/** The reconciler's lock, its position in the delivery log and its last report. */
export const RECONCILER_KEY = "reconciler";

/** An event whose replay failed, with its body. */
export const failedEventKey = (eventId: string): string => `failed-event:${eventId}`;

/** A user's lock and saved access. `name` is `x:<externalUserId>` or `u:<userId>`. */
export const accessKey = (name: string): string => `access:${name}`;

/** The lock under which `onChange` hears of a user. */
export const changesKey = (name: string): string => `changes:${name}`;

/** The lock on a user's checkouts and plan changes, and the last one's link. */
export const purchaseKey = (name: string): string => `purchase:${name}`;

/** The `externalUserId` that an account had when it was last read. */
export const accountKey = (userId: number): string => `account:${userId}`;

export const usageKey = (userId: number, metric: string, eventId: string): string =>
  `usage:${userId}:${encodeURIComponent(metric)}:${eventId}`;

/** The page of subscriptions that the reconciler checks next. */
export const ACCESS_SCAN_KEY = "access-scan";

/** How far the reconciler has read a gateway's paid payments. */
export const paidScanKey = (gatewayId: number): string => `paid-scan:${gatewayId}`;

/** A failed job that a person has dismissed, with what it held. */
export const dismissedJobKey = (id: string): string => `dismissed-job:${id}`;

/** A user's count of a metric. `name` is `<subscriptionId or free>:<metric>:<user>`. */
export const counterKey = (name: string): string => `meter:${name}`;

/** That a use's `eventId`, or a unique id, has been counted. */
export const countedKey = (user: string, metric: string, id: string): string =>
  `counted:${id}:${encodeURIComponent(metric)}:${user}`;

/** The lock under which `recordUsage` sends one use of a limited metric at a time. */
export const usageLockKey = (userId: number, metric: string): string =>
  `usage-lock:${userId}:${encodeURIComponent(metric)}`;

export const METRICS_KEY = "metrics";
