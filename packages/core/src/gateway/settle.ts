// The one way to move money. Webhooks, jobs, replays, the reconciler and people all end here.
// It gathers the facts, lets rules/next-step.ts decide, and acts.
import { hasCode } from "../errors.ts";
import { encode } from "../idempotency/encoding.ts";
import { TEN_YEARS_MS } from "../idempotency/notes.ts";
import type { Blocker, Live, Result } from "./flow.ts";
import { type Case, type Cause, gather } from "./gather.ts";
import { moveKey } from "./keys.ts";
import { closeLink } from "./links.ts";
import { lookUp } from "./look-up.ts";
import { moveMoney } from "./move-money.ts";
import { invalidResult, outcomeUnknown, paidElsewhere, refusal } from "./operate/findings.ts";
import type { Parts } from "./parts.ts";
import { publish, publishCurrent } from "./publish.ts";
import { raise } from "./raise.ts";
import {
  type Obstacle,
  type Step,
  stepWhenBlocked,
  stepWhenCalled,
  stepWhenOpen,
} from "./rules/next-step.ts";
import { send } from "./send.ts";
import type { Settlement } from "./types.ts";

const NOT_DUE = { outcome: "not_due" } as const;
const IN_PROGRESS = { outcome: "in_progress" } as const;

const decided = (result: Result): Settlement<Result> => ({
  outcome: result.status,
  result,
});

export async function settle(parts: Parts, id: string, cause: Cause): Promise<Settlement<Result>> {
  const found = await gather(parts, id, cause);
  const { facts, open } = found;
  if (open?.madeAtProvider) {
    await publish(parts, id, open.madeAtProvider, { source: "app", live: open.live });
    return decided(open.madeAtProvider);
  }
  return act(parts, found, open ? stepWhenOpen(facts, open.facts) : stepWhenCalled(facts));
}

async function act(parts: Parts, found: Case, step: Step): Promise<Settlement<Result>> {
  const { id, cause, ledger } = found;
  // Only the steps of `stepWhenOpen` use it.
  const live = found.open?.live as Live;
  switch (step.do) {
    case "wait":
      return IN_PROGRESS;
    case "nothing":
      return parts.problems.cure(id).then(() => NOT_DUE);
    case "ask":
      return settle(parts, id, { ...cause, answer: await lookUp(parts, id, ledger, { live }) });
    case "call":
      return move(parts, found, live);
    case "hand_over":
      return handOver(parts, live, cause);
    case "publish":
      return decided(await publishCurrent(parts, id, ledger, cause.verify));
    case "clear":
      await publish(parts, id, parts.flow.nothingMoved(id), { source: "lookup", live });
      return NOT_DUE;
    case "give_up":
      return giveUp(parts, found, live, step.obstacle);
    case "escalate":
      return escalate(parts, found, step.obstacle);
    case "refuse":
      await raise(parts, id, { ...refusal(parts.flow, id, step.code), live });
      return { outcome: "problem", code: step.code };
  }
}

async function move(parts: Parts, found: Case, live: Live): Promise<Settlement<Result>> {
  const { id, cause } = found;
  const moved = await moveMoney(parts, found, live);
  switch (moved.verdict) {
    case "returned":
      return decided(moved.result);
    case "no_result":
      return finish(parts, id, cause);
    case "paused":
      return IN_PROGRESS;
    case "blocked":
      return whenBlocked(parts, found, live, moved.by);
    case "links_open":
      // The customer may have paid one of them, so everything is read again afterwards.
      for (const link of moved.links) await closeLink(parts, link);
      return settle(parts, id, { ...cause, hasClosedLinks: true });
  }
}

/** Ends a turn in which another call or report has come between. */
async function finish(parts: Parts, id: string, cause: Cause): Promise<Settlement<Result>> {
  const found = await gather(parts, id, cause, { withLiveRecord: false });
  const isOpen = found.ledger.state === "untouched" || found.ledger.state === "unfinished";
  return isOpen ? IN_PROGRESS : act(parts, found, stepWhenCalled(found.facts));
}

async function handOver(parts: Parts, live: Live, cause: Cause): Promise<Settlement<Result>> {
  const other = parts.at(live.gatewayId);
  // An event shows that this is a first call only at the gateway that it names.
  if (other) return settle(other, live.id, cause.by === "event" ? { ...cause, by: "kit" } : cause);
  parts.log.warn(`${live.id} is left alone: it belongs to gateway ${live.gatewayId}.`, live.ids);
  return NOT_DUE;
}

