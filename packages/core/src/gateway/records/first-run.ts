// Since when the store has seen a gateway's payments. Before that, other code may have charged
// them, or the store may have lost what it knew, so having no record proves nothing.
import { FIRST_USE_KEY, predates } from "../../idempotency/first-use.ts";
import { type Notes, TEN_YEARS_MS } from "../../idempotency/notes.ts";
import { MINUTE_MS } from "../../runtime/timing.ts";
import { firstRunKey, paidScanKey } from "../keys.ts";

interface Mark {
  /** When the gateway first ran. */
  at: number;
  /** When it began to keep records by period, which releases before 0.3.0 did not. */
  periodsAt: number;
}

/** One mark for each UniBee, by a hash of its address. */
type Marks = { marks: Record<string, Mark> };

export interface FirstRun {
  at(): Promise<number>;
  /** Whether the store has all that happened to a payment or refund which was made at this time. */
  covers(createdAt: number, gatewayId?: number): Promise<boolean>;
  /** Whether every payment that was charged since this time is in the record of its period. */
  coversPeriodsSince(time: number): Promise<boolean>;
}

/** How long after start-up a store may still be connecting, or waiting for its tables. */
const START_UP_MS = 10 * MINUTE_MS;

export function trackFirstRun(
  notes: Notes,
  own: { gatewayId: number; address: string; retentionMs: number },
): FirstRun {
  const startedAt = Date.now();
  let wasMarked = false;

  const readMark = async (gatewayId: number): Promise<Mark | undefined> =>
    (await notes.read<Marks>(firstRunKey(gatewayId)))?.marks[own.address];

  /**
   * Earlier releases kept one mark for the whole store. It counts for this gateway only if the
   * gateway ran then, which the reconciler's saved scan of its payments shows.
   */
  async function markOfEarlierRelease(): Promise<number | undefined> {
    if (!(await notes.read(paidScanKey(own.gatewayId)))) return undefined;
    return (await notes.read<{ at: number }>(FIRST_USE_KEY))?.at;
  }

  async function writeMark(): Promise<Mark> {
    // If this process has seen a mark that is now gone, the store has lost its data. The new mark
    // must then have the present time, and not that of the start-up.
    const now = !wasMarked && Date.now() - startedAt < START_UP_MS ? startedAt : Date.now();
    const inherited = await markOfEarlierRelease();
    function add(saved: Marks | undefined): Marks {
      const at = saved ? now : (inherited ?? now);
      return { marks: { [own.address]: { at, periodsAt: now }, ...saved?.marks } };
    }
    const saved = await notes.update(firstRunKey(own.gatewayId), add, TEN_YEARS_MS);
    return saved?.marks[own.address] as Mark;
  }

  async function ownMark(): Promise<Mark> {
    const mark = (await readMark(own.gatewayId)) ?? (await writeMark());
    wasMarked = true;
    return mark;
  }

  const isKeptSince = (time: number, markedAt: number): boolean =>
    Date.now() - time < own.retentionMs && !predates(time, markedAt);

  ownMark().catch(() => {}); // The next call tries again.
  return {
    at: async () => (await ownMark()).at,
    async covers(createdAt, gatewayId = own.gatewayId) {
      const otherMark = gatewayId === own.gatewayId ? undefined : await readMark(gatewayId);
      return isKeptSince(createdAt, (otherMark ?? (await ownMark())).at);
    },
    coversPeriodsSince: async (time) => isKeptSince(time, (await ownMark()).periodsAt),
  };
}
