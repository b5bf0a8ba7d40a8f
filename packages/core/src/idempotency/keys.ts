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
