import { createSecretKey, type KeyObject } from "node:crypto";
import { errors, jwtVerify, SignJWT } from "jose";
import * as z from "zod";
import { id, text } from "../client/fields.ts";
import { shareAcrossCopies, UniBeeKitError } from "../errors.ts";
import { warnOfUnknownOptions } from "../logging/unknown-options.ts";
import { checkKey } from "../signing/keys.ts";
import { configError, parseInput, wholeNumberOption } from "../validation.ts";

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

const ALGORITHM = "HS256";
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
      return new SignJWT(parseInput("sign", checkoutSchema, checkout))
        .setProtectedHeader({ alg: ALGORITHM })
        .setAudience(AUDIENCE)
        .setExpirationTime(new Date(Date.now() + checkTtl(ttlMs)))
        .sign(signingKey);
    },

    async verify(token) {
      for (const key of isCanonical(token) ? keys : []) {
        const found = await open(String(token), key);
        const checkout = checkoutSchema.safeParse(found?.payload).data;
        if (!found || !checkout) continue;
        if (found.expired) throw new CheckoutExpiredError(checkout);
        return { ...checkout, expiresAt: new Date(Number(found.payload.exp) * 1000) };
      }
      const message = "The checkout token was altered, cut off or signed with another secret.";
      throw new UniBeeKitError("token_invalid", message);
    },
  };
}

const checkTtl = (ttlMs: number): number => wholeNumberOption("ttlMs", ttlMs, { min: 1000 });

async function open(token: string, key: KeyObject) {
  try {
    const rules = { algorithms: [ALGORITHM], audience: AUDIENCE, requiredClaims: ["exp"] };
    return { payload: (await jwtVerify(token, key, rules)).payload, expired: false };
  } catch (error) {
    // jose looks at the expiry only after the signature and the audience.
    return error instanceof errors.JWTExpired
      ? { payload: error.payload, expired: true }
      : undefined;
  }
}

/** Base64 has spare bits in its last character, so a changed token could still verify. */
function isCanonical(token: unknown): boolean {
  if (typeof token !== "string") return false;
  const signature = token.slice(token.lastIndexOf(".") + 1);
  return Buffer.from(signature, "base64url").toString("base64url") === signature;
}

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
