import { createSecretKey, type KeyObject } from "node:crypto";
import * as z from "zod";
import { id, text } from "../client/fields.ts";
import { shareAcrossCopies, UniBeeKitError } from "../errors.ts";
import { configError, parseInput, wholeNumberOption } from "../input/validation.ts";
import { warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { checkKey } from "../signing/keys.ts";
import { openToken, signToken } from "../signing/tokens.ts";

export interface Checkout {
  paymentId: string;
  amount: number;
  currency: string;
}

export interface CheckoutTokensOptions {
  /** At least 32 random characters, used for nothing else. In a list, the first signs and all verify. */
  secret: string | undefined | readonly (string | undefined)[];
  /** Default: one hour. */
  ttlMs?: number;
}

export interface CheckoutTokens {
  /** Gives a URL-safe token. Anyone can read it; nobody can alter it. */
  sign(checkout: Checkout, options?: { ttlMs?: number }): Promise<string>;
  /** Rejects with `token_expired` for a genuine token that is too old, else with `token_invalid`. */
  verify(token: unknown): Promise<Checkout & { expiresAt: Date }>;
}

/**
 * A genuine checkout token that is too old. `checkout` can be trusted, to issue a new link.
 *
 * @example
 * if (error instanceof CheckoutExpiredError) await renewLink(error.checkout);
 */
export class CheckoutExpiredError extends UniBeeKitError {
  override name = "CheckoutExpiredError";
  readonly checkout: Checkout;

  constructor(checkout: Checkout) {
    super("token_expired", "The checkout token has expired. Issue a new link.");
    this.checkout = checkout;
  }
}

shareAcrossCopies(CheckoutExpiredError, "CheckoutExpiredError");

const AUDIENCE = "unibee-kit/checkout";
const checkoutSchema = z.object({ paymentId: id, amount: z.int().nonnegative(), currency: text });

/**
 * Signs a payment's id, amount and currency into an expiring token for its `paymentLink`, so that
 * a checkout page can be neither guessed nor altered.
 *
 * @example
 * const tokens = createCheckoutTokens({ secret: process.env.CHECKOUT_SECRET });
 * const paymentLink = `${origin}/checkout/${await tokens.sign({ paymentId, amount, currency })}`;
 */
export function createCheckoutTokens(options: CheckoutTokensOptions): CheckoutTokens {
  const keys = [options?.secret].flat().map(toKey);
  const [signingKey] = keys;
  if (!signingKey) throw configError("secret is an empty list. Give at least one secret.");
  warnOfUnknownOptions("createCheckoutTokens", options, { secret: true, ttlMs: true });
  const defaultTtlMs = checkTtl(options.ttlMs ?? 60 * 60_000);

  return {
    async sign(checkout, { ttlMs = defaultTtlMs } = {}) {
      const claims = parseInput("sign", checkoutSchema, checkout);
      const expiresAt = new Date(Date.now() + checkTtl(ttlMs));
      return signToken(claims, { key: signingKey, audience: AUDIENCE, expiresAt });
    },

    async verify(token) {
      const found = await openToken(token, { keys, audience: AUDIENCE });
      const checkout = checkoutSchema.safeParse(found?.claims).data;
      if (found && checkout) {
        if (found.isExpired) throw new CheckoutExpiredError(checkout);
        return { ...checkout, expiresAt: new Date(Number(found.claims.exp) * 1000) };
      }
      const message = "The checkout token was altered, cut off or signed with another secret.";
      throw new UniBeeKitError("token_invalid", message);
    },
  };
}

const checkTtl = (ttlMs: number): number => wholeNumberOption("ttlMs", ttlMs, { min: 1000 });

function toKey(given: string | undefined): KeyObject {
  const secret = checkKey("secret", given);
  const fix = "Make one for this purpose alone with: openssl rand -base64 32";
  if (/^ub(wk)?_/.test(secret)) {
    throw configError(`secret is a UniBee key, which travels with every webhook. ${fix}`);
  }
  if (secret.length < 32 || new Set(secret).size < 8) {
    throw configError(`secret is too weak: it needs at least 32 random characters. ${fix}`);
  }
  return createSecretKey(secret, "utf8");
}
