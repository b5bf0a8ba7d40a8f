// Part of stored format 1: changing a key would forget what released versions have recorded.

/** The reconciler's lock, its position in the delivery log and its last report. */
export const RECONCILER_KEY = "reconciler";

/** An event whose replay failed, with its body. */
export const failedEventKey = (eventId: string): string => `failed-event:${eventId}`;

export const FAILED_EVENTS_SCHEDULE = "failed-events";
