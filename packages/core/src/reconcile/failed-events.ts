// Events whose replay failed. Each is kept with its body, so that the position in the delivery log
// can move past it.
import { deflateSync, inflateSync } from "node:zlib";
import { GatewayError, UniBeeKitError } from "../errors.ts";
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
  /** When a person decided that it need not be handled. */
  dismissedAt?: number | undefined;
}

export interface FailedEvents {
  ids: StoredSet;
  read(eventId: string): Promise<FailedEvent | undefined>;
  /** Whether it is being retried, or has been dismissed. */
  isKnown(eventId: string): Promise<boolean>;
  /** Replays an event. It is kept if that fails, or if its type is `wanted` by other servers only. */
  replay(eventId: string, type: string, body: string, wanted: string[]): Promise<Verdict>;
  /** Stops the retries. The body stays, so that it can still be replayed. */
  dismiss(eventId: string, found?: { type: string; body: string }): Promise<void>;
  /** Replays one that is kept. Gives nothing if it is not. */
  retry(eventId: string): Promise<Verdict | undefined>;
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

  async function keep(eventId: string, type: string, body: string, reason: string): Promise<void> {
    await notes.update<FailedEvent>(failedEventKey(eventId), (saved) => ({
      type,
      reason: reason.slice(0, 500),
      firstAt: saved?.firstAt ?? Date.now(),
      lastAt: Date.now(),
      body: saved?.body ?? deflateSync(body).toString("base64"),
    }));
    // At the end of the list, so that a pass that runs out of time does not try the same ones next.
    await ids.put(eventId, Date.now());
  }

  async function replay(
    eventId: string,
    type: string,
    body: string,
    wanted: string[],
  ): Promise<Verdict> {
    const verdict = await receiver.replay(body, { isAutomatic: true });
    const { result, error } = verdict;
    if (
      result === "ignored" &&
      !receiver.listensTo(type) &&
      wanted.some((one) => one === type || one === "*")
    ) {
      const missing = new UniBeeKitError(
        "listener_missing",
        `This server has no listener for ${type}.`,
      );
      if (await read(eventId)) await ids.put(eventId, Date.now());
      else await keep(eventId, type, body, missing.message);
      return { result: "failed", error: missing };
    }
    // The gateway keeps track of its own problems.
    const isTracked = error instanceof GatewayError && error.code === "unknown_record";
    if (isAcknowledged(result) || isTracked) await forget(eventId);
    else await keep(eventId, type, body, messageOf(error ?? result));
    return verdict;
  }

  return {
    ids,
    read,
    replay,
    isKnown: async (eventId) =>
      (await ids.addedAt(eventId)) !== undefined ||
      (await read(eventId))?.dismissedAt !== undefined,
    async dismiss(eventId, found) {
      if (found && !(await read(eventId))) await keep(eventId, found.type, found.body, "Dismissed");
      await notes.update<FailedEvent>(
        failedEventKey(eventId),
        (saved) => saved && { ...saved, dismissedAt: Date.now() },
      );
      await ids.remove(eventId);
    },
    async retry(eventId) {
      const saved = await read(eventId);
      if (!saved) return ids.remove(eventId).then(() => undefined);
      const body = inflateSync(Buffer.from(saved.body, "base64")).toString();
      return replay(eventId, saved.type, body, [saved.type]);
    },
  };
}
