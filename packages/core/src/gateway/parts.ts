import { GatewayError, type GatewayErrorCode } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import type { StoredSet } from "../idempotency/stored-set.ts";
import type { Log } from "../logging/log.ts";
import type { Queue } from "../queue/queue.ts";
import type { Flow, Live, Result } from "./flow.ts";
import type { History } from "./records/history.ts";
import type { Inquiries } from "./records/inquiries.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Problems } from "./records/problems.ts";

/** What one gateway has for its payments, and again for its refunds. */
export interface Parts<R extends Result, Detail> {
  flow: Flow<R, Detail>;
  ledgers: Ledgers<R>;
  history: History;
  problems: Problems;
  inquiries: Inquiries;
  /**
   * Ids whose money may have moved without UniBee knowing. UniBee's pending list would not do: it
   * drops a payment that is cancelled.
   */
  unsettled: StoredSet;
  claims: Claims;
  queue: Queue | undefined;
  firstUse(): Promise<number>;
  /** The store knows all that has happened to what was made at this time. */
  vouchesFor(createdAt: number): Promise<boolean>;
  /** The same parts at any gateway of the receiver. */
  at(gatewayId: number): Parts<R, Detail> | undefined;
  /** The same parts at each of the receiver's other gateways. */
  others(): Parts<R, Detail>[];
  /** The reconciler's. */
  olderThanMs(): number;
  timeoutMs: number;
  idempotencyWindowMs: number;
  maxPendingMs: number;
  log: Log;
  /** Collects a payment that has waited for another. It never rejects. */
  collectSuccessor(id: string): Promise<void>;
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

type Raised<R> = { code: GatewayErrorCode; message: string } & Context<R>;

async function problemFor<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
  { code, message, ...context }: Raised<R>,
): Promise<GatewayError> {
  const { cause } = context;
  let details = await idsFor(parts, id, context);
  // A refund can wait for longer than its history is kept, and a person needs its payment.
  if (details.paymentId === undefined && cause === undefined) {
    const live = await parts.flow.read(id).catch(() => undefined);
    details = await idsFor(parts, id, { ...context, live });
  }
  return new GatewayError(code, message, cause === undefined ? details : { ...details, cause });
}

/** Saves a problem and tells the app. It throws if either has to be redone. */
export const raise = async <R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
  problem: Raised<R>,
): Promise<GatewayError> => parts.problems.raise(id, await problemFor(parts, id, problem));

/** Like `raise`, for work that must go on if `onProblem` throws. */
export const mention = async <R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
  problem: Raised<R>,
): Promise<void> => parts.problems.mention(id, await problemFor(parts, id, problem));
