// Part of stored format 1: changing a key would forget what released versions have recorded.

/** A user's lock and saved access. `name` is `x:<externalUserId>` or `u:<userId>`. */
export const accessKey = (name: string): string => `access:${name}`;

/** The lock under which `onChange` hears of a user. */
export const changesKey = (name: string): string => `changes:${name}`;

/** The lock on a user's purchases and cancellations, and the last purchase's link. */
export const purchaseKey = (name: string): string => `purchase:${name}`;

/** The `externalUserId` that an account had when it was last read. */
export const accountKey = (userId: number): string => `account:${userId}`;

/** The page of subscriptions that the reconciler checks next. */
export const ACCESS_SCAN_KEY = "access-scan";

/**
 * That a top-up has been ordered. It is kept for years, so it names the account by UniBee's id. That
 * is also the same whichever way the app names the user.
 */
export const topUpKey = (userId: number, orderId: string): string =>
  `top-up:${userId}:${encodeURIComponent(orderId)}`;

/** The unbilled usage that a `forget` has not handed to the app yet, because it stopped halfway. */
export const forgetKey = (name: string): string => `forget:${name}`;

/** The lock under which an account is created. Ids that UniBee cannot tell apart share it. */
export function newAccountKey(externalUserId: string): string {
  const withoutAccents = externalUserId.normalize("NFKD").replace(/\p{M}/gu, "");
  return `new-account:${withoutAccents.trimEnd().toUpperCase()}`;
}
