import type { UserAccount } from "@unibee-kit/core";
import { blank } from "../deliveries/blank.ts";
import { newUser } from "../deliveries/records.ts";
import type { Merchant } from "./merchant.ts";

/** Text as UniBee's database compares it: without letter case, accents or trailing spaces. */
export function folded(text = ""): string {
  const isAscii = /^[ -~]*$/.test(text);
  const plain = isAscii ? text : text.normalize("NFD").replace(/\p{M}/gu, "");
  return plain.toLowerCase().trimEnd();
}

export function findUser(
  merchant: Merchant,
  field: "email" | "externalUserId",
  value: string | undefined,
): UserAccount | undefined {
  if (!value) return undefined;
  const wanted = folded(value);
  return [...merchant.users.values()].find((user) => folded(user[field]) === wanted);
}

/** Undefined while VAT rates are off. */
export function vatRateOf(
  { vatRates }: Merchant,
  { countryCode = "", vATNumber }: Pick<UserAccount, "countryCode" | "vATNumber">,
): number | undefined {
  if (!vatRates) return undefined;
  return vATNumber || !Object.hasOwn(vatRates, countryCode) ? 0 : vatRates[countryCode];
}

export function announceUser(merchant: Merchant, type: string, user: UserAccount): void {
  merchant.emit(type, () => blank("UserAccountDetail", user));
}

/** As UniBee does: an account found by its email, or by another spelling, is given the new id. */
export function findOrAddUser(
  merchant: Merchant,
  { email, externalUserId, countryCode }: Partial<UserAccount>,
): UserAccount {
  const known =
    findUser(merchant, "externalUserId", externalUserId) ?? findUser(merchant, "email", email);
  if (known) {
    if (!externalUserId) return known;
    known.externalUserId = externalUserId;
    announceUser(merchant, "user.updated", known);
    return known;
  }
  const given = {
    ...(countryCode !== undefined && { countryCode }),
    ...(email && { email }),
    ...(externalUserId !== undefined && { externalUserId }),
  };
  const user = newUser(merchant.clock.now(), merchant.firstUserId + merchant.users.size, given);
  merchant.users.set(user.id, user);
  announceUser(merchant, "user.created", user);
  return user;
}
