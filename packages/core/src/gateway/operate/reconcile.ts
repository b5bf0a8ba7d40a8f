// A gateway's share of a reconciler pass, for its payments or for its refunds.
import { isUnknownId } from "../../client/envelope.ts";
import { GatewayError, UniBeeApiError } from "../../errors.ts";
import { messageOf } from "../../logging/describe-error.ts";
import { eachAtOnce } from "../../runtime/each-at-once.ts";
import { DAY_MS, HOUR_MS, isDueAgain, MINUTE_MS, waitAtMost } from "../../runtime/timing.ts";
import type { Pass } from "../../webhooks/feature.ts";
import type { Closer } from "../close.ts";
import { idsForLog } from "../describe-problem.ts";
import { keepsThrowing, refusal, reportRefused, unknownRecord } from "../findings.ts";
import type { Blocker, Flow, Gateways, Result, UniBeeRecord } from "../flow.ts";
import { entriesOf } from "../records/entries.ts";
import type { FirstRun } from "../records/first-run.ts";
import type { FollowUps } from "../records/follow-ups.ts";
import type { History } from "../records/history.ts";
import type { Ledgers } from "../records/ledgers.ts";
import type { Outstanding } from "../records/outstanding.ts";
import type { Problems } from "../records/problems.ts";
import type { Refusal } from "../rules/next-step.ts";
import type { Settle } from "../settle.ts";
import type { MoneyState } from "../types.ts";
import type { FollowUp } from "./follow-up.ts";
import type { Inspector } from "./inspect.ts";

/** Gives how many UniBee listed as due. */
export type Reconcile = (pass: Pass) => Promise<number>;

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  followUps: FollowUps;
  firstRun: FirstRun;
  gateways: Gateways<{ problems: Problems; followUps: FollowUps }>;
  closer: Closer;
  inspector: Inspector;
  settle: Settle;
  followUp: FollowUp;
  timeoutMs: number;
}

/** What one pass has found so far. */
interface Found {
  due: Set<string>;
  /** These are settled once UniBee's list has been read, because settling would shift its pages. */
  toSettle: Map<string, MoneyState>;
  /** UniBee's id of the user, for each that it has listed. */
  users: Map<string, number | undefined>;
  /** Those that wait for a customer or the provider, each with the time of its next follow-up. */
  waiting: Map<string, number>;
}

/** These problems only say that the kit will not act, and so end once nothing is due. */
const REFUSALS: readonly string[] = ["older_than_store", "handler_missing", "invalid_amount"];

/**
 * One user's payments are settled one after another, because paying an upgrade or a renewal closes
 * the other's invoice. Charged side by side, both would take money.
 */
function toSettleByUser({ toSettle, users }: Found): [string, MoneyState][][] {
  const byUser = new Map<number | string, [string, MoneyState][]>();
  // The list came newest first, and the oldest have waited longest.
  for (const [id, state] of [...toSettle].reverse()) {
    const user = users.get(id) ?? id;
    const entries = byUser.get(user) ?? [];
    entries.push([id, state]);
    byUser.set(user, entries);
  }
  return [...byUser.values()];
}

