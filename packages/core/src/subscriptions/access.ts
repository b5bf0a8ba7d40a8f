import { LRUCache } from "lru-cache";
import type { Origins } from "../client/origin.ts";
import { UniBeeApiError } from "../errors.ts";
import type { Notes } from "../idempotency/notes.ts";
import type { Log } from "../logging/log.ts";
import { MINUTE_MS, waitAtMost } from "../runtime/timing.ts";
import { accessKey } from "./keys.ts";
import type { SavedAccess } from "./saved-access.ts";
import { nameOf, type Subject } from "./subject.ts";
import type { Sync } from "./sync.ts";

interface AccessReaderOptions {
  notes: Notes;
  sync: Sync;
  origins: Origins;
  maxAgeMs: number;
  log: Log;
}

/** How often a user is refreshed whose period has ended, and who may be in grace for a day. */
const OVERDUE_AGE_MS = 5 * MINUTE_MS;
/** How soon a first empty answer is checked, and a failed refresh is tried again. */
const RECHECK_MS = MINUTE_MS;
/** The client's retries can take a minute, which no page should wait for. */
const FIRST_SYNC_WAIT_MS = 10_000;
const PROOF_WAIT_MS = 2000;
const MAX_REFRESHES = 10_000;

/** Gives a function that reads saved access, and keeps it fresh. */
export function createAccessReader({
  notes,
  sync,
  origins,
  maxAgeMs,
  log,
}: AccessReaderOptions): (subject: Subject) => Promise<SavedAccess> {
  /** When each refresh began that is still running, or has failed. */
  const refreshes = new LRUCache<string, number>({
    maxSize: MAX_REFRESHES,
    sizeCalculation: () => 1,
  });

  function isFresh({ syncedAt, isUnconfirmed, subscriptions, topUpsEndAt }: SavedAccess): boolean {
    const now = Date.now();
    const age = now - syncedAt;
    if (age >= maxAgeMs || (isUnconfirmed && age > RECHECK_MS)) return false;
    if (topUpsEndAt !== undefined && now >= topUpsEndAt) return false;
    // Releases before 0.3.0 did not save the features of add-ons.
    if (subscriptions.some((one) => one.addons.length > 0 && !one.addonFeatures)) return false;
    return subscriptions.every(
      ({ periodEnd }) => now < periodEnd || (syncedAt >= periodEnd && age < OVERDUE_AGE_MS),
    );
  }

  function refresh(subject: Subject, name: string): void {
    if (Date.now() - (refreshes.get(name) ?? Number.NEGATIVE_INFINITY) < RECHECK_MS) return;
    refreshes.set(name, Date.now());
    sync(subject, { by: "background", isQuiet: true, accepts: isFresh }).then(
      () => refreshes.delete(name),
      (err) =>
        log.throttled(
          "warn",
          "refresh",
          "Access could not be refreshed, so saved state is served.",
          { ...subject, err },
        ),
    );
  }

  function tooSlow(): never {
    const message = `A user's first sync had no answer within ${FIRST_SYNC_WAIT_MS} ms. It goes on; try again shortly.`;
    throw new UniBeeApiError("timeout", message, { retryable: true });
  }

  return async (subject) => {
    const name = nameOf(subject);
    const saved = await notes.readShared<SavedAccess>(accessKey(name));
    const first = (waitMs: number) =>
      waitAtMost(waitMs, sync(subject, { isQuiet: true, accepts: () => true }), tooSlow);
    if (!saved) return first(FIRST_SYNC_WAIT_MS);
    if (origins.isUnproven(saved.origin)) {
      if (saved.origin?.address !== origins.own.address) return first(FIRST_SYNC_WAIT_MS);
      // At the same address a new key is most likely a rotation, which must lock nobody out.
      return first(PROOF_WAIT_MS).catch(() => saved);
    }
    if (!isFresh(saved)) refresh(subject, name);
    return saved;
  };
}
