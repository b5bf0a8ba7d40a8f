// Checked by hand, since a route can call these on every request.
import { UniBeeKitError } from "../errors.ts";
import { configError, wholeNumberOption } from "../input/validation.ts";
import type { Use } from "./types.ts";

export type Input = Use & { eventId?: string | undefined; holdMs?: number | undefined };

export function invalid(caller: string, problem: string): UniBeeKitError {
  return new UniBeeKitError("invalid_input", `${caller}: ${problem}. Nothing was counted.`);
}

export const isAmount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && Number(value) >= 0;
const isText = (value: unknown): value is string =>
  typeof value === "string" && value.length <= 256 && /\S/.test(value) && !/\p{Cs}/u.test(value);

/** UniBee is sent a unique id as it is, and the client refuses one with a tab or a newline. */
export const isSendable = (uniqueId: string): boolean => !/\p{Cc}/u.test(uniqueId);

const AMOUNT = [isAmount, "a whole number of 0 or more"] as const;
const TEXT = [isText, "a string of 1 to 256 characters"] as const;
const FIELDS = new Map<string, readonly [(value: unknown) => boolean, string]>([
  ["metric", TEXT],
  ["uniqueId", TEXT],
  ["eventId", TEXT],
  ["value", AMOUNT],
  ["productId", AMOUNT],
  ["holdMs", [(value) => isAmount(value) && value > 0, "a whole number of 1 or more"]],
]);

/** `without` is the field that this caller does not take. */
export function checkUse(caller: string, use: Input, without: "eventId" | "holdMs"): void {
  if (use?.metric === undefined) throw invalid(caller, "metric must be a metric's code");
  for (const name in use) {
    const value = use[name as keyof Input];
    const rule = name === without ? undefined : FIELDS.get(name);
    // A misspelt `value` would count 1.
    if (!rule) throw invalid(caller, `it takes no ${name}`);
    const [isValid, description] = rule;
    if (value !== undefined && !isValid(value))
      throw invalid(caller, `${name} must be ${description}`);
  }
}

export function checkFree(free: Record<string, number> = {}): Map<string, number> {
  if (typeof free !== "object" || free === null || Array.isArray(free))
    throw configError("free must give an allowance for each metric, as in { exports: 3 }.");
  return new Map(
    Object.entries(free).map(([code, limit]) => [
      code,
      wholeNumberOption(`free.${code}`, limit, { min: 0 }),
    ]),
  );
}

/** The default looks `Date` up on each call, so that an app's fake timers can replace it. */
export function checkClock(now: () => number = () => Date.now()): () => number {
  if (typeof now === "function" && Number.isFinite(now())) return now;
  throw configError("now must be a function that gives the time in epoch milliseconds.");
}
