// Usage that UniBee will never take or invoice, as an operator sees and dismisses it.
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { DAY_MS } from "../runtime/timing.ts";
import { nameOf, type Subject, subjectNamed } from "../subscriptions/subject.ts";
import { type Counter, isLevel, undeliveredAt, undeliveredIn, uninvoicedIn } from "./counter.ts";
import type { Counters } from "./counters.ts";
import { splitName } from "./keys.ts";

/** Only what is billed needs a person. */
type Which = "billed" | "unbilled";

export interface UndeliveredUsage {
  id: string;
  /** Says what was shown, for `dismiss`. */
  version: string;
  subject: Subject;
  subscriptionId: string;
  metric: string;
  value: number;
  isBilled: boolean;
  reason: string;
  at: number;
}

export interface Undelivered {
  count(which: Which): Promise<number>;
  /** Oldest first. */
  list(which: Which, page: { offset: number; limit: number }): Promise<UndeliveredUsage[]>;
  /** Also for subscriptions that have ended. */
  of(subject: Subject): Promise<UndeliveredUsage[]>;
  /**
   * Dismisses the units that were shown under `version`, or without one all of them. It gives
   * false, and dismisses nothing, if the counter has been dismissed since.
   */
  dismiss(id: string, version?: string): Promise<boolean>;
}

/** Uses that cost nothing and could not be sent are shown for so long. */
const SHOWN_MS = 7 * DAY_MS;

const ENDING = "UniBee invoices usage only on a renewal, and this subscription will not renew.";

const versionOf = ({ dismissals = 0, undelivered, uninvoiced }: Counter): string =>
  `${dismissals}-${undelivered?.value ?? 0}-${uninvoiced?.value ?? 0}`;

function toUsage(id: string, counter: Counter): UndeliveredUsage {
  const { user, scope, metric } = splitName(id);
  const reasons = [uninvoicedIn(counter) > 0 && ENDING, counter.undelivered?.reason];
  return {
    id,
    version: versionOf(counter),
    subject: subjectNamed(user),
    subscriptionId: scope,
    metric,
    value: undeliveredIn(counter),
    isBilled: counter.account?.isBilled === true,
    reason: reasons.filter(Boolean).join(" "),
    at: undeliveredAt(counter) ?? 0,
  };
}

function dismissShown(counter: Counter, version: string): boolean {
  const shown = /^(\d+)-(\d+)-(\d+)$/.exec(version);
  const [, dismissals, shownAside = 0, shownUninvoiced = 0] = shown?.map(Number) ?? [];
  const { undelivered, uninvoiced, kind } = counter;
  if (dismissals !== (counter.dismissals ?? 0) || undeliveredIn(counter) === 0) return false;

  counter.dismissals = dismissals + 1;
  if (undelivered && undelivered.value === shownAside) counter.undelivered = undefined;
  else if (undelivered && undelivered.value > shownAside && !isLevel(kind))
    counter.undelivered = { ...undelivered, value: undelivered.value - shownAside };
  if (uninvoiced) {
    const dismissed = Math.min(shownUninvoiced, uninvoiced.value);
    counter.uninvoiced = { ...uninvoiced, dismissed: Math.max(dismissed, uninvoiced.dismissed) };
  }
  return true;
}

export function createUndelivered(counters: Counters): Undelivered {
  async function readAll(entries: { id: string }[]): Promise<UndeliveredUsage[]> {
    const found = new Map<string, UndeliveredUsage>();
    await eachAtOnce(entries, async ({ id }) => {
      const counter = await counters.read(id);
      if (counter && undeliveredIn(counter) > 0) found.set(id, toUsage(id, counter));
      else await counters.reschedule(id);
    });
    return entries.flatMap(({ id }) => found.get(id) ?? []);
  }

  return {
    count: (which) => counters.undelivered[which].count(),
    list: async (which, page) => readAll(await counters.undelivered[which].page(page)),
    async of(subject) {
      const user = nameOf(subject);
      const own: { id: string }[] = [];
      for (const schedule of Object.values(counters.undelivered))
        for await (const page of schedule.due())
          own.push(...page.filter(({ id }) => splitName(id).user === user));
      return readAll(own);
    },
    async dismiss(id, version) {
      const isDismissed = await counters.change(
        id,
        ({ counter }) =>
          counter !== undefined && dismissShown(counter, version ?? versionOf(counter)),
      );
      if (!isDismissed) await counters.reschedule(id);
      return isDismissed;
    },
  };
}

export async function dismissOldUnbilled(
  counters: Counters,
  undelivered: Undelivered,
  now: number,
  signal: AbortSignal,
): Promise<void> {
  for await (const page of counters.undelivered.unbilled.due(now - SHOWN_MS)) {
    await eachAtOnce(page, ({ id }) => undelivered.dismiss(id), signal);
    if (signal.aborted) return;
  }
}
