import type { UserAccount } from "@unibee-kit/core";
import { randomText } from "../../deliveries/ids.ts";
import type { Merchant } from "../merchant.ts";
import { check, found } from "../refusal.ts";
import { subscriptionsOf } from "../subscriptions/actions.ts";
import { announceUser, findOrAddUser, findUser, folded, vatRateOf } from "../users.ts";
import { matches, type Params, pageOf, type Routes, textOf } from "./route.ts";

/** What `user/update` takes. It ignores any other field, such as the email. */
const EDITABLE = [
  "firstName",
  "lastName",
  "address",
  "city",
  "zipCode",
  "phone",
  "companyName",
  "registrationNumber",
  "vATNumber",
  "countryCode",
  "countryName",
  "type",
  "gatewayId",
  "language",
  "externalUserId",
  "metadata",
  "telegram",
  "weChat",
  "facebook",
  "otherSocialInfo",
];

/** UniBee reads a field's name in any letter case, and ignores an empty country. */
function editsIn(params: Params): Partial<UserAccount> {
  const edits: Params = {};
  for (const [given, value] of Object.entries(params)) {
    const field = EDITABLE.find((name) => name.toLowerCase() === given.toLowerCase());
    if (field && value !== null && (field !== "countryCode" || value)) edits[field] = value;
  }
  return edits;
}

/** As on UniBee, an empty filter matches everyone. */
export function sameExternalId(user: UserAccount, { externalUserId }: Params): boolean {
  const wanted = textOf(externalUserId);
  return wanted === "" || folded(user.externalUserId) === folded(wanted);
}

export function payerOf(
  merchant: Merchant,
  { userId, externalUserId, email }: Params,
): UserAccount {
  if (userId) return found(merchant.users, Number(userId), "user");
  check(email, "ExternalUserId&Email or UserId needed");
  return findOrAddUser(merchant, {
    externalUserId: textOf(externalUserId),
    email: textOf(email),
    countryCode: "",
  });
}

export function userRoutes(merchant: Merchant): Routes {
  const userOf = ({ userId }: Params) => found(merchant.users, Number(userId), "user");
  const hasEmail = (email: unknown): boolean => Boolean(findUser(merchant, "email", textOf(email)));

  function signIn(user: UserAccount, { returnUrl }: Params): string {
    const session = randomText(40);
    merchant.sessions.set(session, user);
    if (textOf(returnUrl)) merchant.portalReturnUrls.set(session, textOf(returnUrl));
    return session;
  }

  return {
    "user/get": (params) => ({ user: userOf(params) }),
    "user/list"(params) {
      const email = folded(textOf(params.email));
      const users = [...merchant.users.values()].filter(
        (user) =>
          sameExternalId(user, params) &&
          matches({ userId: user.id }, params, ["userId"]) &&
          folded(user.email).includes(email),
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
    "POST user/update"(params) {
      const user = userOf(params);
      const edits = editsIn(params);
      const holder = findUser(merchant, "externalUserId", textOf(edits.externalUserId));
      check(!holder || holder === user, "externalUserId belongs to another user");
      Object.assign(user, edits);
      user.taxPercentage = vatRateOf(merchant, user) ?? user.taxPercentage;
      announceUser(merchant, "user.updated", user);
      return { user };
    },

    "POST session/new_session"(params) {
      const user = payerOf(merchant, params);
      const { id, email, externalUserId } = user;
      const clientSession = signIn(user, params);
      const url = `${merchant.url}/portal?session=${clientSession}`;
      const clientToken = `UniBee.Portal.${id}`;
      return { userId: String(id), email, externalUserId, url, clientSession, clientToken };
    },
    "POST session/user_sub_update_url"(params) {
      const user = userOf(params);
      // With no productId UniBee takes the default product's latest, even if that has ended.
      const [latest] = subscriptionsOf(merchant, user.id, params.productId);
      check(latest, "No latest subscription found, please purchase your first plan");
      const query = `subscriptionId=${latest.subscription.subscriptionId}&session=${signIn(user, params)}`;
      return { url: `${merchant.url}/portal?${query}` };
    },
  };
}
