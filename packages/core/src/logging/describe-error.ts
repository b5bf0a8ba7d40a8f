import { isNativeError } from "node:util/types";
import { printable, redact } from "./redact.ts";

export interface LoggedError {
  type: string;
  message: string;
  code?: string;
  stack?: string;
  /** What a provider's library says beside the message, such as a status or a decline code. */
  details?: string;
  cause?: LoggedError;
}

// Only fields that are known to be harmless: HTTP clients hang whole requests on their errors,
// with the provider's key in the headers.
const TELLING =
  /^(message|msg|(error_?)?(code|description|message|type)|status(_?code|_?text)?|decline_?code|reason|detail|title|param|request_?id)$/i;
const NESTED = /^(errors?|details|body|data|response|result)$/i;
const MAX_FACTS = 12;

/** Also an error from another realm, as in Jest. */
const isError = (value: unknown): value is Error => value instanceof Error || isNativeError(value);

function factsIn(value: unknown, path = "", depth = 0): string[] {
  if (typeof value !== "object" || value === null || depth > 4) return [];
  const fields = Array.isArray(value) ? [...value.slice(0, 3).entries()] : Object.entries(value);
  const own = depth > 0 && isError(value) ? [["message", value.message] as const] : [];
  return [...own, ...fields].flatMap(([name, field]) => {
    const isNested = typeof name === "number" || NESTED.test(name);
    if (typeof field === "object")
      return isNested ? factsIn(field, `${path}${name}.`, depth + 1) : [];
    const isTelling = TELLING.test(String(name)) || name === "error";
    return isTelling && field !== undefined ? `${path}${name}: ${String(field).slice(0, 300)}` : [];
  });
}

const summarise = (value: unknown): string => factsIn(value).slice(0, MAX_FACTS).join(", ");

export function messageOf(error: unknown): string {
  try {
    // A connection that failed on several addresses is an AggregateError with no message.
    if (isError(error))
      return printable(
        String(error.message) || summarise({ errors: Object(error).errors }) || summarise(error),
      );
    if (typeof error !== "object" || error === null) return printable(String(error));
    return printable(
      summarise(error) ||
        `an object with ${Object.keys(error).slice(0, MAX_FACTS).join(", ") || "no fields"}`,
    );
  } catch {
    return "a value that cannot be printed";
  }
}

export function describeError(error: unknown, depth = 0): LoggedError {
  if (!isError(error)) return { type: typeof error, message: messageOf(error) };
  const { code, ...fields } = error as { code?: unknown };
  const details = printable(summarise(fields));
  return {
    type: printable(String(error.name)),
    message: messageOf(error),
    ...((typeof code === "string" || typeof code === "number") && {
      code: printable(String(code)),
    }),
    ...(details && { details }),
    ...(typeof error.stack === "string" && { stack: redact(error.stack) }),
    ...(error.cause !== undefined && depth < 3 && { cause: describeError(error.cause, depth + 1) }),
  };
}
