// One seeded clock for the whole run. Every timer belongs to a server or to the world, so that a
// server can be killed, paused or given a wrong clock without the kit knowing.
import { install } from "@sinonjs/fake-timers";

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
export const START = Date.UTC(2027, 0, 4);

const FAKED = ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "Date", "performance"];

export function startTime(random) {
  const [realRandom, realImmediate] = [Math.random, globalThis.setImmediate];
  const clock = install({ now: START, toFake: FAKED });
  const fake = { setTimeout: globalThis.setTimeout, setInterval: globalThis.setInterval };
  // A timer and the promise jobs that follow it all run for one owner. None is the world.
  let owner = null;

  function runFor(server, task, args) {
    if (server?.isDead) return;
    if (server?.pausedUntil > clock.now)
      return void fake.setTimeout(runFor, server.pausedUntil - clock.now, server, task, args);
    owner = server;
    task(...args);
  }
  const after = (ms, task, server = null) => fake.setTimeout(runFor, ms, server, task, []);

  Math.random = random;
  Date.now = () => clock.now + (owner?.skewMs ?? 0);
  globalThis.setTimeout = (task, ms, ...args) => fake.setTimeout(runFor, ms, owner, task, args);
  globalThis.setImmediate = (task) => after(0, task, owner);
  globalThis.setInterval = (task, ms) => {
    const server = owner;
    const timer = fake.setInterval(
      () => (server?.isDead ? clearInterval(timer) : runFor(server, task, [])),
      ms,
    );
    return timer;
  };

  return {
    now: () => clock.now,
    after,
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
      let isOver = false;
      after(end - clock.now, () => {
        isOver = true;
      });
      while (!isOver) {
        clock.next();
        // The next tick comes when every promise job has run.
        await new Promise(process.nextTick);
      }
    },
    stop() {
      clock.uninstall();
      Object.assign(globalThis, { setImmediate: realImmediate });
      Math.random = realRandom;
    },
  };
}
