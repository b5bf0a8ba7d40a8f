// Follows up what waits for a customer or for the provider, with growing pauses.
import { DAY_MS, HOUR_MS, retryPauseMs } from "../../runtime/timing.ts";
import { overdue, paidBesideDoubt } from "../findings.ts";
import type { Flow, Result } from "../flow.ts";
import type { Links } from "../links.ts";
import type { LookUp } from "../look-up.ts";
import type { Provider } from "../provider.ts";
import type { ExternalIds } from "../records/external-ids.ts";
import type { FollowUps } from "../records/follow-ups.ts";
import type { Ledgers } from "../records/ledgers.ts";
import type { Problems } from "../records/problems.ts";
import type { Ledger } from "../rules/ledger.ts";
import { inStatus } from "../rules/transactions.ts";
import type { Settle } from "../settle.ts";

/** `listedAt` is the time that the id has on the list of those that are waiting. */
export type FollowUp = (id: string, listedAt: number) => Promise<void>;

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  problems: Problems;
  followUps: FollowUps;
  externalIds: ExternalIds;
  provider: Provider;
  lookUp: LookUp;
  links: Links;
  settle: Settle;
  maxPendingMs: number;
}

export function createFollowUp(needs: Needs): FollowUp {
  const { flow, ledgers, problems, followUps, externalIds } = needs;
  const { provider, lookUp, links, settle, maxPendingMs } = needs;

  async function followUp(id: string, listedAt: number): Promise<void> {
    const { since = listedAt } = await followUps.update(id, (saved) => ({
      since: saved.since ?? listedAt,
    }));
    let isOpen = true;
    try {
      isOpen = await check(id, since);
    } finally {
      const pauseMs = retryPauseMs(since, Date.now(), flow.canLookUp ? HOUR_MS : DAY_MS);
      if (isOpen) await followUps.waiting.put(id, Date.now() + pauseMs);
    }
    if (isOpen) return;
    await followUps.waiting.remove(id);
    // A debit that was reported meanwhile found the id still listed, and so did not add it.
    if ((await ledgers.read(id)).state === "pending") await followUps.waiting.add(id);
  }

  /** Gives whether it needs another follow-up. */
  async function check(id: string, since: number): Promise<boolean> {
    await links.tryToCloseUnwanted(id);
    const before = await ledgers.read(id);
    // Releases before 0.3.0 kept no index for `refresh`. If this fails, the next follow-up adds it.
    for (const { id: externalId } of before.transactions.all)
      if (externalId !== undefined) await externalIds.add(externalId, id).catch(() => {});
    if (!flow.canLookUp) await saveIfBooked(id, before);
    const isAnswered = (await isStillOpen(id, before)) && (await askProvider(id, before));

    const ledger = await ledgers.read(id);
    let isOpen = await isStillOpen(id, ledger);
    if (isOpen && Date.now() - since >= maxPendingMs)
      isOpen = await reviewOverdue(id, ledger, since, isAnswered);
    if (!isOpen && (await problems.has(id, "result_overdue"))) await problems.cure(id);
    return isOpen;
  }

  /** A success is sent even while the store is down, and then only UniBee knows of it. */
  async function saveIfBooked(id: string, { state, current }: Ledger<Result>): Promise<void> {
    if (state !== "pending" || current?.id === undefined || !flow.period) return;
    if (!(await flow.period.hasBooked(await flow.read(id), current.id))) return;
    const success = flow.withExternalId({ status: flow.successStatus } as Result, current.id);
    await ledgers.add(id, success, "app");
  }

  async function isStillOpen(id: string, ledger: Ledger<Result>): Promise<boolean> {
    if (ledger.state === "untouched") {
      if (!flow.canLookUp) return false;
      const isOwed = ["due", "replaced", "rebilled"].includes((await flow.read(id)).dueStatus);
      return isOwed || problems.has(id, "outcome_unknown");
    }
    if (ledger.state === "paid" && !flow.canLookUp) return false;
    return ledger.state === "running" || (await provider.openIds(id, ledger)).length > 0;
  }

  /** Gives whether the provider has answered all that it was asked. */
  async function askProvider(id: string, ledger: Ledger<Result>): Promise<boolean> {
    if (!flow.canLookUp) return false;
    if (["pending", "redirect", "paid"].includes(ledger.state))
      return (await lookUp(id, ledger)).outcome !== "failed";
    await settle(id, { by: "kit", confirm: true, wantsLookup: true });
    return true;
  }

  /** Gives whether it is worth following any longer. A link that nobody needs any more is not. */
  async function reviewOverdue(
    id: string,
    ledger: Ledger<Result>,
    since: number,
    isAnswered: boolean,
  ): Promise<boolean> {
    const { state, current, transactions, isCallInDoubt } = ledger;
    if (state === "paid") {
      if (isCallInDoubt && !isAnswered)
        await problems.raiseAndContinue(id, paidBesideDoubt(flow, id, current?.id));
      return isAnswered && inStatus(transactions, "pending").length > 0;
    }
    if (state === "redirect" && (await flow.read(id)).dueStatus !== "due") return false;
    // A `pending` with no id is taken for every open link, and no lookup can take that back.
    const mayBeMistaken = state === "pending" && current?.id === undefined && !current?.isOfCall;
    if (mayBeMistaken || (!isAnswered && (state === "pending" || state === "redirect")))
      await problems.raiseAndContinue(id, overdue(flow, id, since));
    return true;
  }

  return followUp;
}
