// Answers `check`, `record` and `reserve`: finds the counter that applies, and decides on it.
import type { SavedAccess } from "../subscriptions/saved-access.ts";
import { nameOf, type Subject } from "../subscriptions/subject.ts";
import { type Answer, type AskUniBee, inTimeForFirstUse } from "./ask-unibee.ts";
import { type Counter, type Draft, isLevel } from "./counter.ts";
import type { Counters } from "./counters.ts";
import { type CountedUse, countUse, decide, hashesOf } from "./decide.ts";
import { followReading, followTerms, hasOvertaken, newCounter } from "./follow.ts";
import { addHold, type Group, type Holds } from "./holds.ts";
import { type Input, invalid, isSendable } from "./inputs.ts";
import { isUniqueHash, joinName } from "./keys.ts";
import type { Metric, Metrics } from "./metrics.ts";
import type { RecentAccess } from "./recent-access.ts";
import { type Facts, isStale, subscriptionsFor, type Terms, termsOf } from "./terms.ts";
import type { Allowance } from "./types.ts";

export type Action = "check" | "record" | "reserve";

/** A decision, with all that the end of its hold needs. */
export interface Decided {
  allowance: Allowance;
  name: string;
  terms: Terms;
  metric: Metric;
  counter: Counter;
  use: CountedUse;
  /** Set if a hold was granted. */
  hold: { group: Group; value: number } | undefined;
}

/** Gives nothing if the user has neither a plan with the metric nor a free allowance. */
export type Ask = (action: Action, subject: Subject, input: Input) => Promise<Decided | undefined>;

/** One try at one counter. */
interface Attempt {
  action: Action;
  facts: Facts;
  name: string;
  scope: string;
  use: CountedUse;
  group: Group | undefined;
  /** What UniBee has said about this counter for this use, if it has been asked. */
  answer: Answer | undefined;
}

type NextStep = "read UniBee" | "another counter";
type Outcome = Decided | NextStep | { problem: string };

export const NO_ACCESS: Allowance = Object.freeze({
  allowed: false,
  used: 0,
  limit: 0,
  resetsAt: undefined,
  reason: "no_access",
});

const HOLD_MS = 600_000;

/** Brings the draft's counter up to date, and gives its terms if it is the one that applies. */
function catchUp(draft: Draft, { facts, scope, answer }: Attempt): Terms | NextStep {
  facts.counters.set(scope, draft.counter);
  const terms = termsOf(facts);
  if (terms?.scope !== scope) return "another counter";
  // A counter starts from UniBee's count, so that a new store gives nobody a second allowance.
  if (terms.read === "first" && !(draft.counter ? answer : answer?.reading)) return "read UniBee";

  const isOvertaken =
    answer && draft.counter && hasOvertaken(draft.counter, answer.before, facts.access.version);
  const reading = isOvertaken ? undefined : answer?.reading;
  draft.counter ??= newCounter(terms, facts.metric);
  followTerms(draft.counter, terms, facts.metric, facts.access.version);
  if (reading) followReading(draft.counter, reading, facts.access.version);
  if (!reading && !terms.news) return terms;

  facts.counters.set(scope, draft.counter);
  const followed = termsOf(facts);
  return followed?.scope === scope ? followed : "another counter";
}

function problemWith({ kind, account }: Counter, { action, facts, use }: Attempt) {
  if (kind !== "unique" || action === "check") return undefined;
  if (use.uniqueId === undefined)
    return `${facts.metric.code} counts unique things, so give uniqueId`;
  if (account && !isSendable(use.uniqueId))
    return "uniqueId must have no control characters, such as a tab or a newline";
  return undefined;
}

