// One gateway's provider, as the app's `lookup` or `lookupRefund` shows it. An answer counts as a
// report. A throw, a timeout or a flawed answer changes nothing.
import { GatewayError } from "../errors.ts";
import { configError } from "../input/validation.ts";
import { messageOf } from "../logging/describe-error.ts";
import type { Log } from "../logging/log.ts";
import { withTimeLimit } from "../runtime/timing.ts";
import { idsForLog } from "./describe-problem.ts";
import { type Flow, idempotencyKeyOf, type Result, type UniBeeRecord } from "./flow.ts";
import type { IncomingResults } from "./incoming-results.ts";
import type { FirstRun } from "./records/first-run.ts";
import type { FollowUps } from "./records/follow-ups.ts";
import type { History } from "./records/history.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import { type Ledger, openIdsOf } from "./rules/ledger.ts";
import { readReturned } from "./rules/read-result.ts";

/** A transaction's id at the provider. `undefined` means whatever is under the idempotency key. */
export type ExternalId = string | undefined;

export type Answer = { result: Result } | { error: unknown } | "not_found";

export interface Provider {
  /** The transactions that have not ended, as far as the kit knows. */
  openIds(id: string, ledger: Ledger<Result>): Promise<ExternalId[]>;
  ask(id: string, externalId: ExternalId, atUniBee: UniBeeRecord | undefined): Promise<Answer>;
  saveAnswer(
    id: string,
    ledger: Ledger<Result>,
    externalId: ExternalId,
    answer: Result,
  ): Promise<void>;
  /** Whether a call of the handler may still have been on its way to the provider at that time. */
  mayCallBeUnderWay(id: string, ledger: Ledger<Result>, at: number): Promise<boolean>;
}

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  outstanding: Outstanding;
  followUps: FollowUps;
  firstRun: FirstRun;
  incoming: IncomingResults;
  notFoundAfterMs(): number;
  timeoutMs: number;
  log: Log;
}

export const noLookup = (gatewayId: number): Error =>
  configError(`The provider of gateway ${gatewayId} cannot be asked. Give that gateway a lookup.`);

export function createProvider(needs: Needs): Provider {
  const { flow, ledgers, history, outstanding, followUps, firstRun } = needs;
  const { incoming, notFoundAfterMs, timeoutMs, log } = needs;

  async function lastCallAt(id: string, { state }: Ledger<Result>): Promise<number> {
    // If there was a call that the store has lost, it was made before the store began.
    if (state === "untouched") return firstRun.at();
    const firstBeganAt = (await outstanding.timeOf(id)) ?? 0;
    const { calledAt: lastBeganAt = 0 } = await followUps.read(id);
    // The history adds when the call ended, and is all that the first release wrote.
    const { steps } = await history.read(id);
    const ended = steps.findLast(({ step }) => ["threw", "returned", "reported"].includes(step));
    return Math.max(firstBeganAt, lastBeganAt, ended?.at ?? 0);
  }

  return {
    async openIds(id, ledger) {
      if (ledger.state === "untouched") return [undefined];
      if (ledger.state !== "paid") return openIdsOf(ledger);
      // A paid ledger takes no more reports, so what has ended since is noted beside it.
      const { ended = [] } = await followUps.read(id);
      return openIdsOf(ledger).filter((externalId) => !ended.includes(externalId ?? ""));
    },

    async ask(id, externalId, given) {
      if (!flow.canLookUp) return { error: noLookup(flow.gatewayId) };
      try {
        // With no id, the app may need the customer in order to search, so UniBee must be readable.
        const atUniBee = given ?? (externalId === undefined ? await flow.read(id) : undefined);
        const idempotencyKey = idempotencyKeyOf(flow.kind, id);
        const returned = await withTimeLimit(flow.names.lookup, timeoutMs, (signal) =>
          flow.lookUp(id, { externalId, idempotencyKey, signal }, atUniBee),
        );
        if (Object(returned).status === "not_found") return "not_found";
        const { result, flaw } = readReturned(flow, returned, atUniBee?.money);
        if (!result) throw new Error(`It gave no valid result (${flaw}).`);
        const lacksId = externalId !== undefined && flow.externalId(result) === undefined;
        return { result: lacksId ? flow.withExternalId(result, externalId) : result };
      } catch (err) {
        const message = `${flow.names.lookup} failed for ${flow.kind} ${id}, so it is asked again later.`;
        log.throttled("error", "lookup", message, { ...(await idsForLog(flow, history, id)), err });
        await history.add(id, { step: "looked_up", externalId, error: messageOf(err) });
        return { error: err };
      }
    },

    async saveAnswer(id, ledger, externalId, answer) {
      const isUnderKey = externalId === undefined;
      async function save(result: Result): Promise<void> {
        const source = isUnderKey ? "lookup" : "app";
        await incoming.accept(id, result, { source, step: "looked_up" }).catch((error) => {
          // A `GatewayError` has been raised as a problem already.
          if (!(error instanceof GatewayError)) throw error;
        });
      }

      // Saving the same answer again would send UniBee the same report on every pass and refresh.
      const report = ledgers.toReport(id, answer);
      const known = ledger.transactions.all.find((one) => one.id === report.id);
      const isNews = known?.report.status !== report.status;
      // A failure whose call the store has forgotten may be a chargeback that is not yet raised.
      const mayBeReversal = report.status === "failed" && ledger.call.state === "untouched";
      if (isUnderKey || isNews || mayBeReversal) await save(answer);

      // A provider can answer about a link with the id of the charge that was made through it.
      if (!isUnderKey && answer.status === "failed" && flow.externalId(answer) !== externalId)
        await save(flow.withExternalId(answer, externalId));

      if (answer.status === "pending" || answer.status === "redirect") return;
      await followUps.update(id, ({ ended = [] }) => ({
        ended: [...new Set([...ended, externalId ?? ""])],
      }));
    },

    mayCallBeUnderWay: async (id, ledger, at) =>
      at - (await lastCallAt(id, ledger)) < notFoundAfterMs(),
  };
}
