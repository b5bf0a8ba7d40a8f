// Sends one result to UniBee. A report overwrites what UniBee had, such as a cancellation or
// another payment, so UniBee's record is read and checked for problems first.
import { isRefusal } from "../client/envelope.ts";
import { messageOf } from "../logging/describe-error.ts";
import { trace } from "../logging/diagnostics.ts";
import type { Log } from "../logging/log.ts";
import type { Closer } from "./close.ts";
import { idsForLog } from "./describe-problem.ts";
import { reportRefused } from "./findings.ts";
import type { Destination, Finding, Flow, Gateways, Result, UniBeeRecord } from "./flow.ts";
import type { History } from "./records/history.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Problems } from "./records/problems.ts";
import { isSameReport, type Ledger } from "./rules/ledger.ts";
import type { ReportReceipt } from "./types.ts";

export type ReportOutcome = ReportReceipt["outcome"];

/** What the caller has read or done already. */
export interface SendOptions {
  atUniBee?: UniBeeRecord | undefined;
  ledger?: Ledger<Result> | undefined;
  /** The caller has just saved the provider's id of this result, for `refresh`. */
  isIdSaved?: boolean | undefined;
}

/** It gives `pending` if the payment that should get the money does not exist yet. */
export type Send = (id: string, result: Result, options?: SendOptions) => Promise<ReportOutcome>;

/** What one payment's result means for the other payments of its period. */
export interface OtherPayments {
  /** Saves and reports a success on the newer payment that has replaced the one that was paid. */
  markPaid(newerId: string, result: Result): Promise<ReportOutcome>;
  /** Ends the links that would pay a second time. It never rejects. */
  closeLinks(paid: UniBeeRecord): Promise<void>;
  /** Collects the payment that has waited for one that did not succeed. It never rejects. */
  collect(successorId: string): Promise<void>;
}

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  closer: Closer;
  otherPayments: OtherPayments;
  gateways: Gateways<{ flow: Flow }>;
  log: Log;
}

interface Review {
  isComplete: boolean;
  /** The store's failure, if that has kept a problem from being saved. */
  storeError?: unknown;
}

/** For so long, the record that was read before a charge also serves for its report. */
const FRESH_MS = 10_000;

/** Leaves out what is no problem once it is known where the money goes. */
function findingsFor(destination: Destination, findings: Finding[]): Finding[] {
  if (destination.to === "nowhere") return [destination.finding];
  // The payment that gets the money has a review of its own.
  if (destination.to !== "own") return [];
  if (!destination.finding) return findings;
  return [destination.finding, ...findings.filter(({ code }) => code !== "paid_after_cancel")];
}

