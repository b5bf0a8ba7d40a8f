// Whatever id a customer is found by, it leads to one account at UniBee.
import type { UserAccount } from "@unibee-kit/core";
import { type Content, html, isExternalId, type Subject, toArray } from "@unibee-kit/core/internal";
import type { Kit } from "./kit.ts";
import { hrefTo } from "./layout.ts";
import { briefly, unlessUnknown } from "./reading.ts";

export type Account = Pick<UserAccount, "id"> &
  Partial<Pick<UserAccount, "externalUserId" | "email" | "firstName" | "lastName">>;

/** `user` is the app's id of a customer, and `account` is UniBee's. */
export type CustomerIdKind = "user" | "account" | "email" | "subscription";

/** A 0 is left out, because UniBee would answer it with everyone's records. */
export const ACCOUNT_ID: RegExp = /^[1-9]\d{0,14}$/;

/** Gives nothing only if UniBee says that there is no such account. */
export async function findAccount(
  kit: Kit,
  kind: CustomerIdKind,
  id: string,
): Promise<Account | undefined> {
  const { users, subscriptions } = kit.client;
  if (kind === "subscription") {
    const found = await unlessUnknown(subscriptions.get({ subscriptionId: id }, briefly(kit)));
    return found?.user ?? undefined;
  }
  if (kind === "account") {
    if (!ACCOUNT_ID.test(id)) return undefined;
    return (
      (await unlessUnknown(users.get({ userId: Number(id) }, briefly(kit))))?.user ?? undefined
    );
  }
  const filter = kind === "email" ? { email: id } : { externalUserId: id };
  const [account] = await toArray(users.list(filter, briefly(kit)));
  return account;
}

/** How `subscriptions.access` and `sync` name a user. */
export const userRefOf = (subject: Subject): string | { userId: number } =>
  subject.externalUserId === undefined ? { userId: subject.userId } : subject.externalUserId;

export function customerLink(account: Partial<Account> | null | undefined): Content {
  const { id, externalUserId, email } = account ?? {};
  if (isExternalId(externalUserId))
    return html`<a href="${hrefTo({ q: externalUserId, as: "user" })}">${email || externalUserId}</a>`;
  return (
    !!id && html`<a href="${hrefTo({ q: id, as: "account" })}">${email || `UniBee user ${id}`}</a>`
  );
}
