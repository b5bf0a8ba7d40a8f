// Finds out what has become of a payment or refund, from the provider that was asked to move it.
import type { Closer } from "./close.ts";
import type { Flow, Gateways, Result, UniBeeRecord } from "./flow.ts";
import { type Answer, type ExternalId, noLookup, type Provider } from "./provider.ts";
import type { FollowUps } from "./records/follow-ups.ts";
import type { History } from "./records/history.ts";
import type { Ledger } from "./rules/ledger.ts";
import { type LookupOutcome, mayCallHandler } from "./rules/next-step.ts";

export interface Lookup {
  outcome: LookupOutcome;
  /** Why it has `failed`. */
  error?: unknown;
  /** The last repeat of the handler before the lookup. After another, the lookup is out of date. */
  lastAttempt?: number | undefined;
}

export interface LookupOptions {
  atUniBee?: UniBeeRecord | undefined;
  /** Default: the transactions that have not ended. */
  externalIds?: ExternalId[];
}

/** It saves and reports what the provider says, so read the ledger again afterwards. */
export type LookUp = (
  id: string,
  ledger: Ledger<Result>,
  options?: LookupOptions,
) => Promise<Lookup>;

interface Gateway {
  flow: Flow;
  provider: Provider;
  followUps: FollowUps;
  closer: Closer;
  gateways: Gateways<Gateway>;
}

interface Needs {
  flow: Flow;
  history: History;
  closer: Closer;
  gateways: Gateways<Gateway>;
}

/** Gives the first answer that is not `not_found`, and whose it is. */
async function askInTurn(
  candidates: [Gateway, ...Gateway[]],
  id: string,
  externalId: ExternalId,
  atUniBee: UniBeeRecord | undefined,
): Promise<{ answer: Answer; provider: Provider }> {
  for (const { provider } of candidates) {
    const answer = await provider.ask(id, externalId, atUniBee);
    if (answer !== "not_found") return { answer, provider };
  }
  return { answer: "not_found", provider: candidates[0].provider };
}

export function createLookUp({ flow, history, closer, gateways }: Needs): LookUp {
  return async (id, ledger, options = {}) => {
    const atUniBee = options.atUniBee ?? (await flow.read(id).catch(() => undefined));
    // Only the provider that was called can know, and the payment may have changed gateway since.
    const { ids } = atUniBee ?? (await history.read(id));
    const { gatewayId, isCertain } = await flow.gatewayOf(id, ids);
    const called = gateways.withId(gatewayId);
    if (!called?.flow.canLookUp) return { outcome: "failed", error: noLookup(gatewayId) };

    const lastAttempt = (await called.followUps.read(id)).attempt;
    const askedAt = Date.now();
    let outcome: LookupOutcome = "answered";
    let failure: { error: unknown } | undefined;
    for (const externalId of options.externalIds ?? (await called.provider.openIds(id, ledger))) {
      const others = isCertain || externalId !== undefined ? [] : called.gateways.others();
      const { answer, provider } = await askInTurn([called, ...others], id, externalId, atUniBee);
      if (answer !== "not_found") {
        if ("error" in answer) failure = answer;
        else await provider.saveAnswer(id, ledger, externalId, answer.result);
      } else if (externalId !== undefined) {
        // The provider gave this id itself, so the transaction exists, and is only slow to show.
        const message = `${flow.names.lookup} says not_found for ${externalId}, which the provider had named. Try again.`;
        failure = { error: new Error(message) };
      } else if (await provider.mayCallBeUnderWay(id, ledger, askedAt)) {
        outcome = "too_early";
      } else if (mayCallHandler(ledger.state)) {
        // No failure is saved, because the handler can still be called and collect the money.
        outcome = "not_found";
      } else {
        await provider.saveAnswer(id, ledger, undefined, flow.nothingMoved(id));
      }
    }

    await closer.endDoubt(id);
    if (called.closer !== closer) await called.closer.endDoubt(id);
    return failure ? { outcome: "failed", error: failure.error } : { outcome, lastAttempt };
  };
}
