import type { UserAccount } from "@unibee-kit/core";
import { randomText } from "../../deliveries/ids.ts";
import type { Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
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
      const email = textOf(params.email).toLowerCase();
      const known = [...merchant.users.values()].some(
        (user) => user.email?.toLowerCase() === email,
      );
      check(!known, "same email exist");
      return { user: payerOf(merchant, params) };
    },

    "POST user/update"({ userId, ...fields }) {
      const user = Object.assign(userOf({ userId }), fields);
      announceUser(merchant, "user.updated", user);
      return { user };
    },

    "POST session/new_session"(params) {
      const { id, email, externalUserId } = payerOf(merchant, params);
      const clientSession = randomText(40);
      const url = `${merchant.url}/portal?session=${clientSession}`;
      const clientToken = `UniBee.Portal.${id}`;
      return { userId: String(id), email, externalUserId, url, clientSession, clientToken };
    },
    "POST session/user_sub_update_url"(params) {
      const { subscriptionId } = userOf(params);
      check(subscriptionId, "subscription not found");
      const query = `subscriptionId=${subscriptionId}&session=${randomText(40)}`;
      return { url: `${merchant.url}/portal?${query}` };
    },
  };
}
