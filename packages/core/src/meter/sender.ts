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
  /** When it joins its line, or did, by `performance.now()`. */
  dueAt: number;
  /** Set while it backs off. */
  timer: NodeJS.Timeout | undefined;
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
  /** Those that gather uses for `flushMs`. They come due in this order, so one timer serves all. */
  const gathering = new Set<Entry>();
  let gatherTimer: NodeJS.Timeout | undefined;
  const lines = { billed: new Set<Entry>(), unbilled: new Set<Entry>() };
  const refreshLine = new Set<string>();
  /** Those in the line, those being read, and those that have failed lately. */
  const refreshing = new Set<string>();
  let turns = 0;
  let refreshes = 0;

  const lineOf = ({ isBilled }: Entry): Set<Entry> => (isBilled ? lines.billed : lines.unbilled);

  function lineUp(entry: Entry): void {
    entry.dueAt = performance.now();
    lineOf(entry).add(entry);
    startTurns();
  }

  function gather(entry: Entry): void {
    entry.dueAt = performance.now() + flushMs;
    gathering.add(entry);
    if (!gatherTimer) waitForGathered();
  }

  function waitForGathered(): void {
    gatherTimer = undefined;
    const first = firstOf(gathering);
    if (!first || receiver.isClosing()) return;
    const waitMs = Math.max(0, first.dueAt - performance.now());
    gatherTimer = setTimeout(lineUpGathered, waitMs, first.dueAt).unref();
  }

  /** `dueAt` is what the timer was set for. An app's fake timers may leave the clock standing. */
  function lineUpGathered(dueAt: number): void {
    const until = Math.max(dueAt, performance.now());
    for (const entry of gathering) {
      if (entry.dueAt > until) break;
      gathering.delete(entry);
      lineUp(entry);
    }
    waitForGathered();
  }

  function backOff(entry: Entry): void {
    entry.failures++;
    const maxMs = Math.max(flushMs, LONGEST_PAUSE_MS);
    const pauseMs = backoffMs(entry.failures + 1, { firstMs: flushMs, maxMs });
    entry.timer = setTimeout(lineUp, pauseMs, entry).unref();
  }

  function takeNext(): Entry | undefined {
    const billed = firstOf(lines.billed);
    const unbilled = firstOf(lines.unbilled);
    const isBilledNext =
      billed && (!unbilled || billed.dueAt - BILLED_HEAD_START_MS <= unbilled.dueAt);
    const next = isBilledNext ? billed : unbilled;
    if (next) lineOf(next).delete(next);
    return next;
  }

  async function send(entry: Entry): Promise<void> {
    entry.isWaiting = false;
    try {
      const left = await takeTurn(entry.name, { pacing });
      entry.failures = 0;
      if (typeof left === "number" && left > 0) lineUp(entry);
      else if (left === "busy" || entry.isWaiting) gather(entry);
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
      backOff(entry);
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
      // The reconciler or `flush` has sent it. Its next use must not keep this place in the line.
      if (!known.isWaiting && lineOf(known).delete(known)) entries.delete(name);
    } else if (isWaiting(counter)) {
      const isBilled = counter.account?.isBilled === true;
      const entry = { name, isBilled, isWaiting: true, failures: 0, dueAt: 0, timer: undefined };
      entries.set(name, entry);
      gather(entry);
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
      clearTimeout(gatherTimer);
      for (const { timer } of entries.values()) clearTimeout(timer);
    },
  };
}
