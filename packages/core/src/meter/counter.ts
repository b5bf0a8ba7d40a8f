// One user's count of one metric, and the arithmetic on it. Nothing here waits.
//
// These functions are given a shallow copy of the stored counter. They replace its lists and
// objects and never edit them, so that comparing the two shows whether a write is needed.
// Version 0.2.0 shares the record during a deploy, so its fields keep their names and meaning.

export type Kind = "count" | "unique" | "latest" | "max" | "sum";

/** The user and the product, by UniBee's ids. */
export interface Account {
  userId: number;
  productId: number;
}

export interface Period {
  /** Changes when the count restarts. Undefined in access that version 0.1.0 has saved. */
  id: string | undefined;
  /** The limit at UniBee, or the free allowance. */
  limit: number | undefined;
  resetsAt: number;
  /** When its source was read. */
  at: number;
}

/** Uses on their way. Its id is saved before it is sent, so that a repeat is not counted. */
export interface Batch {
  id: string;
  value: number;
  uniqueIds: string[];
  /** UniBee's count before it. */
  before: number;
  /** Until then, other servers leave it to its sender. */
  until: number;
  /** How often UniBee has refused one of its uses for a reason that the kit does not know. */
  refusals?: number | undefined;
}

/** What one process holds until about the same time. `holds.ts` keeps it up to date. */
export type HoldEntry = [
  id: string,
  value: number,
  until: number,
  holdsEnded?: number,
  uniqueHash?: string,
];

export interface Counter {
  kind: Kind;
  /** Undefined for a free allowance, of which UniBee never hears. */
  account?: (Account & { isBilled: boolean }) | undefined;
  /** UniBee takes no use of this metric on this subscription. */
  isOffPlan?: boolean | undefined;
  period: Period;
  pastPeriods: string[];
  /** The limit in saved access. UniBee's newer answer stands until this one changes. */
  planLimit: number | undefined;
  /** The newest version of saved access that the counter has followed. */
  accessVersion?: number | undefined;
  /** When UniBee was last read, and the version of saved access at that time. */
  readAt: number;
  readVersion?: number | undefined;
  /** When the subscription was cancelled or resumed, until UniBee has been read after that. */
  endingChangedAt?: number | undefined;

  used: number;
  /** How much of `used` the counter has learnt of from UniBee, over all periods. */
  usedElsewhere?: number | undefined;
  holds: HoldEntry[];
  /** The hashes of ids that have been counted, until each has a key of its own. */
  ids: string[];

  /** The total that waits to be sent, or for `latest` and `max` the value. */
  unsent?: number | undefined;
  unsentIds: string[];
  /** More unique ids that wait, in a chain of pages. They are not part of `unsent`. */
  idPages?: { newest: string; count: number } | undefined;
  /** Units that were sent as an estimate and then proved too many. Later uses make up for them. */
  overcounted?: number | undefined;
  batch?: Batch | undefined;
  lastBatchId?: string | undefined;

  /** Uses that were set aside, because UniBee cannot take them. */
  undelivered?: { value: number; reason: string; at: number } | undefined;
  /** Billed uses that UniBee has, and will not invoice because the subscription is ending. */
  uninvoiced?: { value: number; dismissed: number; at: number } | undefined;
  /** How often an operator has dismissed either of those. */
  dismissals?: number | undefined;

  /** When it began to wait for its next turn at being sent. */
  waitingSince?: number | undefined;
  /** Version 0.2.0 sets this once it has put the counter on its own list of those that wait. */
  isListed?: boolean | undefined;
  /** Rises with each write, so that a write which arrives late never finds the same record. */
  revision?: number | undefined;
}

/** What the changes of one write work on. */
export interface Draft {
  /** Undefined while the store has none. */
  counter: Counter | undefined;
  /** Those of the changes' hashes that have been counted before. */
  counted: Set<string>;
}

/** The limit of such a metric bounds each value, and not their total. */
export const isLevel = (kind: Kind): boolean => kind === "latest" || kind === "max";

/** UniBee needs a call for each use of such a metric. */
export const isSentSingly = (kind: Kind): boolean => kind === "count" || kind === "unique";

