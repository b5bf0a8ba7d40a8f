// Sends one saved result to UniBee, and looks first at what that would hide.
import { isRefusal } from "../client/envelope.ts";
import { messageOf } from "../logging/describe-error.ts";
import { trace } from "../logging/diagnostics.ts";
import { closeIfDecided } from "./close.ts";
import type { Finding, Live, Result } from "./flow.ts";
import { idsFor, mention, type Parts, raise } from "./parts.ts";
import { isSameReport } from "./rules/ledger.ts";

export type Sent = "reported" | "superseded";

interface Review {
  isReviewed: boolean;
  /** The failure that has kept a problem out of the store. */
  unsavedBy?: unknown;
}

/** For so long, the check before a charge stands in for one before its report. */
const FRESH_MS = 10_000;

async function readIfNeeded<R extends Result, D>(
  { flow }: Parts<R, D>,
  id: string,
  result: R,
  checked: Live<D> | undefined,
) {
  if (result.status !== flow.finalStatus) return flow.read(id);
  if (checked && Date.now() - checked.readAt < FRESH_MS) return checked;
  // Reporting a payment hides that its invoice was cancelled or paid, so that is read first.
  return flow.invoices ? flow.read(id) : undefined;
}

/** Never throws: money has moved, so the report goes out either way. */
async function review<R extends Result, D>(
  parts: Parts<R, D>,
  live: Live<D>,
  result: R,
): Promise<Review> {
  const { flow, log } = parts;
  const tell = (finding: Finding) => mention(parts, live.id, { ...finding, live, result });
  try {
    for (const finding of (await flow.invoices?.review(live, result)) ?? []) await tell(finding);
    return { isReviewed: true };
  } catch (err) {
    log.error("The store failed, so a result goes out unchecked.", { ...live.ids, err });
    try {
      const findings =
        result.status === flow.finalStatus && flow.invoices?.plainFindings(live, result);
      for (const finding of findings || []) await tell(finding);
      return { isReviewed: false };
    } catch (unsavedBy) {
      return { isReviewed: false, unsavedBy };
    }
  }
}

/** The reconciler reviews a saved result that is listed. Else a problem needs the caller's repeat. */
async function leaveForReview<R extends Result, D>(
  { unsettled, ledgers }: Parts<R, D>,
  id: string,
  result: R,
  unsavedBy: unknown,
): Promise<void> {
  const isListed = await unsettled.add(id).then(
    () => true,
    () => false,
  );
  if (!unsavedBy) return;
  const isSaved =
    isListed && isSameReport((await ledgers.read(id)).standing, ledgers.toReport(id, result));
  if (!isSaved) throw unsavedBy;
}

async function transmit<R extends Result, D>(
  { flow }: Parts<R, D>,
  id: string,
  result: R,
  live: Live<D> | undefined,
): Promise<Sent> {
  const isFinal = result.status === flow.finalStatus;
  // The store may have lost a success. And a replaced payment's failure or link must not touch
  // the invoice, which has a newer payment.
  if (!isFinal && (live?.status === "succeeded" || live?.status === "cancelled"))
    return "superseded";
  try {
    await flow.send(id, result);
    return "reported";
  } catch (error) {
    if (!isFinal && isRefusal(error, /already success/i)) return "superseded";
    throw error;
  }
}

/** A slow retry can land after a newer link, so whoever finishes last sends the latest. */
async function resendIfOvertaken<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  sent: R,
): Promise<void> {
  const { ledgers, unsettled } = parts;
  const latest = (await ledgers.read(id).catch(() => undefined))?.standing;
  if (latest?.status !== "redirect" || isSameReport(latest, ledgers.toReport(id, sent))) return;
  await unsettled.add(id);
  await send(parts, id, latest.result);
}

/** `checked` is the live record from before the handler's call. */
export async function send<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  result: R,
  checked?: Live<D>,
): Promise<Sent> {
  const { flow, history, log } = parts;
  const step = { status: result.status, externalId: flow.externalId(result) };
  let live = checked;
  let reviewed: Review = { isReviewed: true };
  let outcome: Sent;
  try {
    live = await readIfNeeded(parts, id, result, checked);
    if (live) reviewed = await review(parts, live, result);
    const about = {
      ...live?.ids,
      [`${flow.kind}Id`]: id,
      gatewayId: flow.gatewayId,
      status: result.status,
    };
    outcome = await trace(
      "report",
      about,
      () => transmit(parts, id, result, live),
      (outcome) => ({ outcome }),
    );
  } catch (cause) {
    await history.add(id, { step: "send_failed", ...step, error: messageOf(cause) }, live);
    if (!isRefusal(cause)) throw cause;
    const message = `UniBee refused to mark ${flow.kind} ${id} ${result.status} as ${step.externalId}. ${cause.message} Fix the cause, then call ${flow.names.settle} or repeat ${flow.names.report}.`;
    throw await raise(parts, id, { code: "report_refused", message, live, result, cause });
  }

  await history.add(id, { step: outcome === "reported" ? "sent" : "not_sent", ...step }, live);
  if (reviewed.isReviewed) {
    await closeIfDecided(parts, id, { sent: result, live }).catch(async (err) => {
      const message = "A result was sent but stays on the unsettled list, so it may be sent again.";
      log.throttled("warn", "unsettled", message, { ...(await idsFor(parts, id, { live })), err });
    });
  } else await leaveForReview(parts, id, result, reviewed.unsavedBy);
  if (outcome === "reported" && result.status === "redirect")
    await resendIfOvertaken(parts, id, result);
  if (result.status !== flow.finalStatus && live?.successorId)
    await parts.collectSuccessor(live.successorId);
  return outcome;
}
