// The one way to move money. Webhooks, jobs, replays, the reconciler and people all end here.
// It gathers the facts, lets rules/next-step.ts decide, and acts.
import { hasCode } from "../errors.ts";
import { moveKey } from "../idempotency/keys.ts";
import { encode, TEN_YEARS_MS } from "../idempotency/notes.ts";
import { callHandler } from "./call-handler.ts";
import type { Live, Result, Rival } from "./flow.ts";
import { type Case, type Cause, gather } from "./gather.ts";
import { lookUp } from "./look-up.ts";
import { invalidResult, outcomeUnknown, refusal } from "./operate/findings.ts";
import { type Parts, raise } from "./parts.ts";
import { publish, publishReturned, publishStanding } from "./publish.ts";
import {
  type Obstacle,
  type Step,
  stepBesideRival,
  stepWhenCalled,
  stepWhenOpen,
} from "./rules/next-step.ts";
import type { Settlement } from "./types.ts";

const NOT_DUE = { outcome: "not_due" } as const;
const IN_PROGRESS = { outcome: "in_progress" } as const;

const decided = <R extends Result>(result: R): Settlement<R> => ({
  outcome: result.status,
  result,
});

export async function settle<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  cause: Cause,
): Promise<Settlement<R>> {
  const found = await gather(parts, id, cause);
  const { facts, open } = found;
  if (open?.madeAtProvider) {
    await publish(parts, id, open.madeAtProvider, { source: "app", live: open.live });
    return decided(open.madeAtProvider);
  }
  return act(parts, found, open ? stepWhenOpen(facts, open.facts) : stepWhenCalled(facts));
}

async function act<R extends Result, D>(
  parts: Parts<R, D>,
  found: Case<R, D>,
  step: Step,
): Promise<Settlement<R>> {
  const { id, cause, ledger } = found;
  // Only the steps of `stepWhenOpen` use it.
  const live = found.open?.live as Live<D>;
  switch (step.do) {
    case "wait":
      return IN_PROGRESS;
    case "nothing":
      return parts.problems.cure(id).then(() => NOT_DUE);
    case "ask":
      return settle(parts, id, { ...cause, asked: await lookUp(parts, id, ledger) });
    case "call":
      return move(parts, found, live);
    case "hand_over":
      return handOver(parts, live, cause);
    case "publish":
      return decided(await publishStanding(parts, id, ledger, cause.verify));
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

async function move<R extends Result, D>(
  parts: Parts<R, D>,
  found: Case<R, D>,
  live: Live<D>,
): Promise<Settlement<R>> {
  const { flow, unsettled } = parts;
  const { id, cause, ledger } = found;
  // What can fail comes before the handler's claim, where a failure would count as an attempt.
  const handler = await flow.prepare(live);
  const admission = (await flow.invoices?.admit(live)) ?? { verdict: "clear" };
  if (admission.verdict === "paused") return IN_PROGRESS;
  if (admission.verdict === "blocked") return yieldTo(parts, found, live, admission.by);
  await unsettled.add(id, ledger.state === "unfinished" ? live.createdAt : Date.now());

  const called = await callHandler(parts, live, handler, admission.previous);
  if (called) await publishReturned(parts, id, called, live);
  return called ? decided(called) : finish(parts, id, cause);
}

/** Ends a turn in which another call or report has come between. */
async function finish<R extends Result, D>(
  parts: Parts<R, D>,
  id: string,
  cause: Cause,
): Promise<Settlement<R>> {
  const found = await gather(parts, id, cause, { withLiveRecord: false });
  const isOpen = found.ledger.state === "untouched" || found.ledger.state === "unfinished";
  return isOpen ? IN_PROGRESS : act(parts, found, stepWhenCalled(found.facts));
}

async function handOver<R extends Result, D>(
  parts: Parts<R, D>,
  live: Live<D>,
  cause: Cause,
): Promise<Settlement<R>> {
  const other = parts.at(live.gatewayId);
  // An event vouches for a first call only at the gateway that it names.
  if (other) return settle(other, live.id, cause.by === "event" ? { ...cause, by: "kit" } : cause);
  parts.log.warn(`${live.id} is left alone: it belongs to gateway ${live.gatewayId}.`, live.ids);
  return NOT_DUE;
}

async function yieldTo<R extends Result, D>(
  parts: Parts<R, D>,
  found: Case<R, D>,
  live: Live<D>,
  rival: Rival,
): Promise<Settlement<R>> {
  const { id, cause, facts } = found;
  if (rival.id === id) return giveUp(parts, found, live, "moved");
  const waiting = { outcome: "waiting", waitingFor: rival.id } as const;
  const rivals = parts.at(rival.gatewayId);
  // A released version, which may have made it pending, keeps no such list.
  if (rival.state === "pending") await rivals?.inquiries.waiting.add(rival.id);
  const step = stepBesideRival(facts, rival.state);
  if (step.do === "give_up") return giveUp(parts, found, live, step.obstacle);
  if (step.do === "wait") return IN_PROGRESS;
  const asks = cause.by === "person" && !cause.isForSuccessor;
  if (!rivals || (step.do === "yield" && !asks)) return waiting;

  // The earlier payment is settled under its own key: by reporting it, by asking, or by calling again.
  const ending = await settle(rivals, rival.id, { by: cause.by, isForSuccessor: true, asks });
  if (rival.state === "paid" || ending.outcome === "paid") return NOT_DUE;
  if (ending.outcome === "in_progress") return IN_PROGRESS;
  const isFreed = (await parts.flow.invoices?.rivalOf(live))?.id !== rival.id;
  return isFreed ? settle(parts, id, cause) : waiting;
}

/** Takes the handler's claim, so that no other server calls it while its outcome is being sought. */
async function giveUp<R extends Result, D>(
  parts: Parts<R, D>,
  found: Case<R, D>,
  live: Live<D>,
  obstacle: Obstacle,
): Promise<Settlement<R>> {
  const { flow, claims, unsettled, problems } = parts;
  const { id, cause } = found;
  async function close(): Promise<string> {
    await unsettled.add(id, live.createdAt);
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
  return finish(parts, id, { ...cause, asked: undefined });
}

async function escalate<R extends Result, D>(
  parts: Parts<R, D>,
  { id, cause, ledger: { call } }: Case<R, D>,
  obstacle: Obstacle | undefined,
): Promise<Settlement<R>> {
  const { flow, problems, inquiries } = parts;
  if (flow.canLookUp) await inquiries.waiting.add(id);
  if (call.state === "invalid") throw await raise(parts, id, invalidResult(flow, id, call.reason));
  // With no lookup, `giveUp` has raised it already, and an event brings no news.
  const isNews = flow.canLookUp || cause.by !== "event";
  if (isNews && !(await problems.has(id, "outcome_unknown")))
    await raise(parts, id, outcomeUnknown(flow, id, obstacle));
  return { outcome: "problem", code: "outcome_unknown" };
}
