// One turn of one counter: read UniBee, take in its answer, and send the next batch.
import type { Client } from "../client/create-client.ts";
import type { Pacing } from "../client/types.ts";
import {
  type Batch,
  type Counter,
  hasUnsent,
  isSentSingly,
  isWaiting,
  plus,
  setAside,
  unsentOf,
} from "./counter.ts";
import type { Counters } from "./counters.ts";
import { followReading, hasOvertaken, noteUninvoiced } from "./follow.ts";
import { type IdKeys, type IdPage, takePage } from "./id-keys.ts";
import { splitName } from "./keys.ts";
import type { Metrics } from "./metrics.ts";
import type { ReadUsage } from "./read-usage.ts";
import { isInvalidUse, MOST_CALLS, nextBatch, sendBatch } from "./send-batch.ts";
import { isStale } from "./terms.ts";

export interface TurnOptions {
  pacing: Pacing;
  /** Does not leave a batch to the server that has begun it. */
  insists?: boolean;
  /** Reads UniBee for a counter that is stale, even if there is nothing to send. */
  refreshes?: boolean;
}

/**
 * Gives how many more turns would send what was waiting when this one began. It gives `idle` if
 * nothing was waiting, and `busy` if someone else is sending.
 */
export type TakeTurn = (name: string, options: TurnOptions) => Promise<number | "idle" | "busy">;

/** How long other servers leave a batch to its sender. */
const SENDER_MS = 30_000;

function turnsAfterBatch(counter: Counter): number {
  const rest = { ...counter, batch: undefined };
  if (!hasUnsent(rest)) return 0;
  return isSentSingly(counter.kind) ? Math.ceil(unsentOf(rest) / MOST_CALLS) : 1;
}

export function createTurns({
  client,
  counters,
  idKeys,
  metrics,
  readUsage,
  free,
  now,
}: {
  client: Client;
  counters: Counters;
  idKeys: IdKeys;
  metrics: Metrics;
  readUsage: ReadUsage;
  free: Map<string, number>;
  now(): number;
}): TakeTurn {
  /** Another subscription of the user finds an id only once it has a key of its own. */
  async function moveIds(name: string, hashes: string[]): Promise<void> {
    await idKeys.markCounted(name, hashes);
    const moved = new Set(hashes);
    await counters.change(name, ({ counter }) => {
      if (counter) counter.ids = counter.ids.filter((hash) => !moved.has(hash));
    });
  }

  /** Gives the page of unique ids that the next batch needs, if it needs one. */
  async function readNextPage({ idPages, unsent = 0 }: Counter) {
    if (!idPages || unsent >= MOST_CALLS) return undefined;
    return { id: idPages.newest, page: await idKeys.readPage(idPages.newest) };
  }

  function bringBack(counter: Counter, page: IdPage | undefined): void {
    if (page?.ids.length) {
      takePage(counter, page);
    } else {
      setAside(counter, counter.idPages?.count ?? 0, "The store has lost their ids.", now());
      counter.idPages = undefined;
    }
  }

  async function send(name: string, counter: Counter, batch: Batch, pacing: Pacing) {
    const endBatch = (end: (latest: Counter, open: Batch) => void) =>
      counters.change(name, ({ counter: latest }) => {
        if (latest?.batch?.id !== batch.id) return;
        end(latest, latest.batch);
        // Whatever still waits goes to the back of the line. A turn that was cut short, as at the
        // end of the reconciler's time, keeps its place, or it would wait for the whole line twice.
        if (!latest.batch || !pacing.signal?.aborted) latest.waitingSince = undefined;
      });

    let refused: Awaited<ReturnType<typeof sendBatch>>;
    try {
      refused = await sendBatch(client, splitName(name).metric, counter, batch, pacing);
    } catch (error) {
      await endBatch((latest, open) => {
        const refusals = isInvalidUse(error) ? (open.refusals ?? 0) + 1 : open.refusals;
        latest.batch = { ...open, until: 0, refusals };
      }).catch(() => {}); // The batch is free again after SENDER_MS in any case.
      throw error;
    }

    await endBatch((latest) => {
      latest.batch = undefined;
      latest.lastBatchId = batch.id;
      setAside(latest, refused.value, refused.reason, now());
      if (!latest.uninvoiced || refused.value === batch.value) return;
      noteUninvoiced(latest, plus(latest.kind, batch.before, batch.value - refused.value), now());
    });
  }

  const takeTurn: TakeTurn = async (name, { pacing, insists = false, refreshes = false }) => {
    const before = await counters.read(name);
    if (!before) return "idle";
    if (before.ids.length > 0) await moveIds(name, before.ids);
    const needsReading =
      hasUnsent(before) ||
      before.endingChangedAt !== undefined ||
      (refreshes && isStale(before, now()));
    if (!before.account || !needsReading) return isWaiting(before) ? 0 : "idle";
    const isTaken = ({ batch }: Counter) => !insists && (batch?.until ?? 0) > Date.now();
    if (isTaken(before)) return "busy";

    const { metric } = splitName(name);
    // UniBee may have refused the batch because its metric has been made anew as another kind.
    if (before.batch?.refusals) await metrics.lookUp(metric, Date.now());
    // A use lands in whichever period is current, so that is read just before.
    const reading = await readUsage(name, before.account, pacing);
    const next = await readNextPage(before);
    const freeLimit = free.get(metric);

    const begun = await counters.change(name, ({ counter }) => {
      if (!counter) return "idle";
      if (hasOvertaken(counter, before)) return 1;
      followReading(counter, reading, before.accessVersion);
      if (counter.endingChangedAt === before.endingChangedAt) counter.endingChangedAt = undefined;
      if (isTaken(counter)) return "busy";

      const usesPage = next !== undefined && counter.idPages?.newest === next.id;
      if (usesPage) bringBack(counter, next.page);
      const batch = counter.batch ?? nextBatch(counter, reading.usage?.used ?? 0, freeLimit, now());
      counter.batch = batch && { ...batch, until: Date.now() + SENDER_MS };
      return { counter: { ...counter }, usedPageId: usesPage ? next.id : undefined };
    });
    if (typeof begun !== "object") return begun;

    const { counter, usedPageId } = begun;
    // A page that stays behind expires by itself.
    if (usedPageId) await idKeys.dropPage(usedPageId).catch(() => {});
    if (counter.batch) await send(name, counter, counter.batch, pacing);
    return turnsAfterBatch(counter);
  };

  // The sender and the reconciler both begin with the oldest counters, and would each pay a call
  // to read the same one.
  const underWay = new Set<string>();
  return async (name, options) => {
    if (options.insists || options.refreshes) return takeTurn(name, options);
    if (underWay.has(name)) return "busy";
    underWay.add(name);
    return takeTurn(name, options).finally(() => underWay.delete(name));
  };
}
