import { InvalidArgumentError } from "commander";
import { usageError } from "../exit-codes.ts";

const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

export function parseUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // Not commander's error, which would print the password.
  if (url?.username || url?.password) {
    throw usageError("--to can have no user name or password: the API key takes that header.");
  }
  if (url && /^https?:$/.test(url.protocol)) return text;
  throw new InvalidArgumentError(
    "Give a whole http(s) URL, such as http://127.0.0.1:3000/webhooks/unibee.",
  );
}

function durationMs(text: string): number {
  const [, count, unit = ""] = /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/.exec(text.trim()) ?? [];
  return Math.round(Number(count) * Number(UNIT_MS[unit]));
}

export function parseDuration(text: string): number {
  const ms = durationMs(text);
  if (ms > 0 && ms < 2 ** 31) return ms;
  throw new InvalidArgumentError("Give a number with a unit, such as 500ms, 30s or 2m.");
}

const MAX_SKIP_MS = 3660 * 86_400_000;

/** Gives how far to move a clock that stands at `now`. Months are calendar months. */
export function parseSkip(text: string, now: number): number {
  const [, months] = /^(\d+) ?(?:mo|months?)$/.exec(text) ?? [];
  const date = new Date(now);
  const ms = months
    ? date.setUTCMonth(date.getUTCMonth() + Number(months)) - now
    : durationMs(text.replace(/days?$/, "d"));
  if (ms > 0 && ms <= MAX_SKIP_MS) return ms;
  throw usageError("Give a number with a unit, such as 30m, 12h, 31d or 2mo, of up to ten years.");
}

export function parseSince(text: string): Date {
  // A time without a zone would be read in this machine's, which may not be what was meant.
  const zoned = /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(text);
  const since = zoned ? new Date(text) : new Date(Date.now() - durationMs(text));
  if (since.getTime() <= Date.now()) return since;
  throw new InvalidArgumentError(
    "Give a duration such as 90m, 2h or 3d, or a past time such as 2026-06-15T08:00:00Z.",
  );
}

export function wholeNumber(
  min: number,
  max: number = Number.MAX_SAFE_INTEGER,
): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    const limit = max === Number.MAX_SAFE_INTEGER ? "" : ` to ${max}`;
    throw new InvalidArgumentError(`Give a whole number from ${min}${limit}.`);
  };
}
