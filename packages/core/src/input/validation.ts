import type { ZodError, ZodType } from "zod";
import { UniBeeKitError } from "../errors.ts";

/** Node fires a timer with a longer delay at once. */
const MAX_TIMER_MS = 2 ** 31 - 1;

export function configError(message: string): UniBeeKitError {
  return new UniBeeKitError("invalid_config", message);
}

export function wholeNumberOption(
  name: string,
  value: number,
  { min = 1, max = Number.MAX_SAFE_INTEGER }: { min?: number; max?: number } = {},
): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  const given = typeof value === "number" ? value : `a value of type ${typeof value}`;
  throw configError(`${name} must be a whole number ${range}, not ${given}.`);
}

export function timerOption(name: string, value: number): number {
  return wholeNumberOption(name, value, { max: MAX_TIMER_MS });
}

export function describeIssues(error: Pick<ZodError, "issues">): string {
  return error.issues
    .map(({ path, message }) => (path.length > 0 ? `${path.join(".")}: ${message}` : message))
    .join("; ");
}

export function parseInput<T>(caller: string, schema: ZodType<T>, input: unknown): T {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  throw new UniBeeKitError(
    "invalid_input",
    `${caller}: ${describeIssues(parsed.error)}. Nothing was sent.`,
  );
}

export function checkClient<C extends { request: unknown }>(client: C): C {
  if (typeof client?.request === "function") return client;
  throw configError("client must be the object that createClient() returned.");
}

export function checkPrefix(prefix: string): string {
  if (typeof prefix === "string" && prefix.trim() !== "") return prefix;
  throw configError(
    'prefix is required, such as "billing". UniBee sends one eventId to all endpoints, so services that shared keys would skip each other\'s events.',
  );
}
