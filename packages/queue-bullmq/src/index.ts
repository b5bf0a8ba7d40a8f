export { type BullmqQueue, type BullmqQueueOptions, bullmqQueue } from "./bullmq-queue.ts";
export type { FailedJob } from "./failed-job.ts";
