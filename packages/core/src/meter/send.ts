// Sends a counter's uses to UniBee, exactly once each, and takes in what UniBee has counted.
import { randomUUID } from "node:crypto";
import type { Client } from "../client/create-client.ts";
import { isRefusal } from "../client/envelope.ts";
import type { Pacing } from "../client/types.ts";
import { hasCode } from "../errors.ts";
import { fullAt } from "../subscriptions/usage.ts";
import {
  type Batch,
  type Counter,
  isLevel,
  merge,
  nextBatch,
  writeOff,
  writeOffAll,
} from "./counter.ts";
import { type Counters, splitName } from "./counters.ts";
import { readUsage } from "./read-usage.ts";

export interface Sending {
  pacing: Pacing;
  /** Does not leave a batch to the server that has begun it. */
  insists?: boolean;
  /** Reads UniBee even if there is nothing to send. */
  refreshes?: boolean;
}

const SENDER_MS = 30_000;

async function sendBatch(
  client: Client,
  metricCode: string,
  counter: Counter,
  batch: Batch,
  pacing: Pacing,
) {
  const { isBilled: _, ...user } = counter.account as NonNullable<Counter["account"]>;
  const isEach = counter.kind === "count" || counter.kind === "unique";
  const refused = { value: 0, reason: "" };

  async function sendOne(index: number, mayRepeat: boolean): Promise<void> {
    const value = isEach ? 1 : batch.value;
    const what = isEach
      ? { aggregationUniqueId: batch.uniqueIds[index] }
      : { aggregationValue: value };
    try {
      await client.metrics.record(
        { ...user, metricCode, externalEventId: `${batch.id}-${index}`, ...what },
        pacing,
      );
    } catch (error) {
      if (mayRepeat && hasCode(error, "outcome_unknown")) return sendOne(index, false);
      if (!isRefusal(error)) throw error;
      const said = error.unibeeMessage ?? "";
      // UniBee checks the limit before it looks for a repeat. The batch had room, so if the count
      // has risen by this much, an earlier try is what has filled it.
      const isRepeat =
        !isLevel(counter) && (fullAt(error)?.used ?? -1) >= batch.before + index + value;
      if (isRepeat || /same event/i.test(said)) return;
      // A database error can look like any refusal. The next reading shows whether this one is true.
      if (!fullAt(error) && !/subscribe the plan|metric not found/i.test(said)) throw error;
      Object.assign(refused, {
        value: refused.value + value,
        reason: `UniBee said: ${said}`,
      });
    }
  }
  for (let index = 0; index < (isEach ? batch.value : 1); index++) await sendOne(index, true);
  return refused;
}

/** Sends one batch. Gives whether more is waiting. */
export async function sendNext(
  { client, counters }: { client: Client; counters: Counters },
  name: string,
  { pacing, insists = false, refreshes = false }: Sending,
): Promise<boolean> {
  const before = await counters.read(name);
  if (before?.ids.length) await counters.moveIds(name, before.ids);
  const isDue = before?.unsent !== undefined || before?.batch !== undefined;
  if (!before?.account || !(isDue || refreshes)) return false;
  const isTaken = ({ batch }: Counter): boolean => !insists && (batch?.until ?? 0) > Date.now();
  if (isTaken(before)) return false;

  // A use lands in whichever period is current, so that is read just before.
  const reading = await readUsage(client, splitName(name), before, pacing);
  const taken = await counters.change(name, {
    apply(counter) {
      const now = Date.now();
      if (!reading) {
        counter.readAt = now;
        return void writeOffAll(counter, "The subscription had ended.", now);
      }
      // Another server has sent a batch or begun a period since, which this reading may lack.
      if (counter.period.id !== before.period.id || counter.lastBatchId !== before.lastBatchId)
        return "stale";
      merge(counter, reading);
      if (isTaken(counter)) return undefined;
      counter.batch ??= nextBatch(counter, `kit-${randomUUID()}`, reading.used, now);
      if (counter.batch) counter.batch.until = now + SENDER_MS;
      return counter.batch && { counter, batch: counter.batch };
    },
  });
  if (!taken || taken === "stale") return taken === "stale";

  const { batch } = taken;
  const end = (apply: (counter: Counter) => void) =>
    counters.change(name, {
      apply(counter) {
        if (counter.batch?.id === batch.id) apply(counter);
        return counter.unsent !== undefined;
      },
    });
  const refused = await sendBatch(
    client,
    splitName(name).metric,
    taken.counter,
    batch,
    pacing,
  ).catch(async (error) => {
    await end((counter) => Object.assign(counter.batch as Batch, { until: 0 })).catch(() => {});
    throw error;
  });
  const hasMore = await end((counter) => {
    Object.assign(counter, { batch: undefined, lastBatchId: batch.id });
    writeOff(counter, refused.value, refused.reason, Date.now());
  });
  return hasMore === true;
}
