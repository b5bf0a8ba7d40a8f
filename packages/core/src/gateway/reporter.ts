// Saves a result, decides whether it is still worth sending, and sends or queues it.
import { hasCode } from "../errors.ts";
import { withDeadline } from "../idempotency/deadline.ts";
import { reportKey } from "../idempotency/keys.ts";
import type { ReportJob } from "../queue/queue.ts";
import type { Live, Result } from "./flow.ts";
import { closeIfDecided, conflictBetween, idsFor, type Parts } from "./parts.ts";
import { sameResult } from "./results.ts";
import type { Send } from "./send.ts";
import type { ReportReceipt } from "./types.ts";

export type ReportOutcome = ReportReceipt["outcome"];

export interface ReportOptions<Detail> {
  /** Marks a saved result, which newer ones may have overtaken. */
  late?: boolean;
  live?: Live<Detail> | undefined;
  /** Passes the queue by. */
  direct?: boolean;
}

/** It throws a `GatewayError` only after the app has heard of it. */
export interface Reporter<R extends Result, Detail> {
  report(id: string, result: R, options?: ReportOptions<Detail>): Promise<ReportOutcome>;
  /** Reports a handler's result once, however many events ask. */
  reportReturned(id: string, result: R, live?: Live<Detail>): Promise<void>;
  /** Sends the standing result unless UniBee is known to have it. */
  verify(id: string, result: R, returned: R | undefined): Promise<void>;
  runJob(job: ReportJob): Promise<ReportOutcome>;
}

export function createReporter<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  send: Send<R, Detail>,
): Reporter<R, Detail> {
  const { flow, results, history, problems, unsettled, claims, queue, log } = parts;
  const isFinal = (result: R): boolean => result.status === flow.finalStatus;

  async function isWorthSending(id: string, result: R, standing: R | undefined): Promise<boolean> {
    if (!standing) return true;
    if (!isFinal(result)) return sameResult(result, standing);
    const conflict = await conflictBetween(parts, id, standing, result);
    if (conflict) throw await problems.raise(id, conflict);
    return true;
  }

  /** A result is reported even when the store cannot take it. */
  const goOnUnchecked = (id: string, live?: Live<Detail>) => async (err: unknown) => {
    const ids = await idsFor(parts, id, { live });
    log.error("The store failed, so a result goes out unchecked.", { ...ids, err });
    return undefined;
  };

  /** The app has heard of a conflict, and no retry could resolve it. */
  function ignoreConflict(error: unknown): void {
    if (!hasCode(error, "report_conflict")) throw error;
  }

  /**
   * Nobody repeats a refused report, so the reconciler must be able to find it. If the store still
   * fails, its error goes to the caller instead, who does repeat that.
   */
  const keepIfRefused = (id: string, save?: () => Promise<R>) => async (error: unknown) => {
    if (hasCode(error, "report_refused")) {
      await save?.();
      await unsettled.add(id);
    }
    throw error;
  };

  const report: Reporter<R, Detail>["report"] = async (id, result, options = {}) => {
    const { late = false, live, direct } = options;
    const standing = await results.save(id, result, late).catch(goOnUnchecked(id, live));
    const saveAgain = standing ? undefined : () => results.save(id, result, late);
    if (!(await isWorthSending(id, result, standing))) return "superseded";
    async function sendNow(): Promise<ReportOutcome> {
      const outcome = await send(id, result, live).catch(keepIfRefused(id, saveAgain));
      // Unless the store learns of a failure, it holds the invoice for a debit that is over.
      if (!late && result.status === "failed") await saveAgain?.();
      return outcome;
    }
    if (!queue || direct) return sendNow();

    const { kind, gatewayId } = flow;
    const job: ReportJob = {
      v: 1,
      kind,
      gatewayId,
      id,
      result,
      recorded: !!standing,
      at: Date.now(),
    };
    if (live && isFinal(result)) job.checked = flow.invoices?.pack(live);
    try {
      await withDeadline("queue", () => queue.add(job));
      return "queued";
    } catch (err) {
      const fields = { ...(await idsFor(parts, id, { live })), err };
      log.throttled(
        "error",
        "report-queue",
        "The queue failed, so reports go out directly.",
        fields,
      );
      return sendNow();
    }
  };

  // The reconciler does it otherwise.
  const tryToClose = (id: string): Promise<void> => closeIfDecided(parts, id).catch(() => {});

  return {
    report,

    async reportReturned(id, result, live) {
      if (result.status === "pending") return tryToClose(id);
      let started = false;
      async function run(): Promise<undefined> {
        started = true;
        const outcome = await report(id, result, { late: true, live }).catch(ignoreConflict);
        if (outcome !== "reported" && outcome !== "queued") await tryToClose(id);
      }
      const key = reportKey(flow.kind, id, result.status, flow.externalId(result) ?? "");
      await claims.once(key, run, { about: live?.ids }).catch((error) => {
        // Reporting twice is harmless. Not reporting is not.
        if (!started && hasCode(error, "store_unavailable")) return run();
        throw error;
      });
    },

    async verify(id, result, returned) {
      if (returned && isFinal(returned))
        await isWorthSending(id, returned, result).catch(ignoreConflict);
      const isUnsettled = (await unsettled.addedAt(id)) !== undefined;
      if (result.status === "pending") {
        if (isUnsettled) await flow.invoices?.review(await flow.read(id), result);
        return closeIfDecided(parts, id);
      }
      let live: Live<Detail> | undefined;
      if (!isUnsettled) {
        // Earlier releases kept no unsettled list, so UniBee's record decides.
        live = await flow.read(id);
        if (live.status === "succeeded" || (!isFinal(result) && live.status !== "pending")) return;
      }
      await report(id, result, { late: true, live, direct: true });
    },

    async runJob({ id, result: stored, recorded, at = Number.POSITIVE_INFINITY, checked }) {
      const result = stored as R;
      async function saveNow(): Promise<R> {
        // The store was down when this was reported, and a newer result may have been saved since.
        const { steps } = await history.read(id);
        return results.save(
          id,
          result,
          steps.some((step) => step.step === "reported" && step.at > at),
        );
      }
      const lookUp = recorded ? results.latest(id) : saveNow();
      // A job can wait for the store, unless money has moved and UniBee does not know yet.
      const standing = await (isFinal(result) ? lookUp.catch(goOnUnchecked(id)) : lookUp);
      if (!(await isWorthSending(id, result, standing))) return "superseded";
      const live = checked ? flow.invoices?.unpack(checked) : undefined;
      return send(id, result, live).catch(keepIfRefused(id, standing ? undefined : saveNow));
    },
  };
}
