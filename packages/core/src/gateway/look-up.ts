// Asks the provider what has become of a payment or refund. An answer counts as a report. A throw,
// a timeout or a flawed answer changes nothing.
import { GatewayError } from "../errors.ts";
import { messageOf } from "../logging/describe-error.ts";
import { withTimeLimit } from "../runtime/timing.ts";
import { endDoubt } from "./close.ts";
import { idempotencyKeyOf, type Result } from "./flow.ts";
import { idsFor, type Parts } from "./parts.ts";
import { report } from "./report.ts";
import { type Ledger, questionsOf } from "./rules/ledger.ts";
import type { Asked } from "./rules/next-step.ts";
import { readReturned } from "./rules/read-result.ts";

/** What is still open to ask. `undefined` stands for whatever is under the idempotency key. */
export async function openQuestions<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  ledger: Ledger<R>,
): Promise<(string | undefined)[]> {
  if (ledger.state === "untouched") return [undefined];
  const { ended = [] } = ledger.state === "paid" ? await parts.inquiries.read(id) : {};
  return questionsOf(ledger).filter((question) => !ended.includes(question ?? ""));
}

async function ask<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  externalId: string | undefined,
): Promise<R | "not_found" | "failed"> {
  const { flow, timeoutMs, history, log } = parts;
  if (!flow.canLookUp) return "failed";
  try {
    const idempotencyKey = idempotencyKeyOf(flow.kind, id);
    const answer = await withTimeLimit(flow.names.lookup, timeoutMs, (signal) =>
      flow.lookUp({ id, externalId, idempotencyKey, signal }),
    );
    if (Object(answer).status === "not_found") return "not_found";
    const { result, flaw } = readReturned(flow, answer);
    if (!result) throw new Error(`It gave no valid result (${flaw}).`);
    const isUnnamed = externalId !== undefined && flow.externalId(result) === undefined;
    return isUnnamed ? flow.withExternalId(result, externalId) : result;
  } catch (err) {
    const message = `${flow.names.lookup} failed for ${flow.kind} ${id}, so it is asked again later.`;
    log.throttled("error", "lookup", message, { ...(await idsFor(parts, id)), err });
    await history.add(id, { step: "looked_up", externalId, error: messageOf(err) });
    return "failed";
  }
}

/** Gives the first answer that is not `not_found`, and whose it is. */
async function askInTurn<R extends Result, D>(
  [first, ...others]: [Parts<R, D>, ...Parts<R, D>[]],
  id: string,
  externalId: string | undefined,
): Promise<{ answer: R | "not_found" | "failed"; parts: Parts<R, D> }> {
  for (const parts of [first, ...others]) {
    const answer = await ask(parts, id, externalId);
    if (answer !== "not_found") return { answer, parts };
  }
  return { answer: "not_found", parts: first };
}

/** A call that the store has lost was made before the store began. */
async function lastCallAt<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  { state }: Ledger<R>,
): Promise<number> {
  if (state === "untouched") return parts.firstUse();
  const { calledAt = 0 } = await parts.inquiries.read(id);
  // Released versions note their calls only here.
  const { steps } = await parts.history.read(id);
  const notedAt = steps.findLast(({ step }) =>
    ["threw", "returned", "reported"].includes(step),
  )?.at;
  return Math.max(calledAt, notedAt ?? 0, (await parts.unsettled.addedAt(id)) ?? 0);
}

async function record<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  ledger: Ledger<R>,
  question: string | undefined,
  answer: R,
): Promise<void> {
  const { flow, inquiries } = parts;
  const source = question === undefined ? "lookup" : "app";
  const save = (result: R) =>
    report(parts, id, result, { source, step: "looked_up" }).catch((error) => {
      if (!(error instanceof GatewayError)) throw error; // The app has heard of it.
    });
  const isOpen = answer.status === "pending" || answer.status === "redirect";
  // Saying the same again would send UniBee the same link on every pass.
  const known = ledger.transactions.all.find((one) => one.id === flow.externalId(answer));
  if (!(isOpen && question !== undefined && known?.report.status === answer.status))
    await save(answer);
  // A provider can answer about a link with the id of the charge that was made through it.
  const isAbout = question !== undefined && flow.externalId(answer) !== question;
  if (isAbout && answer.status === "failed") await save(flow.withExternalId(answer, question));
  if (!isOpen)
    await inquiries.update(id, ({ ended = [] }) => ({
      ended: [...new Set([...ended, question ?? ""])],
    }));
}

/** Gives what has come of the question under the idempotency key, if that was among them. */
export async function lookUp<R extends Result, D>(
  own: Parts<R, D>,
  id: string,
  ledger: Ledger<R>,
): Promise<Asked> {
  // Only the provider that was called can know, and the payment may have moved on since.
  const { gatewayId, isCertain } = await own.flow.gatewayOf(id, (await own.history.read(id)).ids);
  const likely = own.at(gatewayId);
  if (!likely?.flow.canLookUp) return "failed";
  const askedAt = Date.now();
  let asked: Asked = "answered";
  for (const question of await openQuestions(likely, id, ledger)) {
    const others = isCertain || question !== undefined ? [] : likely.others();
    const { answer, parts } = await askInTurn([likely, ...others], id, question);
    // What the provider has named, it has had. It may be slow to show it.
    if (answer === "failed" || (answer === "not_found" && question !== undefined)) asked = "failed";
    else if (answer !== "not_found") await record(parts, id, ledger, question, answer);
    else if (askedAt - (await lastCallAt(parts, id, ledger)) < parts.olderThanMs())
      asked = "too_early";
    // One whose handler may still be called is better charged than failed.
    else if (ledger.state === "untouched" || ledger.state === "unfinished") asked = "not_found";
    else await record(parts, id, ledger, question, parts.flow.nothingMoved(id));
  }
  for (const side of new Set([own, likely])) await endDoubt(side, id);
  return asked;
}
