// Stands for BullMQ: durable, at least once, with backoff. A job whose worker is gone or stalled
// goes to another.
import { DAY, MINUTE, SECOND } from "./time.ts";

const [RETRY_FOR_MS, MAX_BACKOFF_MS, LEASE_MS] = [DAY, 20 * MINUTE, 30 * SECOND];

export function createSharedQueue(world) {
  const { time } = world;
  const [workers, waitingEvents, failed] = [new Set(), new Set(), []];

  function end(entry, { done, retry }) {
    if (entry.isOver) return;
    const isOutOfTries = entry.job.kind === "event" && time.now() - entry.addedAt > RETRY_FOR_MS;
    if (!done && retry && !isOutOfTries)
      return void schedule(entry, Math.min(MAX_BACKOFF_MS, SECOND * 4 ** entry.tries++));
    entry.isOver = true;
    waitingEvents.delete(entry.job.eventId);
    if (!done) failed.push(entry.job);
  }

  function schedule(entry, ms) {
    const turn = ++entry.turn;
    time.after(ms, () => {
      const worker = world.pick([...workers].filter(({ server }) => !server.isDead));
      if (!worker) return schedule(entry, LEASE_MS);
      const { server, consumers } = worker;
      const isCurrent = () => turn === entry.turn && !entry.isOver;
      function watchLease() {
        if (!isCurrent()) return;
        if (server.isDead || server.pausedUntil > time.now()) schedule(entry, 1);
        else time.after(LEASE_MS, watchLease);
      }
      async function run() {
        const { job } = entry;
        const result = await consumers.get(job.gatewayId).run(structuredClone(job));
        server.boundary(() => isCurrent() && end(entry, result));
      }
      time.after(LEASE_MS, watchLease);
      time.after(1, run, server);
    });
  }

  function add(job) {
    if (job.kind === "event" && waitingEvents.has(job.eventId)) return;
    if (job.kind === "event") waitingEvents.add(job.eventId);
    schedule(
      { job: JSON.parse(JSON.stringify(job)), addedAt: time.now(), tries: 0, turn: 0 },
      world.between(1, 200),
    );
  }

  return {
    add,
    retryFailed: () => failed.splice(0).forEach(add),
    connect(server) {
      const worker = { server, consumers: new Map() };
      workers.add(worker);
      const { error, lostAnswer } = world.mix.store;
      return {
        runsJobs: true,
        add: (job) =>
          server.boundary(async () => {
            if (world.strikes(10 * error)) throw new Error("connection refused");
            add(job);
            if (world.strikes(10 * lostAnswer)) throw new Error("connection reset");
          }),
        consumeEvents: (consumer) => worker.consumers.set(undefined, consumer),
        consumeReports: (gatewayId, consumer) => worker.consumers.set(gatewayId, consumer),
        drain: async () => workers.delete(worker),
        close: async () => {},
      };
    },
  };
}
