import { UniBeeApiError } from "../errors.ts";
import { messageOf } from "../logging/describe-error.ts";
import type { Call } from "./types.ts";

export interface Connection {
  base: URL;
  apiKey: string;
  timeoutMs: number;
  fetch: typeof fetch | undefined;
}

export interface RawAnswer {
  status: number;
  body: string;
  retryAfterMs: number;
}

type SystemError = { code?: string; syscall?: string; errors?: SystemError[] };

const unsent = new WeakSet<Error>();

/** Whether a call failed before any of it could leave, so that UniBee cannot have run it. */
export const wasNeverSent = (error: Error): boolean => unsent.has(error);

/** No address, no connection, or a certificate that was refused. */
function isBeforeSending({ code = "", syscall = "", errors }: SystemError): boolean {
  if (errors?.length) return errors.every(isBeforeSending);
  return (
    /^(connect|getaddrinfo)$/.test(syscall) || /^UND_ERR_CONNECT_TIMEOUT$|CERT|_LEAF_/.test(code)
  );
}

export const labelOf = ({ method, path }: Call): string => `${method} /merchant/${path}`;

export function abortedError(call: Call): UniBeeApiError {
  const details = { retryable: false, cause: call.signal?.reason };
  return new UniBeeApiError("aborted", `${labelOf(call)} was aborted by its signal.`, details);
}

/** One HTTP request and its whole answer, within the timeout. */
export async function exchange(connection: Connection, call: Call): Promise<RawAnswer> {
  const { base, apiKey, timeoutMs, fetch: send = fetch } = connection;
  const url = new URL(call.path, base);
  for (const [name, value] of Object.entries(call.query ?? {})) {
    // Of a name that is repeated without brackets, UniBee reads only the last value.
    if (Array.isArray(value))
      for (const one of value) url.searchParams.append(`${name}[]`, String(one));
    else if (value !== undefined) url.searchParams.set(name, String(value));
  }
  const body = call.body && JSON.stringify(call.body());

  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = setTimeout(abort, timeoutMs);
  call.signal?.addEventListener("abort", abort);
  try {
    call.signal?.throwIfAborted();
    const response = await send(url.href, {
      method: call.method,
      headers: {
        authorization: `Bearer ${apiKey}`,
        accept: "application/json",
        ...(body && { "content-type": "application/json" }),
      },
      body,
      // Following one would resend a signed body elsewhere, or turn a POST into a GET.
      redirect: "manual",
      // Next.js 14 puts a lasting cache behind `fetch`, for POST too.
      cache: "no-store",
      signal: controller.signal,
    } as RequestInit);
    const retryAfterMs = readRetryAfter(response.headers.get("retry-after"));
    return { status: response.status, body: await response.text(), retryAfterMs };
  } catch (error) {
    if (call.signal?.aborted) throw abortedError(call);
    if (controller.signal.aborted) {
      const message = `${labelOf(call)} had no answer within ${timeoutMs} ms (timeoutMs).`;
      throw new UniBeeApiError("timeout", message, { retryable: true });
    }
    // No `cause`: the error of a custom fetch may hold the request, and with it the key.
    const cause = error instanceof Error ? (error.cause as SystemError | undefined) : undefined;
    const reason = messageOf(cause?.code ?? cause ?? error);
    const message = `${labelOf(call)} could not reach ${base.host} (${reason}). Check baseUrl and the network.`;
    const failure = new UniBeeApiError("network_error", message, { retryable: true });
    if (cause && isBeforeSending(cause)) unsent.add(failure);
    throw failure;
  } finally {
    clearTimeout(timer);
    call.signal?.removeEventListener("abort", abort);
  }
}

/** The header holds either seconds or a date. */
function readRetryAfter(header: string | null): number {
  if (!header) return 0;
  const ms = Number.isNaN(Number(header)) ? Date.parse(header) - Date.now() : 1000 * Number(header);
  return Math.max(0, ms || 0);
}
