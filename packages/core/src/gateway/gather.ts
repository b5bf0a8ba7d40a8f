// Reads all that a decision about one payment or refund rests on: the store, and then UniBee.
import { isUnknownId } from "../client/envelope.ts";
import { unknownRecord } from "./findings.ts";
import type { Flow, Gateways, Result, UniBeeRecord } from "./flow.ts";
import type { Lookup } from "./look-up.ts";
import type { FirstRun } from "./records/first-run.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Problems } from "./records/problems.ts";
import { type Ledger, openIdsOf } from "./rules/ledger.ts";
import { type Facts, mayCallHandler, type UniBeeFacts } from "./rules/next-step.ts";

/** Who wants a payment or refund settled, and what has been done about it so far. */
export interface SettleRequest {
  by: Facts["by"];
  /** The time on UniBee's clock, if an event has told it. */
  unibeeNow?: number | undefined;
  /** Asks UniBee whether it has a saved result, in place of trusting that it was sent or queued. */
  confirm?: boolean;
  /** Asks the provider about every transaction that has not ended. */
  wantsLookup?: boolean;
  /** A later payment of the same period is due, and waits for this one. */
  isForSuccessor?: boolean;
  /** What came of asking the provider a moment ago. */
  lookup?: Lookup | undefined;
  /** The older links of its period have been dealt with a moment ago. */
  hasClosedLinks?: boolean;
}

export interface Gathered {
  ledger: Ledger<Result>;
  /** UniBee is read only while the handler may still be called. */
  unibee?: { record: UniBeeRecord; facts: UniBeeFacts };
}

export type Gather = (id: string, request: SettleRequest) => Promise<Gathered>;

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  problems: Problems;
  outstanding: Outstanding;
  firstRun: FirstRun;
  gateways: Gateways<unknown>;
  idempotencyWindowMs: number;
}

/** These problems show that the handler was called, and are kept for longer than the ledger. */
const SIGNS_OF_A_CALL = [
  "outcome_unknown",
  "invalid_result",
  "amount_mismatch",
  "report_refused",
  "result_overdue",
] as const;

export function factsOf(flow: Flow, ledger: Ledger<Result>, request: SettleRequest): Facts {
  return {
    state: ledger.state,
    by: request.by,
    isForSuccessor: request.isForSuccessor === true,
    canLookUp: flow.canLookUp,
    isLookupDue: request.wantsLookup === true && openIdsOf(ledger).length > 0,
    lookup: request.lookup?.outcome,
    hasHandler: flow.hasHandler,
  };
}

export function createGather(needs: Needs): Gather {
  const { flow, ledgers, problems, outstanding, firstRun, gateways, idempotencyWindowMs } = needs;

  async function gather(id: string, request: SettleRequest): Promise<Gathered> {
    const first = await ledgers.read(id);
    if (!mayCallHandler(first.state)) return { ledger: first };

    // An event can be hours old, so money moves only on what UniBee says now.
    const record = await readUniBee(id, request);

    // That read can take long, so the ledger is read again. A plain first call does without,
    // because it checks the ledger under its claim anyway.
    const isCovered = await firstRun.covers(record.createdAt);
    const isPlain = first.state === "untouched" && isCovered && isReadyToCall(record);
    const ledger = isPlain ? first : await ledgers.read(id);
    if (!mayCallHandler(ledger.state)) return { ledger };

    const facts = await unibeeFactsOf(record, ledger, request, isCovered);
    if (!facts.isCoveredByStore && (await showsEarlierCall(record))) {
      const call = { state: "unknown" } as const;
      return { ledger: { ...ledger, state: "unknown", call, isCallInDoubt: true } };
    }
    return { ledger, unibee: { record, facts } };
  }

  const isReadyToCall = ({ dueStatus, money }: UniBeeRecord): boolean =>
    dueStatus === "due" && money !== undefined && flow.hasHandler;

  async function readUniBee(id: string, { by }: SettleRequest): Promise<UniBeeRecord> {
    try {
      return await flow.read(id);
    } catch (cause) {
      // A person who has mistyped an id needs the error, and no problem to dismiss.
      if (!isUnknownId(cause) || by === "person") throw cause;
      throw await problems.raise(id, { ...unknownRecord(flow, id), cause });
    }
  }

  async function unibeeFactsOf(
    record: UniBeeRecord,
    ledger: Ledger<Result>,
    request: SettleRequest,
    isCovered: boolean,
  ): Promise<UniBeeFacts> {
    const wasCalled = ledger.state === "unfinished";
    const isCoveredByStore = wasCalled || isCovered;
    const keyAgeMs = wasCalled
      ? Date.now() - (await firstCallAt(record, isCovered))
      : (request.unibeeNow || Date.now()) - record.createdAt;
    // Once a person has been asked to check it, no event decides for them.
    const awaitsPerson = !isCoveredByStore && (await problems.has(record.id, "older_than_store"));
    const mayBeElsewhere = wasCalled && (await mayHaveCalledOtherGateway(record));
    return {
      isOurs: record.gatewayId === flow.gatewayId && !mayBeElsewhere,
      dueStatus: record.dueStatus,
      hasAmount: record.money !== undefined,
      isCoveredByStore,
      isKeyOld: idempotencyWindowMs === 0 || keyAgeMs > idempotencyWindowMs || awaitsPerson,
      hasLink: ledger.transactions.all.length > 0,
    };
  }

  /** If its time was not noted, it cannot have been before UniBee made the payment or refund. */
  async function firstCallAt({ id, createdAt }: UniBeeRecord, isCovered: boolean): Promise<number> {
    const notedAt = (await outstanding.timeOf(id)) || createdAt;
    // One that is older than the store was called in the trust that its key was still young. A lost
    // store may have used that key before, so its age does not begin anew.
    const trustedItsKey = !isCovered && notedAt - createdAt <= idempotencyWindowMs;
    return trustedItsKey ? createdAt : notedAt;
  }

  /** The first release did not note which gateway it called. */
  async function mayHaveCalledOtherGateway({ id, ids }: UniBeeRecord): Promise<boolean> {
    return gateways.others().length > 0 && !(await flow.gatewayOf(id, ids)).isCertain;
  }

  function showsEarlierCall({ id, dueStatus }: UniBeeRecord): Promise<boolean> {
    // Once UniBee has closed it, all that is left to find out is whether money moved.
    const isClosed = dueStatus === "closed" || dueStatus === "cancelled";
    return isClosed ? problems.has(id, "outcome_unknown") : problems.has(id, ...SIGNS_OF_A_CALL);
  }

  return gather;
}
