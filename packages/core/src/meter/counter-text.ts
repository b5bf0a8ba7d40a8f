// Writes a counter as text. Turning a whole counter into JSON was the largest cost of a use, and a
// use changes only a few of its fields. So the text of the others is kept from one write to the next.
import { encode } from "../idempotency/encoding.ts";
import type { Counter } from "./counter.ts";

/** How much of a counter an edit has changed. */
export type Difference = "none" | "tail" | "head";

/** Whether an ordinary use can change this field. Such fields come last in the text. */
function isInTail(field: string): boolean {
  return (
    field === "used" ||
    field === "unsent" ||
    field === "holds" ||
    field === "waitingSince" ||
    field === "revision"
  );
}

/** `counter` began as a shallow copy of `saved`, so it has every field that `saved` has. */
export function differenceOf(counter: Counter, saved: Counter | undefined): Difference {
  if (!saved) return "head";
  let difference: Difference = "none";
  for (const field in counter) {
    if (counter[field as keyof Counter] === saved[field as keyof Counter]) continue;
    if (!isInTail(field)) return "head";
    difference = "tail";
  }
  return difference;
}

/** The JSON of the fields that seldom change, without its closing brace. */
export function headOf(counter: Counter): string {
  const { used, unsent, holds, waitingSince, revision, ...head } = counter;
  return encode(head).slice(0, -1);
}

export function textOfCounter(counter: Counter, head: string): string {
  const { used, unsent, holds, waitingSince, revision = 0 } = counter;
  let tail = `,"holds":${holds.length === 0 ? "[]" : JSON.stringify(holds)}`;
  if (waitingSince !== undefined) tail += `,"waitingSince":${waitingSince}`;
  if (unsent !== undefined) tail += `,"unsent":${unsent}`;
  return `${head}${tail},"used":${used},"revision":${revision}}`;
}
