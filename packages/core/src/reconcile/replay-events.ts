import {
  createBodyReader,
  type LogPosition,
  type LogSource,
  scanLog,
} from "../recovery/delivery-log.ts";
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { DAY_MS, isDueAgain, MINUTE_MS } from "../runtime/timing.ts";
import { isAcknowledged, type Verdict } from "../webhooks/answers.ts";
import type { Pass, Receiver } from "../webhooks/feature.ts";
import { eventKey } from "../webhooks/keys.ts";
import type { FailedEvents } from "./failed-events.ts";

/** How far back the first pass on a store looks: over a long weekend's outage. */
const FIRST_LOOK_BACK_MS = 3 * DAY_MS;

const BATCH = 16;
export const REPLAY_MS: number = MINUTE_MS;

interface Parts {
  receiver: Receiver;
  failedEvents: FailedEvents;
  /** The event types that any server listens to. */
  wanted: string[];
  pass: Pass;
}

function count({ report }: Pass, { result }: Verdict): void {
  if (result === "handled" || result === "queued") report.replayed++;
  else if (!isAcknowledged(result)) report.failedEvents++;
}

export async function retryFailedEvents({ failedEvents, pass }: Parts): Promise<void> {
  async function retry(eventId: string): Promise<void> {
    const saved = await failedEvents.read(eventId);
    // A server of an earlier release may have dismissed it, and cannot reach this schedule.
    if (saved?.dismissedAt) return failedEvents.dismiss(eventId);
    if (saved && !isDueAgain(saved.firstAt, saved.lastAt)) return void pass.report.failedEvents++;
    const verdict = await failedEvents.retry(eventId);
    if (verdict) count(pass, verdict);
  }
  for await (const page of failedEvents.schedule.due(Number.POSITIVE_INFINITY)) {
    await eachAtOnce(page, ({ id }) => pass.step(`event ${id}`, () => retry(id)), pass.signal);
    if (pass.signal.aborted) return;
  }
}

/** It is saved before the log is read, so that passes which fail do not let old events slip away. */
export function firstPosition(): LogPosition {
  return { logId: 0, createTime: Math.floor((Date.now() - FIRST_LOOK_BACK_MS) / 1000) };
}

/** Replays what the log shows as unacknowledged since `from`, and gives the next position. */
export async function replayNewEvents(
  { receiver, failedEvents, wanted, pass }: Parts,
  source: LogSource,
  from: LogPosition,
): Promise<LogPosition> {
  const { retentionMs, log } = receiver.settings;
  // Further back than the store remembers, handled events would run again.
  const since = new Date(Math.max(Date.now() - retentionMs, from.createTime * 1000));
  const { missed, newest, unreadableLogIds } = await scanLog(source, since, from.logId);
  if (unreadableLogIds.length > 0)
    log.error("Unacknowledged rows of UniBee's delivery log hold no event.", { unreadableLogIds });

  let replayed = 0;
  const readBody = createBodyReader(source);
  const giveUpAt = Date.now() + REPLAY_MS;
  // In batches, oldest first, so that only a few bodies are held at a time.
  for (let first = 0; first < missed.length; first += BATCH) {
    // The next pass finds the rest again, and skips those that are done or kept.
    if (Date.now() > giveUpAt && replayed > 0) return from;
    const batch: { eventId: string; type: string; body: string }[] = [];
    for (const event of missed.slice(first, first + BATCH)) {
      const { eventId, type } = event;
      const isDone = (await receiver.claims.read(eventKey(eventId)))?.state === "completed";
      if (isDone || (await failedEvents.isKnown(eventId))) continue;
      const body = await readBody(event);
      if (body === undefined) throw new Error(`Row ${event.logId} has left UniBee's delivery log.`);
      batch.push({ eventId, type, body });
    }
    replayed += batch.length;
    await eachAtOnce(
      batch,
      async ({ eventId, type, body }) =>
        count(pass, await failedEvents.replay(eventId, type, body, wanted)),
      pass.signal,
    );
    pass.signal.throwIfAborted();
  }
  return newest ?? from;
}
