// What to do next about a payment or refund. Each function reads from the top, and the first rule
// that fits decides.
import type { State } from "./ledger.ts";

/** What came of asking the provider a moment ago. */
export type LookupOutcome =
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
  canLookUp: boolean;
  /** It has a transaction that has not ended, and the caller wants that looked up. */
  isLookupDue: boolean;
  lookup: LookupOutcome | undefined;
  hasHandler: boolean;
}

/** Whether UniBee still wants this money. */
export type DueStatus =
  | "due"
  /** It is still owed at this gateway, under a newer payment. */
  | "replaced"
  /** Its invoice was cancelled, or the gateway has changed, and a new invoice bills its period. */
  | "rebilled"
  /** It has failed, or its invoice has expired. */
  | "failed"
  /** Its invoice was cancelled, its subscription is ending, or a renewal has overtaken its upgrade. */
  | "cancelled"
  /** It is paid, or its invoice is. */
  | "closed";

/** What UniBee's record and the clock add, for a payment whose handler may be called. */
export interface UniBeeFacts {
  isOurs: boolean;
  dueStatus: DueStatus;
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

export type StepWhenCalled =
  | { do: "wait" | "look_up" }
  /** Sends UniBee the current result. */
  | { do: "report" }
  /** A person has to find out what happened. */
  | { do: "escalate" };

export type StepWhenOpen =
  | { do: "wait" | "nothing" | "look_up" | "call" }
  /** It belongs to another gateway. */
  | { do: "hand_over" }
  /** Records that no money has moved, so that the period's next payment can be charged. */
  | { do: "clear" }
  /** The handler is never called again. */
  | { do: "give_up"; obstacle: Obstacle }
  | { do: "escalate"; obstacle: Obstacle }
  | { do: "refuse"; code: Refusal };

export const mayCallHandler = (state: State): boolean =>
  state === "untouched" || state === "unfinished";

const mayLookUp = ({ canLookUp, lookup }: Facts): boolean => canLookUp && lookup === undefined;

/** For a payment or refund whose handler is running, or will not be called again. */
export function stepWhenCalled(facts: Facts): StepWhenCalled {
  const { state, isLookupDue, lookup } = facts;
  if (state === "running") return { do: "wait" };
  if (mayLookUp(facts) && (isLookupDue || state === "unknown")) return { do: "look_up" };
  if (state !== "unknown") return { do: "report" };
  return lookup === "too_early" ? { do: "wait" } : { do: "escalate" };
}

function call({ hasHandler }: Facts, { hasAmount }: UniBeeFacts): StepWhenOpen {
  if (!hasHandler) return { do: "refuse", code: "handler_missing" };
  return hasAmount ? { do: "call" } : { do: "refuse", code: "invalid_amount" };
}

const isWanted = ({ isForSuccessor }: Facts, { dueStatus }: UniBeeFacts): boolean =>
  dueStatus === "due" || dueStatus === "replaced" || (dueStatus === "failed" && isForSuccessor);

/** A repeat is safe only at the same provider, once it has been asked or while it knows the key. */
function stepWhenUnfinished(facts: Facts, unibee: UniBeeFacts): StepWhenOpen {
  if (!unibee.isOurs) return { do: "give_up", obstacle: "moved" };
  if (!isWanted(facts, unibee)) return { do: "give_up", obstacle: "not_due" };
  if (unibee.hasLink) return { do: "give_up", obstacle: "linked" };
  if (!facts.canLookUp)
    return unibee.isKeyOld ? { do: "give_up", obstacle: "key_old" } : call(facts, unibee);

  if (mayLookUp(facts)) return { do: "look_up" };
  if (facts.lookup === "not_found") return call(facts, unibee);
  // The last call may still be on its way, and only its key can stop a second charge.
  if (facts.lookup === "too_early") return unibee.isKeyOld ? { do: "wait" } : call(facts, unibee);
  // UniBee sends the event again, so a short outage of the provider needs no person.
  if (facts.by === "event" && !unibee.isKeyOld) return { do: "wait" };
  return { do: "escalate", obstacle: "lookup_failed" };
}

/** The store has no record of it, which does not mean that it was never charged. */
function stepWhenOlderThanStore(facts: Facts, unibee: UniBeeFacts): StepWhenOpen {
  const { by, isForSuccessor, lookup } = facts;
  if (mayLookUp(facts)) return { do: "look_up" };
  // A payment can be older than the store and still recent, as after a restart with an empty store.
  // Its event may then charge it, because the provider still knows the key of any call that was lost.
  if (by === "event" && unibee.dueStatus === "due" && !unibee.isKeyOld && !isForSuccessor)
    return lookup === "failed" ? { do: "wait" } : call(facts, unibee);
  const isCleared = lookup === "not_found" || (by === "person" && !isForSuccessor);
  if (isCleared) return unibee.dueStatus === "due" ? call(facts, unibee) : { do: "clear" };
  return lookup === "too_early" ? { do: "wait" } : { do: "refuse", code: "older_than_store" };
}

/** For the two states in which the handler may still be called. */
export function stepWhenOpen(facts: Facts, unibee: UniBeeFacts): StepWhenOpen {
  if (facts.state === "unfinished") return stepWhenUnfinished(facts, unibee);
  if (!unibee.isOurs) return { do: "hand_over" };
  // UniBee does not want this payment, but a later one has to know that no money moved for it.
  const isWithdrawn =
    unibee.dueStatus === "rebilled" || (unibee.dueStatus === "cancelled" && facts.isForSuccessor);
  if (!isWanted(facts, unibee) && !isWithdrawn) return { do: "nothing" };
  if (!unibee.isCoveredByStore) return stepWhenOlderThanStore(facts, unibee);
  if (isWithdrawn) return facts.isForSuccessor ? { do: "clear" } : { do: "nothing" };
  // If UniBee replaced this payment after we had chosen it, charge it anyway, under its own key,
  // because the newer payment is waiting for its result.
  return unibee.dueStatus === "due" || facts.isForSuccessor
    ? call(facts, unibee)
    : { do: "nothing" };
}

export type StepWhenBlocked =
  /** The other payment is being charged right now, so the caller should try again shortly. */
  | { do: "wait" }
  /** Nothing can be done until the other payment has a result, which may take days. */
  | { do: "yield" }
  | { do: "settle_blocker" }
  | { do: "give_up"; obstacle: Obstacle };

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
