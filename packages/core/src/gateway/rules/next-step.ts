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
  /** A later payment of the same invoice is due, and waits for this one. */
  isForSuccessor: boolean;
  /** The app has a `lookup`. */
  canAsk: boolean;
  /** Its turn has come to be asked about. */
  wantsAsking: boolean;
  asked: Asked | undefined;
  hasHandler: boolean;
}

/** What UniBee's live record and the clock add, for a payment whose handler may be called. */
export interface LiveFacts {
  isOurs: boolean;
  /** `replaced`: its invoice is still owed, under a newer payment. */
  demand: "due" | "replaced" | "failed" | "closed";
  hasAmount: boolean;
  /** The store was there when it was made, and cannot have forgotten it since. */
  isVouched: boolean;
  /** The provider may have forgotten its idempotency key. */
  isKeyOld: boolean;
  /** The app has reported a link. */
  hasLink: boolean;
}

export type Refusal = "older_than_store" | "handler_missing" | "invalid_amount";
export type Obstacle = "moved" | "not_due" | "linked" | "key_old" | "rival";

export type Step =
  | { do: "wait" | "nothing" | "ask" | "call" | "hand_over" }
  /** Sends UniBee the result that stands. */
  | { do: "publish" }
  /** Records that no money has moved, so that the invoice's next payment can be charged. */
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

/** A repeat is safe only at the same provider, under a key that it still knows. */
function stepWhenUnfinished(facts: Facts, live: LiveFacts): Step {
  if (!live.isOurs) return { do: "give_up", obstacle: "moved" };
  if (!isWanted(facts, live)) return { do: "give_up", obstacle: "not_due" };
  if (live.hasLink) return { do: "give_up", obstacle: "linked" };
  if (mayAsk(facts) && (facts.wantsAsking || live.isKeyOld)) return { do: "ask" };
  if (!live.isKeyOld || facts.asked === "not_found") return call(facts, live);
  if (!facts.canAsk) return { do: "give_up", obstacle: "key_old" };
  return facts.asked === "too_early" ? { do: "wait" } : { do: "escalate", obstacle: "key_old" };
}

/** No record does not mean no charge. */
function stepWhenUnvouched(facts: Facts, live: LiveFacts): Step {
  const { by, isForSuccessor, asked } = facts;
  // A fresh event is for a fresh payment, and the key covers a first call that the store has lost.
  if (by === "event" && live.demand === "due" && !live.isKeyOld && !isForSuccessor)
    return call(facts, live);
  if (mayAsk(facts)) return { do: "ask" };
  const isCleared = asked === "not_found" || (by === "person" && !isForSuccessor);
  if (isCleared) return live.demand === "due" ? call(facts, live) : { do: "clear" };
  return asked === "too_early" ? { do: "wait" } : { do: "refuse", code: "older_than_store" };
}

export function stepWhenOpen(facts: Facts, live: LiveFacts): Step {
  if (facts.state === "unfinished") return stepWhenUnfinished(facts, live);
  if (!live.isOurs) return { do: "hand_over" };
  if (!isWanted(facts, live)) return { do: "nothing" };
  if (!live.isVouched) return stepWhenUnvouched(facts, live);
  // One that was entered on its invoice and then replaced is charged for its successor.
  return live.demand === "due" || facts.isForSuccessor ? call(facts, live) : { do: "nothing" };
}

export type StepBesideRival =
  { do: "wait" | "yield" | "settle_rival" } | { do: "give_up"; obstacle: Obstacle };

/** For a payment that was about to be charged, when another holds its invoice. */
export function stepBesideRival(
  own: Pick<Facts, "state" | "isForSuccessor">,
  rival: State,
): StepBesideRival {
  if (rival === "running") return { do: "wait" };
  if (rival === "pending") return { do: "yield" };
  const isInDoubt = own.state === "unfinished";
  if (isInDoubt && (rival === "paid" || own.isForSuccessor))
    return { do: "give_up", obstacle: "rival" };
  return own.isForSuccessor ? { do: "yield" } : { do: "settle_rival" };
}
