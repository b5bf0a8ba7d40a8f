// What to do next about a payment or refund. Each function reads from the top, and the first rule
// that fits decides.
import type { State } from "./ledger.ts";

/** What came of asking the provider a moment ago. */
export type Asked =
  | "answered"
  /** It has nothing under the idempotency key, and no call can still be on its way. */
  | "not_found"
  /** It has nothing, but the last call is too recent for that to count. */
  | "too_early"
  | "failed";

export interface Facts {
  state: State;
  /** A `person` has called `collect`. The `kit` has come across it by itself. */
  by: "event" | "kit" | "person";
  /** A later payment of the same period is due, and waits for this one. */
  isForSuccessor: boolean;
  /** The app has a `lookup`. */
  canAsk: boolean;
  /** Its turn has come to be asked about. */
  wantsAsking: boolean;
  asked: Asked | undefined;
  hasHandler: boolean;
}

/** Whether UniBee still wants this money. */
export type Demand =
  | "due"
  /** It is still owed at this gateway, under a newer payment. */
  | "replaced"
  /** Its invoice was cancelled, or the gateway has changed, and a new invoice bills its period. */
  | "rebilled"
  /** It has failed, or its invoice has expired. */
  | "failed"
  /** Its invoice was cancelled, or its subscription is ending. */
  | "cancelled"
  /** It is paid, or its invoice is. */
  | "closed";

/** What UniBee's live record and the clock add, for a payment whose handler may be called. */
export interface LiveFacts {
  isOurs: boolean;
  demand: Demand;
  hasAmount: boolean;
  /** The store was there when it was made, and cannot have forgotten it since. */
  isCoveredByStore: boolean;
  /** The provider may have forgotten its idempotency key. */
  isKeyOld: boolean;
  /** The app has reported a link. */
  hasLink: boolean;
}

export type Refusal = "older_than_store" | "handler_missing" | "invalid_amount";
export type Obstacle =
  "moved" | "not_due" | "linked" | "key_old" | "lookup_failed" | "other_payment";

export type Step =
  | { do: "wait" | "nothing" | "ask" | "call" | "hand_over" }
  /** Sends UniBee the result that stands. */
  | { do: "publish" }
  /** Records that no money has moved, so that the period's next payment can be charged. */
  | { do: "clear" }
  /** The handler is never called again. */
  | { do: "give_up"; obstacle: Obstacle }
  /** A person has to find out what happened. */
  | { do: "escalate"; obstacle?: Obstacle }
  | { do: "refuse"; code: Refusal };

export const needsLiveRecord = (state: State): boolean =>
  state === "untouched" || state === "unfinished";

const mayAsk = ({ canAsk, asked }: Facts): boolean => canAsk && asked === undefined;

/** For every state in which the handler is out of the question. */
export function stepWhenCalled(facts: Facts): Step {
  const { state, wantsAsking, asked } = facts;
  if (state === "running") return { do: "wait" };
  if (mayAsk(facts) && (wantsAsking || state === "unknown")) return { do: "ask" };
  if (state !== "unknown") return { do: "publish" };
  return asked === "too_early" ? { do: "wait" } : { do: "escalate" };
}

function call({ hasHandler }: Facts, { hasAmount }: LiveFacts): Step {
  if (!hasHandler) return { do: "refuse", code: "handler_missing" };
  return hasAmount ? { do: "call" } : { do: "refuse", code: "invalid_amount" };
}

const isWanted = ({ isForSuccessor }: Facts, { demand }: LiveFacts): boolean =>
  demand === "due" || demand === "replaced" || (demand === "failed" && isForSuccessor);

/** A repeat is safe only at the same provider, once it has been asked or while it knows the key. */
function stepWhenUnfinished(facts: Facts, live: LiveFacts): Step {
  if (!live.isOurs) return { do: "give_up", obstacle: "moved" };
  if (!isWanted(facts, live)) return { do: "give_up", obstacle: "not_due" };
  if (live.hasLink) return { do: "give_up", obstacle: "linked" };
  if (!facts.canAsk)
    return live.isKeyOld ? { do: "give_up", obstacle: "key_old" } : call(facts, live);

  if (mayAsk(facts)) return { do: "ask" };
  if (facts.asked === "not_found") return call(facts, live);
  // The last call may still be on its way, and only its key can stop a second charge.
  if (facts.asked === "too_early") return live.isKeyOld ? { do: "wait" } : call(facts, live);
  // UniBee sends the event again, so a short outage of the provider needs no person.
  if (facts.by === "event" && !live.isKeyOld) return { do: "wait" };
  return { do: "escalate", obstacle: "lookup_failed" };
}

/** The store has no record of it, which does not mean that it was never charged. */
function stepWhenOlderThanStore(facts: Facts, live: LiveFacts): Step {
  const { by, isForSuccessor, asked } = facts;
  if (mayAsk(facts)) return { do: "ask" };
  // A fresh event is for a fresh payment, and the key covers a first call that the store has lost.
  if (by === "event" && live.demand === "due" && !live.isKeyOld && !isForSuccessor)
    return asked === "failed" ? { do: "wait" } : call(facts, live);
  const isCleared = asked === "not_found" || (by === "person" && !isForSuccessor);
  if (isCleared) return live.demand === "due" ? call(facts, live) : { do: "clear" };
  return asked === "too_early" ? { do: "wait" } : { do: "refuse", code: "older_than_store" };
}

/** For the two states in which the handler may still be called. */
export function stepWhenOpen(facts: Facts, live: LiveFacts): Step {
  if (facts.state === "unfinished") return stepWhenUnfinished(facts, live);
  if (!live.isOurs) return { do: "hand_over" };
  // UniBee does not want this payment, but a later one has to know that no money moved for it.
  const isWithdrawn =
    live.demand === "rebilled" || (live.demand === "cancelled" && facts.isForSuccessor);
  if (!isWanted(facts, live) && !isWithdrawn) return { do: "nothing" };
  if (!live.isCoveredByStore) return stepWhenOlderThanStore(facts, live);
  if (isWithdrawn) return facts.isForSuccessor ? { do: "clear" } : { do: "nothing" };
  // If UniBee replaced this payment after we had chosen it, charge it anyway, under its own key,
  // because the newer payment is waiting for its result.
  return live.demand === "due" || facts.isForSuccessor ? call(facts, live) : { do: "nothing" };
}

export type StepWhenBlocked =
  { do: "wait" | "yield" | "settle_blocker" } | { do: "give_up"; obstacle: Obstacle };

/** For a payment that was about to be charged, when another holds its period. */
export function stepWhenBlocked(
  own: Pick<Facts, "state" | "isForSuccessor">,
  blocker: State,
): StepWhenBlocked {
  if (blocker === "running") return { do: "wait" };
  if (blocker === "pending") return { do: "yield" };
  const isInDoubt = own.state === "unfinished";
  if (isInDoubt && (blocker === "paid" || own.isForSuccessor))
    return { do: "give_up", obstacle: "other_payment" };
  return own.isForSuccessor ? { do: "yield" } : { do: "settle_blocker" };
}
