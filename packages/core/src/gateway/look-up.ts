// Asks the provider what has become of a payment or refund. An answer counts as a report. A throw,
// a timeout or a flawed answer changes nothing.
import { GatewayError } from "../errors.ts";
import { configError } from "../input/validation.ts";
import { messageOf } from "../logging/describe-error.ts";
import { withTimeLimit } from "../runtime/timing.ts";
import { endDoubt } from "./close.ts";
import { idempotencyKeyOf, type Live, type Result } from "./flow.ts";
import type { Parts } from "./parts.ts";
import { idsFor } from "./raise.ts";
import { report } from "./report.ts";
import { type Ledger, questionsOf } from "./rules/ledger.ts";
import { type Asked, needsLiveRecord } from "./rules/next-step.ts";
import { readReturned } from "./rules/read-result.ts";

export interface Answer {
  /** What has come of the question under the idempotency key, if that was among them. */
  asked: Asked;
  /** Why it has `failed`. */
  error?: unknown;
  /** The last repeat of the handler before the question. After another, the answer is void. */
  lastAttempt?: number | undefined;
}

type Reply = { result: Result } | { error: unknown } | "not_found";

/** What is still open to ask. `undefined` stands for whatever is under the idempotency key. */
export async function openQuestions(
  parts: Parts,
  id: string,
  ledger: Ledger<Result>,
): Promise<(string | undefined)[]> {
  if (ledger.state === "untouched") return [undefined];
  const { ended = [] } = ledger.state === "paid" ? await parts.inquiries.read(id) : {};
  return questionsOf(ledger).filter((question) => !ended.includes(question ?? ""));
}

async function ask(
  parts: Parts,
  id: string,
  externalId: string | undefined,
  live: Live | undefined,
): Promise<Reply> {
  const { flow, timeoutMs, history, log } = parts;
  if (!flow.canLookUp) return { error: noLookup(flow.gatewayId) };
  try {
    // With no id, the app may need the customer in order to search, so UniBee has to be readable.
    const record = live ?? (externalId === undefined ? await flow.read(id) : undefined);
    const idempotencyKey = idempotencyKeyOf(flow.kind, id);
    const answer = await withTimeLimit(flow.names.lookup, timeoutMs, (signal) =>
      flow.lookUp(id, { externalId, idempotencyKey, signal }, record),
    );
    if (Object(answer).status === "not_found") return "not_found";
    const { result, flaw } = readReturned(flow, answer, record?.money);
    if (!result) throw new Error(`It gave no valid result (${flaw}).`);
    const isUnnamed = externalId !== undefined && flow.externalId(result) === undefined;
    return { result: isUnnamed ? flow.withExternalId(result, externalId) : result };
  } catch (err) {
    const message = `${flow.names.lookup} failed for ${flow.kind} ${id}, so it is asked again later.`;
    log.throttled("error", "lookup", message, { ...(await idsFor(parts, id)), err });
    await history.add(id, { step: "looked_up", externalId, error: messageOf(err) });
    return { error: err };
  }
}

const noLookup = (gatewayId: number): Error =>
  configError(`The provider of gateway ${gatewayId} cannot be asked. Give that gateway a lookup.`);

/** Gives the first reply that is not `not_found`, and whose it is. */
async function askInTurn(
  [first, ...others]: [Parts, ...Parts[]],
  id: string,
  externalId: string | undefined,
  live: Live | undefined,
): Promise<{ reply: Reply; parts: Parts }> {
  for (const parts of [first, ...others]) {
    const reply = await ask(parts, id, externalId, live);
    if (reply !== "not_found") return { reply, parts };
  }
  return { reply: "not_found", parts: first };
}

/** A call that the store has lost was made before the store began. */
async function lastCallAt(parts: Parts, id: string, { state }: Ledger<Result>): Promise<number> {
  if (state === "untouched") return parts.firstRun.at();
  const { calledAt = 0 } = await parts.inquiries.read(id);
  // Released versions note their calls only here.
  const { steps } = await parts.history.read(id);
  const notedAt = steps.findLast(({ step }) =>
    ["threw", "returned", "reported"].includes(step),
  )?.at;
  return Math.max(calledAt, notedAt ?? 0, (await parts.outstanding.timeOf(id)) ?? 0);
}

async function record(
  parts: Parts,
  id: string,
  ledger: Ledger<Result>,
  question: string | undefined,
  answer: Result,
): Promise<void> {
  const { flow, inquiries } = parts;
  const source = question === undefined ? "lookup" : "app";
  const save = (result: Result) =>
    report(parts, id, result, { source, step: "looked_up" }).catch((error) => {
      if (!(error instanceof GatewayError)) throw error; // The app has heard of it.
    });
  const isOpen = answer.status === "pending" || answer.status === "redirect";
  // Saying the same again would send UniBee the same result on every pass and every refresh.
  const said = parts.ledgers.toReport(id, answer);
  const known = ledger.transactions.all.find((one) => one.id === said.id);
  // A failure whose call the store has forgotten may be a chargeback that is not yet raised.
  const mayBeReversal = said.status === "failed" && ledger.call.state === "untouched";
  if (question === undefined || known?.report.status !== said.status || mayBeReversal)
    await save(answer);
  // A provider can answer about a link with the id of the charge that was made through it.
  const isAbout = question !== undefined && flow.externalId(answer) !== question;
  if (isAbout && answer.status === "failed") await save(flow.withExternalId(answer, question));
  if (!isOpen)
    await inquiries.update(id, ({ ended = [] }) => ({
      ended: [...new Set([...ended, question ?? ""])],
    }));
}

export async function lookUp(
  own: Parts,
  id: string,
  ledger: Ledger<Result>,
  given: { live?: Live | undefined; questions?: (string | undefined)[] } = {},
): Promise<Answer> {
  const live = given.live ?? (await own.flow.read(id).catch(() => undefined));
  // Only the provider that was called can know, and the payment may have moved on since.
  const ids = live?.ids ?? (await own.history.read(id)).ids;
  const { gatewayId, isCertain } = await own.flow.gatewayOf(id, ids);
  const likely = own.at(gatewayId);
  if (!likely?.flow.canLookUp) return { asked: "failed", error: noLookup(gatewayId) };

  const lastAttempt = (await likely.inquiries.read(id)).attempt;
  const askedAt = Date.now();
  let asked: Asked = "answered";
  let failure: { error: unknown } | undefined;
  for (const question of given.questions ?? (await openQuestions(likely, id, ledger))) {
    const others = isCertain || question !== undefined ? [] : likely.others();
    const { reply, parts } = await askInTurn([likely, ...others], id, question, live);
    if (reply !== "not_found") {
      if ("error" in reply) failure = reply;
      else await record(parts, id, ledger, question, reply.result);
    } else if (question !== undefined) {
      // What the provider has named, it has had. It may be slow to show it.
      const message = `${parts.flow.names.lookup} says not_found for ${question}, which the provider had named. Try again.`;
      failure = { error: new Error(message) };
    } else if (askedAt - (await lastCallAt(parts, id, ledger)) < parts.notFoundAfterMs()) {
      asked = "too_early";
    } else if (needsLiveRecord(ledger.state)) {
      // Its handler may still be called, and it is better charged than failed.
      asked = "not_found";
    } else await record(parts, id, ledger, question, parts.flow.nothingMoved(id));
  }
  for (const side of new Set([own, likely])) await endDoubt(side, id);
  return failure ? { asked: "failed", error: failure.error } : { asked, lastAttempt };
}
