// Events whose replay failed. Each is kept with its body, so that the position in the delivery log
// can move past it.
import { deflateSync, inflateSync } from "node:zlib";
import { GatewayError, UniBeeKitError } from "../errors.ts";
import { BUSY } from "../idempotency/lock.ts";
import { createNotes } from "../idempotency/notes.ts";
import type { Schedule } from "../idempotency/schedule.ts";
import { createScheduledRecords } from "../idempotency/scheduled-records.ts";
import type { StoreRecord } from "../idempotency/store.ts";
import { messageOf } from "../logging/describe-error.ts";
import { isAcknowledged, type Verdict } from "../webhooks/answers.ts";
import type { Receiver } from "../webhooks/feature.ts";
import { eventKey, FAILED_WITH } from "../webhooks/keys.ts";
import { FAILED_EVENTS_SCHEDULE, failedEventKey } from "./keys.ts";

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
  /** Those that are being retried, each with the time of its last try. */
  schedule: Schedule;
  count(): Promise<number>;
  /** Event ids, the longest untried first. */
  list(range: { offset: number; limit: number }): Promise<string[]>;
  read(eventId: string): Promise<FailedEvent | undefined>;
  bodyOf(saved: Pick<FailedEvent, "body">): string;
  /** What a listener threw when the event last failed, whether it is kept here or not. */
  lastErrorOf(eventId: string): Promise<string | undefined>;
  stateOf(eventId: string): Promise<StoreRecord["state"] | undefined>;
  /** Whether it is being retried, or has been dismissed. */
  isKnown(eventId: string): Promise<boolean>;
  /** Replays an event. It is kept if that fails, or if its type is `wanted` by other servers only. */
  replay(eventId: string, type: string, body: string, wanted: string[]): Promise<Verdict>;
  /** Stops the retries. The body stays, so that it can still be replayed. */
  dismiss(eventId: string, found?: { type: string; body: string }): Promise<void>;
  /** Replays one that is kept. Gives nothing if it is not. */
  retry(eventId: string): Promise<Verdict | undefined>;
}

/** A store cannot delete, so the record of an event that has been handled is left empty. */
type Saved = Partial<FailedEvent>;

const bodyOf: FailedEvents["bodyOf"] = ({ body }) =>
  inflateSync(Buffer.from(body, "base64")).toString();

function afterFailure(saved: Saved | undefined, type: string, body: string, reason: string) {
  return {
    type,
    reason: reason.slice(0, 500),
    firstAt: saved?.firstAt ?? Date.now(),
    lastAt: Date.now(),
    body: saved?.body ?? deflateSync(body).toString("base64"),
  };
}

export function createFailedEvents(receiver: Receiver): FailedEvents {
  const { settings, claims } = receiver;
  const notes = createNotes(settings.store, settings);
  const schedule = notes.schedule(FAILED_EVENTS_SCHEDULE);
  const records = createScheduledRecords<Saved>(notes, {
    keyOf: failedEventKey,
    retentionMs: settings.retentionMs,
    // By the last try, so that a pass that runs out of time does not try the same ones next.
    schedules: [{ schedule, timeOf: (saved) => (saved.dismissedAt ? undefined : saved.lastAt) }],
  });

  async function read(eventId: string): Promise<FailedEvent | undefined> {
    const saved = await records.read(eventId);
    return saved?.body ? (saved as FailedEvent) : undefined;
  }

  async function forget(eventId: string): Promise<void> {
    if (!(await read(eventId))) return;
    await records.withLock(eventId, {}, async (lock) =>
      (await lock.save({}, { retentionMs: 1 })) ? undefined : BUSY,
    );
  }

  async function keep(eventId: string, type: string, body: string, reason: string): Promise<void> {
    await records.update(eventId, (saved) => afterFailure(saved, type, body, reason));
  }

  async function isKnown(eventId: string): Promise<boolean> {
    // A crash can leave either half without the other, and the event must then be read again.
    const saved = await read(eventId);
    if (!saved) return false;
    return saved.dismissedAt !== undefined || (await schedule.timeOf(eventId)) !== undefined;
  }

  async function replay(
    eventId: string,
    type: string,
    body: string,
    wanted: string[],
  ): Promise<Verdict> {
    const verdict = await receiver.replay(body, { isAutomatic: true });
    const { result, error } = verdict;
    const isWanted = wanted.includes(type) || wanted.includes("*");
    if (result === "ignored" && isWanted && !receiver.listensTo(type)) {
      const message = `This server has no listener for ${type}.`;
      // This does not count as a try, so that a server with the listener gets it without a pause.
      if (await read(eventId)) await schedule.put(eventId, Date.now());
      else await keep(eventId, type, body, message);
      return { result: "failed", error: new UniBeeKitError("listener_missing", message) };
    }
    // The gateway keeps track of its own problems.
    const isTracked = error instanceof GatewayError && error.code === "unknown_record";
    if (isAcknowledged(result) || isTracked) await forget(eventId);
    else await keep(eventId, type, body, messageOf(error ?? result));
    return verdict;
  }

  return {
    schedule,
    count: () => schedule.count(),
    list: async (range) => (await schedule.page(range)).map(({ id }) => id),
    read,
    bodyOf,
    isKnown,
    replay,
    stateOf: async (eventId) => (await claims.read(eventKey(eventId)))?.state,
    async lastErrorOf(eventId) {
      const record = await claims.read(eventKey(eventId));
      const note = record?.state === "completed" ? undefined : record?.note;
      return note?.startsWith(FAILED_WITH) ? note.slice(FAILED_WITH.length) : undefined;
    },
    async dismiss(eventId, found) {
      await records.update(eventId, (saved) => {
        if (saved?.body) return { ...saved, dismissedAt: Date.now() };
        if (!found) return undefined;
        const failed = afterFailure(undefined, found.type, found.body, "Dismissed");
        return { ...failed, dismissedAt: Date.now() };
      });
      // This also clears an entry whose record has expired.
      await records.reschedule(eventId);
    },
    async retry(eventId) {
      const saved = await read(eventId);
      if (saved) return replay(eventId, saved.type, bodyOf(saved), [saved.type]);
      await records.reschedule(eventId);
      return undefined;
    },
  };
}
