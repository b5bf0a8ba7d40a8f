// Finds the customer behind an email or a subscription.
import type { UserAccount } from "@unibee-kit/core";
import { type Content, html, isExternalId, toArray } from "@unibee-kit/core/internal";
import { briefly, type Kit } from "../kit.ts";
import { hrefTo, type Page } from "../layout.ts";
import { userPage } from "./user-page.ts";

type Customer = Partial<Pick<UserAccount, "id" | "externalUserId" | "email">> | null | undefined;

const idOf = ({ id, externalUserId }: NonNullable<Customer>) =>
  isExternalId(externalUserId)
    ? ({ q: externalUserId, as: "user" } as const)
    : ({ q: String(id), as: "account" } as const);

export const customerLink = (user: Customer): Content =>
  !!user?.id && html`<a href="${hrefTo(idOf(user))}">${user.email || idOf(user).q}</a>`;

async function pageOf(kit: Kit, user: Customer): Promise<Page | undefined> {
  return user?.id ? userPage(kit, idOf(user).q, idOf(user).as, true) : undefined;
}

// A failure falls through to the search for a user of that id, whose page shows it.
export async function byEmail(kit: Kit, email: string): Promise<Page | undefined> {
  const [user] = await toArray(kit.client.users.list({ email }, briefly())).catch(() => []);
  return pageOf(kit, user);
}

export async function bySubscription(kit: Kit, subscriptionId: string): Promise<Page | undefined> {
  const row = await kit.client.subscriptions
    .get({ subscriptionId }, briefly())
    .catch(() => undefined);
  return pageOf(kit, row?.user);
}
