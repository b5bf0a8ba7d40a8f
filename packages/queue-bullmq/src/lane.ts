import type { QueueConsumer, QueueJob } from "@unibee-kit/core/internal";
import type { Job, JobsOptions } from "bullmq";
import type { Backend, Producer, Tuning } from "./backend.ts";
import { disconnect } from "./disconnect.ts";
import { type FailedJob, toFailedJob } from "./failed-job.ts";
import { startWorker } from "./workers.ts";

/** One BullMQ queue with its worker. Nothing connects until it is used. */
export interface Lane {
  add(job: QueueJob, options: JobsOptions): Promise<void>;
  /** Takes the consumer, and runs its jobs if this process does. */
  consume(consumer: QueueConsumer<QueueJob>): void;
  /** Newest first, read a page at a time. It removes those that need no retry any more. */
  failed(offset: number, limit: number): Promise<FailedJob[]>;
  countFailed(): Promise<number>;
  retry(jobId: string): Promise<boolean>;
  /** Removes a failed job, once `keep` has taken what it held. */
  dismiss(jobId: string, keep: (job: QueueJob) => Promise<unknown>): Promise<boolean>;
  /** Takes no more jobs and waits for the running ones. */
  drain(): Promise<void>;
  disconnect(): Promise<void>;
}

interface LaneOptions {
  backend: Backend;
  label: string;
  name: string;
  runsJobs: boolean;
  tuning: Tuning;
  onFailed(job: FailedJob, consumer: QueueConsumer<QueueJob>): void;
}

const PAGE_SIZE = 50;

export function createLane({
  backend,
  label,
  name,
  runsJobs,
  tuning,
  onFailed,
}: LaneOptions): Lane {
  let producer: Producer | undefined;
  let consumer: QueueConsumer<QueueJob> | undefined;
  let stopWorker: (() => Promise<void>) | undefined;
  let draining = false;

  async function connected(): Promise<Producer> {
    // A failure is reported by the caller, and an unheard "error" would be printed raw.
    const current = producer ?? backend.openProducer(name).on("error", () => {});
    producer = current;
    await current.waitUntilReady().catch((error) => {
      // BullMQ keeps the result of its first connection for good.
      if (producer === current) producer = undefined;
      void disconnect(current);
      throw error;
    });
    return current;
  }

  const using = <T>(work: (queue: Producer) => Promise<T>): Promise<T> =>
    connected()
      .then(work)
      .catch((error) => Promise.reject(backend.explain(error)));

  /** A deduplication key whose job has gone would swallow every later copy of its event. */
  async function dropStaleKey(queue: Producer, id: string): Promise<void> {
    const jobId = await queue.getDeduplicationJobId(id);
    if (jobId && ["unknown", "failed", "completed"].includes(await queue.getJobState(jobId)))
      await queue.removeDeduplicationKey(id);
  }

  async function listFailed(queue: Producer, offset: number, limit: number): Promise<FailedJob[]> {
    const listed: FailedJob[] = [];
    const events = new Set<string>();
    /** Each resend or replay of a failing event leaves one more job. */
    function isRepeat(job: QueueJob): boolean {
      if (job.kind !== "event") return false;
      const wasListed = events.has(job.eventId);
      events.add(job.eventId);
      return wasListed;
    }

    while (listed.length < limit) {
      const from = offset + listed.length;
      const jobs = await queue.getJobs(
        "failed",
        from,
        from + Math.min(PAGE_SIZE, limit - listed.length) - 1,
      );
      const page = jobs.filter(Boolean) as Job<QueueJob>[];
      if (page.length === 0) break;
      for (const job of page) {
        const { data } = job;
        const isDone =
          data.v === 1 && (isRepeat(data) || (await consumer?.isDone?.(data).catch(() => false)));
        if (!isDone || !(await queue.remove(String(job.id)))) listed.push(toFailedJob(label, job));
      }
    }
    return listed;
  }

  return {
    add: (job, options) =>
      using(async (queue) => {
        if (job.kind === "event") {
          await backend.checkRoom?.(queue, job.body.length);
          await dropStaleKey(queue, job.eventId);
        }
        await queue.add(job.kind, job, options);
      }),

    consume(given) {
      consumer = given;
      if (!runsJobs || draining) return;
      const failed = (job: Job<QueueJob>): void => onFailed(toFailedJob(label, job), given);
      stopWorker = startWorker({ backend, name, tuning, consumer, onFailed: failed });
    },

    failed: (offset, limit) => using((queue) => listFailed(queue, offset, limit)),
    countFailed: () => using((queue) => queue.getFailedCount()),

    retry: (jobId) =>
      using(async (queue) => {
        const job = await queue.getJob(jobId);
        if (!job || !(await job.isFailed())) return false;
        await job.retry("failed", { resetAttemptsMade: true });
        return true;
      }),

    dismiss: (jobId, keep) =>
      using(async (queue) => {
        const job = await queue.getJob(jobId);
        if (!job || !(await job.isFailed())) return false;
        await keep(job.data);
        return Boolean(await queue.remove(jobId));
      }),

    async drain() {
      draining = true;
      await stopWorker?.();
    },

    async disconnect() {
      if (producer) await disconnect(producer);
    },
  };
}
