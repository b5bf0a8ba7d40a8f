import { isUint8Array } from "node:util/types";
import type { RawBody } from "../signing/webhook-signature.ts";
import type { Delivery, UnreadBody } from "./types.ts";

const REASONS: readonly unknown[] = ["too_large", "body_consumed", "aborted"];

export function isRawBody(body: unknown): body is RawBody {
  return typeof body === "string" || isUint8Array(body);
}

export async function readBody(
  source: Delivery["body"] | undefined,
  maxBytes: number,
): Promise<RawBody | UnreadBody> {
  try {
    const body = typeof source === "function" ? await source(maxBytes) : source;
    if (isRawBody(body)) return Buffer.byteLength(body) > maxBytes ? { unread: "too_large" } : body;
    const explained = typeof source === "function" && body && REASONS.includes(body.unread);
    return explained ? body : { unread: "body_consumed" };
  } catch {
    return { unread: "aborted" };
  }
}

export function textOf(body: RawBody): string {
  if (typeof body === "string") return body;
  return (Buffer.isBuffer(body) ? body : Buffer.from(body)).toString();
}
