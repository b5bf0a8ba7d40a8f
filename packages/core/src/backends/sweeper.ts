import type { Log } from "../logging/log.ts";

export const SWEEP_BATCH = 500;
const SWEEP_EVERY_MS = 60_000;
/** While there is more to delete, a batch goes for every so many claims. */
const CLAIMS_FOR_A_BATCH = SWEEP_BATCH / 5;

/**
 * Gives a function to call on each write, which now and then deletes a batch of expired rows.
 * It needs no timer, so there is nothing to schedule or to stop.
 */
export function createSweeper(deleteBatch: () => Promise<number>, log: Log): () => void {
  let dueAt = 0;
  let writesToGo = Number.POSITIVE_INFINITY;

  return () => {
    if (--writesToGo > 0 && Date.now() < dueAt) return;
    [dueAt, writesToGo] = [Date.now() + SWEEP_EVERY_MS, Number.POSITIVE_INFINITY];
    deleteBatch().then(
      (deleted) => {
        if (deleted >= SWEEP_BATCH) writesToGo = CLAIMS_FOR_A_BATCH;
      },
      (err) => log.throttled("warn", "sweep", "Expired rows could not be deleted.", { err }),
    );
  };
}