function decideOn(draft: Draft, attempt: Attempt): Outcome {
  const terms = catchUp(draft, attempt);
  if (typeof terms === "string") return terms;
  const { action, facts, name, use, group, answer } = attempt;
  const counter = draft.counter as Counter;
  const problem = problemWith(counter, attempt);
  if (problem) return { problem };

  const { allowed, takes, used } = decide(counter, use, draft.counted, terms.limit, facts.now);
  if (!allowed && terms.read && !answer) return "read UniBee";

  const neverResets = facts.metric.neverRestarts && counter.account;
  const allowance: Allowance = {
    allowed,
    used: allowed && action !== "check" ? used + takes : used,
    limit: terms.limit,
    resetsAt: neverResets ? undefined : new Date(terms.period.resetsAt),
  };
  if (!allowed) allowance.reason = "limit_reached";
  if (allowed && action === "record") {
    countUse(counter, use, draft.counted);
    if (isLevel(counter.kind)) allowance.used = counter.used;
  }
  const hold = allowed && group ? { group, value: takes } : undefined;
  if (hold) addHold(counter, hold.group, takes);
  return { allowance, name, terms, metric: facts.metric, counter, use, hold };
}

export function createAllowances({
  recentAccess,
  metrics,
  counters,
  holds,
  askUniBee,
  free,
  now,
  refresh,
  repairHolds,
}: {
  recentAccess: RecentAccess;
  metrics: Metrics;
  counters: Counters;
  holds: Holds;
  askUniBee: AskUniBee;
  free: Map<string, number>;
  now(): number;
  /** Has UniBee read for a counter in the background. */
  refresh(name: string): void;
  /** Writes a counter once the store is back, to remove a hold that may have been saved. */
  repairHolds(name: string): void;
}): Ask {
  function joinGroup(name: string, { kind }: Terms, use: CountedUse, holdMs = HOLD_MS): Group {
    return holds.join(name, holdMs, kind === "unique" ? use.hashes.find(isUniqueHash) : undefined);
  }

  async function askWith(
    action: Action,
    user: string,
    input: Input,
    access: SavedAccess,
    metric: Metric,
  ): Promise<Decided | undefined> {
    const { productId, value = 1, uniqueId } = input;
    const freeLimit = free.get(metric.code);
    const facts: Facts = { access, metric, productId, freeLimit, counters: new Map(), now: now() };
    let answer: Answer | undefined;

    for (let terms = termsOf(facts); terms; terms = termsOf(facts)) {
      const { scope, account } = terms;
      const name = joinName({ user, scope, metric: metric.code });
      const hashes = hashesOf(input, account ? undefined : terms.period.id);
      const use = { value, uniqueId, hashes };
      const group = action === "reserve" ? joinGroup(name, terms, use, input.holdMs) : undefined;
      const attempt: Attempt = { action, facts, name, scope, use, group, answer };

      let outcome: Outcome;
      try {
        outcome = await counters.change(name, (draft) => decideOn(draft, attempt), hashes);
      } catch (error) {
        if (group) {
          holds.leave(name, group);
          repairHolds(name);
        }
        throw error;
      }
      const decided = typeof outcome === "object" && "allowance" in outcome ? outcome : undefined;
      if (group && !decided?.hold) holds.leave(name, group);

      const counter = facts.counters.get(scope);
      if (outcome === "read UniBee" && account) {
        answer = await askUniBee(name, account, counter, access.version);
        continue;
      }
      if (counter?.account && isStale(counter, facts.now)) refresh(name);
      if (decided) return decided;
      if (typeof outcome === "object" && "problem" in outcome)
        throw invalid(action, outcome.problem);
      answer = undefined;
    }
    return undefined;
  }

  /** A plan that is newer than our list of metrics may be the first of its product to have one. */
  function isOfOtherProduct(access: SavedAccess, metric: Metric, { productId }: Input): boolean {
    if (productId !== undefined || access.subscriptions.length === 0) return false;
    return subscriptionsFor({ access, metric, productId }).length === 0;
  }

  return async (action, subject, input) => {
    const user = nameOf(subject);
    const recent = recentAccess.peek(user);
    const access = recent ?? (await recentAccess.read(subject));
    let metric =
      metrics.peek(input.metric) ?? (await inTimeForFirstUse(metrics.find(input.metric)));
    if (isOfOtherProduct(access, metric, input))
      metric = (await metrics.lookUp(metric.code, access.syncedAt)) ?? metric;

    const decided = await askWith(action, user, input, access, metric);
    if (decided?.allowance.allowed || !recent) return decided;
    // The user may have paid a moment ago, through another server.
    const fresh = await recentAccess.read(subject);
    return fresh.version === access.version ? decided : askWith(action, user, input, fresh, metric);
  };
}
