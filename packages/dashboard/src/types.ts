import type { Client, Webhooks } from "@unibee-kit/core";

export interface DashboardOptions {
  client: Client;
  webhooks: Webhooks;
  /** How long a pending payment is left to its webhook. Default: the reconciler's, or 5 minutes. */
  olderThanMs?: number;
}

/** The answer to `?format=json`. Its HTTP status is 200 if `ok`, and otherwise 503. */
export interface DashboardSummary {
  /** Nothing needs a person, everything could be read, and the reconciler is not overdue. */
  ok: boolean;
  /** Payments and refunds that have an open problem. */
  problems: number;
  /** At least this many: the search ends with the first page of 100 that has one. */
  stranded: number;
  failedJobs: number;
  unacknowledgedEvents: number;
  /** With a meter: counters with billed uses that UniBee will never invoice. */
  unbilledUsage?: number;
  /** The same for uses that cost nothing. They do not affect `ok`. */
  undeliveredUsage?: number;
  /** An ISO time, or null if there has been none. */
  lastReconciledAt: string | null;
  /** What could not be read, was not checked, or is not running. */
  warnings: string[];
}
