// Makes a batch of a counter's uses, and sends it to UniBee so that each counts exactly once.
import { randomUUID } from "node:crypto";
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import type { Pacing } from "../client/types.ts";
import { hasCode, type UniBeeApiError } from "../errors.ts";
import { fullAt } from "../subscriptions/usage.ts";
import {
  type Batch,
  type Counter,
  dropUnsent,
  isLevel,
  isSentSingly,
  setAsideUnsent,
} from "./counter.ts";
import { limitWithFree } from "./terms.ts";

/** A count needs a call for each use, so its batches are short, and other counters get a turn. */
export const MOST_CALLS = 20;

/** A database error can look like any refusal, so one that the kit does not know is tried again. */
export const MOST_REFUSALS = 3;

const INVALID_REQUEST = 51;

/** Whether UniBee has found fault with the use itself. */
export const isInvalidUse = (error: unknown): error is UniBeeApiError =>
  isRefusal(error) && error.unibeeCode === INVALID_REQUEST;

/** Moves as much of what waits into a batch as UniBee, whose count is `before`, has room for. */
export function nextBatch(
  counter: Counter,
  before: number,
  freeLimit: number | undefined,
  now: number,
): Batch | undefined {
  const { unsent, kind, period } = counter;
  if (unsent === undefined) return undefined;
  const { limit = Number.POSITIVE_INFINITY } = period;

  if (isLevel(kind) ? unsent > limit : before >= limit) {
    // UniBee never hears of a free allowance, and that is what these uses were taken from.
    if (limitWithFree(period, kind, freeLimit) !== period.limit) dropUnsent(counter);
    else setAsideUnsent(counter, "They were beyond the limit.", now);
    return undefined;
  }

  const room = isLevel(kind) ? unsent : limit - before;
  const value = Math.min(unsent, room, isSentSingly(kind) ? MOST_CALLS : unsent);
  const uniqueIds = counter.unsentIds.slice(0, value);
  counter.unsent = unsent - value || undefined;
  counter.unsentIds = counter.unsentIds.slice(value);
  return { id: `kit-${randomUUID()}`, value, uniqueIds, before, until: 0 };
}

/** Gives the uses that UniBee will never take, and why. */
export async function sendBatch(
  client: Client,
  metricCode: string,
  { kind, account }: Counter,
  batch: Batch,
  pacing: Pacing,
): Promise<{ value: number; reason: string }> {
  const { userId, productId } = account as NonNullable<Counter["account"]>;
  const isSingly = isSentSingly(kind);
  const value = isSingly ? 1 : batch.value;

  async function record(index: number): Promise<void> {
    const event = {
      userId,
      productId,
      metricCode,
      externalEventId: `${batch.id}-${index}`,
      aggregationUniqueId: batch.uniqueIds[index],
      aggregationValue: isSingly ? undefined : value,
    };
    await client.metrics.record(event, pacing).catch((error) => {
      if (!hasCode(error, "outcome_unknown")) throw error;
      return client.metrics.record(event, pacing);
    });
  }

  function isRepeat(error: unknown, index: number): boolean {
    // UniBee checks the limit before it looks for a repeat. The batch had room, so if the count
    // has risen by this much, an earlier try is what has filled it.
    const isFilled = !isLevel(kind) && (fullAt(error)?.used ?? -1) >= batch.before + index + value;
    return isFilled || isRefusal(error, /same event/i);
  }

  function finalReason(error: unknown): string | undefined {
    // Version 0.2.0 took unique ids that the client cannot send.
    if (hasCode(error, "invalid_input") && !isRefusal(error)) return "Their id cannot be sent.";
    if (!isRefusal(error)) return undefined;
    const isLastTry = isInvalidUse(error) && (batch.refusals ?? 0) + 1 >= MOST_REFUSALS;
    if (isLastTry || fullAt(error)) return `UniBee said: ${error.unibeeMessage}`;
    return undefined;
  }

  const refused = { value: 0, reason: "" };
  let firstRefusal: unknown;
  for (let index = 0; index < (isSingly ? batch.value : 1); index++) {
    try {
      await record(index);
    } catch (error) {
      if (isRepeat(error, index)) continue;
      const reason = finalReason(error);
      if (reason) {
        refused.value += value;
        refused.reason = reason;
      } else if (isInvalidUse(error)) {
        firstRefusal ??= error;
      } else {
        throw error;
      }
    }
  }
  if (firstRefusal) throw firstRefusal;
  return refused;
}
