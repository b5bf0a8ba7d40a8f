// Finds a user's account and subscription at UniBee, and nobody else's.
import { idTaken } from "../client/account-guard.ts";
import type { Client } from "../client/create-client.ts";
import { isUnknownId } from "../client/envelope.ts";
import { toArray } from "../client/lists.ts";
import { UniBeeKitError } from "../errors.ts";
import type { UserAccount } from "../events/models/index.ts";
import type { Notes } from "../idempotency/notes.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import { newAccountKey } from "./keys.ts";
import type { Subject } from "./subject.ts";
import type { WhichSubscription } from "./types.ts";

interface FoundAccount {
  account: UserAccount;
  isNew: boolean;
}

export async function findAccount(
  client: Client,
  subject: Subject,
): Promise<UserAccount | undefined> {
  if (subject.userId === undefined) return (await toArray(client.users.list(subject)))[0];
  try {
    return (await client.users.get(subject)).user ?? undefined;
  } catch (error) {
    if (isUnknownId(error)) return undefined;
    throw error;
  }
}

async function createAccount(
  client: Client,
  externalUserId: string,
  email: string,
): Promise<FoundAccount> {
  let account: UserAccount;
  try {
    account = (await client.users.create({ email, externalUserId })).user;
  } catch (error) {
    // The first list may have been empty by a database error, or the answer was lost.
    const found = await findAccount(client, { externalUserId }).catch(() => undefined);
    if (!found) throw error;
    return { account: found, isNew: false };
  }
  if (account?.externalUserId !== externalUserId) throw idTaken(account?.id);
  // Outside production, UniBee answers with the account that it has already.
  const isRecent = 1000 * (account.createTime ?? 0) > Date.now() - MINUTE_MS;
  return { account, isNew: isRecent && !account.subscriptionId };
}

export async function findOrCreateAccount(
  caller: string,
  { client, notes }: { client: Client; notes: Notes },
  subject: Subject,
  email: string | undefined,
): Promise<FoundAccount> {
  const account = await findAccount(client, subject);
  if (account) return { account, isNew: false };
  const { externalUserId, userId } = subject;
  if (externalUserId === undefined)
    throw new UniBeeKitError("invalid_input", `${caller}: UniBee has no account ${userId}.`);
  if (!email) {
    const message = `${caller}: UniBee does not know this user yet, so give their email.`;
    throw new UniBeeKitError("invalid_input", message);
  }
  // Without the lock, two new users whose ids look alike could both pass the client's check.
  const options = { waitMs: MINUTE_MS, retentionMs: MINUTE_MS };
  return notes.withLock(newAccountKey(externalUserId), options, () =>
    createAccount(client, externalUserId, email),
  );
}

export function noSubscription(caller: string): UniBeeKitError {
  return new UniBeeKitError(
    "no_subscription",
    `${caller}: the user has no such active subscription. Offer checkout instead.`,
  );
}

type Ids = { subscriptionId: string; productId: number };

export const isMeant = (one: Ids, { productId, subscriptionId }: WhichSubscription): boolean =>
  (productId ?? one.productId) === one.productId &&
  (subscriptionId ?? one.subscriptionId) === one.subscriptionId;

/** Picks among the user's own subscriptions, so that an id from a form cannot reach another's. */
export function pick<S extends Ids>(
  caller: string,
  own: S[],
  which: WhichSubscription,
): S | undefined {
  const matches = own.filter((one) => isMeant(one, which));
  if (matches.length <= 1) return matches[0];
  throw new UniBeeKitError(
    "invalid_input",
    `${caller}: the user has ${matches.length} subscriptions. Say which, with productId or subscriptionId.`,
  );
}
