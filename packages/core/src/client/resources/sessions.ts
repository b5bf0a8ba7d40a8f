import * as z from "zod";
import { email, httpUrl, id, numericId, productId } from "../fields.ts";
import { type Method, post } from "../methods.ts";
import type { Send } from "../types.ts";

export interface HostedPageInput {
  userId: number;
  productId?: number | undefined;
  returnUrl?: string | undefined;
}

export interface NewSession {
  email: string;
  externalUserId?: string | undefined;
  returnUrl?: string | undefined;
  cancelUrl?: string | undefined;
}

export interface Session {
  /** Digits, as a string. */
  userId: string;
  externalUserId: string;
  email: string;
  url: string;
  clientToken: string;
  clientSession: string;
}

/** Every answer here signs its holder in as the user. Keep it out of your logs. */
export interface Sessions {
  /** Rejects with `email_taken` if another user's account has the email. With no `externalUserId` it signs in whoever has it. */
  create: Method<NewSession, Session>;
  /** UniBee's customer portal. Its public server does not have this call. */
  portalUrl: Method<HostedPageInput, { url: string }>;
  /** UniBee's page for changing a subscription. */
  updateUrl: Method<HostedPageInput, { url: string }>;
}

const page = z.strictObject({
  userId: numericId,
  productId: productId.optional(),
  returnUrl: httpUrl.optional(),
});
const session = z
  .strictObject({ externalUserId: id, returnUrl: httpUrl, cancelUrl: httpUrl })
  .partial()
  .extend({ email });

export function createSessions(send: Send): Sessions {
  return {
    create: post(send, {
      name: "sessions.create",
      path: "session/new_session",
      schema: session,
      mayMoveAccount: true,
    }),
    portalUrl: post(send, {
      name: "sessions.portalUrl",
      path: "session/customer_portal_url",
      schema: page,
    }),
    updateUrl: post(send, {
      name: "sessions.updateUrl",
      path: "session/user_sub_update_url",
      schema: page,
    }),
  };
}
