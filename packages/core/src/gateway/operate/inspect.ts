// Says where a payment or refund stands. Nothing here writes.
import type { Claims } from "../../idempotency/claims.ts";
import { messageOf } from "../../logging/describe-error.ts";
import { queuedKey } from "../../webhooks/keys.ts";
import {
  type Blocker,
  type Flow,
  idempotencyKeyOf,
  type Result,
  type UniBeeRecord,
} from "../flow.ts";
import type { FirstRun } from "../records/first-run.ts";
import { type History, isSuccessDealtWith } from "../records/history.ts";
import { type Ledgers, versionOf } from "../records/ledgers.ts";
import type { Outstanding } from "../records/outstanding.ts";
import type { Problems } from "../records/problems.ts";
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

export interface Inspector {
  /**
   * These two read only the store. `atUniBee` is UniBee's record, if the caller could read it.
   * Without it, an id that the store does not know counts as due.
   */
  assess(id: string, atUniBee: UniBeeRecord | undefined): Promise<Assessment>;
  inspectStore(
    id: string,
    atUniBee: UniBeeRecord | undefined,
  ): Promise<Omit<Inspection<Result, never>, "unibee">>;
  /** `gateway.inspect` or `inspectRefund`. */
  inspect<R extends Result, Record>(id: string): Promise<Inspection<R, Record>>;
  /** Whether only a person can say that no money has moved for this id. */
  isOlderThanStore(id: string): Promise<boolean>;
}

interface Needs {
  flow: Flow;
  claims: Claims;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  firstRun: FirstRun;
}

/** The public names of the states that need no more facts. */
const PLAIN_STATES: Partial<Record<State, MoneyState>> = {
  running: "in_progress",
  unfinished: "unfinished",
  unknown: "unknown",
  pending: "awaiting_provider",
};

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

export function createInspector(needs: Needs): Inspector {
  const { flow, claims, ledgers, history, problems, outstanding, firstRun } = needs;

  async function assess(id: string, atUniBee: UniBeeRecord | undefined): Promise<Assessment> {
    const ledger = await ledgers.read(id);
    const { state, current } = ledger;
    const version = versionOf(ledger);
    if (state === "untouched") return assessUntouched(id, atUniBee, version);
    const result = current?.status === state ? current.result : undefined;
    const publicState = PLAIN_STATES[state] ?? (await stateOfResult(id, state, atUniBee));
    return { state: publicState, result, version };
  }

  async function assessUntouched(
    id: string,
    atUniBee: UniBeeRecord | undefined,
    version: string,
  ): Promise<Assessment> {
    if (atUniBee && (atUniBee.dueStatus !== "due" || atUniBee.gatewayId !== flow.gatewayId))
      return { state: "not_due", version };
    const blocker = atUniBee && (await flow.period?.blockerOf(atUniBee));
    if (blocker && blocker.id !== id)
      return { state: "awaiting_earlier_payment", blocker, waitingFor: blocker.id, version };
    const isQueued = flow.kind === "payment" && (await claims.read(queuedKey(id)));
    return { state: isQueued ? "queued" : "uncollected", version };
  }

  /** For a success, a failure or a link, each of which UniBee has to be told. */
  async function stateOfResult(
    id: string,
    state: State,
    atUniBee: UniBeeRecord | undefined,
  ): Promise<MoneyState> {
    if (atUniBee && (await isMissingAtUniBee(state, atUniBee))) return "unreported";
    if ((await outstanding.timeOf(id)) !== undefined) return "unreported";
    if (state !== "redirect") return "settled";
    return atUniBee && atUniBee.dueStatus !== "due" ? "not_due" : "awaiting_customer";
  }

  async function isMissingAtUniBee(state: State, { id, status }: UniBeeRecord): Promise<boolean> {
    if (state === "failed") return status === "pending";
    if (state !== "paid" || status === "succeeded") return false;
    // Its money may be on a newer payment, or be kept from UniBee on purpose.
    const last = (await history.read(id)).steps.findLast(isSuccessDealtWith);
    return !last || (last.step === "sent" && !last.bookedOn);
  }

  async function inspectStore(id: string, atUniBee: UniBeeRecord | undefined) {
    const assessment = await assess(id, atUniBee);
    const { ids, steps } = await history.read(id);
    const open = await problems.open(id);
    const { state, result, version } = assessment;
    const wasCalled = state === "in_progress" || state === "unfinished" || state === "unknown";
    const usualStep =
      state === "uncollected" && !atUniBee
        ? "Neither the kit nor UniBee gives a record of it. Check the id."
        : nextStepFor(flow, id, assessment);

    return {
      state,
      version,
      nextStep: open[0]?.message ?? usualStep,
      invoiceId: (atUniBee?.ids ?? ids)?.invoiceId,
      attempts: Math.max(Number(wasCalled), ...steps.map(({ attempt = 0 }) => attempt)),
      lastError: steps.findLast((step) => step.error)?.error,
      result,
      history: steps.map((step) => ({ ...step, at: new Date(step.at) })),
      problems: open,
    };
  }

  async function inspect<R extends Result, Record>(id: string): Promise<Inspection<R, Record>> {
    let atUniBee: UniBeeRecord | undefined;
    let unibee: Inspection<R, Record>["unibee"];
    try {
      atUniBee = await flow.read(id);
      // UniBee's answer has the record itself as `payment` or `refund`.
      unibee = { record: Object(atUniBee.detail)[flow.kind] };
    } catch (error) {
      unibee = { error: messageOf(error) };
    }
    return { ...(await inspectStore(id, atUniBee)), unibee } as Inspection<R, Record>;
  }

  async function isOlderThanStore(id: string): Promise<boolean> {
    if ((await ledgers.read(id)).state !== "untouched") return false;
    return !(await firstRun.covers((await flow.read(id)).createdAt));
  }

  return { assess, inspectStore, inspect, isOlderThanStore };
}
