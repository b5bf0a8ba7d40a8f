// A gateway's share of a reconciler pass, for its payments or for its refunds.
import { isUnknownId } from "../../client/envelope.ts";
import { GatewayError, UniBeeApiError } from "../../errors.ts";
import { messageOf } from "../../logging/describe-error.ts";
import { eachAtOnce } from "../../runtime/each-at-once.ts";
import { DAY_MS, HOUR_MS, isDueAgain, MINUTE_MS, waitAtMost } from "../../runtime/timing.ts";
import type { Pass } from "../../webhooks/feature.ts";
import { endDoubt } from "../close.ts";
import type { Live } from "../flow.ts";
import type { Parts } from "../parts.ts";
import { idsFor, raise } from "../raise.ts";
import { entriesOf } from "../records/entries.ts";
import type { Refusal } from "../rules/next-step.ts";
import { settle } from "../settle.ts";
import type { MoneyState } from "../types.ts";
import { keepsThrowing, refusal, reportRefused, unknownRecord } from "./findings.ts";
import { assess } from "./inspect.ts";
import { followUp } from "./waiting.ts";

/** What one pass has found. Only ids are kept, and work waits for a list's end, so that it shifts no pages. */
interface Round {
  parts: Parts;
  pass: Pass;
  work: Map<string, MoneyState>;
  due: Set<string>;
  waiting: Map<string, number>;
}

/** Problems that only say that the kit will not act, and so end when the record is not due. */
const REFUSALS: readonly string[] = ["older_than_store", "handler_missing", "invalid_amount"];

async function isWorthTrying({ history }: Pick<Parts, "history">, id: string): Promise<boolean> {
  const failures = (await history.read(id)).steps.filter(({ error }) => error);
  return isDueAgain(failures[0]?.at ?? 0, failures.at(-1)?.at ?? 0);
}

async function wait({ parts, waiting }: Round, id: string, since: number) {
  if (!waiting.has(id)) waiting.set(id, await parts.inquiries.waiting.add(id, since));
}

/** The problem may have been raised while the store was down, or by an earlier release. */
async function considerUnknown(round: Round, id: string, since: number) {
  const { flow, problems } = round.parts;
  if (flow.canLookUp) await wait(round, id, since);
  else if (!(await problems.has(id, "outcome_unknown", "invalid_result")))
    round.work.set(id, "unknown");
}

/** Refuses from the list's row where it can, so that this costs no call on every pass. */
async function considerUncollected(round: Round, live: Live, state: MoneyState) {
  const { parts, pass, work } = round;
  const { flow } = parts;
  const { id } = live;
  if (pass.olderThanMs > 0 && Date.now() - live.createdAt < pass.olderThanMs) return;
  const refuse = (code: Refusal) => raise(parts, id, { ...refusal(flow, id, code), live });
  if (await flow.knownResult?.(live)) work.set(id, state);
  else if (!(await parts.firstRun.covers(live.createdAt)))
    await (flow.canLookUp ? wait(round, id, live.createdAt) : refuse("older_than_store"));
  else if (!flow.hasHandler) await refuse("handler_missing");
  else if (!live.money) await refuse("invalid_amount");
  else work.set(id, state);
}

async function considerPending(round: Round, live: Live) {
  const { parts, pass, work } = round;
  const { id } = live;
  if (live.demand === "due") round.due.add(id);
  // It has a schedule of its own, and so costs no read here.
  if (round.waiting.has(id)) return void pass.report.waiting++;
  const { state, blocker } = await assess(parts, id, live);
  if (state === "unreported" || state === "unfinished") {
    if (await isWorthTrying(parts, id)) work.set(id, state);
  } else if (state === "uncollected" || state === "queued")
    await considerUncollected(round, live, state);
  else if (state === "unknown") await considerUnknown(round, id, live.createdAt);
  else if (state !== "not_due") pass.report.waiting++;

  if (state === "awaiting_provider" || state === "awaiting_customer")
    await wait(round, id, live.createdAt);
  // The period's money is on an invoice that this payment's has replaced, and belongs here.
  if (blocker?.state === "paid" && blocker.isOnOtherInvoice && (await isWorthTrying(parts, id)))
    work.set(id, "unreported");
  if (!blocker || blocker.state === "running" || round.waiting.has(blocker.id)) return;
  // An entry that was never charged is on no list, so its successor has to settle it.
  const blockers = parts.at(blocker.gatewayId) ?? parts;
  if (blocker.state === "pending") await blockers.inquiries.waiting.add(blocker.id);
  if (blocker.state !== "untouched" && blocker.state !== "unfinished") return;
  const isReferred = await blockers.problems.has(blocker.id, "older_than_store");
  if ((!isReferred || parts.flow.canLookUp) && (await isWorthTrying(parts, blocker.id)))
    work.set(id, "uncollected");
}

