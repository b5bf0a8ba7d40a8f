// A server that has only the five operations cannot read a store's own schedule. That happens when
// an app wraps its store on some servers only, or begins to wrap it. A mark lets such a server say
// so, where it would otherwise find no work and report that all is well.
import { configError } from "../input/validation.ts";
import { KEEP_SHARD_MS } from "./schedule-in-notes.ts";
import type { Values } from "./values.ts";

/** Part of stored format 1. */
const MARK_KEY = "own-schedule";

interface Mark {
  isInUse: boolean;
}

export async function markOwnSchedule(notes: Values, isInUse: boolean): Promise<void> {
  await notes.update<Mark>(MARK_KEY, () => ({ isInUse }), KEEP_SHARD_MS);
}

export async function checkNothingIsHidden(notes: Values): Promise<void> {
  if (!(await notes.read<Mark>(MARK_KEY))?.isInUse) return;
  throw configError(
    "This server's store is wrapped and has no schedule, so it cannot see the unfinished work that servers with the plain store have listed. Make the wrapper a plain object with schedule: store.schedule. Or stop those servers, and call reconciler.prepareRollback() once on the plain store.",
  );
}
