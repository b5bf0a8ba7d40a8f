import { UniBeeKitError } from "../errors.ts";
import type { UserAccount } from "../events/models/index.ts";

/** Whose access is meant. It doubles as the filter for UniBee's lists. */
export type Subject =
  { externalUserId: string; userId?: never } | { userId: number; externalUserId?: never };

const MAX_ID_LENGTH = 256;
const FORGOTTEN_PREFIX = "unibee-kit-forgotten-";

/** A blank id must never reach UniBee, which would answer with everyone's subscriptions. */
export function isExternalId(id: unknown): id is string {
  return (
    typeof id === "string" &&
    id.length <= MAX_ID_LENGTH &&
    /\S/.test(id) &&
    !/[\p{Cc}\p{Cs}]/u.test(id)
  );
}

function describe(user: unknown): string {
  if (typeof user === "string") return "a string that is blank, too long or has control characters";
  if (user === null) return "null";
  if (typeof user !== "object") return typeof user;
  return "an object. If that is an id, such as MongoDB's, pass `String(id)`";
}

export function subjectOf(caller: string, user: unknown): Subject {
  if (isExternalId(user)) return { externalUserId: user };
  if (Number.isSafeInteger(user) && Number(user) >= 0) return { externalUserId: String(user) };
  if (typeof user === "bigint" && user >= 0n) return { externalUserId: String(user) };
  // Only this exact shape, so that an app's own user object is not taken for it.
  const { userId } = Object(user);
  if (Number.isSafeInteger(userId) && userId > 0 && Object.keys(Object(user)).length === 1)
    return { userId };

  throw new UniBeeKitError(
    "invalid_input",
    `${caller}: the user must be your own id, as a string or a whole number, or { userId } with UniBee's. It got ${describe(user)}. Nothing was sent.`,
  );
}

/** A subject as part of a key, or as a member of a stored set. */
export const nameOf = ({ externalUserId, userId }: Subject): string =>
  externalUserId === undefined ? `u:${userId}` : `x:${externalUserId}`;

export const subjectNamed = (name: string): Subject =>
  name.startsWith("u:") ? { userId: Number(name.slice(2)) } : { externalUserId: name.slice(2) };

export const subjectFor = ({
  id,
  externalUserId,
}: Pick<UserAccount, "id" | "externalUserId">): Subject =>
  isExternalId(externalUserId) ? { externalUserId } : { userId: id };

/** What `forget` puts in place of the app's id, since UniBee takes no empty one. */
export const forgottenIdOf = (userId: number): string => `${FORGOTTEN_PREFIX}${userId}`;

export const isForgotten = (account: {
  id: number;
  externalUserId?: string | undefined;
}): boolean => account.externalUserId === forgottenIdOf(account.id);

/**
 * Like `subjectOf`, for a call that opens the account. Where users choose their own ids, one could
 * otherwise take a forgotten account's placeholder, and read its invoices.
 */
export function customerOf(caller: string, user: unknown): Subject {
  const subject = subjectOf(caller, user);
  if (!subject.externalUserId?.startsWith(FORGOTTEN_PREFIX)) return subject;
  const message = `${caller}: ids that begin with ${FORGOTTEN_PREFIX} are kept for deleted accounts. To reach such an account, pass { userId }. Nothing was sent.`;
  throw new UniBeeKitError("invalid_input", message);
}
