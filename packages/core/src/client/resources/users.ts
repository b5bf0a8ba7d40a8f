import * as z from "zod";
import type { UserAccount, UserAccountDetail } from "../../events/models/index.ts";
import { parseInput } from "../../input/validation.ts";
import { email, id, metadata, numericId, text } from "../fields.ts";
import { type List, passes, passesAnyCase, rowsOf } from "../lists.ts";
import { get, type ListMethod, type Method, post } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { Send } from "../types.ts";

export interface UserFilter extends PageInput {
  userId?: number | undefined;
  /** Matched exactly, though UniBee ignores letter case. */
  externalUserId?: string | undefined;
  email?: string | undefined;
}

export interface UserProfile {
  firstName?: string | undefined;
  lastName?: string | undefined;
  phone?: string | undefined;
  address?: string | undefined;
  language?: string | undefined;
}

export interface UserChanges extends UserProfile {
  userId: number;
  externalUserId?: string | undefined;
  companyName?: string | undefined;
  countryCode?: string | undefined;
  city?: string | undefined;
  zipCode?: string | undefined;
  vATNumber?: string | undefined;
  metadata?: Record<string, unknown> | undefined;
}

export interface Users {
  get: Method<{ userId: number }, { user: UserAccountDetail }>;
  list: ListMethod<UserFilter, UserAccountDetail>;
  /** Rejects with `email_taken` if another user's account has the email. */
  create: Method<
    { email: string; externalUserId?: string | undefined } & UserProfile,
    { user: UserAccount }
  >;
  update: Method<UserChanges, { user: UserAccountDetail }>;
  /** UniBee sends no event for this. */
  changeEmail: Method<{ userId: number; newEmail: string }, unknown>;
}

const profile = z
  .strictObject({
    externalUserId: id,
    firstName: z.string(),
    lastName: z.string(),
    phone: z.string(),
    address: z.string(),
    language: text,
  })
  .partial();
const changes = profile.extend({
  userId: numericId,
  companyName: z.string().optional(),
  countryCode: text.optional(),
  city: z.string().optional(),
  zipCode: z.string().optional(),
  vATNumber: z.string().optional(),
  metadata: metadata.optional(),
});
const filterSchema = z
  .strictObject({ userId: numericId, externalUserId: id, email })
  .partial()
  .extend(pageFields);

export const USERS: List<UserFilter, UserAccountDetail> = {
  method: "POST",
  path: "user/list",
  field: "userAccounts",
  idOf: (user) => user.id,
  matches: (user, filter) =>
    passes(user.id, filter.userId) &&
    passes(user.externalUserId, filter.externalUserId) &&
    passesAnyCase(user.email, filter.email),
};

export function createUsers(send: Send): Users {
  return {
    get: get(send, {
      name: "users.get",
      path: "user/get",
      schema: z.strictObject({ userId: numericId }),
    }),
    list: (input = {}, options) =>
      rowsOf(send, USERS, parseInput("users.list", filterSchema, input), options),
    create: post(send, {
      name: "users.create",
      path: "user/new",
      schema: profile.extend({ email }),
      mayMoveAccount: true,
      howToCheck: "Look for the user in users.list({ email }) before you try again.",
    }),
    update: post(send, { name: "users.update", path: "user/update", schema: changes }),
    changeEmail: post(send, {
      name: "users.changeEmail",
      path: "user/change_email",
      schema: z.strictObject({ userId: numericId, newEmail: email }),
      howToCheck: "Look at the email in users.get before you try again.",
    }),
  };
}
