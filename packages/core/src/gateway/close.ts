// Takes an id off the outstanding list, and cures its problems, once UniBee needs nothing more.
import type { Live, Result } from "./flow.ts";
import { paidBesideDoubt, succeededTwice } from "./operate/findings.ts";
import type { Parts } from "./parts.ts";
import { raiseAndContinue } from "./raise.ts";
import { isSameReport, type Ledger, questionsOf } from "./rules/ledger.ts";
import { inStatus, type Report } from "./rules/transactions.ts";

/** Raises what shows only beside a success: another one, a call in doubt, or a reversal. */
async function reviewSuccess(
  parts: Parts,
  id: string,
  ledger: Ledger<Result>,
  paid: Report<Result>,
  sent: Report<Result> | undefined,
) {
  const { flow } = parts;
  const { result } = paid;
  // A success that went out while the store was failing has not been compared with this one.
  const all = [...inStatus(ledger.transactions, "paid").map(({ report }) => report), sent];
  for (const other of all) {
    if (other?.status === "paid" && other.id !== paid.id)
      await raiseAndContinue(parts, id, {
        ...succeededTwice(flow, id, paid.id, other.id),
        result: other.result,
      });
  }
  if (ledger.isCallInDoubt && !flow.canLookUp)
    await raiseAndContinue(parts, id, { ...paidBesideDoubt(flow, id, paid.id), result });
  const reversal = await flow.reversals.ofSuccess?.(id, result);
  if (reversal) await raiseAndContinue(parts, id, { ...reversal, result });
}

export async function closeIfDecided(
  parts: Parts,
  id: string,
  { sent: result, live }: { sent?: Result; live?: Live | undefined } = {},
): Promise<void> {
  const { flow, ledgers, history, problems, outstanding, inquiries } = parts;
  const ledger = await ledgers.read(id);
  const { state, current, call } = ledger;
  // A call that is still running may yet move money, or crash.
  if (!current || current.status !== state || call.state === "running") return;
  const sent = result && ledgers.toReport(id, result);
  const wasSent = async (): Promise<boolean> =>
    (await history.read(id)).steps.some(
      ({ step, status }) => step === "sent" && status === flow.finalStatus,
    );

  if (state === "paid") await reviewSuccess(parts, id, ledger, current, sent);
  const isHeard =
    state === "pending" || isSameReport(sent, current) || (state === "paid" && (await wasSent()));
  if (!isHeard) return;
  // Nothing is sent for a debit, but its period's record has to know of it.
  if (state === "pending" && call.state !== "returned")
    await flow.period?.review(live ?? (await flow.read(id)), current.result);

  const isWaiting = questionsOf(ledger).length > 0 && (state !== "paid" || flow.canLookUp);
  if (isWaiting) await inquiries.waiting.add(id);
  await problems.cure(id, { except: isWaiting && state !== "paid" ? ["result_overdue"] : [] });
  await outstanding.remove(id);
}

/** A final result ends the doubt, even if UniBee refuses it or another gateway has reported it. */
export async function endDoubt(parts: Parts, id: string): Promise<void> {
  const { state } = await parts.ledgers.read(id);
  if (state === "paid" || state === "failed")
    await parts.problems.cure(id, { except: ["report_refused"] });
}
