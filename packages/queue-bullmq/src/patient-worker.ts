import { sleep } from "@unibee-kit/core/internal";
import { Worker } from "bullmq";

export const RETRY_MS = 1000;

/**
 * BullMQ asks for the next job again at once when that fails for any reason but a lost connection.
 * On a full or read-only Redis that takes a whole core, and can keep every timer from firing.
 */
export class PatientWorker extends Worker {
  protected override async moveToActive(
    token: string,
    name?: string,
  ): ReturnType<Worker["moveToActive"]> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      if (!this.closing) await sleep(RETRY_MS);
      throw error;
    }
  }
}
