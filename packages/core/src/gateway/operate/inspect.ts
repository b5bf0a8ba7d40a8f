// Says where a payment or refund stands. Nothing here writes.

import { messageOf } from "../../logging/describe-error.ts";
import { queuedKey } from "../../webhooks/keys.ts";
import { type Blocker, type Flow, idempotencyKeyOf, type Live, type Result } from "../flow.ts";
import type { Parts } from "../parts.ts";
import { versionOf } from "../records/ledgers.ts";
import type { State } from "../rules/ledger.ts";
import type { Inspection, MoneyState } from "../types.ts";

export interface Assessment {
  state: MoneyState;
  result?: Result | undefined;
  /** The earlier payment that this one waits for. */
  blocker?: Blocker;
  waitingFor?: string;
  version: string;
}

/** The public names of the states that need no more facts. */
const PLAIN_STATES: Partial<Record<State, MoneyState>> = {
  running: "in_progress",
  unfinished: "unfinished",
  unknown: "unknown",
  pending: "awaiting_provider",
};

async function assessUntouched(
  { flow, claims }: Pick<Parts, "flow" | "claims">,
  id: string,
  live: Live | undefined,
): Promise<Omit<Assessment, "version">> {
  if (live && (live.demand !== "due" || live.gatewayId !== flow.gatewayId))
    return { state: "not_due" };
  const blocker = live && (await flow.period?.blockerOf(live));
  if (blocker && blocker.id !== id)
    return { state: "awaiting_earlier_payment", blocker, waitingFor: blocker.id };
  const isQueued = flow.kind === "payment" && (await claims.read(queuedKey(id)));
  return { state: isQueued ? "queued" : "uncollected" };
}

/** Uses the store alone. Without `live`, an id that the store does not know counts as due. */
export async function assess(
  parts: Parts,
  id: string,
  live: Live | undefined,
): Promise<Assessment> {
  const ledger = await parts.ledgers.read(id);
  const { state, current } = ledger;
  const version = versionOf(ledger);
  if (state === "untouched") return { ...(await assessUntouched(parts, id, live)), version };
  const known = { result: current?.status === state ? current.result : undefined, version };
  const plain = PLAIN_STATES[state];
  if (plain) return { ...known, state: plain };

  const isBookedElsewhere = async (): Promise<boolean> =>
    (await parts.history.read(id)).steps.some(({ bookedOn }) => bookedOn);
  const isUnheard =
    state === "paid"
      ? live && live.status !== "succeeded" && !(await isBookedElsewhere())
      : state === "failed" && live?.status === "pending";
  if (isUnheard || (await parts.outstanding.timeOf(id)) !== undefined)
    return { ...known, state: "unreported" };
  if (state !== "redirect") return { ...known, state: "settled" };
  return { ...known, state: live && live.demand !== "due" ? "not_due" : "awaiting_customer" };
}

function nextStepFor(
  { kind, names }: Pick<Flow, "kind" | "names">,
  id: string,
  { state, blocker }: Assessment,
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
    awaiting_earlier_payment: `Payment ${blocker?.id} for the same period has taken the money, or still may. Inspect that one.`,
    settled: "Nothing. UniBee has its result.",
    not_due: "Nothing. UniBee does not ask this gateway for it.",
  };
  return steps[state];
}

/** The kit's side of the story, beside a live record that the caller has read, or could not. */
export async function inspectWith(
  parts: Parts,
  id: string,
  live: Live | undefined,
): Promise<Omit<Inspection<Result, never>, "unibee">> {
  const { flow, history, problems } = parts;
  const assessment = await assess(parts, id, live);
  const { ids, steps } = await history.read(id);
  const open = await problems.open(id);
  const { state, result, version } = assessment;
  const wasCalled = state === "in_progress" || state === "unfinished" || state === "unknown";
  const isUnseen = state === "uncollected" && !live;

  return {
    state,
    version,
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

export async function inspect<R extends Result, Record>(
  parts: Parts,
  id: string,
): Promise<Inspection<R, Record>> {
  const recordOf = (detail: unknown): Record => Object(detail)[parts.flow.kind];
  const { live, unibee } = await parts.flow.read(id).then(
    (found) => ({ live: found, unibee: { record: recordOf(found.detail) } }),
    (error) => ({ live: undefined, unibee: { error: messageOf(error) } }),
  );
  return { ...(await inspectWith(parts, id, live)), unibee } as Inspection<R, Record>;
}

/** Whether only a person can say that no money has moved for this id. */
export async function isOlderThanStore(parts: Parts, id: string): Promise<boolean> {
  if ((await parts.ledgers.read(id)).state !== "untouched") return false;
  return !(await parts.firstRun.covers((await parts.flow.read(id)).createdAt));
}
