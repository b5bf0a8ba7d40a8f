// Signed, expiring tokens that pass through a browser. Anyone can read one; nobody can alter it.
import type { KeyObject } from "node:crypto";
import { errors, type JWTPayload, jwtVerify, SignJWT } from "jose";

const ALGORITHM = "HS256";

export function signToken(
  claims: object,
  { key, audience, expiresAt }: { key: KeyObject; audience: string; expiresAt: Date },
): Promise<string> {
  return new SignJWT({ ...claims })
    .setProtectedHeader({ alg: ALGORITHM })
    .setAudience(audience)
    .setExpirationTime(expiresAt)
    .sign(key);
}

/** Gives nothing unless one of `keys` has signed the token. */
export async function openToken(
  token: unknown,
  { keys, audience }: { keys: readonly KeyObject[]; audience: string },
): Promise<{ claims: JWTPayload; isExpired: boolean } | undefined> {
  if (!isCanonical(token)) return undefined;
  const rules = { algorithms: [ALGORITHM], audience, requiredClaims: ["exp"] };
  for (const key of keys) {
    try {
      return { claims: (await jwtVerify(token, key, rules)).payload, isExpired: false };
    } catch (error) {
      // jose looks at the expiry only after the signature and the audience.
      if (error instanceof errors.JWTExpired) return { claims: error.payload, isExpired: true };
    }
  }
  return undefined;
}

/** Base64 has spare bits in its last character, so a changed token could still verify. */
function isCanonical(token: unknown): token is string {
  if (typeof token !== "string") return false;
  const signature = token.slice(token.lastIndexOf(".") + 1);
  return Buffer.from(signature, "base64url").toString("base64url") === signature;
}
