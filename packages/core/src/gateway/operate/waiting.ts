// Follows up what waits for a customer or for the provider, with growing pauses.
import { DAY_MS, HOUR_MS, retryPauseMs } from "../../runtime/timing.ts";
import type { Result } from "../flow.ts";
import type { Cause } from "../gather.ts";
import { closeUnwantedLinks } from "../links.ts";
import { lookUp, openQuestions } from "../look-up.ts";
import type { Parts } from "../parts.ts";
import { raiseAndContinue } from "../raise.ts";
import type { Ledger } from "../rules/ledger.ts";
import { inStatus } from "../rules/transactions.ts";
import { settle } from "../settle.ts";
import { overdue, paidBesideDoubt } from "./findings.ts";

const FOLLOW_UP: Cause = { by: "kit", verify: true, asks: true };

/** Gives whether the provider has answered all that it was asked. */
async function inquire(parts: Parts, id: string, ledger: Ledger<Result>): Promise<boolean> {
  if (!parts.flow.canLookUp) return false;
  if (["pending", "redirect", "paid"].includes(ledger.state))
    return (await lookUp(parts, id, ledger)).asked !== "failed";
  await settle(parts, id, FOLLOW_UP);
  return true;
}

async function isStillOpen(parts: Parts, id: string, ledger: Ledger<Result>): Promise<boolean> {
  if (ledger.state === "untouched") {
    if (!parts.flow.canLookUp) return false;
    const isOwed = ["due", "replaced", "rebilled"].includes((await parts.flow.read(id)).demand);
    return isOwed || parts.problems.has(id, "outcome_unknown");
  }
  if (ledger.state === "paid" && !parts.flow.canLookUp) return false;
  return ledger.state === "running" || (await openQuestions(parts, id, ledger)).length > 0;
}

/** Gives whether it is worth following any longer. A link that nobody needs any more is not. */
async function reviewOverdue(
  parts: Parts,
  id: string,
  ledger: Ledger<Result>,
  since: number,
  isAnswered: boolean,
) {
  const { flow } = parts;
  if (ledger.state === "paid") {
    if (ledger.isCallInDoubt && !isAnswered)
      await raiseAndContinue(parts, id, paidBesideDoubt(flow, id, ledger.current?.id));
    return isAnswered && inStatus(ledger.transactions, "pending").length > 0;
  }
  if (ledger.state === "redirect" && (await flow.read(id)).demand !== "due") return false;
  if (!isAnswered && ["pending", "redirect"].includes(ledger.state))
    await raiseAndContinue(parts, id, overdue(flow, id, since));
  return true;
}

export async function followUp(parts: Parts, id: string, listedAt: number): Promise<void> {
  const { flow, ledgers, inquiries, problems, maxPendingMs } = parts;
  const { since = listedAt } = await inquiries.update(id, (saved) => ({
    since: saved.since ?? listedAt,
  }));
  let isAnswered = false;
  let isOpen = true;
  try {
    await closeUnwantedLinks(parts, id);
    const before = await ledgers.read(id);
    // Releases before 0.3.0 kept no index for `refresh`.
    for (const { id: externalId } of before.transactions.all)
      if (externalId !== undefined) await parts.externalIds.add(externalId, id);
    if (await isStillOpen(parts, id, before)) isAnswered = await inquire(parts, id, before);
    const ledger = await ledgers.read(id);
    isOpen = await isStillOpen(parts, id, ledger);
    if (isOpen && Date.now() - since >= maxPendingMs)
      isOpen = await reviewOverdue(parts, id, ledger, since, isAnswered);
    if (!isOpen && (await problems.has(id, "result_overdue"))) await problems.cure(id);
  } finally {
    const pauseMs = retryPauseMs(since, Date.now(), flow.canLookUp ? HOUR_MS : DAY_MS);
    if (isOpen) await inquiries.waiting.put(id, Date.now() + pauseMs);
  }
  if (isOpen) return;
  await inquiries.waiting.remove(id);
  // A report in between has found the id listed, and so has not added it.
  if ((await ledgers.read(id)).state === "pending") await inquiries.waiting.add(id);
}
