import type { Subject } from "./subject.ts";
import type { UsageEvent } from "./types.ts";

export const USAGE_UNREAD = "The usage of a subscription that is ending could not be read.";

/** Units that the meter keeps aside while `recordUsage` sends them to UniBee. */
export interface UsageHold {
  limitReached?: { used: number; limit: number } | undefined;
  end(isCounted: boolean): Promise<void>;
}

/** What subscriptions ask of the meter, if the app has one. `user` is the name that `nameOf` gives. */
export interface Metering {
  /** Runs before a subscription is cancelled or changed. If it throws, nothing is changed. */
  sendUsage(user: string, subscriptionId: string): Promise<void>;
  /** Runs after a cancellation, and gives what UniBee will never invoice. It rejects if the store fails. */
  unbilledUsage(user: string, subscriptionId: string): Promise<Record<string, number>>;
  /** Gives nothing for a metric that the meter does not limit. */
  holdUsage(subject: Subject, event: UsageEvent): Promise<UsageHold | undefined>;
  /** Clears the user's counters. A store cannot list its keys, so the subscriptions are named. */
  forget(user: string, subscriptionIds: string[]): Promise<void>;
}
