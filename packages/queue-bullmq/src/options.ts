import {
  backoffMs,
  configError,
  type OptionNames,
  timerOption,
  warnOfUnknownOptions,
  wholeNumberOption,
} from "@unibee-kit/core/internal";
import type { ConnectionOptions } from "bullmq";
import type { Backend, Tuning } from "./backend.ts";
import { type Backoff, triesToCover } from "./backoff.ts";
import type { FailedJob } from "./failed-job.ts";
import { postgresBackend } from "./postgres-backend.ts";
import { redisBackend } from "./redis-backend.ts";

export interface BullmqQueueOptions {
  /** For Redis, as BullMQ takes it. An ioredis client of your own needs `maxRetriesPerRequest: null`. */
  connection?: ConnectionOptions;
  /** For PostgreSQL, in place of `connection`: a connection string, or a `pg` configuration or Pool. */
  postgres?: string | object | undefined;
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

const OPTIONS: OptionNames<BullmqQueueOptions> = {
  connection: true,
  postgres: true,
  name: true,
  prefix: true,
  worker: true,
  concurrency: true,
  retryForMs: true,
  backoffMs: true,
  maxBackoffMs: true,
  reportsPerSecond: true,
  leaseMs: true,
  onFailed: true,
};

interface Resolved {
  backend: Backend;
  tuning: Tuning;
  eventTries: number;
  limiter: { max: number; duration: number };
}

function backendOf({ connection, postgres, prefix }: Partial<BullmqQueueOptions> = {}): Backend {
  if (postgres && connection) throw configError("Give connection for Redis or postgres, not both.");
  if (postgres) return postgresBackend(postgres);
  if (typeof connection === "object" && connection !== null)
    return redisBackend(connection, prefix);
  throw configError(
    "connection is required, such as { host, port } or { url }. For PostgreSQL, give postgres, such as a connection string.",
  );
}

export function resolveOptions(options: BullmqQueueOptions): Resolved {
  const backend = backendOf(options);
  const { name } = options;
  warnOfUnknownOptions("bullmqQueue", options, OPTIONS);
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
  const tuning: Tuning = {
    concurrency: wholeNumberOption("concurrency", options.concurrency ?? 10),
    lockDuration: leaseMs,
    stalledInterval: leaseMs,
    // BullMQ's default fails a job at its second crash, though a rerun is safe here.
    maxStalledCount: 100,
    settings: {
      backoffStrategy: (tries) => Math.round(backoffMs(tries, backoff) * (1 + Math.random() / 10)),
    },
  };
  const max = wholeNumberOption("reportsPerSecond", options.reportsPerSecond ?? 10);
  const eventTries = triesToCover(retryForMs, backoff);
  return { backend, tuning, eventTries, limiter: { max, duration: 1000 } };
}
