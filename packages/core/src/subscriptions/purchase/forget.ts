// UniBee cannot delete a user. So the kit ends what they have, blanks their details, and takes the
// app's id off the account. Every step is safe to repeat, and the id goes last, so that a repeat
// still finds the account.
import type { Client } from "../../client/create-client.ts";
import type { UserAccount } from "../../events/models/index.ts";
import { findAccount } from "../accounts.ts";
import { closeInvoice, listOpenInvoices } from "../invoices.ts";
import { accountKey } from "../keys.ts";
import { KEEP_ACCESS_MS } from "../saved-access.ts";
import { givesAccess, type Row } from "../state.ts";
import { forgottenIdOf, isForgotten, nameOf, type Subject, subjectFor } from "../subject.ts";
import type { Forgotten } from "../types.ts";
import type { LastPurchase } from "./last-purchase.ts";
import { isLive, listSubscriptions, readLastSubscription } from "./own-subscriptions.ts";
import { unlessPaying } from "./pending-payments.ts";
import type { Services } from "./services.ts";

async function clearAccount(client: Client, { id: userId, email }: UserAccount): Promise<void> {
  await client.users.update({
    userId,
    firstName: "",
    lastName: "",
    companyName: "",
    phone: "",
    address: "",
    city: "",
    zipCode: "",
    vATNumber: "",
  });
  // No mail can be delivered to the reserved domain `invalid`.
  const newEmail = `${forgottenIdOf(userId)}@example.invalid`;
  if (email !== newEmail) await client.users.changeEmail({ userId, newEmail });
  await client.users.update({ userId, externalUserId: forgottenIdOf(userId) });
}

/** An empty list may be a database error, so an account that the store knows is asked for by its id. */
async function findOwnAccount(
  client: Client,
  subject: Subject,
  savedUserId: number | undefined,
  last: LastPurchase | undefined,
): Promise<UserAccount | undefined> {
  const listed = await findAccount(client, subject);
  if (listed) return listed;
  const userId = savedUserId ?? (await readLastSubscription(client, last))?.subscription?.userId;
  const account = userId ? await findAccount(client, { userId }) : undefined;
  return account?.externalUserId === subject.externalUserId ? account : undefined;
}

export async function forget(
  services: Pick<Services, "client" | "notes" | "sync" | "charges" | "meter">,
  subject: Subject,
  last: LastPurchase | undefined,
): Promise<Forgotten> {
  const { client, notes, sync, charges, meter } = services;
  const saved = await sync(subject);
  const account = await findOwnAccount(client, subject, saved.userId, last);
  const unbilledUsage: Record<string, number> = {};
  if (!account || isForgotten(account)) {
    await meter()?.forget(nameOf(subject), []);
    return { unbilledUsage };
  }

  const userId = account.id;
  const rows = await listSubscriptions(client, userId, last);
  for (const { subscriptionId } of saved.subscriptions) {
    const isListed = rows.some((row) => row.subscription.subscriptionId === subscriptionId);
    if (!isListed) rows.push((await client.subscriptions.get({ subscriptionId })) as Row);
  }
  const idOf = (row: Row): string => row.subscription.subscriptionId;
  // An account that is named by UniBee's id may also be known under the app's.
  const subjects = new Map([subject, subjectFor(account)].map((one) => [nameOf(one), one]));
  for (const name of subjects.keys())
    for (const row of rows.filter(givesAccess)) await meter()?.sendUsage(name, idOf(row));

  const openInvoices = await listOpenInvoices(client, userId);
  const affected = { userId, rows, openInvoices, includesTopUps: true };
  await unlessPaying("forget", charges, affected, async () => {
    for (const row of rows.filter(isLive))
      await client.subscriptions.cancel({ subscriptionId: idOf(row) });
    for (const { invoiceId, subscriptionId } of openInvoices)
      if (subscriptionId) await closeInvoice(client, invoiceId);
  });

  for (const [name, known] of subjects) {
    // `onChange` hears of the ending while the account still has the app's id.
    await sync(known);
    for (const row of rows.filter(givesAccess)) {
      const unbilled = (await meter()?.unbilledUsage(name, idOf(row))) ?? {};
      for (const [metric, units] of Object.entries(unbilled))
        unbilledUsage[metric] = (unbilledUsage[metric] ?? 0) + units;
    }
    await meter()?.forget(name, rows.map(idOf));
  }

  await notes.update(accountKey(userId), () => ({ externalUserId: "" }), KEEP_ACCESS_MS);
  await clearAccount(client, account);
  for (const known of subjects.values()) await sync(known);
  return { unbilledUsage };
}
