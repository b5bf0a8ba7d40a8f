// The one way to move money. Webhooks, jobs, replays, the reconciler and people all end here.
// It gathers the facts, lets rules/next-step.ts decide, and acts.
import type { Log } from "../logging/log.ts";
import type { Closer } from "./close.ts";
import { paidElsewhere, refusal } from "./findings.ts";
import type { Blocker, Flow, Gateways, Result, UniBeeRecord } from "./flow.ts";
import { factsOf, type Gather, type SettleRequest } from "./gather.ts";
import type { Links } from "./links.ts";
import type { LookUp } from "./look-up.ts";
import type { MoveMoney } from "./move-money.ts";
import type { FollowUps } from "./records/follow-ups.ts";
import type { History } from "./records/history.ts";
import type { Ledgers } from "./records/ledgers.ts";
import type { Problems } from "./records/problems.ts";
import type { Reporter } from "./report.ts";
import type { Ledger } from "./rules/ledger.ts";
import {
  mayCallHandler,
  type Obstacle,
  stepWhenBlocked,
  stepWhenCalled,
  stepWhenOpen,
} from "./rules/next-step.ts";
import type { Send } from "./send.ts";
import type { Settlement } from "./types.ts";
import type { UnknownOutcomes } from "./unknown-outcomes.ts";

type Outcome = Promise<Settlement<Result>>;

export type Settle = (id: string, request: SettleRequest) => Outcome;

interface Needs {
  flow: Flow;
  gather: Gather;
  lookUp: LookUp;
  moveMoney: MoveMoney;
  reporter: Reporter;
  closer: Closer;
  links: Links;
  unknownOutcomes: UnknownOutcomes;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  gateways: Gateways<{ settle: Settle; send: Send; followUps: FollowUps }>;
  log: Log;
}

const NOT_DUE = { outcome: "not_due" } as const;
const IN_PROGRESS = { outcome: "in_progress" } as const;
const OUTCOME_UNKNOWN = { outcome: "problem", code: "outcome_unknown" } as const;

const settledAs = (result: Result): Settlement<Result> => ({ outcome: result.status, result });

