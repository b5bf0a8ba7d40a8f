// The details that UniBee prints on a user's invoices.
import type { Client } from "../client/create-client.ts";
import { emailTaken } from "../client/email-guard.ts";
import { toArray } from "../client/lists.ts";
import type { UserAccount } from "../events/models/index.ts";
import { findOrCreateAccount } from "./accounts.ts";
import type { Subject } from "./subject.ts";
import type { Customer, CustomerChanges } from "./types.ts";

export function toCustomer(user: UserAccount): Customer {
  const { email = "", firstName = "", lastName = "", companyName = "" } = user;
  const { address = "", city = "", zipCode = "", countryCode = "", vATNumber = "" } = user;
  return {
    email,
    firstName,
    lastName,
    companyName,
    address,
    city,
    zipCode,
    countryCode,
    vatNumber: vATNumber,
  };
}

export async function updateCustomer(
  client: Client,
  subject: Subject,
  { email, vatNumber, ...fields }: CustomerChanges,
): Promise<Customer> {
  const { userId, isNew } = await findOrCreateAccount("updateCustomer", client, subject, email);
  const [holder] = email && !isNew ? await toArray(client.users.list({ email })) : [];
  if (holder && holder.id !== userId) throw emailTaken(holder);

  // First, so that a VAT number which UniBee refuses leaves the email as it was.
  const changes = { ...fields, vATNumber: vatNumber };
  if (Object.values(changes).some((value) => value !== undefined))
    await client.users.update({ userId, ...changes });
  if (email && !isNew && !holder) await client.users.changeEmail({ userId, newEmail: email });
  return toCustomer((await client.users.get({ userId })).user);
}
