import type { Client } from "../client/create-client.ts";
import type { Subscriptions, UserRef } from "../subscriptions/types.ts";
import type { Webhooks } from "../webhooks/types.ts";

export interface MeterOptions {
  client: Client;
  webhooks: Webhooks;
  subscriptions: Subscriptions;
  /** Allowances for each calendar month (UTC), by metric code, for users with no subscription. */
  free?: Record<string, number> | undefined;
  /** How long uses wait to be sent to UniBee together. Default: 10 seconds. */
  flushMs?: number;
  /** For tests: the time in epoch milliseconds, by which months pass and holds lapse. */
  now?: (() => number) | undefined;
}

export interface Use {
  /** The metric's code. */
  metric: string;
  /** A whole number of 0 or more. Default: 1. */
  value?: number | undefined;
  /** What is counted, for a metric that counts unique things. */
  uniqueId?: string | undefined;
  /** For a user with several subscriptions. Default: the first that limits the metric. */
  productId?: number | undefined;
}

export interface Allowance {
  allowed: boolean;
  /** In this period, with what is held, and with this use if it was counted. */
  used: number;
  /** Undefined where there is none. */
  limit: number | undefined;
  /** Undefined for `no_access`, and for a metric that never restarts. */
  resetsAt: Date | undefined;
  reason?: "limit_reached" | "no_access";
}

/** Only the first of `commit` and `release` counts, and neither does anything if it was not allowed. */
export interface Hold extends Allowance {
  /** Counts the use, even beyond the limit. If the store is down, it resolves and goes on trying. */
  commit(value?: number): Promise<void>;
  release(): Promise<void>;
}

export interface Meter {
  /** Looks, and counts nothing. */
  check(user: UserRef, use: Use): Promise<Allowance>;
  /** Checks and counts in one step. A repeated `eventId` is allowed, and not counted. */
  record(user: UserRef, use: Use & { eventId?: string | undefined }): Promise<Allowance>;
  /** Holds the units until `commit`, `release` or `holdMs`, which is 10 minutes by default. */
  reserve(user: UserRef, use: Use & { holdMs?: number | undefined }): Promise<Hold>;
  /** Sends UniBee what is waiting, and rejects if it cannot. It also happens by itself. */
  flush(): Promise<void>;
}
