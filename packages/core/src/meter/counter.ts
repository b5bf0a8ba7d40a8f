// One user's count of one metric, and the rules that change it. Nothing here waits, and each
// function changes the counter that it is given, which its caller has locked.

export type Kind = "count" | "unique" | "latest" | "max" | "sum";

/** A period as saved access, UniBee or the calendar has it. */
export interface Period {
  /** Changes when the count restarts. Undefined in access that a released version has saved. */
  id: string | undefined;
  limit: number | undefined;
  resetsAt: number;
  /** When its source was read. */
  at: number;
}

/** Uses that UniBee could no longer take. */
export interface Undelivered {
  value: number;
  reason: string;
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
}

export interface Counter {
  kind: Kind;
  /** Undefined for a free allowance, of which UniBee never hears. */
  account?: { userId: number; productId: number; isBilled: boolean } | undefined;
  /** A metric that is billed, and that the plan has no price for. */
  isOffPlan?: boolean | undefined;
  period: Period;
  pastPeriods: string[];
  /** Saved access's limit. UniBee's newer word stands until that changes. */
  planLimit: number | undefined;
  readAt: number;
  used: number;
  /** A list, since JSON whose keys are always new is slow to parse. */
  holds: [id: string, value: number, until: number][];
  /** Ids that have been counted, until each has a key of its own. */
  ids: string[];
  /** The total that waits, or for `latest` and `max` the value. */
  unsent?: number | undefined;
  unsentIds: string[];
  batch?: Batch | undefined;
  lastBatchId?: string | undefined;
  undelivered?: Undelivered | undefined;
  /** It is in the set by which the reconciler finds it. */
  isListed?: boolean | undefined;
}

/** A commit that is repeated after a store failure counts only while its hold is still there. */
const KEEP_LAPSED_MS = 3_600_000;

export const isLevel = ({ kind }: Pick<Counter, "kind">): boolean =>
  kind === "latest" || kind === "max";

export const isWaiting = ({ unsent, batch, ids }: Counter): boolean =>
  unsent !== undefined || batch !== undefined || ids.length > 0;

function plus({ kind }: Counter, before: number, value: number): number {
  if (kind === "latest") return value;
  return Math.min(
    Number.MAX_SAFE_INTEGER,
    kind === "max" ? Math.max(before, value) : before + value,
  );
}

/** Drops holds that lapsed long ago, and gives what the live ones hold. */
export function heldIn(counter: Counter, now: number): number {
  counter.holds = counter.holds.filter(([, , until]) => now - until <= KEEP_LAPSED_MS);
  const held = counter.holds.reduce((sum, [, value, until]) => sum + (until > now ? value : 0), 0);
  return isLevel(counter) ? 0 : held;
}

export function fits(counter: Counter, held: number, value: number): boolean {
  const { limit = Number.POSITIVE_INFINITY } = counter.period;
  return (isLevel(counter) ? value : counter.used + held + value) <= limit;
}

export function count(counter: Counter, value: number, uniqueId: string | undefined): void {
  counter.used = plus(counter, counter.used, value);
  if (!counter.account || (value === 0 && !isLevel(counter))) return;
  counter.unsent = plus(counter, counter.unsent ?? 0, value);
  if (counter.kind === "unique") counter.unsentIds.push(String(uniqueId));
}

export function writeOff(counter: Counter, value: number, reason: string, now: number): void {
  if (value > 0)
    counter.undelivered = {
      value: plus(counter, counter.undelivered?.value ?? 0, value),
      reason,
      at: now,
    };
}

export function writeOffAll(counter: Counter, reason: string, now: number): void {
  writeOff(counter, counter.batch?.value ?? 0, reason, now);
  writeOff(counter, counter.unsent ?? 0, reason, now);
  Object.assign(counter, { batch: undefined, unsent: undefined, unsentIds: [] });
}

/** UniBee would put a late use in the new period. That is right only for one that is billed. */
function restart(counter: Counter, period: Period): void {
  if (!counter.account?.isBilled) writeOffAll(counter, "Their period had ended.", period.at);
  counter.pastPeriods = [...counter.pastPeriods.slice(-3), counter.period.id ?? ""];
  Object.assign(counter, { period, used: 0 });
}

/** Follows saved access or the calendar, which may be behind what UniBee has said. */
export function follow(counter: Counter, period: Period): void {
  const { id = counter.period.id, limit } = period;
  if (id === counter.period.id) {
    // A limit that has gone may be a partial answer, so that waits for UniBee's word.
    if (limit !== undefined && limit !== counter.planLimit) counter.period.limit = limit;
    counter.period.resetsAt = period.resetsAt;
  } else if (period.at >= counter.readAt && !counter.pastPeriods.includes(id ?? "")) {
    restart(counter, { ...period });
    // The new period may have uses from elsewhere.
    if (counter.account) counter.readAt = 0;
  } else return;
  counter.planLimit = limit;
}

/** What UniBee says of a subscription's use of a metric. */
export interface Reading {
  period: Period;
  used: number;
  isOffPlan: boolean;
}

/** UniBee's count can lag, so it only ever raises the counter's. */
export function merge(counter: Counter, { period, used, isOffPlan }: Reading): void {
  if (period.id !== counter.period.id) restart(counter, period);
  Object.assign(counter, { period, readAt: period.at, isOffPlan: isOffPlan || undefined });
  const total = counter.unsent === undefined ? used : plus(counter, used, counter.unsent);
  if (counter.kind !== "latest") counter.used = Math.max(counter.used, total);
  else if (!counter.batch) counter.used = total;
}

/** A count needs a call for each use, so its batches are short, and UniBee is read between them. */
const MOST_CALLS = 20;

/** Moves as much of what waits into a batch as UniBee has room for. */
export function nextBatch(
  counter: Counter,
  id: string,
  before: number,
  now: number,
): Batch | undefined {
  const {
    unsent,
    kind,
    period: { limit = Number.POSITIVE_INFINITY },
  } = counter;
  if (unsent === undefined) return undefined;
  const room = isLevel(counter)
    ? unsent <= limit
      ? unsent
      : -1
    : Math.max(0, limit - before) || -1;
  if (room < 0) return void writeOffAll(counter, "They were beyond the limit.", now);
  const isEach = kind === "count" || kind === "unique";
  const value = Math.min(unsent, room, isEach ? MOST_CALLS : unsent);
  counter.unsent = unsent - value || undefined;
  return { id, value, uniqueIds: counter.unsentIds.splice(0, value), before, until: 0 };
}