async function considerOutstanding(round: Round, id: string, addedAt: number) {
  const { parts } = round;
  const { state } = await assess(parts, id, undefined);
  if (state === "unknown") return considerUnknown(round, id, addedAt);
  // Its handler was never called. It is kept for a while, in case its server is only paused.
  if (state === "uncollected" || state === "queued") {
    if (Date.now() - addedAt > DAY_MS) await parts.outstanding.remove(id);
  } else if (state !== "in_progress" && (await isWorthTrying(parts, id))) round.work.set(id, state);
}

/** What fails again and again gets a problem, which is cured if a later try succeeds. */
async function noteFailure({ parts, pass }: Round, id: string, error: unknown) {
  const { flow, history } = parts;
  if (error instanceof GatewayError) return;
  // As a problem it can be dismissed. As an error it would fail every pass.
  if (isUnknownId(error)) return void (await raise(parts, id, unknownRecord(flow, id)));
  pass.fail(`${flow.kind} ${id}`, error, await idsFor(parts, id));
  const { steps } = await history.read(id);
  const last = steps.at(-1);
  if (last?.step === "threw" && Number(last.attempt) > 1)
    await raise(parts, id, keepsThrowing(flow, id, last.error));
  const failingSince = steps.find(({ step }) => step === "send_failed")?.at ?? Date.now();
  const isLasting =
    error instanceof UniBeeApiError && !error.retryable && Date.now() - failingSince > HOUR_MS;
  if (!isLasting) return;
  const summary = `The report of ${flow.kind} ${id} has not reached UniBee for over an hour. ${messageOf(error)}`;
  await raise(parts, id, reportRefused(flow, summary));
}

/** A handler that ignores its signal must not hold up every other payment. */
function inTime<T>(round: Round, id: string, work: Promise<T>): Promise<T | undefined> {
  const ending = waitAtMost<T | undefined>(
    2 * round.parts.timeoutMs,
    round.pass.track(work),
    () => undefined,
  );
  return ending.catch((error) => noteFailure(round, id, error).then(() => undefined));
}

async function settleOne(round: Round, id: string, state: MoneyState) {
  const { parts, pass } = round;
  const asks = state === "unfinished";
  const ending = await inTime(round, id, settle(parts, id, { by: "kit", verify: true, asks }));
  if (!ending || !("result" in ending)) return;
  if (state === "unreported") pass.report.reported++;
  else if (state !== "awaiting_provider")
    pass.report[parts.flow.kind === "payment" ? "collected" : "paidOut"]++;
}

async function reviewProblems(round: Round, id: string, isListed: boolean) {
  const { parts, pass, due } = round;
  let open = await parts.problems.remind(id);
  const isMoot = isListed && !due.has(id) && open.some(({ code }) => REFUSALS.includes(code));
  const isInDoubt = open.some(({ code }) => code === "outcome_unknown");
  if (isMoot) await settle(parts, id, { by: "kit" });
  if (isMoot || isInDoubt) await endDoubt(parts, id);
  // The problem outlives the records that would lead a pass to it.
  if (isInDoubt && parts.flow.canLookUp && (await parts.ledgers.read(id)).state === "untouched")
    await wait(round, id, Date.now());
  if (isMoot || isInDoubt) open = await parts.problems.open(id);
  pass.report.problems += open.length;
}

/** Gives how many UniBee listed as due. */
export async function reconcileMoney(parts: Parts, pass: Pass): Promise<number> {
  const { flow, problems, outstanding, inquiries } = parts;
  const waiting = new Map(await entriesOf(inquiries.waiting));
  const round: Round = { parts, pass, work: new Map(), due: new Set(), waiting };
  const each = <Value>(
    members: Iterable<[string, Value]>,
    work: (id: string, value: Value) => Promise<unknown>,
    { signal }: Pass = pass,
  ) =>
    eachAtOnce(
      members,
      ([id, value]) => pass.step(`${flow.kind} ${id}`, () => work(id, value)),
      signal,
    );

  const isListed = await pass.step(`pending ${flow.kind}s`, async () => {
    for await (const live of flow.pending(pass.signal))
      await pass.step(`${flow.kind} ${live.id}`, () => considerPending(round, live), live.ids);
  });
  await each(await entriesOf(outstanding), (id, addedAt) =>
    considerOutstanding(round, id, addedAt),
  );
  // The list came newest first, and the oldest have waited longest.
  await each([...round.work].reverse(), (id, state) => settleOne(round, id, state));
  const inTurn = [...waiting].filter(([, at]) => Date.now() - at >= pass.olderThanMs);
  // These two wait for the app's callbacks, so they get little time.
  await pass.within("lookups", MINUTE_MS, (part) =>
    each(inTurn, (id, at) => inTime(round, id, followUp(parts, id, at)), part),
  );
  await pass.within("problems", MINUTE_MS, async (part) =>
    each(await entriesOf(problems.ids), (id) => reviewProblems(round, id, isListed), part),
  );
  return round.due.size;
}
