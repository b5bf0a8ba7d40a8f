import { UniBeeKitError } from "../errors.ts";
import { configError } from "../input/validation.ts";

/** An authenticated event that waits for its listeners. Headers carry the key and are left out. */
export interface EventJob {
  v: 1;
  kind: "event";
  eventId: string;
  eventType: string;
  body: string;
  /** How many listeners the receiving process had, so that a half-started worker can tell. */
  listeners: number;
  /** Epoch milliseconds. */
  queuedAt: number;
  /** The same moment on UniBee's clock, unless the event was replayed. */
  sentAt?: number | undefined;
  /** The reconciler has replayed it. */
  isAutomatic?: boolean;
  /** Only the emitter was listening, so a worker that has no listener need not wait for one. */
  isOptional?: boolean;
}

/** A result that waits to be reported. It is signed when it is sent. */
export interface ReportJob {
  v: 1;
  kind: "payment" | "refund";
  gatewayId: number;
  /** The payment or refund id. */
  id: string;
  result: { status: string };
  /** Whether the store holds this result, so that a different one there must be newer. */
  recorded: boolean;
  /** When it was reported, in epoch milliseconds. */
  at?: number;
  /** The payment's live record from before its charge, in short. */
  checked?: unknown;
}

export type QueueJob = EventJob | ReportJob;

/** How a try at a job ended. A job that may not be retried is kept as failed. */
export type JobResult = { done: true } | { done: false; retry: boolean; reason: string };

export interface QueueConsumer<Job> {
  run(job: Job): Promise<JobResult>;
  /** Whether the work of a failed job has been done since, in some other way. */
  isDone?(job: Job): Promise<boolean>;
  /** Hears of a job that is out of tries, or of trouble with the queue itself. */
  onTrouble(message: string, fields: Record<string, unknown>): void;
}

/** A durable queue, such as `bullmqQueue`. Only `close` is for users; the rest may change. */
export interface Queue {
  /** Whether this process runs jobs, or only adds them. */
  readonly runsJobs: boolean;
  /** Resolves once the job is stored. */
  add(job: QueueJob): Promise<void>;
  consumeEvents(consumer: QueueConsumer<EventJob>): void;
  consumeReports(gatewayId: number, consumer: QueueConsumer<ReportJob>): void;
  /** Starts no more jobs and waits for the running ones. Jobs can still be added. */
  drain(): Promise<void>;
  /** Drains, then disconnects. */
  close(): Promise<void>;
}

export function checkQueue(queue: Queue | undefined): Queue | undefined {
  if (queue === undefined || typeof queue?.consumeEvents === "function") return queue;
  throw configError('queue must come from bullmqQueue() in "unibee-kit/bullmq".');
}

export function checkFormat(what: string, { v }: { v: unknown }): void {
  if (v === 1) return;
  throw new UniBeeKitError(
    "unsupported_format",
    `A stored ${what} has format ${String(v)}, which a newer unibee-kit wrote. Upgrade this process.`,
  );
}

/** A job that ran out of tries, or that UniBee refused for good. It is kept until it succeeds. */
export interface FailedJob {
  /** For `retry`. */
  id: string;
  kind: "event" | "payment" | "refund";
  /** The event, payment or refund id. */
  subjectId: string;
  /** The event's type, or the status that was to be reported. */
  detail: string;
  attempts: number;
  reason: string;
  failedAt: Date;
}
