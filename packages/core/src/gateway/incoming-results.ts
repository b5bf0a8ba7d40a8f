// Results that do not come from the handler: `reportPayment`, `reportRefund` and a lookup's answer.
import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { UniBeeKitError } from "../errors.ts";
import type { Claims } from "../idempotency/claims.ts";
import { encode } from "../idempotency/encoding.ts";
import { parseInput } from "../input/validation.ts";
import type { Flow, Result } from "./flow.ts";
import { callKey } from "./keys.ts";
import type { History } from "./records/history.ts";
import { type Ledgers, type Source, versionOf } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Problems } from "./records/problems.ts";
import type { Reporter } from "./report.ts";
import type { Money } from "./rules/amounts.ts";
import { amountFlaw, statesAmount, toSaved } from "./rules/read-result.ts";
import { inStatus } from "./rules/transactions.ts";
import type { ReportOutcome } from "./send.ts";
import type { AmountPaid, Step } from "./types.ts";

/** Where a result comes from, and how the history names that. */
export interface Origin {
  source: Source;
  step: "reported" | "looked_up";
  by?: Step["by"];
}

export interface IncomingResults {
  /** Checks the amount, saves the result, and tells UniBee what it should know. */
  accept(id: string, given: Result, origin: Origin): Promise<ReportOutcome>;
  /** The same for the unchecked argument of `reportPayment` or `reportRefund`. */
  acceptFromApp(input: unknown, by?: Step["by"]): Promise<ReportOutcome>;
}

interface Needs {
  flow: Flow;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  claims: Claims;
  reporter: Reporter;
}

const versionSchema = z.object({ version: z.string().optional() });

function stateChanged(id: string): UniBeeKitError {
  const message = `${id} has changed since it was shown, so nothing was recorded. Look at it again.`;
  return new UniBeeKitError("state_changed", message);
}

export function createIncomingResults(needs: Needs): IncomingResults {
  const { flow, ledgers, history, problems, outstanding, claims, reporter } = needs;

  async function amountDue(id: string): Promise<Money | undefined> {
    return (await history.readIfPossible(id)).money ?? (await flow.read(id)).money;
  }

  async function accept(id: string, given: Result, { source, step, by }: Origin) {
    const due = statesAmount(given) ? await amountDue(id) : undefined;
    const flaw = amountFlaw(given as AmountPaid, due?.currency);
    if (flaw) throw new UniBeeKitError("invalid_input", `${flow.names.report}: ${flaw}.`);
    const { result, mismatch } = toSaved(flow, id, given, due);
    if (mismatch && !mismatch.isShort) await problems.raiseAndContinue(id, { ...mismatch, result });

    // While the store is down, the reporter still sends whatever UniBee can be told.
    await outstanding.add(id).catch((error) => {
      if (result.status === "pending") throw error;
    });
    await history.add(id, { step, by, status: result.status, externalId: flow.externalId(result) });
    const outcome = await reporter.report(id, result, source);
    if (mismatch?.isShort) throw await problems.raise(id, { ...mismatch, result });

    if (given.status !== "failed") return outcome;
    // A lookup that found nothing under the key says nothing about a transaction that succeeded.
    const namesTransaction = ledgers.toReport(id, given).id !== undefined;
    if (source === "app" || namesTransaction) await reporter.raiseIfReversed(id, given, outcome);
    return outcome;
  }

  /**
   * A person's decision applies only to the state that they were shown. If they say that it has
   * failed, that ends every open transaction, since they have checked them all. The exception is a
   * debit that a link has begun beside a call in doubt: they were asked only about that call's key.
   */
  async function applyDecision(id: string, given: Result, version: string): Promise<void> {
    const shown = await ledgers.read(id);
    // An unfinished call can be repeated at any moment, which no version could show.
    const mayChange = shown.state === "running" || shown.state === "unfinished";
    if (versionOf(shown) !== version || mayChange) throw stateChanged(id);
    const { result } = toSaved(flow, id, given, undefined);
    if (result.status !== "failed") return;
    const hasDebitOfLink = inStatus(shown.transactions, "pending").some(
      ({ links }) => links.length > 0,
    );
    if (shown.isCallInDoubt && hasDebitOfLink) return;

    if (shown.state === "untouched") {
      // Taking the handler's claim is the only way to be sure that no call begins meanwhile.
      const claim = await claims.claim(callKey(flow.kind, id));
      if (claim.state !== "claimed") throw stateChanged(id);
      if (claim.attempt > 1) {
        await claim.release();
        throw stateChanged(id);
      }
      await claim.complete(encode(result));
    }
    await outstanding.add(id);
    for (const open of inStatus(shown.transactions, "pending", "redirect"))
      if (open.id !== undefined) await ledgers.add(id, flow.withExternalId(result, open.id), "app");
    await ledgers.add(id, flow.nothingMoved(id), "lookup");
  }

  async function acceptFromApp(input: unknown, by?: Step["by"]) {
    const { kind, names, schema } = flow;
    const idName = `${kind}Id`;
    const id = String(parseInput(names.report, z.object({ [idName]: idField }), input)[idName]);
    const given = parseInput(names.report, schema, input);
    const { version } = parseInput(names.report, versionSchema, input);
    if (version !== undefined) await applyDecision(id, given, version);
    return accept(id, given, { source: "app", step: "reported", by });
  }

  return { accept, acceptFromApp };
}
