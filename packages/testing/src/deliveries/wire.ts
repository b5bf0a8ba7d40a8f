// Written apart from the core's signing, so that a fault there cannot cancel itself out.
import { createHmac } from "node:crypto";
import { newMessageId } from "./ids.ts";

/** `"1.8"` signs nothing and sends neither `Content-Type` nor `datetime`. */
export type Dialect = "current" | "1.8";

export interface Stamp {
  eventId: string;
  eventType: string;
  msgId: string;
  datetime?: string | null;
}

/** What is new on each attempt. */
export function stampAt(now: number, dialect: Dialect): Pick<Stamp, "msgId" | "datetime"> {
  const msgId = newMessageId(now);
  if (dialect === "1.8") return { msgId };
  // As on a server that runs in UTC: the offset is a literal.
  return { msgId, datetime: `${new Date(now).toISOString().slice(0, 19)}+08:00` };
}

/** JSON as Go writes it: sorted keys, and HTML's special characters escaped. */
export function toGoJson(value: unknown): string {
  const sorted = JSON.stringify(value, (_, inner) =>
    inner && typeof inner === "object" && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  );
  return sorted.replace(
    /[<>&\u2028\u2029]/g,
    (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

export function deliveryHeaders(
  stamp: Stamp,
  body: string,
  { apiKey, dialect, signed }: { apiKey: string; dialect: Dialect; signed: boolean },
): Record<string, string> {
  // Overrides can put anything in these, and a header takes only visible ASCII.
  const ascii = (value: unknown): string => String(value).replace(/[^ -~]/g, "?");
  const headers: Record<string, string> = {
    authorization: `Bearer ${apiKey}`,
    eventtype: ascii(stamp.eventType),
    eventid: ascii(stamp.eventId),
    "msg-id": ascii(stamp.msgId),
  };
  if (dialect === "1.8") return headers;

  headers["content-type"] = "application/json";
  if (stamp.datetime) headers.datetime = ascii(stamp.datetime);
  if (signed) {
    headers["x-signature-algorithm"] = "hmac";
    headers["x-signature"] = createHmac("sha256", apiKey).update(body, "utf8").digest("base64");
  }
  return headers;
}
