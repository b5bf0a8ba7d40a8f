// Records a result that an operator has found at the provider.
import { type Content, html, messageOf, type OperatorTools } from "@unibee-kit/core/internal";
import { inWords } from "../format.ts";
import type { Kit } from "../kit.ts";
import { linkTo } from "../layout.ts";
import { readBilledAgain } from "../money/billed-again.ts";
import { type AnyResult, gatewayOf, type Target, targetIn, toolsFor } from "../money/target.ts";
import { read } from "../reading.ts";
import { type ActionResult, caution, done, type Form, failed, type Notice } from "./action.ts";
import { askToConfirm } from "./confirmation.ts";
import {
  attempt,
  hasMoved,
  NO_RESULT_YET,
  NOT_TOLD,
  OUTCOMES,
  refusalWithoutStore,
  storeFailedMeanwhile,
} from "./outcomes.ts";

/** A pasted id of another payment would book this invoice with money that never came for it. */
async function warningAbout(kit: Kit, target: Target, transactionId: string): Promise<Content> {
  const payer = await read(kit, gatewayOf(kit, target).paidBy(transactionId));
  if (!payer.ok)
    return `The kit could not check whether ${transactionId} has paid another invoice.`;
  if (!payer.value || payer.value.paymentId === target.id) return undefined;
  const { invoiceId, paymentId } = payer.value;
  // The same transaction is the right one for a period that UniBee has billed again.
  for (const problem of await toolsFor(kit, target).openProblems(paymentId)) {
    const { value: billed } = await read(kit, readBilledAgain(kit, problem));
    if (billed?.stage === "held" && billed.newer.id === target.id) return undefined;
  }
  return html`${transactionId} has already paid invoice ${linkTo(invoiceId, "invoice")}, as payment ${linkTo(paymentId, "payment")}. Go back and check the id.`;
}

function externalIdOf(result: AnyResult | undefined): string | undefined {
  if (result && "externalRefundId" in result) return result.externalRefundId;
  return result && "externalTransactionId" in result ? result.externalTransactionId : undefined;
}

function resultOf({ kind }: Target, status: string, externalId: string | undefined): AnyResult {
  const idField = kind === "refund" ? "externalRefundId" : "externalTransactionId";
  const reason = status === "failed" ? { failureReason: "Recorded by an operator" } : {};
  return { status, [idField]: externalId, ...reason } as AnyResult;
}

const DEBIT_GOES_ON =
  "is recorded as not charged by the kit. The customer has begun a debit through a link, and that is still under way. Check it at the provider before you record anything more.";

/**
 * The banner comes from what the store holds, and not from how the call ended. That makes it right
 * when UniBee is down, and the same after a reload, whose repeated POST is refused.
 */
async function describeRecorded(
  tools: OperatorTools,
  id: string,
  wanted: AnyResult,
  error: unknown,
): Promise<Notice> {
  const { state, result, problems } = await tools.inspect(id, undefined);
  const isSameMoney = wanted.status === "failed" || externalIdOf(result) === externalIdOf(wanted);
  if (result?.status !== wanted.status || !isSameMoney) {
    if (error) return failed(messageOf(error));
    if (!result) return caution(`${id} ${NO_RESULT_YET}`);
    if (wanted.status === "failed" && result.status === "pending")
      return caution(`${id} ${DEBIT_GOES_ON}`);
    return failed(`That result does not count, because ${id} ${OUTCOMES[result.status]} already.`);
  }

  const recorded = `${id} is recorded as ${wanted.status}.`;
  if (state === "unreported") return caution(`${recorded} ${NOT_TOLD}`);
  if (problems[0]) return caution(`${recorded} It has a problem: ${inWords(problems[0].code)}.`);
  return hasMoved(wanted.status) ? done(recorded) : caution(recorded);
}

export async function record(kit: Kit, form: Form): Promise<ActionResult> {
  const target = targetIn(form);
  const { id, status = "" } = form;
  const tools = toolsFor(kit, target);
  const externalId = form.externalId?.trim() || undefined;
  if (status !== "failed" && status !== (target.kind === "refund" ? "refunded" : "paid"))
    return failed("Say whether the money moved.");
  if (hasMoved(status) && !externalId)
    return failed("Give the provider's id of the transaction. Nothing was recorded.");

  if (form.confirmed !== "yes") {
    return askToConfirm(kit, form, {
      question: `Record this ${target.kind} as ${status}?`,
      consequence: hasMoved(status)
        ? "UniBee will book the full amount. That cannot be undone."
        : "If money did move, the customer can then be charged, or refunded, a second time.",
      warning: status === "paid" && externalId && (await warningAbout(kit, target, externalId)),
    });
  }

  const refusal = await refusalWithoutStore(kit, target);
  if (refusal) return refusal;
  const result = resultOf(target, status, externalId);
  const { error } = await attempt(kit, tools.record(id, result, form.version));
  return describeRecorded(tools, id, result, error).catch(() => storeFailedMeanwhile(id));
}
