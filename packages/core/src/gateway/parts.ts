import { GatewayError, type GatewayErrorCode } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import type { StoredSet } from "../idempotency/stored-set.ts";
import type { Log } from "../logging/log.ts";
import type { Queue } from "../queue/queue.ts";
import { type Flow, idempotencyKeyOf, type Live, type Result } from "./flow.ts";
import type { History } from "./history.ts";
import type { Problems } from "./problems.ts";
import { type Results, sameResult } from "./results.ts";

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

/** The problem to raise if both results say that money moved, under different ids. */
export async function conflictBetween<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
  standing: R,
  result: R,
): Promise<GatewayError | undefined> {
  const { kind, finalStatus, externalId } = parts.flow;
  const [first, second] = [standing, result].map(externalId);
  if (standing.status !== finalStatus || result.status !== finalStatus || first === second)
    return undefined;
  const message = `The ${kind} ${id} is ${finalStatus} as ${first}, and now again as ${second}. Money may have moved twice: check both at the provider.`;
  return problemFor(parts, id, { code: "report_conflict", message, result });
}

/** Takes an id off the unsettled list, and cures its problems, if UniBee needs nothing more. */
export async function closeIfDecided<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
  sent?: R,
): Promise<void> {
  const { flow, results, history, problems, unsettled } = parts;
  const progress = await results.progress(id);
  // A call that is still running may yet move money, or crash.
  if (progress.state !== "decided" || progress.call === "running") return;
  const { result } = progress;
  // A success that went out while the store was failing has not been compared with this one.
  for (const other of [progress.returned, sent]) {
    const conflict = other && (await conflictBetween(parts, id, result, other));
    if (conflict) await problems.mention(id, conflict);
  }
  const wasSent = async (): Promise<boolean> =>
    result.status === flow.finalStatus &&
    (await history.read(id)).steps.some(
      ({ step, status }) => step === "sent" && status === result.status,
    );
  if (result.status !== "pending" && !(sent && sameResult(sent, result)) && !(await wasSent()))
    return;

  // Either write of the link may have failed.
  const hadLink = async () =>
    (await history.read(id)).steps.some(({ status }) => status === "redirect") || progress.hadLink;
  if (progress.call === "in_doubt" && result.status !== "failed" && (await hadLink())) {
    const message = `The ${flow.kind} ${id} is ${result.status} as ${flow.externalId(result)}, perhaps through its link, but a call of ${flow.names.handler} also threw or crashed. Money may have moved twice: look up idempotency key ${idempotencyKeyOf(flow.kind, id)} at the provider.`;
    await problems.mention(
      id,
      await problemFor(parts, id, { code: "report_conflict", message, result }),
    );
  }
  const reversal =
    result.status === flow.finalStatus && (await flow.reversals?.ofSuccess(id, result));
  if (reversal) await problems.mention(id, await problemFor(parts, id, { ...reversal, result }));
  await problems.cure(id);
  await unsettled.remove(id);
}
