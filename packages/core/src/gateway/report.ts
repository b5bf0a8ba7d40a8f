// Saves a result in its ledger, and then sends or queues what UniBee should be told because of it.
import { hasCode } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import type { Log } from "../logging/log.ts";
import type { Queue, ReportJob } from "../queue/queue.ts";
import type { Closer } from "./close.ts";
import { idsForLog } from "./describe-problem.ts";
import { succeededTwice } from "./findings.ts";
import type { Flow, Result, UniBeeRecord } from "./flow.ts";
import { reportKey } from "./keys.ts";
import type { ExternalIds } from "./records/external-ids.ts";
import type { History } from "./records/history.ts";
import type { Change, Ledgers, Source } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Problems } from "./records/problems.ts";
import { isSameReport, type Ledger, maySend } from "./rules/ledger.ts";
import type { Report } from "./rules/transactions.ts";
import type { ReportOutcome, Send, SendOptions } from "./send.ts";

/** Each of these throws a `GatewayError` only after it has been raised as a problem. */
export interface Reporter {
  report(
    id: string,
    result: Result,
    source: Source,
    atUniBee?: UniBeeRecord,
  ): Promise<ReportOutcome>;
  /** Reports what the handler returned. It does so once, however many events ask. */
  reportHandlerResult(id: string, result: Result, atUniBee?: UniBeeRecord): Promise<void>;
  /**
   * Makes sure that UniBee has the ledger's current result. With `confirm`, it does not trust that
   * the result was sent or queued before.
   */
  reportSavedResult(id: string, ledger: Ledger<Result>, confirm?: boolean): Promise<void>;
  /** Sends a result that has waited in the queue. */
  reportQueued(job: ReportJob): Promise<ReportOutcome>;
  /** For a failure that has been saved. It may take back a success that UniBee has booked. */
  raiseIfReversed(id: string, failure: Result, outcome: ReportOutcome): Promise<void>;
}

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  externalIds: ExternalIds;
  claims: Claims;
  queue: Queue | undefined;
  closer: Closer;
  send: Send;
  log: Log;
}

/** A conflict has been raised as a problem by now, and no retry could resolve it. */
function ignoreConflict(error: unknown): void {
  if (!hasCode(error, "report_conflict")) throw error;
}

/**
 * What UniBee should be told now that `added` is saved. That can be an earlier result: a link's
 * failure is held back while a debit is pending, and is sent once that has failed too.
 */
function resultToSend(
  added: Report<Result>,
  source: Source,
  { before, after }: Change<Result>,
): Result | undefined {
  if (maySend(after, added)) return added.result;
  const { current } = after;
  if (!current || current.status === "paid" || !maySend(after, current)) return undefined;
  // `before` has the handler's result already, from its claim, so comparing the two shows nothing.
  if (source === "handler")
    return !current.isOfCall && current.status === "failed" ? current.result : undefined;
  const hasChanged = !isSameReport(before.current, current) || before.state !== after.state;
  return hasChanged ? current.result : undefined;
}

