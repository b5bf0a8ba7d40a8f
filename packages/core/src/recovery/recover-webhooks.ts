import type { Client } from "../client/create-client.ts";
import { UniBeeKitError } from "../errors.ts";
import { BUSY, retryWhileBusy } from "../idempotency/lock.ts";
import type { DeliveryResult } from "../logging/outcomes.ts";
import { isAcknowledged } from "../webhooks/answers.ts";
import { receiverOf } from "../webhooks/feature.ts";
import { eventKey } from "../webhooks/keys.ts";
import type { Webhooks } from "../webhooks/types.ts";
import { createBodyReader, type MissedEvent, scanLog } from "./delivery-log.ts";

export interface RecoveryOptions {
  client: Client;
  webhooks: Webhooks;
  /** From `webhookEndpoints.ensure` or `list`. */
  endpointId: number;
  /** A date or epoch milliseconds, no further back than `retentionMs`. */
  since: Date | number;
  /** Find the events, and run none. */
  dryRun?: boolean;
  signal?: AbortSignal;
}

export type RecoveredEvent = {
  eventId: string;
  type: string;
  logId: number;
  firstAttemptAt: Date;
  /** `missed` is what a dry run would have run. */
  result: DeliveryResult | "missed";
  error?: unknown;
};

export interface RecoveryReport {
  /** Log rows read. */
  scanned: number;
  /** The events that UniBee never saw acknowledged, oldest first. */
  events: RecoveredEvent[];
  /** How many this run handled or queued. */
  recovered: number;
  /** How many need another run. */
  failed: number;
  /** Unacknowledged rows whose body is no event, such as one that was cut off. */
  unreadableLogIds: number[];
}

/**
 * Runs the events in UniBee's delivery log that were never acknowledged, oldest first and
 * deduplicated. It is safe beside live traffic and on every server at once.
 *
 * @example
 * await recoverWebhooks({ client, webhooks, endpointId, since: Date.now() - 24 * 3600_000 });
 */
export async function recoverWebhooks(options: RecoveryOptions): Promise<RecoveryReport> {
  const { claims, replay, settings } = receiverOf(options?.webhooks);
  const since = checkSince(options.since, settings.retentionMs);
  const { scanned, missed, unreadableLogIds } = await scanLog(options, since);
  const readBody = createBodyReader(options);

  async function run(event: MissedEvent): Promise<Pick<RecoveredEvent, "result" | "error">> {
    // The log never learns of a recovery, so most of what it lists is done already.
    if ((await claims.read(eventKey(event.eventId)))?.state === "completed")
      return { result: "duplicate" };
    if (options.dryRun) return { result: "missed" };
    const body = await readBody(event);
    if (body === undefined) throw new Error(`Row ${event.logId} has left UniBee's delivery log.`);
    const { result, error } = await replay(body);
    return error === undefined ? { result } : { result, error };
  }

  async function attempt(event: MissedEvent): Promise<RecoveredEvent> {
    options.signal?.throwIfAborted();
    const { eventId, type, logId, firstAttemptAt } = event;
    const ending = await run(event).catch((error) => {
      const fields = { eventId, err: error };
      settings.log.throttled("error", "recovery", "An event could not be recovered.", fields);
      return { result: "failed", error } as const;
    });
    return { eventId, type, logId, firstAttemptAt, ...ending };
  }

  const events: RecoveredEvent[] = [];
  for (const event of missed) {
    events.push(await attempt(event));
    if (events.at(-1)?.result === "closed") break;
  }

  // An event that is held elsewhere may be a crashed server's, whose lease has yet to run out.
  const giveUpAt = Date.now() + settings.leaseMs;
  for (const [index, event] of missed.entries()) {
    if (events[index]?.result !== "in_progress") continue;
    events[index] = await retryWhileBusy(event.eventId, Number.POSITIVE_INFINITY, async () => {
      const isLastTry = Date.now() > giveUpAt;
      const again = await attempt(event);
      return again.result === "in_progress" && !isLastTry ? BUSY : again;
    });
  }

  const results = events.map(({ result }) => result);
  const recovered = results.filter((result) => result === "handled" || result === "queued").length;
  const failed = results.filter((result) => result !== "missed" && !isAcknowledged(result)).length;
  return { scanned, events, recovered, failed, unreadableLogIds };
}

function checkSince(since: Date | number, retentionMs: number): Date {
  const date = new Date(since ?? Number.NaN);
  const refuse = (problem: string) => new UniBeeKitError("invalid_input", `since ${problem}`);
  if (Number.isNaN(date.getTime())) throw refuse("must be a Date or epoch milliseconds.");
  if (date.getTime() >= Date.now() - retentionMs) return date;
  throw refuse(
    `is ${date.toISOString()}, further back than the store remembers (retentionMs is ${retentionMs}), so handled events could run again. Give a later Date, or epoch milliseconds.`,
  );
}
