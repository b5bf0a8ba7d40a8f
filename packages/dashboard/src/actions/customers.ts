// The buttons for a customer's access and usage.
import { subjectFor } from "@unibee-kit/core/internal";
import { findAccount, userRefOf } from "../customer.ts";
import type { Kit } from "../kit.ts";
import { caution, done, type Form, failed, type Notice, needed } from "./action.ts";

export async function sync(kit: Kit, { id, as }: Form): Promise<Notice> {
  const feature = needed(kit.subscriptions, "subscriptions");
  const account = await findAccount(kit, as === "account" ? "account" : "user", id);
  if (!account && as === "account") return failed(`UniBee has no user ${id}.`);

  // The app's routes read the access that is saved under the app's own id, if the account has one.
  const subject = account ? subjectFor(account) : { externalUserId: id };
  const { active } = await feature.subscriptions.sync(userRefOf(subject));
  // An app can also ask by UniBee's id, which has a saved access of its own.
  if (account && subject.externalUserId && (await feature.peek({ userId: account.id })))
    await feature.subscriptions.sync({ userId: account.id });

  const name = subject.externalUserId ?? id;
  return active
    ? done(`${name} is synced, and has access.`)
    : caution(`${name} is synced, and has no access.`);
}

export async function dismissUsage(kit: Kit, { id, version }: Form): Promise<Notice> {
  const isDismissed = await needed(kit.meter, "meter").undelivered.dismiss(id, version);
  return isDismissed
    ? done("The usage that was shown is dismissed. Any that has come since stays listed.")
    : caution("Nothing more was dismissed: that usage is dismissed already, or has changed.");
}
