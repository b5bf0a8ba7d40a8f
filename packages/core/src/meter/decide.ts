// What `check`, `record`, `reserve` and a hold's end do to a locked counter.
import { type Counter, count, fits, heldIn, isLevel } from "./counter.ts";
import { idOf } from "./counters.ts";
import type { Input } from "./inputs.ts";
import type { Allowance } from "./types.ts";

export interface Request extends Input {
  action: "check" | "record" | "reserve";
  holdId?: string | undefined;
}

export const NO_ACCESS: Allowance = Object.freeze({
  ...{ allowed: false, used: 0, limit: 0, resetsAt: undefined },
  reason: "no_access",
});

const HOLD_MS = 600_000;

/** A free allowance counts the same thing anew each month. UniBee ignores letter case. */
export function idsOf(
  { eventId, uniqueId }: Input,
  freeMonth: string | undefined,
): string[] | undefined {
  if (eventId === undefined && uniqueId === undefined) return undefined;
  return [
    ...(eventId === undefined ? [] : [idOf("e", eventId)]),
    ...(uniqueId === undefined ? [] : [idOf("u", `${freeMonth ?? ""} ${uniqueId.toLowerCase()}`)]),
  ];
}

const idsFor = ({ kind }: Counter, ids: string[]): string[] =>
  kind === "unique" ? ids : ids.filter((id) => id.startsWith("e"));

function countOnce(
  counter: Counter,
  { value = 1, uniqueId }: Input,
  ids: string[],
  known: Set<string>,
): void {
  if (ids.some((id) => known.has(id))) return;
  count(counter, counter.kind === "unique" ? Math.min(1, value) : value, uniqueId);
  for (const id of value > 0 ? ids : ids.filter((one) => one.startsWith("e"))) {
    known.add(id);
    counter.ids.push(id);
  }
}

export function decide(
  counter: Counter,
  request: Request,
  allIds: string[] = [],
  known: Set<string>,
): Allowance | "needs uniqueId" {
  const { action, holdId = "", holdMs = HOLD_MS } = request;
  if (counter.isOffPlan) return NO_ACCESS;
  const isUnique = counter.kind === "unique";
  if (isUnique && request.uniqueId === undefined && action !== "check") return "needs uniqueId";
  const now = Date.now();
  const [value, ids] = [isUnique ? 1 : (request.value ?? 1), idsFor(counter, allIds)];
  const isRepeat = ids.some((id) => known.has(id));
  let held = heldIn(counter, now);
  const allowed = isRepeat || fits(counter, held, value);

  if (allowed && action === "record") countOnce(counter, request, ids, known);
  if (allowed && action === "reserve") {
    counter.holds.push([holdId, isRepeat ? 0 : value, now + holdMs]);
    if (!isRepeat && !isLevel(counter)) held += value;
  }
  const { limit, resetsAt } = counter.period;
  const answer = { allowed, used: counter.used + held, limit, resetsAt: new Date(resetsAt) };
  return allowed ? answer : { ...answer, reason: "limit_reached" };
}

/** Without `use`, it gives the units back. */
export function endHold(
  counter: Counter,
  { holdId, use, isRetry }: { holdId: string; use: Input | undefined; isRetry: boolean },
  ids: string[] = [],
  known: Set<string>,
): void {
  const others = counter.holds.filter(([id]) => id !== holdId);
  // The try that seemed to fail may have been saved.
  if (isRetry && others.length === counter.holds.length) return;
  counter.holds = others;
  if (use) countOnce(counter, use, idsFor(counter, ids), known);
}
