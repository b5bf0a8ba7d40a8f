// Keeps one BullMQ worker running for a queue, through failed connections and hot reloads.
import {
  type JobResult,
  messageOf,
  processWide,
  type QueueConsumer,
  type QueueJob,
  sleep,
} from "@unibee-kit/core/internal";
import { type Job, UnrecoverableError } from "bullmq";
import type { Backend, Tuning } from "./backend.ts";
import { disconnect } from "./disconnect.ts";
import { RETRY_MS } from "./patient-worker.ts";

interface WorkerParts {
  backend: Backend;
  name: string;
  tuning: Tuning;
  consumer: QueueConsumer<QueueJob>;
  onFailed(job: Job<QueueJob>): void;
}

interface Shift {
  start(): void;
  /** Takes no more jobs and waits for the running ones. */
  stop(): Promise<unknown>;
}

const TROUBLE_EVERY_MS = 60_000;

const shifts = processWide("workers", () => new Map<string, Shift[]>());

/**
 * Starts working, and gives a function that stops. After a hot reload the old module's worker would
 * go on running the old listeners, so of a process's workers for one queue only the newest runs.
 */
export function startWorker(parts: WorkerParts): () => Promise<void> {
  const key = `${parts.backend.identity} ${parts.name}`;
  const shift = createShift(parts);
  const others = shifts.get(key) ?? [];
  void others.at(-1)?.stop();
  shifts.set(key, [...others, shift]);
  shift.start();

  return async () => {
    const rest = (shifts.get(key) ?? []).filter((other) => other !== shift);
    if (rest.length > 0) shifts.set(key, rest);
    else shifts.delete(key);
    rest.at(-1)?.start();
    await shift.stop();
  };
}

function createShift({ backend, name, tuning, consumer, onFailed }: WorkerParts): Shift {
  const running = new Set<Promise<JobResult>>();
  let stopping: AbortController | undefined;
  let ended: Promise<unknown> = Promise.resolve();
  let quietUntil = 0;

  function onTrouble(error: unknown): void {
    const err = backend.explain(error);
    if (!stopping || Date.now() < quietUntil) return;
    quietUntil = Date.now() + TROUBLE_EVERY_MS;
    consumer.onTrouble(
      `The worker of queue ${name} has trouble with its server, and keeps trying.`,
      { err },
    );
  }

  async function process(job: Job<QueueJob>): Promise<void> {
    const run = consumer
      .run(job.data)
      .catch((error): JobResult => ({ done: false, retry: true, reason: messageOf(error) }));
    running.add(run);
    const result = await run;
    running.delete(run);
    // A new error, since BullMQ stores it and the original could hold a key.
    if (!result.done) throw new (result.retry ? Error : UnrecoverableError)(result.reason);
  }

  function open() {
    const worker = backend.openConsumer(name, process, {
      ...tuning,
      autorun: false,
      runRetryDelay: RETRY_MS,
    });
    return worker.on("error", onTrouble).on("failed", (job) => job?.finishedOn && onFailed(job));
  }

  /** BullMQ keeps the result of its first connection for good, so a failed worker is replaced. */
  async function work(first: ReturnType<typeof open>, signal: AbortSignal): Promise<void> {
    const stopped = new Promise<void>((resolve) =>
      signal.addEventListener("abort", () => resolve()),
    );
    for (let worker = first; ; worker = open()) {
      const connected = worker.waitUntilReady().then(() => true, onTrouble);
      const isReady = (await Promise.race([connected, stopped])) && !signal.aborted;
      if (isReady) await Promise.race([worker.run().catch(onTrouble), stopped]);

      const closing = worker.close(!isReady);
      while (running.size > 0) await Promise.all(running);
      // A job whose end could not be recorded is picked up as stalled.
      await disconnect(worker, closing);
      await sleep(RETRY_MS, { signal });
      if (signal.aborted) return;
    }
  }

  return {
    start() {
      if (stopping) return;
      // Opened here, so that a bad option throws at start-up.
      const first = open();
      stopping = new AbortController();
      ended = Promise.all([ended, work(first, stopping.signal).catch(onTrouble)]);
    },
    stop() {
      stopping?.abort();
      stopping = undefined;
      return ended;
    },
  };
}
