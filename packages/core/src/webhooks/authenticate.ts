import { type ApiKeys, checkApiKeys } from "../signing/keys.ts";
import { isSignedBy, type RawBody, sameSecret } from "../signing/webhook-signature.ts";
import type { DeliveryHeaders } from "./types.ts";

export type Refusal =
  "wrong_bearer" | "wrong_signature" | "altered_body" | "unsigned" | "anonymous";

/** Gives the reason to refuse a request, or nothing if it is authentic. */
export type Authenticate = (headers: DeliveryHeaders, body: RawBody) => Refusal | undefined;

export function createAuthenticator(apiKey: ApiKeys, allowUnsigned: boolean): Authenticate {
  const keys = checkApiKeys(apiKey).map((key) => Buffer.from(key));

  return (headers, body) => {
    const bearer = bearerToken(header(headers, "authorization"));
    const hasBearer = bearer !== undefined;
    if (hasBearer && !keys.some((key) => sameSecret(bearer, key))) return "wrong_bearer";

    const signature = header(headers, "x-signature");
    if (signature !== undefined) {
      if (isSignedBy(keys, body, signature)) return undefined;
      return hasBearer ? "altered_body" : "wrong_signature";
    }
    if (!hasBearer) return "anonymous";
    return allowUnsigned ? undefined : "unsigned";
  };
}

/** Other schemes belong to a proxy in front of the app, and prove or disprove nothing. */
function bearerToken(authorization = ""): string | undefined {
  return /^bearer(\s|$)/i.test(authorization) ? authorization.slice(6).trim() : undefined;
}

function header(headers: DeliveryHeaders | undefined, name: string): string | undefined {
  if (!headers) return undefined;
  if (typeof headers.get === "function") return (headers as Headers).get(name) ?? undefined;

  const record = headers as Record<string, unknown>;
  const value =
    record[name] ?? Object.entries(record).find(([key]) => key.toLowerCase() === name)?.[1];
  if (value === undefined || value === null) return undefined;
  const only = Array.isArray(value) && value.length === 1 ? value[0] : value;
  // A repeated or odd header counts as present and wrong.
  return typeof only === "string" ? only : "Bearer";
}
