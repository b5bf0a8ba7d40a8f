export interface Clock {
  now(): number;
  after(delayMs: number, task: () => void): void;
  /** Waits for `settle` before each step, so that a retry can schedule the next. */
  advance(ms: number, settle: () => Promise<void>): Promise<void>;
  stop(): void;
}

const TICK_MS = 50;

export function createClock(start: number, realTime: boolean): Clock {
  const startedAt = Date.now();
  const tasks = new Map<number, (() => void)[]>();
  let skipped = 0;
  const now = (): number => start + skipped + (realTime ? Date.now() - startedAt : 0);
  const nextDue = (): number => [...tasks.keys()].reduce((a, b) => Math.min(a, b), Infinity);

  function runDue(): void {
    for (let due = nextDue(); due <= now(); due = nextDue()) {
      const batch = tasks.get(due) ?? [];
      tasks.delete(due);
      for (const task of batch) task();
    }
  }
  const ticker = realTime ? setInterval(runDue, TICK_MS).unref() : undefined;

  return {
    now,
    after(delayMs, task) {
      const due = now() + delayMs;
      if (!tasks.get(due)?.push(task)) tasks.set(due, [task]);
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
    stop() {
      clearInterval(ticker);
      tasks.clear();
    },
  };
}
