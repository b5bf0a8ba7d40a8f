// Finds a user's account and subscription at UniBee, and nobody else's.
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import { UniBeeKitError } from "../errors.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Subject } from "./subject.ts";
import type { WhichSubscription } from "./types.ts";

export async function findAccount(client: Client, subject: Subject): Promise<number | undefined> {
  return subject.userId ?? (await toArray(client.users.list(subject)))[0]?.id;
}

export async function findOrCreateAccount(
  caller: string,
  client: Client,
  subject: Subject,
  email: string | undefined,
): Promise<{ userId: number; isNew: boolean }> {
  const known = await findAccount(client, subject);
  if (known) return { userId: known, isNew: false };
  if (!email)
    throw new UniBeeKitError(
      "invalid_input",
      `${caller}: UniBee does not know this user yet, so give their email.`,
    );

  const { externalUserId } = subject;
  let isNew = true;
  const { user } = await client.users.create({ email, externalUserId }).catch(async (error) => {
    isNew = false;
    // The first list may have been empty by a database error, or the answer was lost.
    const [found] = await toArray(client.users.list(subject)).catch(() => []);
    if (!found) throw error;
    return { user: found };
  });
  // Outside production, UniBee answers with the account that it has already.
  isNew &&= !user?.subscriptionId && 1000 * (user?.createTime ?? 0) > Date.now() - MINUTE_MS;
  if (user?.externalUserId === externalUserId) return { userId: user.id, isNew };
  const message = `UniBee matched this user to its account ${user?.id}, whose externalUserId differs, perhaps only in letter case. Use ids that differ by more than case.`;
  throw new UniBeeKitError("email_taken", message);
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