export function createSettle(needs: Needs): Settle {
  const { flow, gather, lookUp, moveMoney, reporter, closer, links, unknownOutcomes } = needs;
  const { ledgers, history, problems, gateways, log } = needs;

  async function settle(id: string, request: SettleRequest): Outcome {
    const { ledger, unibee } = await gather(id, request);
    if (!unibee) return settleCalled(id, ledger, request);
    const { record: atUniBee, facts } = unibee;

    // A refund that was made at the provider only has to be reported.
    const isOwed = ledger.state === "untouched" && facts.isOurs && facts.dueStatus === "due";
    const knownResult = isOwed ? await flow.knownResult?.(atUniBee) : undefined;
    if (knownResult) {
      await reporter.report(id, knownResult, "app", atUniBee);
      return settledAs(knownResult);
    }

    const step = stepWhenOpen(factsOf(flow, ledger, request), facts);
    switch (step.do) {
      case "call":
        return callHandler(atUniBee, ledger, request);
      case "look_up":
        return settle(id, { ...request, lookup: await lookUp(id, ledger, { atUniBee }) });
      case "wait":
        return IN_PROGRESS;
      case "nothing":
        await problems.cure(id);
        return NOT_DUE;
      case "hand_over":
        return handOver(atUniBee, request);
      case "clear":
        await reporter.report(id, flow.nothingMoved(id), "lookup", atUniBee);
        return NOT_DUE;
      case "give_up":
        return giveUp(atUniBee, request, step.obstacle);
      case "escalate":
        await unknownOutcomes.escalate(id, ledger.call, request.by, step.obstacle);
        return OUTCOME_UNKNOWN;
      case "refuse":
        await problems.raise(id, { ...refusal(flow, id, step.code), atUniBee });
        return { outcome: "problem", code: step.code };
    }
  }

  /** For a payment or refund whose handler is running, or will not be called again. */
  async function settleCalled(id: string, ledger: Ledger<Result>, request: SettleRequest): Outcome {
    switch (stepWhenCalled(factsOf(flow, ledger, request)).do) {
      case "wait":
        return IN_PROGRESS;
      case "look_up":
        return settle(id, { ...request, lookup: await lookUp(id, ledger) });
      case "report":
        await reporter.reportSavedResult(id, ledger, request.confirm);
        return settledAs(ledger.current?.result as Result);
      case "escalate":
        await unknownOutcomes.escalate(id, ledger.call, request.by, undefined);
        return OUTCOME_UNKNOWN;
    }
  }

  async function callHandler(
    atUniBee: UniBeeRecord,
    ledger: Ledger<Result>,
    request: SettleRequest,
  ): Outcome {
    const move = await moveMoney(atUniBee, {
      isRepeat: ledger.state === "unfinished",
      lookup: request.lookup,
      hasClosedLinks: request.hasClosedLinks === true,
    });
    switch (move.verdict) {
      case "returned":
        return settledAs(move.result);
      case "no_result": {
        const settlement = await settleFromStore(atUniBee.id, request);
        // This try has listed it as outstanding, perhaps after another server had closed it. Left
        // there, it would count as money on its way, and hold up the customer's next purchase.
        if (settlement.outcome === "paid") await closer.closeIfDecided(atUniBee.id);
        return settlement;
      }
      case "paused":
        return IN_PROGRESS;
      case "blocked":
        return settleBlocked(atUniBee, ledger, request, move.by);
      case "links_open":
        // The customer may have paid one of them, so everything is read again afterwards.
        for (const link of move.links) await links.close(link);
        return settle(atUniBee.id, { ...request, hasClosedLinks: true });
    }
  }

  /** For when the ledger has changed since it was read. The handler is left for the next request. */
  async function settleFromStore(id: string, request: SettleRequest): Outcome {
    const ledger = await ledgers.read(id);
    return mayCallHandler(ledger.state) ? IN_PROGRESS : settleCalled(id, ledger, request);
  }

  async function giveUp(atUniBee: UniBeeRecord, request: SettleRequest, obstacle: Obstacle) {
    await unknownOutcomes.stopCalling(atUniBee, obstacle);
    // A lookup from before this moment could be older than the last call.
    return settleFromStore(atUniBee.id, { ...request, lookup: undefined });
  }

  async function handOver({ id, ids, gatewayId }: UniBeeRecord, request: SettleRequest): Outcome {
    const other = gateways.withId(gatewayId);
    if (!other) {
      log.warn(`${id} is left alone: it belongs to gateway ${gatewayId}.`, ids);
      return NOT_DUE;
    }
    // An event shows that a payment is new only to the gateway that the event names.
    return other.settle(id, request.by === "event" ? { ...request, by: "kit" } : request);
  }

  /** Another payment holds the period. Settling that one may free it, or pay for this one. */
  async function settleBlocked(
    atUniBee: UniBeeRecord,
    ledger: Ledger<Result>,
    request: SettleRequest,
    blocker: Blocker,
  ): Outcome {
    // The period's record says that this very payment was charged at another gateway.
    if (blocker.id === atUniBee.id) return giveUp(atUniBee, request, "moved");

    const blockersGateway = gateways.withId(blocker.gatewayId);
    // A release before 0.2.0 may have begun the debit, and kept no list of those to follow up.
    if (blocker.state === "pending") await blockersGateway?.followUps.waiting.add(blocker.id);
    const step = stepWhenBlocked(factsOf(flow, ledger, request), blocker.state);
    if (step.do === "give_up") return giveUp(atUniBee, request, step.obstacle);
    if (step.do === "wait") return IN_PROGRESS;
    if (blocker.state === "paid" && blocker.isOnOtherInvoice)
      return payWithEarlierMoney(atUniBee, blocker);

    const waiting = { outcome: "waiting", waitingFor: blocker.id } as const;
    const wantsLookup = request.by === "person" && !request.isForSuccessor;
    if (!blockersGateway || (step.do === "yield" && !wantsLookup)) return waiting;

    // The earlier payment is reported, looked up or charged again, always under its own key.
    const earlier = await blockersGateway.settle(blocker.id, {
      by: request.by,
      isForSuccessor: true,
      wantsLookup,
    });
    if (blocker.state === "paid" || earlier.outcome === "paid") return NOT_DUE;
    if (earlier.outcome === "in_progress") return IN_PROGRESS;
    const isStillBlocked = (await flow.period?.blockerOf(atUniBee))?.id === blocker.id;
    return isStillBlocked ? waiting : settle(atUniBee.id, request);
  }

  /** The period was paid on an invoice that UniBee has replaced, so that money pays this payment. */
  async function payWithEarlierMoney(atUniBee: UniBeeRecord, earlier: Blocker): Outcome {
    const { id } = atUniBee;
    const earlierGateway = gateways.withId(earlier.gatewayId);
    if (earlierGateway) {
      const paid = earlier.paidAs
        ? flow.withExternalId({ status: flow.successStatus } as Result, earlier.paidAs)
        : ((await ledgers.read(earlier.id)).current?.result as Result);
      // A success is always booked on its period's newest payment, if it can be.
      await earlierGateway.send(earlier.id, paid);
    } else {
      await problems.raise(id, { ...paidElsewhere(id, earlier.id), atUniBee });
    }

    const { state, current } = await ledgers.read(id);
    if (current && state === "paid") return settledAs(current.result);
    // A problem says why it could not be booked here. An error in the history makes the reconciler
    // pause before it tries again.
    const error = `It is not charged, because payment ${earlier.id} has paid for its period.`;
    await history.add(id, { step: "not_sent", error }, atUniBee);
    return { outcome: "waiting", waitingFor: earlier.id };
  }

  return settle;
}
