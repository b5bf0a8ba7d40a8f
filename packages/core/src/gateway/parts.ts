import type { Claims } from "../idempotency/claims.ts";
import type { Schedule } from "../idempotency/schedule.ts";
import type { Log } from "../logging/log.ts";
import type { Queue } from "../queue/queue.ts";
import type { Flow, Result } from "./flow.ts";
import type { ExternalIds } from "./records/external-ids.ts";
import type { FirstRun } from "./records/first-run.ts";
import type { History } from "./records/history.ts";
import type { Inquiries } from "./records/inquiries.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Problems } from "./records/problems.ts";

/** What one gateway has for its payments, and again for its refunds. */
export interface Parts {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  inquiries: Inquiries;
  /**
   * Ids whose money may have moved without UniBee knowing. UniBee's pending list would not do: it
   * drops a payment that is cancelled.
   */
  outstanding: Schedule;
  claims: Claims;
  queue: Queue | undefined;
  externalIds: ExternalIds;
  firstRun: FirstRun;
  /** The same parts at any gateway of the receiver. */
  at(gatewayId: number): Parts | undefined;
  /** The same parts at each of the receiver's other gateways. */
  others(): Parts[];
  notFoundAfterMs(): number;
  timeoutMs: number;
  idempotencyWindowMs: number;
  maxPendingMs: number;
  log: Log;
  /** Collects a payment that has waited for another. It never rejects. */
  collectSuccessor(id: string): Promise<void>;
}
