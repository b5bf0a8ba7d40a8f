// A quote's token passes through a browser, so it is signed. Otherwise a customer could lower the
// price by putting a later `prorationDate` in it.
import { createSecretKey } from "node:crypto";
import { UniBeeKitError } from "../../errors.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import { openToken, signToken } from "../../signing/tokens.ts";
import type { Settings } from "../../webhooks/settings.ts";
import { nameOf, type Subject } from "../subject.ts";
import { hashOf } from "./last-purchase.ts";
import type { Price } from "./price.ts";

export interface QuoteTokens {
  sign(
    subject: Subject | undefined,
    order: object,
    price: Price,
  ): Promise<{ token: string; expiresAt: Date }>;
  /** Gives the quoted price, or nothing if there is no token. */
  open(token: string | undefined, subject: Subject, order: object): Promise<Price | undefined>;
}

const AUDIENCE = "unibee-kit/quote";
const TTL_MS = 30 * MINUTE_MS;

const fitOf = (subject: Subject | undefined, order: object): string =>
  hashOf([subject && nameOf(subject), order]);

export function createQuoteTokens(settings: Settings): QuoteTokens {
  const [first, ...older] = settings.deriveKeys(AUDIENCE);
  const key = createSecretKey(first);
  const keys = [key, ...older.map((one) => createSecretKey(one))];

  return {
    async sign(subject, order, { replaces: _, droppedDiscount: __, ...price }) {
      const expiresAt = new Date(Date.now() + TTL_MS);
      const claims = { fits: fitOf(subject, order), price };
      return { token: await signToken(claims, { key, audience: AUDIENCE, expiresAt }), expiresAt };
    },

    async open(token, subject, order) {
      if (token === undefined) return undefined;
      const found = await openToken(token, { keys, audience: AUDIENCE });
      // A visitor's quote is a first checkout's, and passes to the user whom they become.
      const fits = [fitOf(subject, order), fitOf(undefined, order)];
      if (!found || !fits.includes(String(found.claims.fits))) {
        const message =
          "The quote's token was altered, or is for another user or order. Nothing was changed. Pass the same order to quote and to this call.";
        throw new UniBeeKitError("token_invalid", message);
      }
      if (!found.isExpired) return found.claims.price as Price;
      const message = "The quote has expired. Nothing was changed. Call quote again.";
      throw new UniBeeKitError("token_expired", message);
    },
  };
}
