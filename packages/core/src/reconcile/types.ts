import type { Client } from "../client/create-client.ts";
import type { ReconcileCounts } from "../logging/outcomes.ts";
import type { Webhooks } from "../webhooks/types.ts";

export interface ReconcilerOptions {
  client: Client;
  webhooks: Webhooks;
  /** The public address of your webhook route. */
  url: string;
  /** How often `start()` makes a pass. Default: a minute. */
  intervalMs?: number;
  /** How long a pending payment or refund is left to its webhook. Default: 5 minutes. */
  olderThanMs?: number;
  /** Hears of each pass that `start()` makes on this server. */
  onReport?(report: ReconcileReport): unknown;
}

export interface ReconcileReport extends ReconcileCounts {
  /** False if another server was making a pass, the store was down, or `webhooks` is closed. */
  ran: boolean;
  startedAt: Date;
  durationMs: number;
  /** The first 20 things that failed. The rest of the pass went on, and the next tries again. */
  errors: { step: string; message: string }[];
}

export interface Reconciler {
  /** Makes one pass. It never rejects: look at the report's `errors`. */
  run(): Promise<ReconcileReport>;
  /** Makes a pass now and every `intervalMs`, until `stop()` or `webhooks.close()`. */
  start(): Reconciler;
  /** Ends the schedule and the running pass, and waits for the work that it has begun. */
  stop(): Promise<void>;
  /**
   * For going back to 0.2.0 or earlier: copies the lists of unfinished work to where those releases
   * look. Call it once every other newer server has stopped.
   */
  prepareRollback(): Promise<void>;
}