export function createSend(needs: Needs): Send {
  const { flow, ledgers, history, problems, outstanding } = needs;
  const { closer, otherPayments, gateways, log } = needs;
  const isSuccess = ({ status }: Result): boolean => status === flow.successStatus;

  async function send(id: string, result: Result, options: SendOptions = {}) {
    const { status } = result;
    const externalId = flow.externalId(result);
    let { atUniBee } = options;
    let destination: Destination = { to: "own" };
    let review: Review;
    let outcome: ReportOutcome;
    try {
      const isFresh =
        atUniBee !== undefined &&
        Date.now() - atUniBee.readAt < FRESH_MS &&
        !flow.period?.needsNewRead(atUniBee);
      if (!atUniBee || !isFresh || !isSuccess(result)) atUniBee = await flow.read(id);
      if (isSuccess(result) && flow.period)
        destination = await flow.period.destinationOf(atUniBee, String(externalId));
      review = await raiseProblems(atUniBee, result, destination);
      outcome = await sendTo(destination, atUniBee, result);
    } catch (cause) {
      const error = messageOf(cause);
      await history.add(id, { step: "send_failed", status, externalId, error }, atUniBee);
      // It may have been closed before, as when its money is moving to a newer payment. The caller
      // gets UniBee's error whether or not the store takes this.
      await outstanding.add(id).catch(() => {});
      if (!isRefusal(cause)) throw cause;
      const summary = `UniBee refused to mark ${flow.kind} ${id} ${status} as ${externalId}. ${cause.message}`;
      throw await problems.raise(id, { ...reportRefused(flow, summary), atUniBee, result, cause });
    }

    if (destination.to === "later") {
      // The reconciler sends what is outstanding, with pauses that grow after each error.
      const error = `It waits until UniBee makes a payment for invoice ${destination.invoiceId}, which has replaced its own.`;
      await history.add(id, { step: "not_sent", status, externalId, error }, atUniBee);
      await outstanding.add(id);
      return outcome;
    }

    const step = outcome === "superseded" ? "not_sent" : "sent";
    const bookedOn = "id" in destination ? destination.id : undefined;
    await history.add(id, { step, status, externalId, bookedOn }, atUniBee);
    if (review.isComplete) await close(atUniBee, result, options);
    else await leaveForReconciler(id, result, review.storeError);

    if (outcome === "reported" && status === "redirect") await resendIfOvertaken(id, result);
    if (isSuccess(result)) await otherPayments.closeLinks(atUniBee);
    else await collectSuccessor(atUniBee);
    return outcome;
  }

  /** It never rejects: money has moved, so the report has to go out either way. */
  async function raiseProblems(
    atUniBee: UniBeeRecord,
    result: Result,
    destination: Destination,
  ): Promise<Review> {
    const withoutStore = isSuccess(result) ? flow.findingsOf(atUniBee, result) : [];
    async function raiseAll(findings: Finding[]): Promise<void> {
      for (const finding of findingsFor(destination, findings))
        await problems.raiseAndContinue(atUniBee.id, { ...finding, atUniBee, result });
    }

    try {
      await raiseAll((await flow.period?.review(atUniBee, result)) ?? withoutStore);
      return { isComplete: true };
    } catch (err) {
      log.error("The store failed, so a result goes out unchecked.", { ...atUniBee.ids, err });
    }
    try {
      await raiseAll(withoutStore);
      return { isComplete: false };
    } catch (storeError) {
      return { isComplete: false, storeError };
    }
  }

  async function sendTo(
    destination: Destination,
    atUniBee: UniBeeRecord,
    result: Result,
  ): Promise<ReportOutcome> {
    if (destination.to === "booked") return "reported";
    if (destination.to === "later") return "pending";
    if (destination.to === "nowhere") return "superseded";
    // It is saved on the newer payment too, so that one is never charged, and a refund of it finds
    // the provider's transaction.
    if (destination.to === "newer") return otherPayments.markPaid(destination.id, result);
    const about = { ...atUniBee.ids, gatewayId: flow.gatewayId, status: result.status };
    return trace(
      "report",
      about,
      () => callUniBee(atUniBee, result),
      (outcome) => ({ outcome }),
    );
  }

  async function callUniBee(atUniBee: UniBeeRecord, result: Result) {
    // A failure or a link must not undo a success that the store has lost. Nor may that of a
    // replaced payment touch the invoice, which has a newer payment by now.
    const isOver = atUniBee.status === "succeeded" || atUniBee.status === "cancelled";
    if (isOver && !isSuccess(result)) return "superseded";
    // UniBee takes a report only from the payment's present gateway, which can change in mid-charge.
    const hasMoved = atUniBee.gatewayId !== flow.gatewayId;
    if (hasMoved && atUniBee.status === "succeeded") return "reported";
    const signer = gateways.withId(atUniBee.gatewayId)?.flow ?? flow;
    try {
      await signer.send(atUniBee.id, result);
      return "reported";
    } catch (error) {
      if (!isSuccess(result) && isRefusal(error, /already success/i)) return "superseded";
      throw error;
    }
  }

  async function close(atUniBee: UniBeeRecord, sent: Result, { ledger, isIdSaved }: SendOptions) {
    try {
      await closer.closeIfDecided(atUniBee.id, { sent, atUniBee, ledger, isIdSaved });
    } catch (err) {
      const message = "A result was sent but is still listed as outstanding, so it may be resent.";
      const ids = await idsForLog(flow, history, atUniBee.id, atUniBee);
      log.throttled("warn", "outstanding", message, { ...ids, err });
    }
  }

  /**
   * The reconciler repeats the review of a result that is saved and listed. If it is not, a problem
   * that could not be saved would be lost, so the caller gets the error and reports again.
   */
  async function leaveForReconciler(id: string, result: Result, storeError: unknown) {
    try {
      await outstanding.add(id);
    } catch {
      if (storeError) throw storeError;
    }
    if (!storeError) return;
    const { current } = await ledgers.read(id);
    if (!isSameReport(current, ledgers.toReport(id, result))) throw storeError;
  }

  /** A slow retry can land after a newer link, so whoever finishes last sends the latest. */
  async function resendIfOvertaken(id: string, sent: Result): Promise<void> {
    const latest = (await ledgers.read(id).catch(() => undefined))?.current;
    if (latest?.status !== "redirect" || isSameReport(latest, ledgers.toReport(id, sent))) return;
    await outstanding.add(id);
    await send(id, latest.result);
  }

  async function collectSuccessor(atUniBee: UniBeeRecord): Promise<void> {
    // If this fails, the reconciler finds the newer payment among those that are pending.
    const successorId = await flow.period?.successorOf(atUniBee).catch(() => undefined);
    if (successorId) await otherPayments.collect(successorId);
  }

  return send;
}