/** Another payment holds the period. Settling that one may free it, or pay for this one. */
async function whenBlocked(
  parts: Parts,
  found: Case,
  live: Live,
  blocker: Blocker,
): Promise<Settlement<Result>> {
  const { id, cause, facts } = found;
  // The record says that this very payment was charged at another gateway.
  if (blocker.id === id) return giveUp(parts, found, live, "moved");
  const waiting = { outcome: "waiting", waitingFor: blocker.id } as const;
  const blockerParts = parts.at(blocker.gatewayId);
  // A release before 0.2.0 may have begun the debit, and kept no list of those to follow up.
  if (blocker.state === "pending") await blockerParts?.inquiries.waiting.add(blocker.id);
  const step = stepWhenBlocked(facts, blocker.state);
  if (step.do === "give_up") return giveUp(parts, found, live, step.obstacle);
  if (step.do === "wait") return IN_PROGRESS;
  if (blocker.state === "paid" && blocker.isOnOtherInvoice)
    return payWithEarlierMoney(parts, live, blocker);
  const asks = cause.by === "person" && !cause.isForSuccessor;
  if (!blockerParts || (step.do === "yield" && !asks)) return waiting;

  // The earlier payment is settled under its own key: by reporting it, by asking, or by calling again.
  const ending = await settle(blockerParts, blocker.id, {
    by: cause.by,
    isForSuccessor: true,
    asks,
  });
  if (blocker.state === "paid" || ending.outcome === "paid") return NOT_DUE;
  if (ending.outcome === "in_progress") return IN_PROGRESS;
  const isFreed = (await parts.flow.period?.blockerOf(live))?.id !== blocker.id;
  return isFreed ? settle(parts, id, cause) : waiting;
}

/** The period was paid on an invoice that UniBee has replaced, so that money pays this payment. */
async function payWithEarlierMoney(
  parts: Parts,
  live: Live,
  earlier: Blocker,
): Promise<Settlement<Result>> {
  const { flow, ledgers, history } = parts;
  const earlierParts = parts.at(earlier.gatewayId);
  if (earlierParts) {
    const paid = earlier.paidAs
      ? flow.withExternalId({ status: flow.finalStatus } as Result, earlier.paidAs)
      : ((await ledgers.read(earlier.id)).current?.result as Result);
    await send(earlierParts, earlier.id, paid);
  } else await raise(parts, live.id, { ...paidElsewhere(live.id, earlier.id), live });

  const { state, current } = await ledgers.read(live.id);
  if (current && state === "paid") return decided(current.result);
  // A problem says why. The error makes the reconciler pause before it tries again.
  const error = `It is not charged, because payment ${earlier.id} has paid for its period.`;
  await history.add(live.id, { step: "not_sent", error }, live);
  return { outcome: "waiting", waitingFor: earlier.id };
}

/** Takes the handler's claim, so that no other server calls it while its outcome is being sought. */
async function giveUp(
  parts: Parts,
  found: Case,
  live: Live,
  obstacle: Obstacle,
): Promise<Settlement<Result>> {
  const { flow, claims, outstanding, problems } = parts;
  const { id, cause } = found;
  async function close(): Promise<string> {
    await outstanding.add(id, live.createdAt);
    // This replaces a problem that said to wait for the retries.
    await problems.cure(id);
    if (!flow.canLookUp) await raise(parts, id, { ...outcomeUnknown(flow, id, obstacle), live });
    return encode({ status: "unknown" });
  }
  const options = { about: live.ids, retentionMs: TEN_YEARS_MS };
  await claims.once(moveKey(flow.kind, id), close, options).catch((error) => {
    if (!hasCode(error, "in_progress")) throw error;
  });
  // An answer from before the claim could be older than the last call.
  return finish(parts, id, { ...cause, answer: undefined });
}

async function escalate(
  parts: Parts,
  { id, cause, ledger: { call } }: Case,
  obstacle: Obstacle | undefined,
): Promise<Settlement<Result>> {
  const { flow, problems, inquiries } = parts;
  if (flow.canLookUp) await inquiries.waiting.add(id);
  if (call.state === "invalid") throw await raise(parts, id, invalidResult(flow, id, call.reason));
  // With no lookup, `giveUp` has raised it already, and an event brings no news.
  const isNews = flow.canLookUp || cause.by !== "event";
  if (isNews && !(await problems.has(id, "outcome_unknown")))
    await raise(parts, id, outcomeUnknown(flow, id, obstacle));
  return { outcome: "problem", code: "outcome_unknown" };
}
