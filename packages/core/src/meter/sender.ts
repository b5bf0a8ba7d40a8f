// Sends usage in the background. Each counter waits for its own turn, and backs off by itself.
import { backoffMs } from "../runtime/backoff.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Receiver } from "../webhooks/feature.ts";
import { isWaiting } from "./counter.ts";
import { BILLED_HEAD_START_MS } from "./counter-store.ts";
import type { Counters } from "./counters.ts";
import type { TakeTurn } from "./turn.ts";

export interface Sender {
  /** Reads UniBee for a counter, when no usage is waiting for its turn. */
  refresh(name: string): void;
  /** The counters that this process has yet to send, the billed ones first. */
  unsent(): string[];
  stop(): void;
}

/** A counter that this process has seen waiting. */
interface Entry {
  name: string;
  isBilled: boolean;
  /** As this process last saw it. */
  isWaiting: boolean;
  failures: number;
  /** When it joined its line. */
  dueAt: number;
  timer?: NodeJS.Timeout | undefined;
}

/** So few that the reconciler's calls, which share the background lane, never wait for long. */
const TURNS_AT_ONCE = 8;
const REFRESHES_AT_ONCE = 2;
const MOST_REFRESHES = 10_000;
const LONGEST_PAUSE_MS = 5 * MINUTE_MS;

const firstOf = <Item>(line: Set<Item>): Item | undefined => line.values().next().value;

export function createSender(
  takeTurn: TakeTurn,
  counters: Counters,
  receiver: Receiver,
  flushMs: number,
): Sender {
  const { log } = receiver.settings;
  // Half of UniBee's rate limit at most, and only while nothing else needs it.
  const pacing = { background: true, signal: receiver.closing };
  const entries = new Map<string, Entry>();
  const lines = { billed: new Set<Entry>(), unbilled: new Set<Entry>() };
  const refreshLine = new Set<string>();
  /** Those in the line, those being read, and those that have failed lately. */
  const refreshing = new Set<string>();
  let turns = 0;
  let refreshes = 0;

  function lineUp(entry: Entry): void {
    entry.dueAt = Date.now();
    lines[entry.isBilled ? "billed" : "unbilled"].add(entry);
    startTurns();
  }

  function lineUpAfter(entry: Entry, pauseMs: number): void {
    if (!receiver.isClosing()) entry.timer = setTimeout(lineUp, pauseMs, entry).unref();
  }

  function takeNext(): Entry | undefined {
    const billed = firstOf(lines.billed);
    const unbilled = firstOf(lines.unbilled);
    const isBilledNext =
      billed && (!unbilled || billed.dueAt - BILLED_HEAD_START_MS <= unbilled.dueAt);
    const next = isBilledNext ? billed : unbilled;
    if (next) lines[isBilledNext ? "billed" : "unbilled"].delete(next);
    return next;
  }

  async function send(entry: Entry): Promise<void> {
    entry.isWaiting = false;
    try {
      const left = await takeTurn(entry.name, { pacing });
      entry.failures = 0;
      if (typeof left === "number" && left > 0) lineUp(entry);
      else if (left === "busy" || entry.isWaiting) lineUpAfter(entry, flushMs);
      else entries.delete(entry.name);
    } catch (err) {
      if (receiver.isClosing()) return;
      const fields = { counter: entry.name, err };
      log.throttled(
        "warn",
        "usage",
        "Usage could not be sent. It is kept, and tried again.",
        fields,
      );
      entry.failures++;
      const maxMs = Math.max(flushMs, LONGEST_PAUSE_MS);
      lineUpAfter(entry, backoffMs(entry.failures + 1, { firstMs: flushMs, maxMs }));
    }
  }

  async function readAgain(name: string): Promise<void> {
    try {
      await takeTurn(name, { pacing, refreshes: true });
      refreshing.delete(name);
    } catch {
      // While UniBee is down, each use must not cost a call.
      setTimeout(() => refreshing.delete(name), MINUTE_MS).unref();
    }
  }

  function startTurns(): void {
    while (turns < TURNS_AT_ONCE && !receiver.isClosing()) {
      const entry = takeNext();
      const name = entry || refreshes >= REFRESHES_AT_ONCE ? undefined : firstOf(refreshLine);
      if (entry) {
        run(send(entry));
      } else if (name !== undefined) {
        refreshLine.delete(name);
        refreshes++;
        run(readAgain(name).then(() => refreshes--));
      } else {
        return;
      }
    }
  }

  function run(turn: Promise<unknown>): void {
    turns++;
    void receiver.track(turn).then(() => {
      turns--;
      startTurns();
    });
  }

  counters.onChanged((name, counter) => {
    const known = entries.get(name);
    if (known) {
      known.isWaiting = isWaiting(counter);
    } else if (isWaiting(counter)) {
      const isBilled = counter.account?.isBilled === true;
      const entry = { name, isBilled, isWaiting: true, failures: 0, dueAt: 0, timer: undefined };
      entries.set(name, entry);
      lineUpAfter(entry, flushMs);
    }
  });

  return {
    refresh(name) {
      if (refreshing.has(name) || refreshLine.size >= MOST_REFRESHES) return;
      refreshing.add(name);
      refreshLine.add(name);
      startTurns();
    },
    unsent: () =>
      [...entries.values()]
        .sort((a, b) => Number(b.isBilled) - Number(a.isBilled))
        .map(({ name }) => name),
    stop() {
      for (const { timer } of entries.values()) clearTimeout(timer);
    },
  };
}
