import type { UserAccount } from "@unibee-kit/core";
import { randomText } from "../../deliveries/ids.ts";
import type { Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
import { subscriptionsOf } from "../subscriptions/actions.ts";
import { announceUser, findOrAddUser } from "../users.ts";
import { matches, type Params, pageOf, type Routes, textOf } from "./route.ts";

/** As on UniBee: any letter case matches, and an empty filter matches everyone. */
export function sameExternalId(user: UserAccount, { externalUserId }: Params): boolean {
  const wanted = textOf(externalUserId).toLowerCase();
  return wanted === "" || user.externalUserId?.toLowerCase() === wanted;
}

export function payerOf(
  merchant: Merchant,
  { userId, externalUserId, email }: Params,
): UserAccount {
  if (userId) return found(merchant.users, Number(userId), "user");
  check(email, "ExternalUserId&Email or UserId needed");
  return findOrAddUser(merchant, { externalUserId: textOf(externalUserId), email: textOf(email) });
}

export function userRoutes(merchant: Merchant): Routes {
  const userOf = ({ userId }: Params) => found(merchant.users, Number(userId), "user");
  const hasEmail = (email: unknown): boolean =>
    [...merchant.users.values()].some(
      (user) => user.email?.toLowerCase() === textOf(email).toLowerCase(),
    );

  function signIn(user: UserAccount): string {
    const session = randomText(40);
    merchant.sessions.set(session, user);
    return session;
  }

  return {
    "user/get": (params) => ({ user: userOf(params) }),
    "user/list"(params) {
      const email = textOf(params.email).toLowerCase();
      const users = [...merchant.users.values()].filter(
        (user) =>
          sameExternalId(user, params) &&
          matches({ userId: user.id }, params, ["userId"]) &&
          user.email?.toLowerCase().includes(email),
      );
      return { userAccounts: pageOf(users, params), total: users.length };
    },
    "POST user/new"(params) {
      check(!hasEmail(params.email), "same email exist");
      return { user: payerOf(merchant, params) };
    },

    // As recorded, this sends no event.
    "POST user/change_email"({ userId, newEmail }) {
      check(textOf(newEmail), "newEmail is required");
      check(!hasEmail(newEmail), "same email exist");
      userOf({ userId }).email = textOf(newEmail);
    },
    "POST user/update"({ userId, email: _, ...fields }) {
      const user = Object.assign(userOf({ userId }), fields);
      announceUser(merchant, "user.updated", user);
      return { user };
    },

    "POST session/new_session"(params) {
      const user = payerOf(merchant, params);
      const { id, email, externalUserId } = user;
      const clientSession = signIn(user);
      const url = `${merchant.url}/portal?session=${clientSession}`;
      const clientToken = `UniBee.Portal.${id}`;
      return { userId: String(id), email, externalUserId, url, clientSession, clientToken };
    },
    "POST session/user_sub_update_url"(params) {
      const user = userOf(params);
      // With no productId UniBee takes the default product's latest, even if that has ended.
      const [latest] = subscriptionsOf(merchant, user.id, params.productId);
      check(latest, "No latest subscription found, please purchase your first plan");
      const query = `subscriptionId=${latest.subscription.subscriptionId}&session=${signIn(user)}`;
      return { url: `${merchant.url}/portal?${query}` };
    },
  };
}
