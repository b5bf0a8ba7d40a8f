// The details that UniBee prints on a user's invoices.
import { emailTaken, findLookalikes } from "../client/account-guard.ts";
import { sendThrough } from "../client/lists.ts";
import type { UserAccount } from "../events/models/index.ts";
import { findOrCreateAccount } from "./accounts.ts";
import type { Services } from "./purchase/services.ts";
import type { Subject } from "./subject.ts";
import type { Customer, CustomerChanges } from "./types.ts";

export function toCustomer(user: UserAccount): Customer {
  return {
    email: user.email ?? "",
    firstName: user.firstName ?? "",
    lastName: user.lastName ?? "",
    companyName: user.companyName ?? "",
    address: user.address ?? "",
    city: user.city ?? "",
    zipCode: user.zipCode ?? "",
    countryCode: user.countryCode ?? "",
    vatNumber: user.vATNumber ?? "",
  };
}

export async function updateCustomer(
  services: Pick<Services, "client" | "notes">,
  subject: Subject,
  { email, vatNumber, countryCode, ...fields }: CustomerChanges,
): Promise<Customer> {
  const { client } = services;
  const { account } = await findOrCreateAccount("updateCustomer", services, subject, email);
  const userId = account.id;
  const newEmail = email?.toLowerCase() === account.email?.toLowerCase() ? undefined : email;
  if (newEmail) {
    const holders = await findLookalikes(sendThrough(client.request), "email", newEmail);
    const other = holders.find((holder) => holder.id !== userId);
    if (other) throw emailTaken(other);
  }

  // The details go first, so that a VAT number which UniBee refuses leaves the email as it was.
  // UniBee cannot take a country away, so an empty one changes nothing.
  const changes = { ...fields, vATNumber: vatNumber, countryCode: countryCode || undefined };
  if (Object.values(changes).some((value) => value !== undefined))
    await client.users.update({ userId, ...changes });
  if (newEmail) await client.users.changeEmail({ userId, newEmail });
  return toCustomer((await client.users.get({ userId })).user);
}
