// Given a known email and a new externalUserId, UniBee hands that account over to the new id,
// with its subscriptions and a login. So every call that takes both is checked first.
import { UniBeeKitError } from "../errors.ts";
import type { UserAccount } from "../events/models/index.ts";
import { rowsOf, toArray } from "./lists.ts";
import { USERS, type UserFilter } from "./resources/users.ts";
import type { Call, CallOptions, Send } from "./types.ts";

export function emailTaken({ id, externalUserId }: UserAccount): UniBeeKitError {
  const advice = externalUserId
    ? "It belongs to another of your users, who would lose their subscriptions if it were moved. Ask for another email: each user or team needs its own."
    : "It has no id of yours. If you have verified that it is the same person, link it by its id with client.users.update({ userId, externalUserId }).";
  return new UniBeeKitError("email_taken", `UniBee's account ${id} has this email. ${advice}`);
}

/** Refuses a call that would move an account. `client.request` is not checked. */
export function guardEmails(send: Send): Send {
  return async <Data>(call: Call, options?: CallOptions) => {
    const { userId, email, externalUserId } = ((call.mayMoveAccount && call.body?.()) ||
      {}) as UserFilter;
    if (!userId && email && externalUserId) {
      const find = (filter: UserFilter) => toArray(rowsOf(send, USERS, filter, options));
      const [holder] = await find({ email });
      const isAnothers = holder && holder.externalUserId !== externalUserId;
      // UniBee goes by the id where it knows it.
      if (isAnothers && (await find({ externalUserId })).length === 0) throw emailTaken(holder);
    }
    return send<Data>(call, options);
  };
}
