import {
  type JobResult,
  messageOf,
  type QueueConsumer,
  type QueueJob,
  withDeadline,
} from "@unibee-kit/core/internal";
import {
  type Job,
  type JobsOptions,
  Queue,
  UnrecoverableError,
  Worker,
  type WorkerOptions,
} from "bullmq";
import { type FailedJob, toFailedJob } from "./failed-job.ts";

/** One BullMQ queue with its worker. Nothing connects until it is used. */
export interface Lane {
  add(job: QueueJob, options: JobsOptions): Promise<void>;
  work(consumer: QueueConsumer<QueueJob>): void;
  failed(): Promise<FailedJob[]>;
  retry(jobId: string): Promise<boolean>;
  /** Takes no more jobs and waits for the running ones. */
  drain(): Promise<void>;
  disconnect(): Promise<void>;
}

interface LaneOptions {
  label: string;
  name: string;
  workerOptions: WorkerOptions;
  onFailed(job: FailedJob, consumer: QueueConsumer<QueueJob>): void;
}

const TROUBLE_EVERY_MS = 60_000;

export function createLane({ label, name, workerOptions, onFailed }: LaneOptions): Lane {
  const { connection, prefix } = workerOptions;
  const running = new Set<Promise<JobResult>>();
  let queue: Queue<QueueJob> | undefined;
  let worker: Worker<QueueJob> | undefined;
  let draining = false;

  function producer(): Queue<QueueJob> {
    // A failed add is reported by its caller, and an unheard "error" would be printed raw.
    queue ??= new Queue<QueueJob>(name, { connection, ...(prefix && { prefix }) }).on(
      "error",
      () => {},
    );
    return queue;
  }

  async function process(consumer: QueueConsumer<QueueJob>, job: Job<QueueJob>): Promise<void> {
    const run = consumer
      .run(job.data)
      .catch((error): JobResult => ({ done: false, retry: true, reason: messageOf(error) }));
    running.add(run);
    const result = await run;
    running.delete(run);
    // A new error, since BullMQ stores it and the original could hold a key.
    if (!result.done) throw new (result.retry ? Error : UnrecoverableError)(result.reason);
  }

  return {
    async add(job, options) {
      await producer().add(job.kind, job, options);
    },

    work(consumer) {
      if (draining) return;
      let quietUntil = 0;
      worker = new Worker<QueueJob>(name, (job) => process(consumer, job), workerOptions);
      worker.on("failed", (job) => {
        if (job?.finishedOn) onFailed(toFailedJob(label, job), consumer);
      });
      worker.on("error", (err) => {
        if (draining || Date.now() < quietUntil) return;
        quietUntil = Date.now() + TROUBLE_EVERY_MS;
        consumer.onTrouble(`The worker of queue ${name} has trouble. Check its Redis.`, { err });
      });
    },

    async failed() {
      const jobs = await producer().getJobs("failed");
      return jobs.filter(Boolean).map((job) => toFailedJob(label, job as Job<QueueJob>));
    },

    async retry(jobId) {
      const job = await producer().getJob(jobId);
      if (!job || !(await job.isFailed())) return false;
      await job.retry("failed", { resetAttemptsMade: true });
      return true;
    },

    async drain() {
      draining = true;
      const closed = worker?.close();
      while (running.size > 0) await Promise.all(running);
      // With Redis down BullMQ would wait for ever. An unrecorded job is picked up as stalled.
      await withDeadline("queue", async () => closed).catch(
        () => void worker?.disconnect().catch(() => {}),
      );
    },

    async disconnect() {
      await withDeadline("queue", async () => queue?.close()).catch(
        () => void queue?.disconnect().catch(() => {}),
      );
    },
  };
}