export function createReporter(needs: Needs): Reporter {
  const { flow, ledgers, history, problems, outstanding, externalIds } = needs;
  const { claims, queue, closer, send, log } = needs;

  async function report(id: string, result: Result, source: Source, atUniBee?: UniBeeRecord) {
    const added = ledgers.toReport(id, result);
    let isIdSaved = false;
    async function save(): Promise<Change<Result>> {
      const change = await ledgers.add(id, result, source);
      isIdSaved = await tryToSaveId(id, added.id);
      return change;
    }
    const isPending = result.status === "pending";

    // A result goes out even if the store cannot take it, unless it matters only to the store.
    const mustBeSaved = isPending || source === "lookup";
    const saved = await save().catch((error) => {
      if (mustBeSaved) throw error;
      return logUnchecked(id, error, atUniBee);
    });
    if (saved) await throwIfSecondSuccess(id, saved.after, result);

    const sending = saved ? resultToSend(added, source, saved) : result;
    const notSent = isPending ? "pending" : "superseded";
    if (!sending) {
      await tryToClose(id, atUniBee);
      return notSent;
    }

    let outcome: ReportOutcome = "queued";
    if (!(await enqueue(id, sending, saved !== undefined, atUniBee))) {
      const options = {
        atUniBee,
        ledger: saved?.after,
        isIdSaved: isIdSaved && sending === added.result,
      };
      outcome = await sendNow(id, sending, options, saved ? undefined : save);
      // If the store still fails, the app gets the error and reports again. A failure that the
      // store had missed would hold the period for a debit that is over.
      if (!saved && source === "app" && result.status !== flow.successStatus) await save();
    }
    return sending.status === result.status ? outcome : notSent;
  }

  async function reportHandlerResult(id: string, result: Result, atUniBee?: UniBeeRecord) {
    let hasStarted = false;
    async function run(): Promise<undefined> {
      hasStarted = true;
      try {
        await report(id, result, "handler", atUniBee);
      } catch (error) {
        ignoreConflict(error);
        await tryToClose(id);
      }
    }
    // Nothing is sent for a debit. If saving it fails, it stays outstanding for the reconciler.
    if (result.status === "pending") return run().catch(() => {});

    const key = reportKey(flow.kind, id, result.status, flow.externalId(result) ?? "");
    try {
      await claims.once(key, run, { about: atUniBee?.ids });
    } catch (error) {
      if (hasStarted || !hasCode(error, "store_unavailable")) throw error;
      // With the store down it goes out unclaimed, since a second report does no harm.
      await run();
    }
  }

  async function reportSavedResult(id: string, ledger: Ledger<Result>, confirm = false) {
    const { call, state, current } = ledger;
    const returned = call.state === "returned" ? call.report.result : undefined;
    if (returned && !confirm) return reportHandlerResult(id, returned);

    const isOutstanding = (await outstanding.timeOf(id)) !== undefined;
    if (returned) await throwIfSecondSuccess(id, ledger, returned).catch(ignoreConflict);
    if (returned && isOutstanding) await ledgers.add(id, returned, "handler");
    if (state === "pending") return closer.closeIfDecided(id);
    if (!current || (!isOutstanding && !confirm)) return;

    // The first release kept no outstanding list, so UniBee's record decides for what is not on it.
    const atUniBee = isOutstanding ? undefined : await flow.read(id);
    if (atUniBee?.status === "succeeded") return;
    if (atUniBee && atUniBee.status !== "pending" && state !== "paid") return;
    if (!confirm && (await enqueue(id, current.result, true))) return;
    await sendNow(id, current.result, { atUniBee });
  }

  async function reportQueued(job: ReportJob): Promise<ReportOutcome> {
    const { id, recorded, checked, at = Number.POSITIVE_INFINITY } = job;
    const result = job.result as Result;
    const queued = ledgers.toReport(id, result);

    // The store was down when this was reported, and may have saved newer reports since.
    async function save(): Promise<Ledger<Result>> {
      const { steps } = await history.read(id);
      const newer = steps.filter((step) => step.step === "reported" && step.at > at);
      const { after } = await ledgers.add(id, result, "app", newer.length);
      if (queued.id !== undefined) await externalIds.add(queued.id, id);
      return after;
    }
    const ledger = await (recorded ? ledgers.read(id) : save()).catch((error) => {
      // A job can wait for the store, unless money has moved and UniBee does not know yet.
      if (result.status !== flow.successStatus) throw error;
      return logUnchecked(id, error);
    });
    if (ledger) await throwIfSecondSuccess(id, ledger, result);

    const isOvertaken = ledger?.current !== undefined && !maySend(ledger, queued);
    // A failure that was saved came before whatever has overtaken it, and so takes nothing back.
    if (isOvertaken && recorded) return "superseded";

    let outcome: ReportOutcome = "superseded";
    if (!isOvertaken) {
      const atUniBee = checked ? flow.period?.unpack(checked) : undefined;
      outcome = await sendNow(id, result, { atUniBee, ledger }, ledger ? undefined : save);
    }
    // When this was reported, the store may have been down, or have forgotten the success that it
    // takes back.
    if (outcome === "superseded" && result.status === "failed" && queued.id !== undefined)
      await raiseIfReversed(id, result, outcome);
    return outcome;
  }

  async function raiseIfReversed(id: string, failure: Result, outcome: ReportOutcome) {
    const reversal = await flow.reversals.ofFailure(id, failure, outcome === "superseded");
    if (reversal) await problems.raise(id, { ...reversal, result: failure });
  }

  async function throwIfSecondSuccess(id: string, { current }: Ledger<Result>, result: Result) {
    const { status, id: externalId } = ledgers.toReport(id, result);
    if (status !== "paid" || current?.status !== "paid" || current.id === externalId) return;
    throw await problems.raise(id, { ...succeededTwice(flow, id, current.id, externalId), result });
  }

  /** Gives whether the queue has taken it. `recorded` says whether the store has the result. */
  async function enqueue(id: string, result: Result, recorded: boolean, atUniBee?: UniBeeRecord) {
    if (!queue) return false;
    const { kind, gatewayId } = flow;
    const job: ReportJob = { v: 1, kind, gatewayId, id, result, recorded, at: Date.now() };
    if (atUniBee && result.status === flow.successStatus) job.checked = flow.period?.pack(atUniBee);
    try {
      await withDeadline("queue", () => queue.add(job));
      return true;
    } catch (err) {
      const message = "The queue failed, so reports go out directly.";
      const ids = await idsForLog(flow, history, id, atUniBee);
      log.throttled("error", "report-queue", message, { ...ids, err });
      return false;
    }
  }

  /** `saveLate` is given for a result that the store has missed. */
  async function sendNow(
    id: string,
    result: Result,
    options: SendOptions,
    saveLate?: () => Promise<unknown>,
  ): Promise<ReportOutcome> {
    try {
      const outcome = await send(id, result, options);
      // UniBee has not been given this success, so without the store nobody would know of it.
      const isHeldBack = outcome === "pending" || outcome === "superseded";
      if (saveLate && result.status === flow.successStatus)
        await (isHeldBack ? saveLate() : tryToSaveSent(id, saveLate));
      return outcome;
    } catch (error) {
      // Nobody repeats a refused report, so the reconciler must be able to find it. If the store
      // still fails, its error goes to the caller instead, who does repeat that.
      if (hasCode(error, "report_refused")) {
        await saveLate?.();
        await outstanding.add(id);
      }
      throw error;
    }
  }

  /** UniBee has this success. Unless the store has it too, its debit would seem to be on its way. */
  async function tryToSaveSent(id: string, save: () => Promise<unknown>): Promise<void> {
    await save().catch(() => {});
    await tryToClose(id);
  }

  /** The result must reach UniBee even if this fails. Closing the payment or refund saves it then. */
  async function tryToSaveId(id: string, externalId: string | undefined): Promise<boolean> {
    if (externalId === undefined) return false;
    try {
      await externalIds.add(externalId, id);
      return true;
    } catch {
      return false;
    }
  }

  /** If this fails, the id stays outstanding, and the reconciler closes it. */
  async function tryToClose(id: string, atUniBee?: UniBeeRecord): Promise<void> {
    await closer.closeIfDecided(id, { atUniBee }).catch(() => {});
  }

  async function logUnchecked(id: string, err: unknown, atUniBee?: UniBeeRecord) {
    const ids = await idsForLog(flow, history, id, atUniBee);
    log.error("The store failed, so a result goes out unchecked.", { ...ids, err });
    return undefined;
  }

  return { report, reportHandlerResult, reportSavedResult, reportQueued, raiseIfReversed };
}
