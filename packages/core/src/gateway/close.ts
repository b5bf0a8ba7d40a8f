// The last step for a payment or refund. Once UniBee needs nothing more, it comes off the
// outstanding list, and the problems that only asked for a result are closed.
import { paidBesideDoubt, succeededTwice } from "./findings.ts";
import type { Flow, Result, UniBeeRecord } from "./flow.ts";
import type { ExternalIds } from "./records/external-ids.ts";
import type { FollowUps } from "./records/follow-ups.ts";
import { type History, isSuccessDealtWith } from "./records/history.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Problems } from "./records/problems.ts";
import { isSameReport, type Ledger, openIdsOf } from "./rules/ledger.ts";
import { inStatus, type Report } from "./rules/transactions.ts";

export interface CloseOptions {
  /** The result that has just been sent. */
  sent?: Result | undefined;
  atUniBee?: UniBeeRecord | undefined;
  /** The ledger as the caller last saw it. */
  ledger?: Ledger<Result> | undefined;
  /** The caller has just saved the provider's id of `sent`, for `refresh`. */
  isIdSaved?: boolean | undefined;
}

export interface Closer {
  closeIfDecided(id: string, options?: CloseOptions): Promise<void>;
  /** A final result ends the doubt, even if UniBee refuses it or another gateway has reported it. */
  endDoubt(id: string): Promise<void>;
}

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  followUps: FollowUps;
  externalIds: ExternalIds;
}

/** A paid ledger takes no more reports, and a call that has returned is not repeated. */
const cannotChange = ({ state, call }: Ledger<Result>): boolean =>
  state === "paid" && call.state === "returned";

export function createCloser(needs: Needs): Closer {
  const { flow, ledgers, history, problems, outstanding, followUps, externalIds } = needs;

  /** Raises what shows only beside a success: another one, a call in doubt, or a reversal. */
  async function reviewSuccess(
    id: string,
    ledger: Ledger<Result>,
    paid: Report<Result>,
    sent: Report<Result> | undefined,
  ): Promise<void> {
    const { result } = paid;
    const saved = inStatus(ledger.transactions, "paid").map(({ report }) => report);
    // A success that went out while the store was failing has not been compared with this one.
    for (const other of [...saved, sent]) {
      if (other?.status !== "paid" || other.id === paid.id) continue;
      const finding = succeededTwice(flow, id, paid.id, other.id);
      await problems.raiseAndContinue(id, { ...finding, result: other.result });
    }
    if (ledger.isCallInDoubt && !flow.canLookUp)
      await problems.raiseAndContinue(id, { ...paidBesideDoubt(flow, id, paid.id), result });
    const reversal = await flow.reversals.ofSuccess?.(id, result);
    if (reversal) await problems.raiseAndContinue(id, { ...reversal, result });
  }

  return {
    async closeIfDecided(id, options = {}) {
      const seen = options.ledger;
      const ledger = seen && cannotChange(seen) ? seen : await ledgers.read(id);
      const { state, current, call } = ledger;
      // A call that is still running may yet move money, or crash.
      if (!current || current.status !== state || call.state === "running") return;
      const sent = options.sent && ledgers.toReport(id, options.sent);

      if (state === "paid") await reviewSuccess(id, ledger, current, sent);
      const isUniBeeUpToDate =
        state === "pending" ||
        isSameReport(sent, current) ||
        (state === "paid" && (await history.read(id)).steps.some(isSuccessDealtWith));
      if (!isUniBeeUpToDate) return;

      // A debit that the app began by itself is not in its period's record yet. It has to be, or
      // the period's next payment would be charged beside it.
      if (state === "pending" && call.state !== "returned")
        await flow.period?.review(options.atUniBee ?? (await flow.read(id)), current.result);

      const needsFollowUp = openIdsOf(ledger).length > 0 && (state !== "paid" || flow.canLookUp);
      if (needsFollowUp) await followUps.waiting.add(id);
      const isStillAwaited = needsFollowUp && state !== "paid";
      await problems.cure(id, { except: isStillAwaited ? ["result_overdue"] : [] });
      // The store may have missed this id. Without it, `refresh` would not find a chargeback.
      const isIdSaved = options.isIdSaved && isSameReport(sent, current);
      if (current.id !== undefined && !isIdSaved) await externalIds.add(current.id, id);
      await outstanding.remove(id);
    },

    async endDoubt(id) {
      const { state } = await ledgers.read(id);
      if (state === "paid" || state === "failed")
        await problems.cure(id, { except: ["report_refused"] });
    },
  };
}
