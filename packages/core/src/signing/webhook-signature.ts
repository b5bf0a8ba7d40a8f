import { createHmac, timingSafeEqual } from "node:crypto";
import { type ApiKeys, checkApiKeys } from "./keys.ts";

/** A request body exactly as it was sent. */
export type RawBody = Uint8Array | string;

function digest(key: string | Buffer, body: RawBody): string {
  return createHmac("sha256", key).update(body).digest("base64");
}

/** Takes the same time wherever the two differ. Only the length shows. */
export function sameSecret(given: string, expected: string | Buffer): boolean {
  const a = Buffer.from(given);
  const b = typeof expected === "string" ? Buffer.from(expected) : expected;
  return a.length === b.length && timingSafeEqual(a, b);
}

export function isSignedBy(
  keys: readonly (string | Buffer)[],
  body: RawBody,
  signature: string,
): boolean {
  // Compared as text: Base64 decoding would accept many spellings of one signature.
  return keys.some((key) => sameSecret(signature, digest(key, body)));
}

/**
 * Computes the `X-Signature` header that UniBee would send with a body.
 *
 * @example
 * const signature = signWebhook({ apiKey, body });
 */
export function signWebhook({ apiKey, body }: { apiKey: string; body: RawBody }): string {
  return digest(checkApiKeys(apiKey)[0], body);
}

/**
 * Checks an `X-Signature` header in constant time. `createWebhooks` does this for you.
 *
 * @example
 * const authentic = verifyWebhook({ apiKey, body, signature: headers["x-signature"] });
 */
export function verifyWebhook(delivery: {
  apiKey: ApiKeys;
  body: RawBody;
  signature: unknown;
}): boolean {
  const { apiKey, body, signature } = delivery;
  const keys = checkApiKeys(apiKey);
  return typeof signature === "string" && isSignedBy(keys, body, signature);
}
