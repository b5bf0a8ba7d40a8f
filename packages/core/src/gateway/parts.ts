import { GatewayError, type GatewayErrorCode } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import type { StoredSet } from "../idempotency/stored-set.ts";
import type { Log } from "../logging/log.ts";
import type { Queue } from "../queue/queue.ts";
import type { Flow, Live, Result } from "./flow.ts";
import type { History } from "./history.ts";
import type { Problems } from "./problems.ts";
import type { Results } from "./results.ts";

/** What one gateway has for its payments, and again for its refunds. */
export interface Parts<R extends Result, Detail> {
  flow: Flow<R, Detail>;
  results: Results<R>;
  history: History;
  problems: Problems;
  /**
   * Ids whose money may have moved without UniBee knowing. UniBee's pending list would not do: it
   * drops a payment that is cancelled.
   */
  unsettled: StoredSet;
  claims: Claims;
  queue: Queue | undefined;
  firstUse(): Promise<number>;
  timeoutMs: number;
  idempotencyWindowMs: number;
  log: Log;
}

export interface Context<R> {
  live?: Live<unknown> | undefined;
  result?: R | undefined;
  cause?: unknown;
}

/** The fields of a log line or a problem: the payment, its invoice, and any refund. */
export async function idsFor<R extends Result, Detail>(
  { flow, history }: Parts<R, Detail>,
  id: string,
  { live, result }: Context<R> = {},
): Promise<ReturnType<typeof flow.ids>> {
  return { ...(live?.ids ?? (await history.read(id)).ids), ...flow.ids(id, result) };
}

export async function problemFor<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
  { code, message, ...context }: { code: GatewayErrorCode; message: string } & Context<R>,
): Promise<GatewayError> {
  const { cause } = context;
  const details = await idsFor(parts, id, context);
  return new GatewayError(code, message, cause === undefined ? details : { ...details, cause });
}

/** Takes an id off the unsettled list, and cures its problems, if its result is known. */
export async function closeIfDecided<R extends Result, Detail>(
  { results, problems, unsettled }: Parts<R, Detail>,
  id: string,
  isSent: (result: R) => boolean,
): Promise<void> {
  const progress = await results.progress(id);
  if (progress.state !== "decided" || !isSent(progress.result)) return;
  await problems.cure(id);
  await unsettled.remove(id);
}
