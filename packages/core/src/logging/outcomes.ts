// How a delivery and a reconciler pass can end. The tracing channels publish both.

export type DeliveryResult =
  | "handled"
  | "queued"
  | "duplicate"
  | "ignored"
  | "in_progress"
  | "failed"
  | "timed_out"
  | "unavailable"
  | "closed"
  | "unauthorized"
  | "invalid"
  | "aborted"
  | "too_large"
  | "body_consumed";

export interface ReconcileCounts {
  /** Missed events that were handled or queued. */
  replayed: number;
  /** Events that still fail. They are kept and tried again. */
  failedEvents: number;
  /** Payments that were charged, and refunds that were paid out, with whatever result. */
  collected: number;
  paidOut: number;
  /** Saved results that were sent. */
  reported: number;
  /** Pending payments and refunds that wait for a customer, the provider or an earlier payment. */
  waiting: number;
  /** Open problems, old and new. */
  problems: number;
  /** Users whose saved access was missing or wrong. */
  synced: number;
}
