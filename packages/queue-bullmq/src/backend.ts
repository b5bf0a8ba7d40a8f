import type { QueueJob } from "@unibee-kit/core/internal";
import type { Job, Queue, Worker, WorkerOptions } from "bullmq";

export type Producer = Queue<QueueJob>;
export type Consumer = Worker<QueueJob>;
export type Process = (job: Job<QueueJob>) => Promise<void>;
export type Tuning = Omit<WorkerOptions, "connection">;

/** What differs between Redis and PostgreSQL. */
export interface Backend {
  /** The same for every backend in this process that reaches the same jobs. It holds no secret. */
  identity: string;
  openProducer(name: string): Producer;
  openConsumer(name: string, process: Process, tuning: Tuning): Consumer;
  /** Hears why a connection failed. Gives the error, with its fix if one is known. */
  explain(error: unknown): unknown;
  /** Throws if there is no room for an event of this size. */
  checkRoom?(producer: Producer, bytes: number): Promise<void>;
  migrate(): Promise<void>;
}
