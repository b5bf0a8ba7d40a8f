// Brings a counter up to date with its terms, or with what UniBee has answered. Nothing here waits.
import {
  type Counter,
  isLevel,
  isSentSingly,
  type Kind,
  type Period,
  plus,
  setAsideUnsent,
  unsentOf,
} from "./counter.ts";
import type { Metric } from "./metrics.ts";
import type { Reading } from "./read-usage.ts";
import type { Terms } from "./terms.ts";

export function newCounter({ kind, account, period }: Terms, { isBilled }: Metric): Counter {
  return {
    kind,
    account: account && { ...account, isBilled },
    period,
    pastPeriods: [],
    planLimit: period.limit,
    readAt: 0,
    used: 0,
    holds: [],
    ids: [],
    unsentIds: [],
  };
}

function restart(counter: Counter, period: Period, neverRestarts: boolean): void {
  // UniBee would put a late use in the new period. That is right only for one that is billed.
  if (!counter.account?.isBilled) {
    setAsideUnsent(counter, "Their period had ended.", period.at);
    counter.overcounted = undefined;
  }
  counter.pastPeriods = [...counter.pastPeriods.slice(-3), counter.period.id ?? ""];
  if (!neverRestarts || !counter.account) counter.used = unsentOf(counter);
}

export function followTerms(
  counter: Counter,
  terms: Terms,
  metric: Metric,
  accessVersion: number,
): void {
  if (terms.period.id !== counter.period.id) {
    restart(counter, terms.period, metric.neverRestarts === true);
    // The new period may have uses from elsewhere, and its plan may have the metric.
    counter.readAt = 0;
    counter.isOffPlan = undefined;
  }
  counter.period = terms.period;
  counter.kind = terms.kind;
  if (terms.news) {
    counter.planLimit = terms.news.planLimit;
    counter.accessVersion = accessVersion;
  }
}

/** A metric can be deleted, and made anew under its code as another kind. */
function changeKind(counter: Counter, kind: Kind, now: number): void {
  const isConvertible = kind !== "unique" && isLevel(kind) === isLevel(counter.kind);
  if (!isConvertible || (isSentSingly(kind) && !isSentSingly(counter.kind))) {
    setAsideUnsent(counter, "The metric was made anew as another kind.", now);
  } else {
    counter.unsent = unsentOf(counter) || undefined;
    counter.batch = undefined;
    counter.unsentIds = [];
    counter.idPages = undefined;
  }
  counter.kind = kind;
  counter.used = 0;
  counter.overcounted = undefined;
}

/** UniBee's count can lag, so it only ever raises the counter's. */
function raiseCount(counter: Counter, atUniBee: number): void {
  const { kind, unsent, idPages, overcounted = 0 } = counter;
  const withUnsent = unsent === undefined ? atUniBee : plus(kind, atUniBee, unsent);
  const total = withUnsent + (idPages?.count ?? 0) - overcounted;
  if (kind === "latest") {
    if (!counter.batch) counter.used = total;
  } else if (total > counter.used) {
    counter.usedElsewhere = (counter.usedElsewhere ?? 0) + total - counter.used;
    counter.used = total;
  }
}

/** Notes what UniBee has counted and will never invoice, less any estimate that was too high. */
export function noteUninvoiced(counter: Counter, atUniBee: number, now: number): void {
  const value = Math.max(0, atUniBee - (counter.overcounted ?? 0));
  if (counter.uninvoiced?.value === value) return;
  counter.uninvoiced = { value, dismissed: counter.uninvoiced?.dismissed ?? 0, at: now };
}

/**
 * UniBee may have taken some of an open batch although we never heard so. Those uses are in its
 * count, and setting them aside too would have a person invoice them twice.
 */
function leaveOutWhatArrived(counter: Counter, usage: Reading["usage"]): void {
  const { batch, kind, period } = counter;
  if (!batch || !usage || usage.period.id !== period.id || isLevel(kind)) return;
  const arrived = Math.min(batch.value, Math.max(0, usage.used - batch.before));
  counter.batch = { ...batch, value: batch.value - arrived };
}

/**
 * Whether a reading would undo what has happened to `counter` since it was asked for. `before` and
 * `accessVersion` are the counter and the version of saved access at that time.
 */
export function hasOvertaken(
  counter: Counter,
  before: Counter | undefined,
  accessVersion: number = before?.accessVersion ?? 0,
): boolean {
  if (!before) return true;
  if (counter.period.id !== before.period.id) return true;
  if (counter.lastBatchId !== before.lastBatchId) return true;
  // A top-up raises the limit within a period.
  return counter.planLimit !== before.planLimit && (counter.accessVersion ?? 0) > accessVersion;
}

export function followReading(
  counter: Counter,
  { at, offPlanReason, usage }: Reading,
  accessVersion: number | undefined,
): void {
  counter.readAt = at;
  counter.readVersion = accessVersion;
  counter.isOffPlan = offPlanReason !== undefined || undefined;
  if (offPlanReason !== undefined) {
    leaveOutWhatArrived(counter, usage);
    setAsideUnsent(counter, offPlanReason, at);
  }
  if (!usage || !counter.account) return;

  const { kind, isBilled, neverRestarts = false } = usage.metric;
  if (kind !== counter.kind) changeKind(counter, kind, at);
  if (isBilled !== counter.account.isBilled) counter.account = { ...counter.account, isBilled };

  // A limit that is missing may be a database error, so saved access must lack it too.
  const period = { ...usage.period, limit: usage.period.limit ?? counter.planLimit };
  if (period.id !== counter.period.id) restart(counter, period, neverRestarts);
  counter.period = period;
  raiseCount(counter, usage.used);

  if (isBilled && usage.isEnding) noteUninvoiced(counter, usage.used, at);
  else counter.uninvoiced = undefined;
}
