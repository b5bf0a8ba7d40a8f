// One seeded clock for the whole run. Every timer belongs to a server or to the world, so that a
// server can be killed, paused or given a wrong clock without the kit knowing.
import { withGlobal } from "@sinonjs/fake-timers";

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
/** When the app's servers start. */
export const START = Date.UTC(2027, 1, 4);
/** UniBee runs alone for a month before that, so that its subscribers are near a period's end. */
export const MONTH_BEFORE = START - 31 * DAY;

// Given timers that return numbers, the library does so too, which takes half the time.
const { createClock } = withGlobal({ Date, setTimeout: () => 0, clearTimeout() {} });

const NO_ARGS = [];
// A timer of more than 24 days would fire at once.
const LONGEST_TIMER_MS = 20 * DAY;
// Far more than any seed needs. Without a limit, one that never ends would silently take a core.
const MOST_TIMERS = 1_000_000;

class Timer {
  constructor(id) {
    this.id = id;
  }
  ref() {
    return this;
  }
  unref() {
    return this;
  }
}

export function startTime(random) {
  const clock = createClock(MONTH_BEFORE);
  // A timer and the promise jobs that follow it all run for one owner. None is the world.
  let owner = null;
  let fired = 0;
  let isStopped = false;

  function runFor(server, task, args) {
    if (server?.isDead) return;
    if (server?.pausedUntil > clock.now)
      return void clock.setTimeout(runFor, server.pausedUntil - clock.now, server, task, args);
    owner = server;
    task(...args);
  }
  function after(ms, task, server = null) {
    if (ms > LONGEST_TIMER_MS)
      return after(LONGEST_TIMER_MS, () => after(ms - LONGEST_TIMER_MS, task, server));
    return clock.setTimeout(runFor, ms, server, task, NO_ARGS);
  }

  const fakes = {
    Date: clock.Date,
    performance: { now: () => clock.now - MONTH_BEFORE },
    setTimeout: (task, ms, ...args) => new Timer(clock.setTimeout(runFor, ms, owner, task, args)),
    setImmediate: (task) => after(0, task, owner),
    setInterval(task, ms) {
      const server = owner;
      // A process that wakes from a pause gets one tick, however many it has missed.
      let isDue = false;
      function tick() {
        isDue = false;
        task();
      }
      const id = clock.setInterval(() => {
        if (server?.isDead) return clock.clearInterval(id);
        if (isDue) return;
        isDue = true;
        runFor(server, tick, NO_ARGS);
      }, ms);
      return new Timer(id);
    },
    clearTimeout: (timer) => timer && clock.clearTimeout(timer.id),
    clearInterval: (timer) => timer && clock.clearInterval(timer.id),
  };
  const real = Object.fromEntries(Object.keys(fakes).map((name) => [name, globalThis[name]]));
  const realRandom = Math.random;
  Object.assign(globalThis, fakes);
  Math.random = random;
  Date.now = () => clock.now + (owner?.skewMs ?? 0);

  return {
    now: () => clock.now,
    after,
    /** Moves the date on. Timers keep their distance. */
    jump: (ms) => clock.setSystemTime(clock.now + ms),
    /** Resolves after `ms`, for `server` or else for the world. */
    wait: (ms, server) => new Promise((resolve) => after(ms, resolve, server)),
    /** Runs synchronous `work` on the true clock. */
    inWorld(work) {
      const before = owner;
      owner = null;
      try {
        return work();
      } finally {
        owner = before;
      }
    },
    async runUntil(end) {
      // From a promise job, or the first tick below would come before the other jobs.
      await Promise.resolve();
      let isOver = false;
      after(end - clock.now, () => {
        isOver = true;
      });
      while (!isOver) {
        if (++fired > MOST_TIMERS)
          throw new Error(`The seed does not end. It is ${new Date(clock.now).toISOString()}.`);
        clock.next();
        // The next tick comes when every promise job has run.
        await new Promise(process.nextTick);
        if (isStopped) return new Promise(() => {});
      }
    },
    /** Nothing of the run goes on after this. */
    async stop() {
      isStopped = true;
      // Promise jobs that are under way must not get hold of the real timers.
      await new Promise(process.nextTick);
      Object.assign(globalThis, real);
      Math.random = realRandom;
    },
  };
}
