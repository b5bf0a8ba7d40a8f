export interface Clock {
  now(): number;
  after(delayMs: number, task: () => void): void;
  /** Waits for `settle` before each step, so that a retry can schedule the next. */
  advance(ms: number, settle: () => Promise<void>): Promise<void>;
  /** Moves on without running anything. */
  jump(ms: number): void;
  stop(): void;
}

const TICK_MS = 50;

export function createClock(start: number, realTime: boolean): Clock {
  const startedAt = Date.now();
  /** Latest first, so that the next one comes off the end. */
  const tasks: { due: number; run(): void }[] = [];
  let skipped = 0;
  const now = (): number => start + skipped + (realTime ? Date.now() - startedAt : 0);
  const nextDue = (): number => tasks.at(-1)?.due ?? Number.POSITIVE_INFINITY;

  function runDue(): void {
    while (nextDue() <= now()) tasks.pop()?.run();
  }
  const ticker = realTime ? setInterval(runDue, TICK_MS).unref() : undefined;

  return {
    now,
    after(delayMs, run) {
      const due = now() + delayMs;
      tasks.splice(tasks.findLastIndex((task) => task.due > due) + 1, 0, { due, run });
    },
    async advance(ms, settle) {
      const target = now() + ms;
      await settle();
      while (nextDue() <= target) {
        skipped += Math.max(0, nextDue() - now());
        runDue();
        await settle();
      }
      skipped += Math.max(0, target - now());
    },
    jump(ms) {
      skipped += ms;
    },
    stop() {
      clearInterval(ticker);
      tasks.length = 0;
    },
  };
}
