import type { Origins } from "../client/origin.ts";
import { UniBeeApiError } from "../errors.ts";
import { accessKey } from "../idempotency/keys.ts";
import type { Notes } from "../idempotency/notes.ts";
import type { Log } from "../logging/log.ts";
import { MINUTE_MS, waitAtMost } from "../runtime/timing.ts";
import type { SavedAccess } from "./saved-access.ts";
import { nameOf, type Subject } from "./subject.ts";
import type { Sync } from "./sync.ts";

interface Parts {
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
}: Parts): (subject: Subject) => Promise<SavedAccess> {
  /** When each refresh began that is still running, or has failed. */
  const refreshes = new Map<string, number>();

  function isFresh({ syncedAt, isUnconfirmed, subscriptions }: SavedAccess): boolean {
    const now = Date.now();
    const age = now - syncedAt;
    if (age >= maxAgeMs || (isUnconfirmed && age > RECHECK_MS)) return false;
    return subscriptions.every(
      ({ periodEnd }) => now < periodEnd || (syncedAt >= periodEnd && age < OVERDUE_AGE_MS),
    );
  }

  function refresh(subject: Subject, name: string): void {
    if (Date.now() - (refreshes.get(name) ?? Number.NEGATIVE_INFINITY) < RECHECK_MS) return;
    if (refreshes.size >= MAX_REFRESHES) refreshes.clear();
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
    const saved = await notes.read<SavedAccess>(accessKey(name));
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
