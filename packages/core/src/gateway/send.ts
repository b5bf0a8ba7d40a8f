import { isRefusal } from "../client/envelope.ts";
import { trace } from "../diagnostics.ts";
import { messageOf } from "../logging/describe-error.ts";
import type { Finding, Live, Result } from "./flow.ts";
import { closeIfDecided, idsFor, type Parts, problemFor } from "./parts.ts";
import { sameResult } from "./results.ts";

export type Sent = "reported" | "superseded";

/** Sends a saved result to UniBee. `checked` is the live record from before the handler's call. */
export type Send<R, Detail> = (id: string, result: R, checked?: Live<Detail>) => Promise<Sent>;

interface Review {
  isReviewed: boolean;
  /** The failure that has kept a problem out of the store. */
  unsavedBy?: unknown;
}

/** For so long, the check before a charge stands in for one before its report. */
const FRESH_MS = 10_000;

export function createSend<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  /** Collects a payment that has waited for this one. It never rejects. */
  collectSuccessor: (id: string) => Promise<void>,
): Send<R, Detail> {
  const { flow, results, history, problems, unsettled, log } = parts;
  const isFinal = (result: R): boolean => result.status === flow.finalStatus;

  async function readIfNeeded(id: string, result: R, checked: Live<Detail> | undefined) {
    if (!isFinal(result)) return flow.read(id);
    if (checked && Date.now() - checked.readAt < FRESH_MS) return checked;
    // Reporting a payment hides that its invoice was cancelled or paid, so that is read first.
    return flow.invoices ? flow.read(id) : undefined;
  }

  /** Never throws: money has moved, so the report goes out either way. */
  async function review(live: Live<Detail>, result: R): Promise<Review> {
    const raise = async (finding: Finding) =>
      problems.mention(live.id, await problemFor(parts, live.id, { ...finding, live, result }));
    try {
      for (const finding of (await flow.invoices?.review(live, result)) ?? []) await raise(finding);
      return { isReviewed: true };
    } catch (err) {
      log.error("The store failed, so a result goes out unchecked.", { ...live.ids, err });
      try {
        for (const finding of flow.invoices?.plainFindings(live, result) ?? [])
          if (isFinal(result)) await raise(finding);
        return { isReviewed: false };
      } catch (unsavedBy) {
        return { isReviewed: false, unsavedBy };
      }
    }
  }

  /** The reconciler reviews a saved result that is listed. Else a problem needs the caller's repeat. */
  async function leaveForReview(id: string, result: R, unsavedBy: unknown): Promise<void> {
    const isListed = await unsettled.add(id).then(
      () => true,
      () => false,
    );
    if (!unsavedBy) return;
    const saved = isListed && (await results.latest(id));
    if (!saved || !sameResult(saved, result)) throw unsavedBy;
  }

  async function transmit(id: string, result: R, live: Live<Detail> | undefined): Promise<Sent> {
    // The store may have lost a success. And a replaced payment's failure or link must not touch
    // the invoice, which has a newer payment.
    if (!isFinal(result) && (live?.status === "succeeded" || live?.status === "cancelled"))
      return "superseded";
    try {
      await flow.send(id, result);
      return "reported";
    } catch (error) {
      if (!isFinal(result) && isRefusal(error, /already success/i)) return "superseded";
      throw error;
    }
  }

  /** A slow retry can land after a newer link, so whoever finishes last sends the latest. */
  async function resendIfOvertaken(id: string, sent: R): Promise<void> {
    if (sent.status !== "redirect") return;
    const latest = await results.latest(id).catch(() => undefined);
    if (latest?.status !== "redirect" || sameResult(latest, sent)) return;
    await unsettled.add(id);
    await send(id, latest);
  }

  async function send(id: string, result: R, checked?: Live<Detail>): Promise<Sent> {
    const step = { status: result.status, externalId: flow.externalId(result) };
    let live = checked;
    let { isReviewed, unsavedBy }: Review = { isReviewed: true };
    let outcome: Sent;
    try {
      live = await readIfNeeded(id, result, checked);
      if (live) ({ isReviewed, unsavedBy } = await review(live, result));
      const about = {
        ...live?.ids,
        [`${flow.kind}Id`]: id,
        gatewayId: flow.gatewayId,
        status: result.status,
      };
      outcome = await trace(
        "report",
        about,
        () => transmit(id, result, live),
        (outcome) => ({ outcome }),
      );
    } catch (cause) {
      await history.add(id, { step: "send_failed", ...step, error: messageOf(cause) }, live);
      if (!isRefusal(cause)) throw cause;
      const message = `UniBee refused to mark ${flow.kind} ${id} ${result.status} as ${step.externalId}. ${cause.message} Fix the cause, then call ${flow.names.settle} or repeat ${flow.names.report}.`;
      const problem = await problemFor(parts, id, {
        code: "report_refused",
        message,
        live,
        result,
        cause,
      });
      throw await problems.raise(id, problem);
    }

    await history.add(id, { step: outcome === "reported" ? "sent" : "not_sent", ...step }, live);
    if (isReviewed) {
      await closeIfDecided(parts, id, result).catch(async (err) => {
        const message =
          "A result was sent but stays on the unsettled list, so it may be sent again.";
        log.throttled("warn", "unsettled", message, {
          ...(await idsFor(parts, id, { live })),
          err,
        });
      });
    } else {
      await leaveForReview(id, result, unsavedBy);
    }
    if (outcome === "reported") await resendIfOvertaken(id, result);
    if (!isFinal(result) && live?.successorId) await collectSuccessor(live.successorId);
    return outcome;
  }

  return send;
}
