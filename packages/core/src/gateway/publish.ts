// Saves a result in its ledger, and sends or queues what UniBee should hear because of it.
import { hasCode } from "../errors.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import type { ReportJob } from "../queue/queue.ts";
import { closeIfDecided } from "./close.ts";
import type { Live, Result } from "./flow.ts";
import { reportKey } from "./keys.ts";
import { succeededTwice } from "./operate/findings.ts";
import type { Parts } from "./parts.ts";
import { idsFor, raise } from "./raise.ts";
import type { Source } from "./records/ledgers.ts";
import { isSameReport, type Ledger, maySend } from "./rules/ledger.ts";
import { send } from "./send.ts";
import type { ReportReceipt } from "./types.ts";

export type ReportOutcome = ReportReceipt["outcome"];

interface Options {
  source: Source;
  live?: Live | undefined;
}

/** A result is reported even when the store cannot take it. */
const goOnUnchecked = (parts: Parts, id: string, live?: Live) => async (err: unknown) => {
  const ids = await idsFor(parts, id, { live });
  parts.log.error("The store failed, so a result goes out unchecked.", { ...ids, err });
  return undefined;
};

/** Throws, once the app has heard of it, if another transaction has succeeded already. */
async function checkConflict(
  parts: Parts,
  id: string,
  { current }: Ledger<Result>,
  result: Result,
) {
  const report = parts.ledgers.toReport(id, result);
  if (report.status === "paid" && current?.status === "paid" && current.id !== report.id)
    throw await raise(parts, id, {
      ...succeededTwice(parts.flow, id, current.id, report.id),
      result,
    });
}

/** The app has heard of a conflict, and no retry could resolve it. */
export function ignoreConflict(error: unknown): void {
  if (!hasCode(error, "report_conflict")) throw error;
}

// The reconciler does it otherwise.
const tryToClose = (parts: Parts, id: string, live?: Live): Promise<void> =>
  closeIfDecided(parts, id, { live }).catch(() => {});

/** `save` is given for a result that the store has missed. */
async function sendNow(
  parts: Parts,
  id: string,
  result: Result,
  { live, save }: { live?: Live | undefined; save?: (() => Promise<unknown>) | undefined },
) {
  return send(parts, id, result, live).catch(async (error) => {
    // Nobody repeats a refused report, so the reconciler must be able to find it. If the store
    // still fails, its error goes to the caller instead, who does repeat that.
    if (hasCode(error, "report_refused")) {
      await save?.();
      await parts.outstanding.add(id);
    }
    throw error;
  });
}

async function enqueue(
  parts: Parts,
  id: string,
  result: Result,
  { live, recorded }: { live?: Live | undefined; recorded: boolean },
): Promise<boolean> {
  const { flow, queue, log } = parts;
  if (!queue) return false;
  const { kind, gatewayId } = flow;
  const job: ReportJob = { v: 1, kind, gatewayId, id, result, recorded, at: Date.now() };
  if (live && result.status === flow.finalStatus) job.checked = flow.period?.pack(live);
  try {
    await withDeadline("queue", () => queue.add(job));
    return true;
  } catch (err) {
    const fields = { ...(await idsFor(parts, id, { live })), err };
    log.throttled("error", "report-queue", "The queue failed, so reports go out directly.", fields);
    return false;
  }
}

/** The given result, or the one that it has brought to stand, as when the last debit has failed. */
function toSend(
  { ledgers }: Pick<Parts, "ledgers">,
  id: string,
  result: Result,
  source: Source,
  { before, after }: Record<"before" | "after", Ledger<Result>>,
): Result | undefined {
  if (maySend(after, ledgers.toReport(id, result))) return result;
  const { current } = after;
  if (!current || current.status === "paid" || !maySend(after, current)) return undefined;
  // The handler's result is in the ledger before it is added.
  const isNew =
    source === "handler"
      ? !current.isOfCall && current.status === "failed"
      : !isSameReport(before.current, current) || before.state !== after.state;
  return isNew ? current.result : undefined;
}

/** It throws a `GatewayError` only after the app has heard of it. */
export async function publish(
  parts: Parts,
  id: string,
  result: Result,
  { source, live }: Options,
): Promise<ReportOutcome> {
  const save = () => parts.ledgers.add(id, result, source);
  const isPending = result.status === "pending";
  const mustBeSaved = isPending || source === "lookup";
  const saved = await (mustBeSaved ? save() : save().catch(goOnUnchecked(parts, id, live)));
  const externalId = parts.ledgers.toReport(id, result).id;
  if (saved && externalId !== undefined) await parts.externalIds.add(externalId, id);
  if (saved) await checkConflict(parts, id, saved.after, result);
  const sending = saved ? toSend(parts, id, result, source, saved) : result;
  if (!sending) {
    await tryToClose(parts, id, live);
    return isPending ? "pending" : "superseded";
  }

  const recorded = saved !== undefined;
  let outcome: ReportOutcome = "queued";
  if (!(await enqueue(parts, id, sending, { live, recorded }))) {
    outcome = await sendNow(parts, id, sending, { live, save: recorded ? undefined : save });
    // The caller repeats what the store still cannot take. A missed failure would hold the invoice
    // for a debit that is over, and a missed link's result would be taken for the handler's.
    if (!recorded && source === "app" && result.status !== parts.flow.finalStatus) await save();
  }
  if (sending.status === result.status) return outcome;
  return isPending ? "pending" : "superseded";
}

