// Finds a user's account and subscription at UniBee, and nobody else's.
import type { Client } from "../client/create-client.ts";
import { toArray } from "../client/lists.ts";
import { UniBeeKitError } from "../errors.ts";
import type { Subject } from "./subject.ts";
import type { WhichSubscription } from "./types.ts";

export async function findAccount(client: Client, subject: Subject): Promise<number | undefined> {
  return subject.userId ?? (await toArray(client.users.list(subject)))[0]?.id;
}

export async function findOrCreateAccount(
  client: Client,
  subject: Subject,
  email: string | undefined,
): Promise<number> {
  const known = await findAccount(client, subject);
  if (known) return known;
  if (!email)
    throw new UniBeeKitError(
      "invalid_input",
      "checkout: UniBee does not know this user yet, so give their email.",
    );

  // Given a known email, UniBee hands that account over to the new id, subscriptions and all.
  const [holder] = await toArray(client.users.list({ email }));
  if (holder && holder.externalUserId === subject.externalUserId) return holder.id;
  if (holder) {
    const message = `UniBee's account ${holder.id} has this email, and is not this user's. If you have verified that it is the same person, link them with client.users.update({ userId, externalUserId }).`;
    throw new UniBeeKitError("email_taken", message);
  }

  const { user } = await client.users.create({ email, externalUserId: subject.externalUserId });
  if (user?.externalUserId === subject.externalUserId) return user.id;
  const message = `UniBee matched this user to its account ${user?.id}, whose externalUserId differs, perhaps only in letter case. Use ids that differ by more than case.`;
  throw new UniBeeKitError("email_taken", message);
}

export function noSubscription(caller: string): UniBeeKitError {
  return new UniBeeKitError(
    "no_subscription",
    `${caller}: the user has no such active subscription. Offer checkout instead.`,
  );
}

/** Picks among the user's own subscriptions, so that an id from a form cannot reach another's. */
export function pick<S extends { subscriptionId: string; productId: number }>(
  caller: string,
  own: S[],
  { productId, subscriptionId }: WhichSubscription,
): S | undefined {
  const matches = own.filter(
    (one) =>
      (productId ?? one.productId) === one.productId &&
      (subscriptionId ?? one.subscriptionId) === one.subscriptionId,
  );
  if (matches.length <= 1) return matches[0];
  throw new UniBeeKitError(
    "invalid_input",
    `${caller}: the user has ${matches.length} subscriptions. Say which, with productId or subscriptionId.`,
  );
}
