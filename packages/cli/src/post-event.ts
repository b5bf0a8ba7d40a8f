import { signWebhook } from "@unibee-kit/core";
import { isAcknowledgement, messageOf } from "@unibee-kit/core/internal";
import { excerpt } from "./output.ts";

export interface Target {
  to: string;
  timeout?: number;
}

export interface Reply {
  /** Whether UniBee would count it as delivered. */
  acknowledged: boolean;
  /** Absent if there was no answer. */
  status?: number;
  response?: string;
  reason?: string;
  fix?: string;
}

/** Just over the kit's own 60 seconds, so that its 503 is seen. */
const TIMEOUT_MS = 70_000;

/** The headers that UniBee sends with these exact bytes. */
export function signedHeaders(apiKey: string, body: string): Record<string, string> {
  const { eventType, eventId, msgId, datetime } = JSON.parse(body);
  const copies = Object.entries({
    eventtype: eventType,
    eventid: eventId,
    "msg-id": msgId,
    datetime,
  });
  return {
    ...Object.fromEntries(
      copies.filter(([, value]) => typeof value === "string" && /^[ -~]+$/.test(value)),
    ),
    "content-type": "application/json",
    authorization: `Bearer ${apiKey}`,
    "x-signature-algorithm": "hmac",
    "x-signature": signWebhook({ apiKey, body }),
  };
}

export async function postEvent(
  { to, timeout = TIMEOUT_MS }: Target,
  headers: Record<string, string>,
  body: string,
): Promise<Reply> {
  const signal = AbortSignal.timeout(timeout);
  try {
    // A redirect is never followed: it would hand the API key to another address.
    const answer = await fetch(to, { method: "POST", headers, body, redirect: "manual", signal });
    // Not text(), which would hide a byte-order mark that UniBee trips over.
    const text = Buffer.from(await answer.arrayBuffer()).toString();
    const fault = faultIn(answer, text);
    return { acknowledged: !fault, status: answer.status, response: excerpt(text), ...fault };
  } catch (error) {
    const cause = (error as Error).cause as { code?: string } | undefined;
    const reason = signal.aborted
      ? `no answer within ${timeout} ms`
      : `no answer (${messageOf(cause?.code ?? cause ?? error)})`;
    return {
      acknowledged: false,
      reason,
      fix: "Start the app, and check the host and port in --to.",
    };
  }
}

function faultIn(
  { status, headers }: Response,
  text: string,
): Pick<Reply, "reason" | "fix"> | undefined {
  if (status >= 300 && status < 400) {
    return {
      reason: `HTTP ${status}, a redirect to ${excerpt(headers.get("location") ?? "nowhere", 200)}`,
      fix: "Register the final URL, and keep the route out of login, https and trailing-slash redirects.",
    };
  }
  if (status !== 200) return { reason: `HTTP ${status}, not 200`, fix: fixForStatus(status) };
  if (isAcknowledgement(text)) return undefined;

  const fix = 'Answer with the seven bytes "success" alone, as in res.send("success").';
  if (text.trim() === "success") {
    return {
      reason: 'the body has a newline or another invisible character beside "success"',
      fix,
    };
  }
  const kind = /^\s*[{["]/.test(text) ? "JSON" : "text";
  return {
    reason: text ? `the body is the ${kind} ${excerpt(text)}, not success` : "the body is empty",
    fix,
  };
}

function fixForStatus(status: number): string {
  if (status < 300) return "Answer with status 200: UniBee takes no other, not even 201 or 204.";
  if (status === 401 || status === 403) {
    return "Give the app the same UNIBEE_API_KEY, verify the raw bytes, and exempt the route from login and CSRF checks.";
  }
  if (status === 404 || status === 405)
    return "Check the path in --to, and that the route takes POST.";
  if (status === 409) return "The app is still handling this event. Try again shortly.";
  if (status === 413) return "Raise the body limit of the app or its proxy.";
  return "Look for the cause in the app's log.";
}
