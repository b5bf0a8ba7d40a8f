// Part of stored format 1: changing a key would forget what released versions have recorded.

export { queuedKey } from "../webhooks/keys.ts";

export { FIRST_USE_KEY } from "./first-use.ts";

/** A user's lock and saved access. `name` is `x:<externalUserId>` or `u:<userId>`. */
export const accessKey = (name: string): string => `access:${name}`;

/** The lock under which `onChange` hears of a user. */
export const changesKey = (name: string): string => `changes:${name}`;

/** The lock on a user's checkouts and plan changes, and the last one's link. */
export const purchaseKey = (name: string): string => `purchase:${name}`;

/** The `externalUserId` that an account had when it was last read. */
export const accountKey = (userId: number): string => `account:${userId}`;

/** The page of subscriptions that the reconciler checks next. */
export const ACCESS_SCAN_KEY = "access-scan";