export const hasUnsent = ({ unsent, batch, idPages }: Counter): boolean =>
  unsent !== undefined || batch !== undefined || idPages !== undefined;

export const isWaiting = (counter: Counter): boolean =>
  hasUnsent(counter) || counter.ids.length > 0 || counter.endingChangedAt !== undefined;

/** The count after one more use. */
export function plus(kind: Kind, before: number, value: number): number {
  if (kind === "latest") return value;
  if (kind === "max") return Math.max(before, value);
  return Math.min(Number.MAX_SAFE_INTEGER, before + value);
}

/** What UniBee has not confirmed yet. */
export function unsentOf({ kind, batch, unsent, idPages }: Counter): number {
  const inBatch = batch?.value ?? 0;
  const total = unsent === undefined ? inBatch : plus(kind, inBatch, unsent);
  return total + (idPages?.count ?? 0);
}

/**
 * What the live holds take of the limit. A unique id takes one unit however many requests hold
 * it, and none if it is `ownHash`, the one that is being asked for.
 */
export function heldIn(counter: Counter, now: number, ownHash?: string): number {
  if (isLevel(counter.kind)) return 0;
  let held = 0;
  let uniqueHashes: Set<string> | undefined;
  for (const [, value, until, , hash] of counter.holds) {
    if (until <= now || value === 0) continue;
    if (hash === undefined) {
      held += value;
    } else if (hash !== ownHash && !counter.ids.includes(hash)) {
      uniqueHashes ??= new Set();
      uniqueHashes.add(hash);
    }
  }
  return held + (uniqueHashes?.size ?? 0);
}

export function count(counter: Counter, value: number, uniqueId?: string): void {
  const { kind, overcounted = 0 } = counter;
  counter.used = plus(kind, counter.used, value);
  if (!counter.account) return;

  const madeUp = Math.min(value, overcounted);
  if (madeUp > 0) counter.overcounted = overcounted - madeUp || undefined;
  if (value === madeUp && !isLevel(kind)) return;
  counter.unsent = plus(kind, counter.unsent ?? 0, value - madeUp);
  if (kind === "unique") counter.unsentIds = [...counter.unsentIds, String(uniqueId)];
}

/** Takes back part of a count or a sum. */
export function uncount(counter: Counter, value: number): void {
  const taken = Math.min(value, counter.used);
  counter.used -= taken;
  if (!counter.account) return;
  const { unsent = 0, overcounted = 0 } = counter;
  const inTime = Math.min(taken, unsent);
  counter.unsent = unsent - inTime || undefined;
  counter.overcounted = overcounted + taken - inTime || undefined;
}

export function setAside(counter: Counter, value: number, reason: string, now: number): void {
  if (value === 0) return;
  const total = plus(counter.kind, counter.undelivered?.value ?? 0, value);
  counter.undelivered = { value: total, reason, at: now };
}

export function dropUnsent(counter: Counter): void {
  counter.batch = undefined;
  counter.unsent = undefined;
  counter.unsentIds = [];
  counter.idPages = undefined;
}

export function setAsideUnsent(counter: Counter, reason: string, now: number): void {
  setAside(counter, unsentOf(counter), reason, now);
  dropUnsent(counter);
}

/** What of `uninvoiced` an operator has not dismissed. */
export function uninvoicedIn({ kind, uninvoiced }: Counter): number {
  if (!uninvoiced || uninvoiced.value <= uninvoiced.dismissed) return 0;
  return isLevel(kind) ? uninvoiced.value : uninvoiced.value - uninvoiced.dismissed;
}

/** All that the dashboard lists for this counter. */
export function undeliveredIn(counter: Counter): number {
  const uninvoiced = uninvoicedIn(counter);
  const { undelivered, kind } = counter;
  return undelivered ? plus(kind, uninvoiced, undelivered.value) : uninvoiced;
}

/** When that last grew, if there is any. */
export function undeliveredAt(counter: Counter): number | undefined {
  if (undeliveredIn(counter) === 0) return undefined;
  return Math.max(counter.undelivered?.at ?? 0, counter.uninvoiced?.at ?? 0);
}
