import * as z from "zod";
import { type ApiErrorCode, UniBeeApiError } from "../errors.ts";
import { printable } from "../logging/redact.ts";
import { SANDBOX_HOST } from "./base-url.ts";

const text = z.string().transform(printable).optional().catch(undefined);
const envelopeSchema = z.object({
  code: z.number(),
  message: text,
  requestId: text,
  data: z.unknown().optional(),
});
type Envelope = z.infer<typeof envelopeSchema>;

const UNAUTHORIZED = 61;
const PANIC = 68;

const ADVICE: Partial<Record<ApiErrorCode, string>> = {
  unauthorized: `Check apiKey, and that baseUrl is its server: a sandbox key needs https://${SANDBOX_HOST}.`,
  not_found: "Check baseUrl. A self-hosted UniBee 1.9 or older has no External Gateway calls.",
  invalid_response: "Check that baseUrl is UniBee's API, and that no proxy answers or redirects.",
  rate_limited: "Lower requestsPerSecond: the limit counts all of your servers together.",
};

/** Gives the `data` of an answer, or throws the error that the answer stands for. */
export function unwrap(label: string, status: number, body: string, notFound?: string): unknown {
  const envelope = parse(body);
  if (envelope?.code === 0 && status >= 200 && status < 300) return envelope.data ?? {};

  const isUnknownId = notFound !== undefined && envelope?.code === PANIC;
  const code = isUnknownId ? "not_found" : classify(status, envelope);
  const said = envelope
    ? `, code ${envelope.code}: ${envelope.message?.slice(0, 500) || "no message"}`
    : ` with ${/^\s*</.test(body) ? "an HTML page" : "a body"} that is not UniBee's JSON`;
  const isExplained = /not simulated/.test(envelope?.message ?? "");
  const advice = isUnknownId ? notFound : (!isExplained && ADVICE[code]) || "";
  throw new UniBeeApiError(code, `${label} answered HTTP ${status}${said}. ${advice}`.trim(), {
    retryable: code === "rate_limited" || code === "server_error",
    status,
    unibeeCode: envelope?.code,
    unibeeMessage: envelope?.message,
    requestId: envelope?.requestId,
  });
}

function parse(body: string): Envelope | undefined {
  try {
    return envelopeSchema.safeParse(JSON.parse(body)).data;
  } catch {
    return undefined;
  }
}

function classify(status: number, envelope: Envelope | undefined): ApiErrorCode {
  // UniBee sends its rate limit and its own faults as HTTP 400, told apart only by the message.
  const message = envelope?.message ?? "";
  if (status === 429 || /^Reached max api qps/i.test(message)) return "rate_limited";
  if (status === 408 || status >= 500 || /^Server Error/i.test(message)) return "server_error";
  if (status === 401 || envelope?.code === UNAUTHORIZED) return "unauthorized";
  if (status === 404) return "not_found";
  return envelope ? "rejected" : "invalid_response";
}

/** Whether UniBee itself has said no. A proxy's 404 or 403 is an outage. */
export function isRefusal(error: unknown, message: RegExp = /(?:)/): error is UniBeeApiError {
  if (!(error instanceof UniBeeApiError) || error.retryable) return false;
  if (error.code === "outcome_unknown" || error.unibeeCode === undefined) return false;
  return message.test(error.unibeeMessage ?? "");
}

/** Whether UniBee says that it has no record with that id. */
export const isUnknownId = (error: unknown): boolean =>
  isRefusal(error) && (error.code === "not_found" || /not found/i.test(error.unibeeMessage ?? ""));
