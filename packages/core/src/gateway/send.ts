// Sends one saved result to UniBee, and looks first at what that would hide.
import { isRefusal } from "../client/envelope.ts";
import { messageOf } from "../logging/describe-error.ts";
import { trace } from "../logging/diagnostics.ts";
import { closeIfDecided } from "./close.ts";
import type { Destination, Finding, Live, Result } from "./flow.ts";
import { closeLinksBeside } from "./links.ts";
import { reportRefused } from "./operate/findings.ts";
import type { Parts } from "./parts.ts";
import { idsFor, raise, raiseAndContinue } from "./raise.ts";
import { report } from "./report.ts";
import { isSameReport } from "./rules/ledger.ts";

/** `pending`: the payment that should get the money does not exist yet. */
export type Sent = "reported" | "queued" | "superseded" | "pending";

interface Review {
  isReviewed: boolean;
  /** The failure that has kept a problem out of the store. */
  unsavedBy?: unknown;
}

/** For so long, the check before a charge stands in for one before its report. */
const FRESH_MS = 10_000;

async function readIfNeeded(
  { flow }: Pick<Parts, "flow">,
  id: string,
  result: Result,
  checked: Live | undefined,
) {
  if (result.status !== flow.finalStatus) return flow.read(id);
  if (checked && Date.now() - checked.readAt < FRESH_MS) return checked;
  // Reporting a success hides that UniBee had cancelled it or been paid, so that is read first.
  return flow.read(id);
}

/** Leaves out what is no problem once it is known where the money goes. */
function findingsFor(destination: Destination, findings: Finding[]): Finding[] {
  // The payment that gets the money has a review of its own.
  if (destination.to !== "own") return [];
  if (!destination.finding) return findings;
  return [destination.finding, ...findings.filter(({ code }) => code !== "paid_after_cancel")];
}

/** Never throws: money has moved, so the report goes out either way. */
async function review(
  parts: Parts,
  live: Live,
  result: Result,
  destination: Destination,
): Promise<Review> {
  const { flow, log } = parts;
  const plainFindings = result.status === flow.finalStatus ? flow.findingsOf(live, result) : [];
  async function raiseAll(findings: Finding[]): Promise<void> {
    for (const finding of findingsFor(destination, findings))
      await raiseAndContinue(parts, live.id, { ...finding, live, result });
  }

  try {
    await raiseAll((await flow.period?.review(live, result)) ?? plainFindings);
    return { isReviewed: true };
  } catch (err) {
    log.error("The store failed, so a result goes out unchecked.", { ...live.ids, err });
    return raiseAll(plainFindings).then(
      () => ({ isReviewed: false }),
      (unsavedBy) => ({ isReviewed: false, unsavedBy }),
    );
  }
}

/** The reconciler reviews a saved result that is listed. Else a problem needs the caller's repeat. */
async function leaveForReview(
  { outstanding, ledgers }: Pick<Parts, "outstanding" | "ledgers">,
  id: string,
  result: Result,
  unsavedBy: unknown,
): Promise<void> {
  const isListed = await outstanding.add(id).then(
    () => true,
    () => false,
  );
  if (!unsavedBy) return;
  const isSaved =
    isListed && isSameReport((await ledgers.read(id)).current, ledgers.toReport(id, result));
  if (!isSaved) throw unsavedBy;
}

async function transmit(
  { flow }: Pick<Parts, "flow">,
  live: Live,
  result: Result,
): Promise<"reported" | "superseded"> {
  const isFinal = result.status === flow.finalStatus;
  // The store may have lost a success. And a replaced payment's failure or link must not touch
  // the invoice, which has a newer payment.
  if (!isFinal && (live.status === "succeeded" || live.status === "cancelled")) return "superseded";
  try {
    await flow.send(live.id, result);
    return "reported";
  } catch (error) {
    if (!isFinal && isRefusal(error, /already success/i)) return "superseded";
    throw error;
  }
}

async function deliver(
  parts: Parts,
  live: Live,
  result: Result,
  destination: Destination,
): Promise<Sent> {
  const { flow } = parts;
  if (destination.to === "booked") return "reported";
  if (destination.to === "later") return "pending";
  // Saved on the newer payment too, so that it is never charged and its refund finds the transaction.
  if (destination.to === "newer")
    return report(parts, destination.id, result, { source: "app", step: "reported" });
  const about = { ...live.ids, gatewayId: flow.gatewayId, status: result.status };
  return trace(
    "report",
    about,
    () => transmit(parts, live, result),
    (outcome) => ({ outcome }),
  );
}

/** A slow retry can land after a newer link, so whoever finishes last sends the latest. */
async function resendIfOvertaken(parts: Parts, id: string, sent: Result): Promise<void> {
  const { ledgers, outstanding } = parts;
  const latest = (await ledgers.read(id).catch(() => undefined))?.current;
  if (latest?.status !== "redirect" || isSameReport(latest, ledgers.toReport(id, sent))) return;
  await outstanding.add(id);
  await send(parts, id, latest.result);
}

/** `checked` is the live record from before the handler's call. */
export async function send(
  parts: Parts,
  id: string,
  result: Result,
  checked?: Live,
): Promise<Sent> {
  const { flow, history, log } = parts;
  const step = { status: result.status, externalId: flow.externalId(result) };
  const isFinal = result.status === flow.finalStatus;
  let live = checked;
  let destination: Destination = { to: "own" };
  let reviewed: Review;
  let outcome: Sent;
  try {
    live = await readIfNeeded(parts, id, result, checked);
    if (isFinal && flow.period)
      destination = await flow.period.destinationOf(live, String(step.externalId));
    reviewed = await review(parts, live, result, destination);
    outcome = await deliver(parts, live, result, destination);
  } catch (cause) {
    await history.add(id, { step: "send_failed", ...step, error: messageOf(cause) }, live);
    if (!isRefusal(cause)) throw cause;
    const summary = `UniBee refused to mark ${flow.kind} ${id} ${result.status} as ${step.externalId}. ${cause.message}`;
    throw await raise(parts, id, { ...reportRefused(flow, summary), live, result, cause });
  }

  if (destination.to === "later") {
    // The reconciler sends what is outstanding, with pauses that grow after each error.
    const error = `It waits until UniBee makes a payment for invoice ${destination.invoiceId}, which has replaced its own.`;
    await history.add(id, { step: "not_sent", ...step, error }, live);
    await parts.outstanding.add(id);
    return outcome;
  }

  const bookedOn = destination.to === "own" ? undefined : destination.id;
  const name = outcome === "superseded" ? "not_sent" : "sent";
  await history.add(id, { step: name, ...step, bookedOn }, live);
  if (reviewed.isReviewed) {
    await closeIfDecided(parts, id, { sent: result, live }).catch(async (err) => {
      const message = "A result was sent but stays on the unsettled list, so it may be sent again.";
      log.throttled("warn", "unsettled", message, { ...(await idsFor(parts, id, { live })), err });
    });
  } else await leaveForReview(parts, id, result, reviewed.unsavedBy);

  if (outcome === "reported" && result.status === "redirect")
    await resendIfOvertaken(parts, id, result);
  if (isFinal) await closeLinksBeside(parts, live);
  else {
    // If this fails, the reconciler finds the newer payment among those that are pending.
    const successorId = await flow.period?.successorOf(live).catch(() => undefined);
    if (successorId) await parts.collectSuccessor(successorId);
  }
  return outcome;
}
