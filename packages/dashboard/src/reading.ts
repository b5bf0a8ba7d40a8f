// A page must tell "there is none" from "it could not be read", so each read gives one or the other.
import { type CallOptions, UniBeeKitError } from "@unibee-kit/core";
import { isUnknownId, messageOf, waitAtMost } from "@unibee-kit/core/internal";
import type { Kit } from "./kit.ts";

export type Reading<Value> =
  { ok: true; value: Value; error?: undefined } | { ok: false; value?: undefined; error: string };

/** The longest that one call to UniBee may take, so that the client's retries cannot hang a page. */
export const UNIBEE_WAIT_MS = 5000;

/** The store still gets this long when UniBee has used up the request's time. */
const STORE_WAIT_MS = 1000;

function tooSlow(): never {
  throw new Error("There was no answer in time.");
}

/** Only `briefly` aborts a call, and the client's words for that mean nothing to an operator. */
export function reasonOf(error: unknown): string {
  const wasAborted = error instanceof UniBeeKitError && error.code === "aborted";
  return wasAborted ? "UniBee did not answer in time." : messageOf(error);
}

/** Never rejects, and does not wait past the request's deadline. */
export async function read<Value>(
  { deadline }: Pick<Kit, "deadline">,
  work: Promise<Value>,
): Promise<Reading<Value>> {
  const waitMs = Math.max(STORE_WAIT_MS, deadline - Date.now());
  try {
    return { ok: true, value: await waitAtMost(waitMs, work, tooSlow) };
  } catch (error) {
    return { ok: false, error: reasonOf(error) };
  }
}

/** The options for one call to UniBee. */
export function briefly({ deadline }: Pick<Kit, "deadline">): CallOptions {
  const leftMs = deadline - STORE_WAIT_MS - Date.now();
  return { signal: AbortSignal.timeout(Math.max(0, Math.min(UNIBEE_WAIT_MS, leftMs))) };
}

/** Gives nothing if UniBee says that it has no such record. Any other failure stays one. */
export async function unlessUnknown<Value>(call: Promise<Value>): Promise<Value | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isUnknownId(error)) return undefined;
    throw error;
  }
}
