// Events whose replay failed. Each is kept with its body, so that the position in the delivery log
// can move past it.
import { deflateSync, inflateSync } from "node:zlib";
import { GatewayError } from "../errors.ts";
import { failedEventKey } from "../idempotency/keys.ts";
import type { Notes } from "../idempotency/notes.ts";
import { createStoredSet, type StoredSet } from "../idempotency/stored-set.ts";
import { messageOf } from "../logging/describe-error.ts";
import { isAcknowledged, type Verdict } from "../webhooks/answers.ts";
import type { Receiver } from "../webhooks/feature.ts";

export interface FailedEvent {
  type: string;
  reason: string;
  /** Epoch milliseconds. */
  firstAt: number;
  lastAt: number;
  /** Deflated, in Base64. */
  body: string;
}

export interface FailedEvents {
  ids: StoredSet;
  read(eventId: string): Promise<FailedEvent | undefined>;
  /** Replays an event, and keeps it if that fails. */
  replay(eventId: string, type: string, body: string): Promise<Verdict>;
  /** Replays one that is kept. Gives nothing if it is not. */
  retry(eventId: string): Promise<Verdict | undefined>;
  forget(eventId: string): Promise<void>;
}

export function createFailedEvents(receiver: Receiver, notes: Notes): FailedEvents {
  const ids = createStoredSet(notes, "failed-events");

  async function read(eventId: string): Promise<FailedEvent | undefined> {
    const saved = await notes.read<FailedEvent>(failedEventKey(eventId));
    return saved?.body ? saved : undefined;
  }

  async function forget(eventId: string): Promise<void> {
    // A store cannot delete, so the body is overwritten.
    if (await read(eventId)) await notes.update(failedEventKey(eventId), () => ({}), 1);
    await ids.remove(eventId);
  }

  async function replay(eventId: string, type: string, body: string): Promise<Verdict> {
    const verdict = await receiver.replay(body, { isAutomatic: true });
    const { result, error } = verdict;
    // The gateway keeps track of its own problems.
    const isTracked = error instanceof GatewayError && error.code === "unknown_record";
    if (isAcknowledged(result) || isTracked) return forget(eventId).then(() => verdict);

    await notes.update<FailedEvent>(failedEventKey(eventId), (saved) => ({
      type,
      reason: messageOf(error ?? result).slice(0, 500),
      firstAt: saved?.firstAt ?? Date.now(),
      lastAt: Date.now(),
      body: saved?.body ?? deflateSync(body).toString("base64"),
    }));
    await ids.add(eventId);
    return verdict;
  }

  return {
    ids,
    read,
    replay,
    forget,
    async retry(eventId) {
      const saved = await read(eventId);
      if (!saved) return ids.remove(eventId).then(() => undefined);
      return replay(eventId, saved.type, inflateSync(Buffer.from(saved.body, "base64")).toString());
    },
  };
}