export function createReconcile(needs: Needs): Reconcile {
  const { flow, ledgers, history, problems, outstanding, followUps, firstRun } = needs;
  const { gateways, closer, inspector, settle, followUp, timeoutMs } = needs;

  async function reconcile(pass: Pass): Promise<number> {
    const waiting = new Map(await entriesOf(followUps.waiting));
    const found: Found = { due: new Set(), toSettle: new Map(), users: new Map(), waiting };

    function each<Value>(
      entries: [string, Value][],
      work: (id: string, value: Value) => Promise<unknown>,
      signal = pass.signal,
    ) {
      const step = ([id, value]: [string, Value]) =>
        pass.step(`${flow.kind} ${id}`, () => work(id, value));
      return eachAtOnce(entries, step, signal);
    }

    const hasWholeList = await pass.step(`pending ${flow.kind}s`, async () => {
      for await (const row of flow.pending(pass.signal))
        await pass.step(`${flow.kind} ${row.id}`, () => considerPending(pass, found, row), row.ids);
    });
    await each(await entriesOf(outstanding), (id, at) => considerOutstanding(found, id, at));
    async function settleInTurn(entries: [string, MoneyState][]): Promise<void> {
      for (const entry of entries) await each([entry], (id, state) => settleOne(pass, id, state));
    }
    await eachAtOnce(toSettleByUser(found), settleInTurn, pass.signal);

    // The last two steps wait for the app's callbacks, so they get little time.
    const toFollowUp = [...waiting].filter(([, at]) => Date.now() - at >= pass.olderThanMs);
    await pass.within("lookups", MINUTE_MS, ({ signal }) =>
      each(toFollowUp, (id, at) => inTime(pass, id, followUp(id, at)), signal),
    );
    await pass.within("problems", MINUTE_MS, async ({ signal }) => {
      const review = (id: string) => reviewProblems(pass, found, id, hasWholeList);
      await each(await entriesOf(problems.ids), review, signal);
    });
    return found.due.size;
  }

  async function considerPending(pass: Pass, found: Found, row: UniBeeRecord): Promise<void> {
    const { id, createdAt } = row;
    if (row.dueStatus === "due") found.due.add(id);
    found.users.set(id, row.userId);
    // It is followed up on a schedule of its own, and so costs no read here.
    if (found.waiting.has(id)) {
      pass.report.waiting++;
      return;
    }

    const { state, blocker } = await inspector.assess(id, row);
    switch (state) {
      case "not_due":
        return;
      case "unreported":
      case "unfinished":
        if (await isTimeToRetry(id)) found.toSettle.set(id, state);
        return;
      case "uncollected":
      case "queued":
        if (pass.olderThanMs > 0 && Date.now() - createdAt < pass.olderThanMs) return;
        return considerUncollected(found, row, state);
      case "unknown":
        return considerUnknown(found, id, createdAt);
      case "awaiting_provider":
      case "awaiting_customer":
        pass.report.waiting++;
        return addToWaiting(found, id, createdAt);
      default:
        pass.report.waiting++;
        if (blocker) await considerBlocked(found, id, blocker);
    }
  }

  /** It refuses from the list's row where it can, so that this costs no call on every pass. */
  async function considerUncollected(found: Found, row: UniBeeRecord, state: MoneyState) {
    const { id, createdAt } = row;
    const refuse = (code: Refusal) =>
      problems.raise(id, { ...refusal(flow, id, code), atUniBee: row });
    if (await flow.knownResult?.(row)) found.toSettle.set(id, state);
    else if (!(await firstRun.covers(createdAt)))
      await (flow.canLookUp ? addToWaiting(found, id, createdAt) : refuse("older_than_store"));
    else if (!flow.hasHandler) await refuse("handler_missing");
    else if (!row.money) await refuse("invalid_amount");
    else found.toSettle.set(id, state);
  }

  async function considerBlocked(found: Found, id: string, blocker: Blocker): Promise<void> {
    // The period's money is on an invoice that this payment's has replaced, and belongs here.
    if (blocker.state === "paid" && blocker.isOnOtherInvoice && (await isTimeToRetry(id)))
      found.toSettle.set(id, "unreported");
    if (found.waiting.has(blocker.id)) return;

    const blockersGateway = gateways.withId(blocker.gatewayId) ?? { problems, followUps };
    if (blocker.state === "pending") await blockersGateway.followUps.waiting.add(blocker.id);
    // A payment that reserved its period and was never charged is on no list. Settling the payment
    // that waits for it settles both.
    if (blocker.state !== "untouched" && blocker.state !== "unfinished") return;
    const awaitsPerson = await blockersGateway.problems.has(blocker.id, "older_than_store");
    if ((!awaitsPerson || flow.canLookUp) && (await isTimeToRetry(blocker.id)))
      found.toSettle.set(id, "uncollected");
  }

  /** Its problem may be missing, if it arose while the store was down or under an earlier release. */
  async function considerUnknown(found: Found, id: string, since: number): Promise<void> {
    if (flow.canLookUp) await addToWaiting(found, id, since);
    else if (!(await problems.has(id, "outcome_unknown", "invalid_result")))
      found.toSettle.set(id, "unknown");
  }

  async function considerOutstanding(found: Found, id: string, addedAt: number): Promise<void> {
    const { state } = await inspector.assess(id, undefined);
    if (state === "unknown") return considerUnknown(found, id, addedAt);
    if (state === "uncollected" || state === "queued") {
      // Its handler was never called. It is kept for a while, in case its server is only paused.
      if (Date.now() - addedAt > DAY_MS) await outstanding.remove(id);
    } else if (state !== "in_progress" && (await isTimeToRetry(id))) {
      found.toSettle.set(id, state);
    }
  }

  async function addToWaiting({ waiting }: Found, id: string, since: number): Promise<void> {
    if (!waiting.has(id)) waiting.set(id, await followUps.waiting.add(id, since));
  }

  /** The pause grows with the time for which it has been failing. */
  async function isTimeToRetry(id: string): Promise<boolean> {
    const failures = (await history.read(id)).steps.filter(({ error }) => error);
    return isDueAgain(failures[0]?.at ?? 0, failures.at(-1)?.at ?? 0);
  }

  async function settleOne(pass: Pass, id: string, state: MoneyState): Promise<void> {
    const request = { by: "kit", confirm: true, wantsLookup: state === "unfinished" } as const;
    const settlement = await inTime(pass, id, settle(id, request));
    if (!settlement || !("result" in settlement) || state === "awaiting_provider") return;
    if (state === "unreported") pass.report.reported++;
    else if (flow.kind === "payment") pass.report.collected++;
    else pass.report.paidOut++;
  }

  /** A handler that ignores its signal must not hold up every other payment. */
  async function inTime<T>(pass: Pass, id: string, work: Promise<T>): Promise<T | undefined> {
    try {
      return await waitAtMost<T | undefined>(2 * timeoutMs, pass.track(work), () => undefined);
    } catch (error) {
      await noteFailure(pass, id, error);
      return undefined;
    }
  }

  /** What fails again and again gets a problem, which is cured if a later try succeeds. */
  async function noteFailure(pass: Pass, id: string, error: unknown): Promise<void> {
    if (error instanceof GatewayError) return;
    if (isUnknownId(error)) {
      // As a problem it can be dismissed. As an error it would fail every pass.
      await problems.raise(id, unknownRecord(flow, id));
      return;
    }
    pass.fail(`${flow.kind} ${id}`, error, await idsForLog(flow, history, id));

    const { steps } = await history.read(id);
    const last = steps.at(-1);
    if (last?.step === "threw" && Number(last.attempt) > 1)
      await problems.raise(id, keepsThrowing(flow, id, last.error));

    const sinceLastSent = steps.slice(steps.findLastIndex(({ step }) => step === "sent") + 1);
    const failingSince = sinceLastSent.find(({ step }) => step === "send_failed")?.at ?? Date.now();
    const isLasting =
      error instanceof UniBeeApiError && !error.retryable && Date.now() - failingSince > HOUR_MS;
    if (!isLasting) return;
    const summary = `The report of ${flow.kind} ${id} has not reached UniBee for over an hour. ${messageOf(error)}`;
    // Only what is outstanding is sent again, and only that cures the problem.
    await outstanding.add(id);
    await problems.raise(id, reportRefused(flow, summary));
  }

  async function reviewProblems(pass: Pass, found: Found, id: string, hasWholeList: boolean) {
    let open = await problems.remind(id);
    const isNoLongerDue =
      hasWholeList && !found.due.has(id) && open.some(({ code }) => REFUSALS.includes(code));
    const isInDoubt = open.some(({ code }) => code === "outcome_unknown");
    if (isNoLongerDue) await settle(id, { by: "kit" });
    if (isNoLongerDue || isInDoubt) await closer.endDoubt(id);
    // A problem is kept for longer than its ledger, and is then all that leads to the payment.
    if (isInDoubt && flow.canLookUp && (await ledgers.read(id)).state === "untouched")
      await addToWaiting(found, id, Date.now());
    if (isNoLongerDue || isInDoubt) open = await problems.open(id);
    pass.report.problems += open.length;
  }

  return reconcile;
}
