// Part of stored format 1: changing a key would forget what released versions have recorded.

export const eventKey = (eventId: string): string => `e:${eventId}`;

export const listenerKey = (name: string, eventId: string): string =>
  `l:${encodeURIComponent(name)}:${eventId}`;

/** That a payment's event has been handed to the queue. */
export const queuedKey = (paymentId: string): string => `payment:queued:${paymentId}`;

/** A failed job that a person has dismissed, with what it held. */
export const dismissedJobKey = (id: string): string => `dismissed-job:${id}`;

/** The note on an event whose listeners have run, but whose money no gateway has taken. */
export const ONLY_MONEY_LEFT = "listeners done";

/** How the note on an event starts when its listeners have failed. Their error follows. */
export const FAILED_WITH = "failed: ";
