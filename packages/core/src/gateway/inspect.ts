// Says where a payment or refund stands. Nothing here writes.
import { predates } from "../idempotency/first-use.ts";
import { queuedKey } from "../idempotency/keys.ts";
import { messageOf } from "../logging/describe-error.ts";
import { type Flow, idempotencyKeyOf, type Live, type Result } from "./flow.ts";
import type { Parts } from "./parts.ts";
import type { Inspection, MoneyState } from "./types.ts";

export interface Assessment<R> {
  state: MoneyState;
  result?: R;
  /** The earlier payment that this one waits for. */
  waitingFor?: string;
}

/** Uses the store alone. Without `live`, an id that the store does not know counts as due. */
export async function assess<R extends Result, Detail>(
  { flow, results, unsettled, claims }: Parts<R, Detail>,
  id: string,
  live: Live<Detail> | undefined,
): Promise<Assessment<R>> {
  const progress = await results.progress(id);
  if (progress.state === "running") return { state: "in_progress" };
  if (progress.state === "unresolved") return { state: "unknown" };
  if (progress.state === "unfinished") return { state: "unfinished" };

  if (progress.state === "decided") {
    const { result } = progress;
    if (result.status === "pending") return { state: "awaiting_provider", result };
    const isFinal = result.status === flow.finalStatus;
    const isUnheard =
      live !== undefined &&
      (isFinal
        ? live.status !== "succeeded"
        : result.status === "failed" && live.status === "pending");
    if (isUnheard || (await unsettled.addedAt(id)) !== undefined)
      return { state: "unreported", result };
    if (result.status !== "redirect") return { state: "settled", result };
    return { state: live?.isDue === false ? "not_due" : "awaiting_customer", result };
  }

  if (live && (!live.isDue || live.gatewayId !== flow.gatewayId)) return { state: "not_due" };
  const rival = live && (await flow.invoices?.rivalOf(live));
  if (rival) return { state: "awaiting_earlier_payment", waitingFor: rival.id };
  const isQueued = flow.kind === "payment" && (await claims.read(queuedKey(id)));
  return { state: isQueued ? "queued" : "uncollected" };
}

function nextStepFor(
  { kind, names }: Pick<Flow<Result, unknown>, "kind" | "names">,
  id: string,
  { state, waitingFor }: Assessment<unknown>,
): string {
  const steps: Record<MoneyState, string> = {
    uncollected: `The kit has moved no money for it. Call ${names.settle}, or let the reconciler do so.`,
    queued: `Its event went to the queue. If no worker takes it, call ${names.settle}.`,
    in_progress: `${names.handler} is running. Wait for its result.`,
    unfinished: `${names.handler} threw or crashed. Call ${names.settle}, which asks the provider again under the same key.`,
    unknown: `Money may have moved. Look up idempotency key ${idempotencyKeyOf(kind, id)} at the provider, and call ${names.report} with what you find.`,
    unreported: `Its result is saved, but UniBee has not taken it. Call ${names.settle} to send it; no money moves.`,
    awaiting_provider: `The provider has not decided. Call ${names.report} when it has.`,
    awaiting_customer: `The customer has a link. Call ${names.report} when they have paid.`,
    awaiting_earlier_payment: `Payment ${waitingFor} of the same invoice has taken the money, or still may. Inspect that one.`,
    settled: "Nothing. UniBee has its result.",
    not_due: "Nothing. UniBee does not ask this gateway for it.",
  };
  return steps[state];
}

/** The kit's side of the story, beside a live record that the caller has read, or could not. */
export async function inspectWith<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
  live: Live<Detail> | undefined,
): Promise<Omit<Inspection<R, never>, "unibee">> {
  const { flow, history, problems } = parts;
  const assessment = await assess(parts, id, live);
  const { ids, steps } = await history.read(id);
  const open = await problems.open(id);
  const { state, result } = assessment;
  const wasCalled = state === "in_progress" || state === "unfinished" || state === "unknown";
  const isUnseen = state === "uncollected" && !live;

  return {
    state,
    nextStep:
      open[0]?.message ??
      (isUnseen
        ? "Neither the kit nor UniBee gives a record of it. Check the id."
        : nextStepFor(flow, id, assessment)),
    invoiceId: (live?.ids ?? ids)?.invoiceId,
    attempts: Math.max(Number(wasCalled), ...steps.map(({ attempt = 0 }) => attempt)),
    lastError: steps.findLast((step) => step.error)?.error,
    result,
    history: steps.map((step) => ({ ...step, at: new Date(step.at) })),
    problems: open,
  };
}

export async function inspect<R extends Result, Detail, Record>(
  parts: Parts<R, Detail>,
  id: string,
  recordOf: (detail: Detail) => Record,
): Promise<Inspection<R, Record>> {
  const { live, unibee } = await parts.flow.read(id).then(
    (found) => ({ live: found, unibee: { record: recordOf(found.detail) } }),
    (error) => ({ live: undefined, unibee: { error: messageOf(error) } }),
  );
  return { ...(await inspectWith(parts, id, live)), unibee };
}

/** Whether only a person can say that no money has moved for this id. */
export async function isOlderThanStore<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  id: string,
): Promise<boolean> {
  if ((await parts.results.progress(id)).state !== "untouched") return false;
  return predates((await parts.flow.read(id)).createdAt, await parts.firstUse());
}
