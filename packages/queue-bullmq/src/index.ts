export { type BullmqQueue, bullmqQueue } from "./bullmq-queue.ts";
export type { FailedJob } from "./failed-job.ts";
export type { BullmqQueueOptions } from "./options.ts";
