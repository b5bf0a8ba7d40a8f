// What a use, or the end of a hold, does to its counter. Nothing here waits.
import { type Counter, count, heldIn, isLevel, plus, uncount } from "./counter.ts";
import { hashOfEventId, hashOfUniqueId, isUniqueHash } from "./keys.ts";

export interface CountedUse {
  value: number;
  uniqueId: string | undefined;
  /** The hashes of its event id and its unique id. */
  hashes: string[];
}

export interface Decision {
  allowed: boolean;
  /** What the use takes of the limit. A repeat takes nothing. */
  takes: number;
  /** What is counted or held, apart from this use. */
  used: number;
}

export const NO_HASHES: string[] = [];

export function hashesOf(
  { eventId, uniqueId }: { eventId?: string | undefined; uniqueId?: string | undefined },
  freeMonth: string | undefined,
): string[] {
  if (eventId === undefined && uniqueId === undefined) return NO_HASHES;
  const hashes: string[] = [];
  if (eventId !== undefined) hashes.push(hashOfEventId(eventId));
  if (uniqueId !== undefined) hashes.push(hashOfUniqueId(uniqueId, freeMonth));
  return hashes;
}

/** Other kinds of metric ignore a `uniqueId`. */
function hashesFor({ kind }: Counter, { hashes }: CountedUse): string[] {
  if (hashes.length === 0 || kind === "unique") return hashes;
  return hashes.filter((hash) => !isUniqueHash(hash));
}

function isRepeat(counter: Counter, use: CountedUse, counted: Set<string>): boolean {
  return hashesFor(counter, use).some((hash) => counted.has(hash));
}

export function decide(
  counter: Counter,
  use: CountedUse,
  counted: Set<string>,
  limit: number | undefined,
  now: number,
): Decision {
  const isUnique = counter.kind === "unique";
  const used = counter.used + heldIn(counter, now, use.hashes.find(isUniqueHash));
  if (isRepeat(counter, use, counted)) return { allowed: true, takes: 0, used };

  const value = isUnique ? 1 : use.value;
  if (isLevel(counter.kind)) return { allowed: value <= (limit ?? value), takes: 0, used };
  return { allowed: limit === undefined || used + value <= limit, takes: value, used };
}

/** Gives the value to count, or nothing for a repeat. */
function admit(counter: Counter, use: CountedUse, counted: Set<string>): number | undefined {
  if (isRepeat(counter, use, counted)) return undefined;
  for (const hash of hashesFor(counter, use)) {
    // A use of nothing leaves its unique id uncounted.
    if (use.value === 0 && isUniqueHash(hash)) continue;
    counted.add(hash);
    counter.ids = [...counter.ids, hash];
  }
  if (counter.kind !== "unique") return use.value;
  // The metric has been made anew as this kind since the hold began.
  return use.uniqueId === undefined ? undefined : Math.min(1, use.value);
}

export function countUse(counter: Counter, use: CountedUse, counted: Set<string>): void {
  const value = admit(counter, use, counted);
  if (value !== undefined) count(counter, value, use.uniqueId);
}

/** Counts the real value of a use that has been counted as `estimate`. */
export function correctUse(
  counter: Counter,
  use: CountedUse,
  counted: Set<string>,
  estimate: number,
): void {
  if (counter.kind === "unique" || isLevel(counter.kind)) countUse(counter, use, counted);
  else if (use.value > estimate) count(counter, use.value - estimate);
  else uncount(counter, estimate - use.value);
}

/**
 * Counts a use that UniBee has already. A reading may have brought it in since its hold began,
 * when `usedElsewhere` was `elsewhereBefore`.
 */
export function countSentUse(
  counter: Counter,
  use: CountedUse,
  counted: Set<string>,
  elsewhereBefore: number,
): void {
  const value = admit(counter, use, counted);
  if (value === undefined) return;
  const learnt = isLevel(counter.kind) ? 0 : (counter.usedElsewhere ?? 0) - elsewhereBefore;
  counter.used = plus(counter.kind, counter.used, Math.max(0, value - learnt));
}
