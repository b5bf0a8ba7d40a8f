import { isUint8Array } from "node:util/types";
import type { Log } from "../logging/log.ts";
import type { RawBody } from "../signing/webhook-signature.ts";
import type { Verdict } from "./answers.ts";
import type { Authenticate, Refusal } from "./authenticate.ts";
import type { Delivery, UnreadBody } from "./types.ts";

const ADVICE: Record<Refusal | UnreadBody["unread"], string> = {
  wrong_bearer:
    "its Bearer is not a configured API key. If the key was rotated, add the new one to apiKey.",
  wrong_signature:
    "its X-Signature does not match. It is forged, or apiKey is not the current key.",
  altered_body:
    "its Bearer is right but its X-Signature does not match. Something changed the body on the way: pass on the exact bytes.",
  unsigned:
    "it has the right Bearer but no X-Signature, like the portal's Resend and UniBee 1.8. Set allowUnsigned: true to accept these.",
  anonymous: "it has neither an X-Signature nor a Bearer. If UniBee sent it, a proxy drops them.",
  too_large: "its body is over maxBodyBytes. Raise that option if UniBee sent it.",
  aborted: "the connection closed before the whole body had arrived.",
  body_consumed:
    "a body parser read it first and kept no bytes, so it cannot be verified. Mount the webhook route before the parser, or use express.raw({ type: '*/*' }), express.json({ verify: keepRawBody }) or your framework's rawBody option. With receive() or fetch(), pass the unread or unparsed body.",
};

interface Admission {
  authenticate: Authenticate;
  maxBodyBytes: number;
  log: Log;
}

/** Reads and authenticates a request. Gives its text, or the verdict that refuses it. */
export async function admit(
  delivery: Delivery,
  { authenticate, maxBodyBytes, log }: Admission,
): Promise<string | Verdict> {
  const body = await readBody(delivery?.body, maxBodyBytes);
  if (!isRawBody(body)) {
    const level = body.unread === "body_consumed" ? "error" : "warn";
    log.throttled(level, body.unread, `Refused a webhook: ${ADVICE[body.unread]}`);
    return { result: body.unread };
  }

  const refusal = authenticate(delivery.headers, body);
  if (refusal) {
    log.throttled("warn", refusal, `Refused a webhook: ${ADVICE[refusal]}`);
    return { result: "unauthorized" };
  }
  if (typeof body === "string") return body;
  return (Buffer.isBuffer(body) ? body : Buffer.from(body)).toString();
}

export function isRawBody(body: unknown): body is RawBody {
  return typeof body === "string" || isUint8Array(body);
}

async function readBody(source: Delivery["body"], maxBytes: number): Promise<RawBody | UnreadBody> {
  if (typeof source !== "function" && !isRawBody(source)) return { unread: "body_consumed" };
  try {
    const body = typeof source === "function" ? await source(maxBytes) : source;
    if (!isRawBody(body)) return { unread: body.unread in ADVICE ? body.unread : "body_consumed" };
    return Buffer.byteLength(body) > maxBytes ? { unread: "too_large" } : body;
  } catch {
    return { unread: "aborted" };
  }
}