/** Publishes a handler's result once, however many events ask. */
export async function publishReturned(
  parts: Parts,
  id: string,
  result: Result,
  live?: Live,
): Promise<void> {
  const { flow, claims } = parts;
  let started = false;
  async function run(): Promise<undefined> {
    started = true;
    await publish(parts, id, result, { source: "handler", live }).catch(async (error) => {
      ignoreConflict(error);
      await tryToClose(parts, id);
    });
  }
  // Nothing is sent for it, and the reconciler finds it on the outstanding list.
  if (result.status === "pending") return run().catch(() => {});
  const key = reportKey(flow.kind, id, result.status, flow.externalId(result) ?? "");
  await claims.once(key, run, { about: live?.ids }).catch((error) => {
    // Reporting twice is harmless. Not reporting is not.
    if (!started && hasCode(error, "store_unavailable")) return run();
    throw error;
  });
}

/** Makes sure that UniBee has the result that stands, and gives that. */
export async function publishCurrent(
  parts: Parts,
  id: string,
  ledger: Ledger<Result>,
  verify = false,
): Promise<Result> {
  const { flow, ledgers, outstanding } = parts;
  const { call, state } = ledger;
  const result = ledger.current?.result as Result;
  const returned = call.state === "returned" ? call.report.result : undefined;
  if (returned && !verify) return publishReturned(parts, id, returned).then(() => result);

  const isOutstanding = (await outstanding.timeOf(id)) !== undefined;
  if (returned) await checkConflict(parts, id, ledger, returned).catch(ignoreConflict);
  if (returned && isOutstanding) await ledgers.add(id, returned, "handler");
  if (state === "pending") return closeIfDecided(parts, id).then(() => result);
  if (!isOutstanding && !verify) return result;

  // The first release kept no outstanding list, so UniBee's record decides.
  const live = isOutstanding ? undefined : await flow.read(id);
  const isHeard =
    live && (live.status === "succeeded" || (state !== "paid" && live.status !== "pending"));
  if (isHeard || (!verify && (await enqueue(parts, id, result, { recorded: true })))) return result;
  await sendNow(parts, id, result, { live });
  return result;
}

/** A failure under the idempotency key stands for a call that made nothing, and names no transaction. */
export const isNamed = (ledgers: Parts["ledgers"], id: string, result: Result): boolean =>
  ledgers.toReport(id, result).id !== undefined;

/** For a failure that has been saved. It may take back a success that UniBee has booked. */
export async function raiseIfReversed(
  parts: Pick<Parts, "flow" | "history" | "problems">,
  id: string,
  result: Result,
  outcome: ReportOutcome,
): Promise<void> {
  const reversal = await parts.flow.reversals.ofFailure(id, result, outcome === "superseded");
  if (reversal) await raise(parts, id, { ...reversal, result });
}

export async function runJob(parts: Parts, job: ReportJob): Promise<ReportOutcome> {
  const { flow, ledgers, history } = parts;
  const { id, recorded, checked, at = Number.POSITIVE_INFINITY } = job;
  const result = job.result as Result;
  // The store was down when this was reported, and may have saved newer reports since.
  async function save(): Promise<Ledger<Result>> {
    const { steps } = await history.read(id);
    const newer = steps.filter((step) => step.step === "reported" && step.at > at);
    return (await ledgers.add(id, result, "app", newer.length)).after;
  }
  const reading = recorded ? ledgers.read(id) : save();
  // A job can wait for the store, unless money has moved and UniBee does not know yet.
  const ledger = await (result.status === flow.finalStatus
    ? reading.catch(goOnUnchecked(parts, id))
    : reading);
  if (ledger) await checkConflict(parts, id, ledger, result);
  if (ledger?.current && !maySend(ledger, ledgers.toReport(id, result))) return "superseded";
  const live = checked ? flow.period?.unpack(checked) : undefined;
  const outcome = await sendNow(parts, id, result, { live, save: ledger ? undefined : save });
  // If the store had forgotten a success, only UniBee's record shows that this takes it back.
  if (outcome === "superseded" && result.status === "failed" && isNamed(ledgers, id, result))
    await raiseIfReversed(parts, id, result, outcome);
  return outcome;
}
