// UniBee cannot delete a user. So the kit ends what they have, blanks their details, and takes the
// app's id off the account. Every step is safe to repeat, and the id goes last, so that a repeat
// still finds the account.
import type { Client } from "../../client/create-client.ts";
import type { UserAccount } from "../../events/models/index.ts";
import { findAccount } from "../accounts.ts";
import { closeInvoice, listOpenInvoices } from "../invoices.ts";
import { accountKey } from "../keys.ts";
import { KEEP_ACCESS_MS, type SavedAccess } from "../saved-access.ts";
import { givesAccess, type Row } from "../state.ts";
import { forgottenIdOf, isForgotten, nameOf, type Subject, subjectFor } from "../subject.ts";
import type { Forgotten } from "../types.ts";
import type { LastPurchase } from "./last-purchase.ts";
import { isLive, listSubscriptions, readLastSubscription } from "./own-subscriptions.ts";
import { unlessPaying } from "./pending-payments.ts";
import type { Services } from "./services.ts";
import { noteUnbilled, readUnbilled, sumOf, takeUnbilled } from "./unbilled-note.ts";

const idOf = (row: Row): string => row.subscription.subscriptionId;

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

/** A subscription that the store knows is asked for by its id, in case the list has left it out. */
async function readSubscriptions(
  { client, charges }: Pick<Services, "client" | "charges">,
  userId: number,
  saved: SavedAccess,
  last: LastPurchase | undefined,
): Promise<Row[]> {
  const rows = await listSubscriptions(client, userId, { last, charges });
  for (const { subscriptionId } of saved.subscriptions) {
    const isListed = rows.some((row) => idOf(row) === subscriptionId);
    if (!isListed) rows.push((await client.subscriptions.get({ subscriptionId })) as Row);
  }
  return rows;
}

/** The app can name one account by its own id and by UniBee's, and each has its own records. */
function subjectsOf(account: UserAccount): Subject[] {
  const subject = subjectFor(account);
  return subject.userId === undefined ? [subject, { userId: account.id }] : [subject];
}

export async function forget(
  services: Pick<Services, "client" | "notes" | "sync" | "charges" | "meter">,
  subject: Subject,
  last: LastPurchase | undefined,
): Promise<Forgotten> {
  const { client, notes, sync, charges } = services;
  const meter = services.meter();
  const name = nameOf(subject);
  const saved = await sync(subject);
  const account = await findOwnAccount(client, subject, saved.userId, last);
  if (!account || isForgotten(account)) {
    await meter?.forget(name, []);
    return { unbilledUsage: await takeUnbilled(notes, name) };
  }

  const userId = account.id;
  const subjects = subjectsOf(account);
  const names = subjects.map(nameOf);
  const rows = await readSubscriptions({ client, charges }, userId, saved, last);
  const activeIds = rows.filter(givesAccess).map(idOf);
  for (const subscriptionId of activeIds)
    for (const user of names) await meter?.sendUsage(user, subscriptionId);

  const openInvoices = await listOpenInvoices(client, userId);
  const affected = { userId, rows, openInvoices, includesTopUps: true };
  await unlessPaying("forget", charges, affected, async () => {
    if (meter) for (const id of activeIds) await noteUnbilled(notes, name, id, null);
    for (const row of rows.filter(isLive))
      await client.subscriptions.cancel({ subscriptionId: idOf(row) });
    for (const { invoiceId, subscriptionId } of openInvoices)
      if (subscriptionId) await closeInvoice(client, invoiceId);
  });

  // `onChange` hears of the ending while the account still has the app's id.
  for (const known of subjects) await sync(known);

  if (meter) {
    for (const [subscriptionId, noted] of Object.entries(await readUnbilled(notes, name))) {
      if (noted) continue;
      const found = names.map((user) => meter.unbilledUsage(user, subscriptionId));
      await noteUnbilled(notes, name, subscriptionId, sumOf(await Promise.all(found)));
    }
    for (const user of names) await meter.forget(user, rows.map(idOf));
  }

  await notes.update(accountKey(userId), () => ({ externalUserId: "" }), KEEP_ACCESS_MS);
  await clearAccount(client, account);
  // This takes UniBee's id of the account off the record that is kept under the app's id.
  await sync(subjectFor(account));
  return { unbilledUsage: await takeUnbilled(notes, name) };
}
