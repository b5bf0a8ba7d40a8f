// UniBee looks an account up by `externalUserId` and then by email, and its database ignores letter
// case, accents and trailing spaces in both. It then saves the id that it was given on the account
// that it found, which hands over its subscriptions and a login. So every call that takes both an
// id and an email is checked first.
import { UniBeeKitError } from "../errors.ts";
import type { UserAccount } from "../events/models/index.ts";
import { rowsOf, toArray } from "./lists.ts";
import { USERS, type UserFilter } from "./resources/users.ts";
import type { Call, CallOptions, Send } from "./types.ts";

const ignoringCaseAndAccents = new Intl.Collator("en", { sensitivity: "base" });

function looksTheSame(a: string | undefined, b: string): boolean {
  return ignoringCaseAndAccents.compare((a ?? "").trimEnd(), b.trimEnd()) === 0;
}

/** The accounts that UniBee could take for the one with this id or email. */
export function findLookalikes(
  send: Send,
  field: "externalUserId" | "email",
  value: string,
  options?: CallOptions,
): Promise<UserAccount[]> {
  const list = { ...USERS, matches: (user: UserAccount) => looksTheSame(user[field], value) };
  return toArray(rowsOf<UserFilter, UserAccount>(send, list, { [field]: value }, options));
}

export function emailTaken({ id, externalUserId }: UserAccount): UniBeeKitError {
  const advice = externalUserId
    ? "It belongs to another of your users, who would lose their subscriptions if it were moved. Ask for another email: each user or team needs its own."
    : "It has no id of yours. If you have verified that it is the same person, link it by its id with client.users.update({ userId, externalUserId }).";
  return new UniBeeKitError("email_taken", `UniBee's account ${id} has this email. ${advice}`);
}

export function idTaken(userId: number | undefined): UniBeeKitError {
  const message = `UniBee cannot tell this user from its account ${userId}, whose externalUserId differs only in letter case, accents or trailing spaces. Use ids that differ by more, for example by encoding them as hex.`;
  return new UniBeeKitError("email_taken", message);
}

/** Refuses a call that would move an account. `client.request` is not checked. */
export function guardAccounts(send: Send): Send {
  async function check(email: string, externalUserId: string, options: CallOptions | undefined) {
    const byId = await findLookalikes(send, "externalUserId", externalUserId, options);
    const other = byId.find((account) => account.externalUserId !== externalUserId);
    if (other) throw idTaken(other.id);
    // UniBee does not look at the email if it knows the id.
    if (byId.length > 0) return;

    const byEmail = await findLookalikes(send, "email", email, options);
    const holder = byEmail.find((account) => account.externalUserId !== externalUserId);
    if (holder) throw emailTaken(holder);
  }

  return async <Data>(call: Call, options?: CallOptions) => {
    const body: UserFilter = (call.mayMoveAccount && call.body?.()) || {};
    if (!body.userId && body.email && body.externalUserId)
      await check(body.email, body.externalUserId, options);
    return send<Data>(call, options);
  };
}
