// Reads all that a decision about one payment or refund rests on.
import { isUnknownId } from "../client/envelope.ts";
import type { Live, Result } from "./flow.ts";
import type { Answer } from "./look-up.ts";
import { unknownRecord } from "./operate/findings.ts";
import type { Parts } from "./parts.ts";
import { raise } from "./raise.ts";
import { type Ledger, questionsOf } from "./rules/ledger.ts";
import { type Facts, type LiveFacts, needsLiveRecord } from "./rules/next-step.ts";

export interface Cause {
  by: Facts["by"];
  /** The time on the clock that dated the live record, if an event has told it. */
  unibeeNow?: number | undefined;
  /** Asks UniBee whether it has a saved result, in place of trusting that it was sent or queued. */
  verify?: boolean;
  /** Asks the provider about whatever is open. */
  asks?: boolean;
  /** What came of asking the provider a moment ago. */
  answer?: Answer | undefined;
  /** The older links of its period have been dealt with a moment ago. */
  hasClosedLinks?: boolean;
  isForSuccessor?: boolean;
}

export interface Case {
  id: string;
  cause: Cause;
  ledger: Ledger<Result>;
  facts: Facts;
  /** Only while the handler may still be called. */
  open?: { live: Live; facts: LiveFacts; madeAtProvider: Result | undefined };
}

/** A problem of these kinds outlives the records that it is about. */
const SIGNS_OF_A_CALL = [
  "outcome_unknown",
  "invalid_result",
  "amount_mismatch",
  "report_refused",
  "result_overdue",
] as const;

async function readLive(parts: Parts, id: string, { by }: Cause) {
  try {
    return await parts.flow.read(id);
  } catch (cause) {
    // A person who has mistyped an id needs the error, and no problem to dismiss.
    if (!isUnknownId(cause) || by === "person") throw cause;
    throw await raise(parts, id, { ...unknownRecord(parts.flow, id), cause });
  }
}

async function liveFactsOf(
  parts: Parts,
  live: Live,
  ledger: Ledger<Result>,
  cause: Cause,
): Promise<LiveFacts> {
  const { flow, outstanding, problems, idempotencyWindowMs } = parts;
  const isUnfinished = ledger.state === "unfinished";
  const isCoveredByStore = isUnfinished || (await parts.firstRun.covers(live.createdAt));
  // The first call cannot be older than the record, whatever has become of the note of its time.
  const firstCallAt = (isUnfinished && (await outstanding.timeOf(live.id))) || live.createdAt;
  const now = (!isUnfinished && cause.unibeeNow) || Date.now();
  // Once a person has been asked to check it, no event decides for them.
  const isReferred = !isCoveredByStore && (await problems.has(live.id, "older_than_store"));
  // The first build did not note which gateway it called.
  const mayHaveMoved =
    isUnfinished &&
    parts.others().length > 0 &&
    !(await flow.gatewayOf(live.id, live.ids)).isCertain;
  return {
    isOurs: live.gatewayId === flow.gatewayId && !mayHaveMoved,
    demand: live.demand,
    hasAmount: live.money !== undefined,
    isCoveredByStore,
    isKeyOld: idempotencyWindowMs === 0 || now - firstCallAt > idempotencyWindowMs || isReferred,
    hasLink: ledger.transactions.all.length > 0,
  };
}

export async function gather(
  parts: Parts,
  id: string,
  cause: Cause,
  { withLiveRecord = true }: { withLiveRecord?: boolean } = {},
): Promise<Case> {
  const { flow, ledgers, problems } = parts;
  const caseOf = (ledger: Ledger<Result>): Case => ({
    id,
    cause,
    ledger,
    facts: {
      state: ledger.state,
      by: cause.by,
      isForSuccessor: cause.isForSuccessor === true,
      canAsk: flow.canLookUp,
      wantsAsking: cause.asks === true && questionsOf(ledger).length > 0,
      asked: cause.answer?.asked,
      hasHandler: flow.hasHandler,
    },
  });
  const first = await ledgers.read(id);
  if (!withLiveRecord || !needsLiveRecord(first.state)) return caseOf(first);

  // Money moves only on UniBee's live record. That read can wait long, so the store is asked again.
  const live = await readLive(parts, id, cause);
  const ledger = await ledgers.read(id);
  if (!needsLiveRecord(ledger.state)) return caseOf(ledger);
  const facts = await liveFactsOf(parts, live, ledger, cause);
  // Once UniBee has closed it, only a doubt is left to settle.
  const isClosed = facts.demand === "closed" || facts.demand === "cancelled";
  const signs = isClosed ? (["outcome_unknown"] as const) : SIGNS_OF_A_CALL;
  if (!facts.isCoveredByStore && (await problems.has(id, ...signs)))
    return caseOf({ ...ledger, state: "unknown", call: { state: "unknown" }, isCallInDoubt: true });

  const isOwed = ledger.state === "untouched" && facts.isOurs && live.demand === "due";
  const madeAtProvider = isOwed ? await flow.knownResult?.(live) : undefined;
  return { ...caseOf(ledger), open: { live, facts, madeAtProvider } };
}
