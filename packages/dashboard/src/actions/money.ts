// Collect, Pay out, Record and Dismiss.
import type { GatewayErrorCode } from "@unibee-kit/core";
import {
  type Content,
  html,
  messageOf,
  type OperatorTools,
  waitAtMost,
} from "@unibee-kit/core/internal";
import { inWords } from "../format.ts";
import type { Kit } from "../kit.ts";
import { linkTo } from "../layout.ts";
import { readBilledAgain } from "../money/billed-again.ts";
import { type AnyResult, gatewayOf, type Target, targetIn, toolsFor } from "../money/target.ts";
import { read, UNIBEE_WAIT_MS } from "../reading.ts";
import { type ActionResult, caution, done, type Form, failed, type Notice } from "./action.ts";
import { askToConfirm } from "./confirmation.ts";

/** Gives up waiting early enough to tell the operator what has been saved so far. */
async function attempt<Value>(
  kit: Kit,
  work: Promise<Value>,
): Promise<{ value?: Value; error?: unknown }> {
  const ending = kit.receiver.track(work).then(
    (value) => ({ value }),
    (error: unknown) => ({ error }),
  );
  return waitAtMost<{ value?: Value; error?: unknown }>(UNIBEE_WAIT_MS, ending, () => ({}));
}

const NOT_TOLD = "That is saved, but UniBee has not taken it yet. The reconciler sends it again.";
const NO_RESULT_YET = "has no result yet. The work goes on, so open its page again in a minute.";

const OUTCOMES: Record<string, string> = {
  paid: "is paid",
  refunded: "is paid out",
  failed: "has failed at the provider",
  redirect: "waits for the customer",
  pending: "waits for the provider",
  in_progress: "is being handled elsewhere",
  waiting: "waits for an earlier payment",
  not_due: "is not due, so no money moved",
};

const hasMoved = (status: string | undefined): boolean =>
  status === "paid" || status === "refunded";

export async function settle(kit: Kit, form: Form): Promise<ActionResult> {
  const { id } = form;
  const tools = toolsFor(kit, targetIn(form));
  if (form.confirmed !== "yes" && (await tools.isOlderThanStore(id))) {
    return askToConfirm(kit, form, {
      question: `Move the money for this ${form.kind}?`,
      consequence:
        "It is older than the store, so the kit cannot know whether that has happened before.",
    });
  }

  const { value: ending, error } = await attempt(kit, tools.settle(id));
  if (ending?.outcome === "problem") return failed(`${id} has a problem: ${inWords(ending.code)}.`);
  if (ending) {
    const text = `${id} ${OUTCOMES[ending.outcome]}.`;
    return hasMoved(ending.outcome) ? done(text) : caution(text);
  }

  // The money can have moved although the report to UniBee has failed.
  const { state, result } = await tools.assess(id, undefined);
  if (state === "unreported" && result)
    return caution(`${id} ${OUTCOMES[result.status]}. ${NOT_TOLD}`);
  return error ? failed(messageOf(error)) : caution(`${id} ${NO_RESULT_YET}`);
}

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

  const result = resultOf(target, status, externalId);
  const { error } = await attempt(kit, tools.record(id, result, form.version));
  return describeRecorded(tools, id, result, error);
}

/** Nothing else on the dashboard shows that such a customer is about to lose what they paid for. */
async function mayBePaidAndUnrenewed(kit: Kit, target: Target, code: unknown): Promise<boolean> {
  const open = await toolsFor(kit, target).openProblems(target.id);
  const problem = open.find((one) => one.code === code && one.newerPaymentId);
  if (!problem) return false;
  const { value: billed } = await read(kit, readBilledAgain(kit, problem));
  return !billed || billed.stage === "held";
}

export async function dismiss(kit: Kit, form: Form): Promise<ActionResult> {
  const target = targetIn(form);
  const { id, code, raisedAt } = form;
  if (form.confirmed !== "yes" && (await mayBePaidAndUnrenewed(kit, target, code))) {
    return askToConfirm(kit, form, {
      question: "Dismiss this problem?",
      warning: "The customer has paid, but nothing shows that their subscription is renewed.",
      consequence: "Dismissing renews nothing, and the kit will not remind you again.",
      yes: "Yes, I have settled it another way",
    });
  }

  await gatewayOf(kit, target).gateway.dismiss({
    code: code as GatewayErrorCode,
    raisedAt: raisedAt ? new Date(raisedAt) : undefined,
    [`${target.kind}Id`]: id,
  });
  const open = await toolsFor(kit, target).openProblems(id);
  if (open.some((problem) => problem.code === code))
    return caution(`${id} has had this problem again since the page was shown. That one is open.`);
  return done(`The problem of ${id} is dismissed.`);
}
