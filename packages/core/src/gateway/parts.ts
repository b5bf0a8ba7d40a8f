import { GatewayError } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import type { Schedule } from "../idempotency/schedule.ts";
import type { Log } from "../logging/log.ts";
import { printable } from "../logging/redact.ts";
import type { Queue } from "../queue/queue.ts";
import type { Finding, Flow, Live, Result } from "./flow.ts";
import type { ExternalIds } from "./records/external-ids.ts";
import type { FirstRun } from "./records/first-run.ts";
import type { History, Story } from "./records/history.ts";
import type { Inquiries } from "./records/inquiries.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { ProblemContext, Problems } from "./records/problems.ts";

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
  outstanding: Schedule;
  claims: Claims;
  queue: Queue | undefined;
  externalIds: ExternalIds;
  firstRun: FirstRun;
  /** The same parts at any gateway of the receiver. */
  at(gatewayId: number): Parts<R, Detail> | undefined;
  /** The same parts at each of the receiver's other gateways. */
  others(): Parts<R, Detail>[];
  notFoundAfterMs(): number;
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
  return { ...(live?.ids ?? (await history.readIfPossible(id)).ids), ...flow.ids(id, result) };
}

type Raised<R> = Finding & Context<R>;

async function problemFor<R extends Result, Detail>(
  { flow, history }: Pick<Parts<R, Detail>, "flow" | "history">,
  id: string,
  { code, summary, advice, newerPaymentId, live, result, cause }: Raised<R>,
): Promise<[GatewayError, ProblemContext]> {
  let known: Omit<Story, "steps"> = live ?? (await history.readIfPossible(id));
  // A refund can wait for longer than its history is kept, and a person needs its payment.
  if (flow.kind === "refund" && !known.ids && cause === undefined)
    known = await flow.read(id).catch(() => known);
  const details = { ...known.ids, ...flow.ids(id, result), ...(cause !== undefined && { cause }) };
  const context = {
    summary: printable(summary),
    newerPaymentId,
    userId: known.userId,
    ...known.money,
  };
  return [new GatewayError(code, `${summary} ${advice}`, details), context];
}

type Raiser<R extends Result, Detail> = Pick<Parts<R, Detail>, "flow" | "history" | "problems">;

/** Saves a problem and tells the app. It throws if either has to be redone. */
export async function raise<R extends Result, Detail>(
  parts: Raiser<R, Detail>,
  id: string,
  problem: Raised<R>,
): Promise<GatewayError> {
  return parts.problems.raise(id, ...(await problemFor(parts, id, problem)));
}

/** Like `raise`, for work that must go on if `onProblem` throws. */
export async function raiseAndContinue<R extends Result, Detail>(
  parts: Raiser<R, Detail>,
  id: string,
  problem: Raised<R>,
): Promise<void> {
  await parts.problems.raiseAndContinue(id, ...(await problemFor(parts, id, problem)));
}
