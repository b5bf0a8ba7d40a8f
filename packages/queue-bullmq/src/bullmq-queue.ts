import { UniBeeKitError } from "@unibee-kit/core";
import {
  configError,
  type Queue,
  type QueueConsumer,
  type QueueJob,
  type ReportJob,
  waitAtMost,
  wholeNumberOption,
} from "@unibee-kit/core/internal";
import type { JobsOptions } from "bullmq";
import type { FailedJob } from "./failed-job.ts";
import { createLane, type Lane } from "./lane.ts";
import { type BullmqQueueOptions, resolveOptions } from "./options.ts";

export interface BullmqQueue extends Queue {
  /** Creates the tables on PostgreSQL. Safe on every start, and on every server at once. */
  migrate(): Promise<void>;
  /** The jobs that ran out of tries, or that UniBee refused for good: events, then reports. */
  failed(page?: { offset?: number; limit?: number }): Promise<FailedJob[]>;
  countFailed(): Promise<number>;
  /** Gives a failed job all of its tries again. False if there is no such failed job. */
  retry(id: string): Promise<boolean>;
  /** Removes a failed job, once `keep` has taken what it held. False if there is no such failed job. */
  dismiss(id: string, keep: (job: QueueJob) => Promise<unknown>): Promise<boolean>;
}

const FOR_EVER = 2 ** 31 - 1;
/** How long `close` waits for `onFailed`. */
const ON_FAILED_WAIT_MS = 30_000;

/**
 * A durable queue for events and reports. One can serve the receiver and all of its gateways.
 *
 * @example
 * const queue = bullmqQueue({ postgres: process.env.DATABASE_URL, name: "billing" });
 * await queue.migrate();
 * const webhooks = createWebhooks({ apiKey, store, queue });
 */
export function bullmqQueue(options: BullmqQueueOptions): BullmqQueue {
  const { backend, tuning, eventTries, limiter } = resolveOptions(options);
  const { name } = options;
  const alerts = new Set<Promise<void>>();
  const runsJobs = options.worker ?? true;
  const gateways = new Map<number, QueueConsumer<ReportJob>>();
  let hasReceiver = false;
  let draining: Promise<void> | undefined;
  let closing: Promise<void> | undefined;
  let closed = false;

  async function alert(job: FailedJob, { onTrouble }: QueueConsumer<QueueJob>): Promise<void> {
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

  function onFailed(job: FailedJob, consumer: QueueConsumer<QueueJob>): void {
    const alerting: Promise<void> = alert(job, consumer).finally(() => alerts.delete(alerting));
    alerts.add(alerting);
  }

  // Two queues, so that a backlog of one kind cannot hold up the other.
  const shared = { backend, runsJobs, onFailed };
  const events = createLane({ ...shared, label: "events", name, tuning });
  const reports = createLane({
    ...shared,
    label: "reports",
    name: `${name}-reports`,
    tuning: { ...tuning, limiter },
  });

  function checkOpen(): void {
    if (closed) throw new UniBeeKitError("closed", "The queue has been closed.");
  }

  function find(id: string): [Lane | undefined, string] {
    checkOpen();
    const [, label, jobId = ""] = /^(events|reports):(\d+)$/.exec(id) ?? [];
    return [label === undefined ? undefined : label === "events" ? events : reports, jobId];
  }

  /** One worker serves all gateways. It reports trouble through the first. */
  function reportRouter({ onTrouble }: QueueConsumer<ReportJob>): QueueConsumer<QueueJob> {
    const missed = new Set<number>();
    return {
      onTrouble,
      isDone: async (job) =>
        gateways.get((job as ReportJob).gatewayId)?.isDone?.(job as ReportJob) ?? false,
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
    await waitAtMost<unknown>(ON_FAILED_WAIT_MS, Promise.all(alerts), () => {});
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
      events.consume(consumer as QueueConsumer<QueueJob>);
    },
    consumeReports(gatewayId, consumer) {
      if (gateways.size === 0) reports.consume(reportRouter(consumer));
      gateways.set(gatewayId, consumer);
    },
    migrate: backend.migrate,
    async failed({ offset = 0, limit = FOR_EVER } = {}) {
      checkOpen();
      wholeNumberOption("offset", offset, { min: 0 });
      const first = await events.failed(offset, wholeNumberOption("limit", limit, { min: 0 }));
      const skipped = Math.max(0, offset - (await events.countFailed()));
      return [...first, ...(await reports.failed(skipped, limit - first.length))];
    },
    async countFailed() {
      checkOpen();
      return (await events.countFailed()) + (await reports.countFailed());
    },
    async retry(id) {
      const [lane, jobId] = find(id);
      return lane?.retry(jobId) ?? false;
    },
    async dismiss(id, keep) {
      const [lane, jobId] = find(id);
      return lane?.dismiss(jobId, keep) ?? false;
    },
    drain,
    close: () => (closing ??= close()),
  };
}
