// A gateway's share of a reconciler pass, for its payments or for its refunds.
import { eachAtOnce } from "../each-at-once.ts";
import { GatewayError, UniBeeApiError } from "../errors.ts";
import { predates } from "../idempotency/first-use.ts";
import { messageOf } from "../logging/describe-error.ts";
import { DAY_MS, HOUR_MS, isDueAgain, waitAtMost } from "../timing.ts";
import type { Pass } from "../webhooks/feature.ts";
import { idempotencyKeyOf, type Live, type Result } from "./flow.ts";
import { assess } from "./inspect.ts";
import { idsFor, type Parts, problemFor } from "./parts.ts";
import { raiseRefusal } from "./refusals.ts";
import type { Settle } from "./settle.ts";
import type { MoneyState } from "./types.ts";

/** Problems that only say that the kit will not act, and so end when the record is not due. */
const REFUSALS: readonly string[] = ["older_than_store", "handler_missing", "invalid_amount"];

/** Gives how many UniBee listed as due. */
export async function reconcileMoney<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  settle: Settle<R>,
  pass: Pass,
): Promise<number> {
  const { flow, problems, unsettled, history } = parts;
  const { report, signal, olderThanMs } = pass;
  const firstUse = await parts.firstUse();
  /** Only ids are kept, and the work waits for the list's end, so that it does not shift pages. */
  const work = new Map<string, MoneyState>();
  const due = new Set<string>();

  async function isWorthTrying(id: string): Promise<boolean> {
    const failures = (await history.read(id)).steps.filter(({ error }) => error);
    return isDueAgain(failures[0]?.at ?? 0, failures.at(-1)?.at ?? 0);
  }

  async function considerPending(live: Live<Detail>): Promise<void> {
    const { id } = live;
    if (live.isDue) due.add(id);
    const { state } = await assess(parts, id, live);
    if (state === "unreported" || state === "unfinished") {
      if (await isWorthTrying(id)) work.set(id, state);
    } else if (state === "uncollected" || state === "queued") {
      if (olderThanMs > 0 && Date.now() - live.createdAt < olderThanMs) return;
      // Refused from the list's row, so that it costs no call on every pass.
      if (await flow.knownResult?.(live)) work.set(id, state);
      else if (predates(live.createdAt, firstUse))
        await raiseRefusal(parts, live, "older_than_store");
      else if (!flow.hasHandler) await raiseRefusal(parts, live, "handler_missing");
      else if (!live.money) await raiseRefusal(parts, live, "invalid_amount");
      else work.set(id, state);
    } else if (state === "unknown") {
      await ensureProblem(id, live);
    } else if (state !== "not_due") {
      report.waiting++;
      // An entry that was never charged is on no list, so its successor has to settle it.
      const rival = state === "awaiting_earlier_payment" && (await flow.invoices?.rivalOf(live));
      if (rival && rival.state === "unfinished" && (await isWorthTrying(rival.id)))
        work.set(id, "uncollected");
    }
  }

  async function considerUnsettled([id, addedAt]: [string, number]): Promise<void> {
    const { state } = await assess(parts, id, undefined);
    if (state === "unknown") return ensureProblem(id);
    // Its handler was never called. It is kept for a while, in case its server is only paused.
    if (state === "uncollected" || state === "queued") {
      if (Date.now() - addedAt > DAY_MS) await unsettled.remove(id);
    } else if (state !== "in_progress" && (await isWorthTrying(id))) work.set(id, state);
  }

  /** The problem may have been raised while the store was down, or by an earlier release. */
  async function ensureProblem(id: string, live?: Live<Detail>): Promise<void> {
    if ((await problems.has(id, "outcome_unknown")) || (await problems.has(id, "invalid_result")))
      return;
    const message = `No result is known for ${flow.kind} ${id}, and ${flow.names.handler} is not called again. Look up idempotency key ${idempotencyKeyOf(flow.kind, id)} at the provider, and call ${flow.names.report} with what you find.`;
    await problems.raise(
      id,
      await problemFor(parts, id, { code: "outcome_unknown", message, live }),
    );
  }

  async function settleOne([id, state]: [string, MoneyState]): Promise<void> {
    const settling = settle(id, { isAutomatic: true, verify: true });
    // A handler that ignores its signal must not hold up every other payment.
    const ending = await waitAtMost(2 * parts.timeoutMs, pass.track(settling), () => undefined);
    if (!ending || !("result" in ending)) return;
    if (state === "unreported") report.reported++;
    else if (state !== "awaiting_provider")
      report[flow.kind === "payment" ? "collected" : "paidOut"]++;
  }

  /** What fails again and again gets a problem, which is cured if a later try succeeds. */
  async function noteFailure(id: string, state: MoneyState, error: unknown): Promise<void> {
    if (error instanceof GatewayError) return;
    pass.fail(`${flow.kind} ${id}`, error, await idsFor(parts, id));
    const { steps } = await history.read(id);
    const last = steps.at(-1);
    if (state === "unfinished" && last?.step === "threw") {
      const message = `${flow.names.handler} keeps throwing for ${flow.kind} ${id} (${last.error}). Fix the cause: the kit goes on trying under the same key. Do not report it failed meanwhile, since any try may move the money.`;
      await problems.raise(id, await problemFor(parts, id, { code: "outcome_unknown", message }));
    }
    const failingSince = steps.find(({ step }) => step === "send_failed")?.at ?? Date.now();
    const isLasting =
      error instanceof UniBeeApiError && !error.retryable && Date.now() - failingSince > HOUR_MS;
    if (!isLasting) return;
    const message = `The report of ${flow.kind} ${id} has not reached UniBee for over an hour. ${messageOf(error)}`;
    await problems.raise(id, await problemFor(parts, id, { code: "report_refused", message }));
  }

  const isListed = await pass.step(`pending ${flow.kind}s`, async () => {
    for await (const live of flow.pending(signal))
      await pass.step(`${flow.kind} ${live.id}`, () => considerPending(live), live.ids);
  });
  await eachAtOnce(
    await unsettled.list(),
    (member) => pass.step(`${flow.kind} ${member[0]}`, () => considerUnsettled(member)),
    signal,
  );

  // The list came newest first, and the oldest have waited longest.
  await eachAtOnce(
    [...work].reverse(),
    (item) =>
      pass.step(`${flow.kind} ${item[0]}`, () =>
        settleOne(item).catch((error) => noteFailure(...item, error)),
      ),
    signal,
  );

  async function review([id]: [string, number]): Promise<void> {
    let open = await problems.remind(id);
    if (isListed && !due.has(id) && open.some(({ code }) => REFUSALS.includes(code))) {
      await settle(id, { isAutomatic: true });
      open = await problems.open(id);
    }
    report.problems += open.length;
  }
  await eachAtOnce(
    await problems.ids.list(),
    (member) => pass.step(`${flow.kind} ${member[0]}`, () => review(member)),
    signal,
  );
  return due.size;
}
