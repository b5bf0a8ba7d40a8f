// Syncs the user whom an event is about. The event's body is never saved, because events come late
// and in any order. It only says whose access to read from UniBee.
import type { Client } from "../client/create-client.ts";
import type { AnyWebhookEvent } from "../events/event.ts";
import type { Notes } from "../idempotency/notes.ts";
import { isAlreadySynced } from "./already-synced.ts";
import type { Changes } from "./changes.ts";
import { concernedBy } from "./events.ts";
import { accessKey, accountKey } from "./keys.ts";
import { isExternalId, isForgotten, nameOf, type Subject } from "./subject.ts";
import type { Sync } from "./sync.ts";

interface EventSyncOptions {
  client: Client;
  notes: Notes;
  /** It must not call `onChange` itself, because a listener's failure has to fail the event. */
  sync: Sync;
  changes: Changes;
}

/** One payment sends seven events within a moment. */
const GATHER_MS = 50;
/** How long an event waits for another server's `onChange`, before it is put off. */
const LISTENER_WAIT_MS = 5000;

/** Every name under which the store may hold this account's access. */
async function subjectsOf(
  notes: Notes,
  userId: number,
  externalUserId: string | undefined,
): Promise<Subject[]> {
  // If the account had another id when it was last read, that id may have lost its access.
  const known = await notes.read<{ externalUserId: string }>(accountKey(userId));
  const ids = new Set([externalUserId, known?.externalUserId].filter(isExternalId));
  const subjects: Subject[] = [...ids].map((id) => ({ externalUserId: id }));
  const needsUserId =
    !isExternalId(externalUserId) || (await notes.read(accessKey(nameOf({ userId }))));
  return needsUserId ? [...subjects, { userId }] : subjects;
}

export async function syncOnEvent(
  { client, notes, sync, changes }: EventSyncOptions,
  event: AnyWebhookEvent,
): Promise<void> {
  const concerned = concernedBy(event);
  if (!concerned) return;
  const { userId, hints, ended } = concerned;
  let { externalUserId } = concerned;
  if (externalUserId === undefined)
    externalUserId = (await client.users.get({ userId })).user?.externalUserId;
  if (isForgotten({ id: userId, externalUserId })) return;

  for (const subject of await subjectsOf(notes, userId, externalUserId)) {
    // The body says nothing about an id that the account no longer has, so that is always read.
    const isFormerId = subject.userId === undefined && subject.externalUserId !== externalUserId;
    const saved = await sync(subject, {
      by: "event",
      gatherMs: GATHER_MS,
      hints,
      ended: isFormerId ? undefined : ended,
      accepts: (state) => !isFormerId && isAlreadySynced(event, concerned, state),
    });
    if (changes.hasQueued(saved)) await changes.deliver(subject, LISTENER_WAIT_MS);
  }
}
