import { hasCode } from "../errors.ts";
import type { Log } from "../logging/log.ts";
import type { Verdict } from "./answers.ts";
import type { Refusal } from "./authenticate.ts";
import type { UnreadBody } from "./types.ts";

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

export function unauthorized(refusal: Refusal, log: Log): Verdict {
  log.throttled("warn", refusal, `Refused a webhook: ${ADVICE[refusal]}`);
  return { result: "unauthorized" };
}

export function unreadable({ unread }: UnreadBody, log: Log): Verdict {
  const level = unread === "body_consumed" ? "error" : "warn";
  log.throttled(level, unread, `Refused a webhook: ${ADVICE[unread]}`);
  return { result: unread };
}

export function invalid(problem: string, log: Log): Verdict {
  const message = `Refused an authentic body that is not a UniBee event: ${problem}.`;
  log.throttled("error", "invalid", message);
  return { result: "invalid" };
}

/** The verdict for what a listener, the store or the queue threw. */
export function failure(error: unknown, log: Log): Verdict {
  if (hasCode(error, "in_progress")) return { result: "in_progress", error };
  if (!hasCode(error, "store_unavailable") && !hasCode(error, "queue_unavailable"))
    return { result: "failed", error };
  const message = "Events are being put off because the store or the queue is unavailable.";
  log.throttled("error", "unavailable", message, { err: error });
  return { result: "unavailable", error };
}
