import type { UserAccount } from "@unibee-kit/core";
import { blank } from "../deliveries/blank.ts";
import { newUser } from "../deliveries/records.ts";
import type { Merchant } from "./merchant.ts";

export function announceUser(merchant: Merchant, type: string, user: UserAccount): void {
  merchant.emit(type, () => blank("UserAccountDetail", user));
}

/** As UniBee does: an account found by its email alone is given the new `externalUserId`. */
export function findOrAddUser(
  merchant: Merchant,
  { email, externalUserId }: Pick<Partial<UserAccount>, "email" | "externalUserId">,
): UserAccount {
  const users = email || externalUserId ? [...merchant.users.values()] : [];
  const known =
    users.find((user) => externalUserId && user.externalUserId === externalUserId) ??
    users.find((user) => user.email === email);
  if (known) {
    if (!externalUserId) return known;
    known.externalUserId = externalUserId;
    announceUser(merchant, "user.updated", known);
    return known;
  }
  const given = {
    ...(email && { email }),
    ...(externalUserId !== undefined && { externalUserId }),
  };
  const user = newUser(merchant.clock.now(), merchant.firstUserId + merchant.users.size, given);
  merchant.users.set(user.id, user);
  announceUser(merchant, "user.created", user);
  return user;
}
