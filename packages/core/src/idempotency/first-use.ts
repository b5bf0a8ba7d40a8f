import { MINUTE_MS } from "../runtime/timing.ts";
import { type Notes, TEN_YEARS_MS } from "./notes.ts";

/** Part of stored format 1. */
export const FIRST_USE_KEY = "first-use";

/** How long after start-up a store may still be connecting, or waiting for its tables. */
const START_UP_MS = 10 * MINUTE_MS;

/**
 * Marks the store as in use, and gives a function that tells since when. The store knows nothing
 * of what happened before that: it may be new, or have lost its data.
 */
export function trackFirstUse(notes: Notes): () => Promise<number> {
  const startedAt = Date.now();
  let wasMarked = false;

  async function firstUse(): Promise<number> {
    // A mark that was there and has gone means lost data, so it must not be dated back.
    const at = !wasMarked && Date.now() - startedAt < START_UP_MS ? startedAt : Date.now();
    const mark =
      (await notes.read<{ at: number }>(FIRST_USE_KEY)) ??
      (await notes.update(FIRST_USE_KEY, (saved) => saved ?? { at }, TEN_YEARS_MS));
    wasMarked = true;
    return (mark as { at: number }).at;
  }

  firstUse().catch(() => {}); // The next call tries again.
  return firstUse;
}

/** UniBee's times are whole seconds, so the second before the mark counts as after it. */
export const predates = (createdAt: number, firstUse: number): boolean =>
  createdAt < Math.floor(firstUse / 1000) * 1000 - 1000;
