import { UniBeeKitError } from "@unibee-kit/core";
import {
  configError,
  type Queue,
  type QueueConsumer,
  type QueueJob,
  type ReportJob,
  timerOption,
  wholeNumberOption,
} from "@unibee-kit/core/internal";
import type { ConnectionOptions, JobsOptions, WorkerOptions } from "bullmq";
import { type Backoff, delayAfter, triesToCover } from "./backoff.ts";
import type { FailedJob } from "./failed-job.ts";
import { createLane } from "./lane.ts";

export interface BullmqQueueOptions {
  /** As BullMQ takes it. An ioredis client of your own needs `maxRetriesPerRequest: null`. */
  connection: ConnectionOptions;
  /** The same on every server of one service, and different for each service. */
  name: string;
  /** BullMQ's key prefix. On Redis Cluster it needs a hash tag, as in `{bull}`. */
  prefix?: string;
  /** Set to false in a process that only stores jobs. Default: true. */
  worker?: boolean;
  /** Events, and separately reports, that this process runs at once. Default: 10. */
  concurrency?: number;
  /** How long an event is retried. Reports are retried until UniBee answers. Default: 3 days. */
  retryForMs?: number;
  /** The first wait before a retry, which then doubles. Default: 1 second. */
  backoffMs?: number;
  /** The longest wait before a retry. Default: 5 minutes. */
  maxBackoffMs?: number;
  /** For all workers together. Default: 10. */
  reportsPerSecond?: number;
  /** How soon a crashed worker's jobs go to another. Default: 30 seconds. */
  leaseMs?: number;
  /** Hears of each job that is out of tries. It is logged in any case. */
  onFailed?(job: FailedJob): unknown;
}

export interface BullmqQueue extends Queue {
  /** The jobs that ran out of tries, or that UniBee refused for good. */
  failed(): Promise<FailedJob[]>;
  /** Gives a failed job all of its tries again. False if there is no such failed job. */
  retry(id: string): Promise<boolean>;
}

const FOR_EVER = 2 ** 31 - 1;

/**
 * A durable queue for events and reports. One can serve the receiver and all of its gateways.
 *
 * @example
 * const queue = bullmqQueue({ connection: { host: "127.0.0.1", port: 6379 }, name: "billing" });
 * const webhooks = createWebhooks({ apiKey, store, queue });
 */
export function bullmqQueue(options: BullmqQueueOptions): BullmqQueue {
  const { name, workerOptions, eventTries, limiter } = resolveOptions(options);
  const runsJobs = options.worker ?? true;
  const gateways = new Map<number, QueueConsumer<ReportJob>>();
  let hasReceiver = false;
  let draining: Promise<void> | undefined;
  let closing: Promise<void> | undefined;
  let closed = false;

  async function onFailed(job: FailedJob, { onTrouble }: QueueConsumer<QueueJob>): Promise<void> {
    onTrouble(
      `A job has failed for good and is kept. Fix the cause, then queue.retry("${job.id}").`,
      { ...job },
    );
    try {
      await options.onFailed?.(job);
    } catch (err) {
      onTrouble("onFailed threw.", { err });
    }
  }

  // Two queues, so that a backlog of one kind cannot hold up the other.
  const events = createLane({ label: "events", name, workerOptions, onFailed });
  const reports = createLane({
    label: "reports",
    name: `${name}-reports`,
    workerOptions: { ...workerOptions, limiter },
    onFailed,
  });

  function checkOpen(): void {
    if (closed) throw new UniBeeKitError("closed", "The queue has been closed.");
  }

  /** One worker serves all gateways. It reports trouble through the first. */
  function reportRouter({ onTrouble }: QueueConsumer<ReportJob>): QueueConsumer<QueueJob> {
    const missed = new Set<number>();
    return {
      onTrouble,
      async run(job) {
        const { gatewayId } = job as ReportJob;
        const gateway = gateways.get(gatewayId);
        if (gateway) return gateway.run(job as ReportJob);
        const reason = `This worker has no gateway ${gatewayId}, so its reports wait. Create it in every worker.`;
        if (!missed.has(gatewayId)) onTrouble(reason, { gatewayId });
        missed.add(gatewayId);
        return { done: false, retry: true, reason };
      },
    };
  }

  function drain(): Promise<void> {
    draining ??= Promise.all([events.drain(), reports.drain()]).then(() => {});
    return draining;
  }

  async function close(): Promise<void> {
    await drain();
    closed = true;
    await Promise.all([events.disconnect(), reports.disconnect()]);
  }

  return {
    runsJobs,
    async add(job) {
      checkOpen();
      const kept: JobsOptions = {
        backoff: { type: "unibee-kit" },
        removeOnComplete: true,
        stackTraceLimit: 1,
      };
      if (job.kind !== "event") return reports.add(job, { ...kept, attempts: FOR_EVER });
      return events.add(job, { ...kept, attempts: eventTries, deduplication: { id: job.eventId } });
    },
    consumeEvents(consumer) {
      if (hasReceiver)
        throw configError("Two receivers share one queue. Give each its own, with another name.");
      hasReceiver = true;
      if (runsJobs) events.work(consumer as QueueConsumer<QueueJob>);
    },
    consumeReports(gatewayId, consumer) {
      if (runsJobs && gateways.size === 0) reports.work(reportRouter(consumer));
      gateways.set(gatewayId, consumer);
    },
    async failed() {
      checkOpen();
      return [...(await events.failed()), ...(await reports.failed())];
    },
    async retry(id) {
      checkOpen();
      const [, label, jobId = ""] = /^(events|reports):(\d+)$/.exec(id) ?? [];
      return label !== undefined && (label === "events" ? events : reports).retry(jobId);
    },
    drain,
    close: () => (closing ??= close()),
  };
}

function resolveOptions(options: BullmqQueueOptions) {
  const { connection, name, prefix } = options ?? {};
  if (typeof connection !== "object" || connection === null) {
    throw configError("connection is required, such as { host, port } or { url }.");
  }
  if (typeof name !== "string" || !/^[^:\s]+$/.test(name)) {
    throw configError('name is required, such as "billing", and can have no colon or space.');
  }
  const backoff: Backoff = {
    firstMs: timerOption("backoffMs", options.backoffMs ?? 1000),
    maxMs: timerOption("maxBackoffMs", options.maxBackoffMs ?? 5 * 60_000),
  };
  const retryForMs = wholeNumberOption("retryForMs", options.retryForMs ?? 3 * 86_400_000, {
    min: 0,
  });
  const leaseMs = timerOption("leaseMs", options.leaseMs ?? 30_000);
  const workerOptions: WorkerOptions = {
    connection,
    ...(prefix && { prefix }),
    concurrency: wholeNumberOption("concurrency", options.concurrency ?? 10),
    lockDuration: leaseMs,
    stalledInterval: leaseMs,
    // BullMQ's default fails a job at its second crash, though a rerun is safe here.
    maxStalledCount: 100,
    settings: {
      backoffStrategy: (tries) => Math.round(delayAfter(tries, backoff) * (1 + Math.random() / 10)),
    },
  };
  const max = wholeNumberOption("reportsPerSecond", options.reportsPerSecond ?? 10);
  const eventTries = triesToCover(retryForMs, backoff);
  return { name, workerOptions, eventTries, limiter: { max, duration: 1000 } };
}
