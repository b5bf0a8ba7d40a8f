// Results that do not come from the handler: `reportPayment`, `reportRefund` and a lookup's answer.
import * as z from "zod";
import { id as idField } from "../client/fields.ts";
import { UniBeeKitError } from "../errors.ts";
import { encode } from "../idempotency/encoding.ts";
import { parseInput } from "../input/validation.ts";
import type { Result } from "./flow.ts";
import { moveKey } from "./keys.ts";
import type { Parts } from "./parts.ts";
import { isNamed, publish, type ReportOutcome, raiseIfReversed } from "./publish.ts";
import { raise, raiseAndContinue } from "./raise.ts";
import { type Source, versionOf } from "./records/ledgers.ts";
import { amountFlaw, statesAmount, toSaved } from "./rules/read-result.ts";
import { inStatus } from "./rules/transactions.ts";
import type { AmountPaid, Step } from "./types.ts";

interface Origin {
  source: Source;
  step: "reported" | "looked_up";
  by?: Step["by"];
}

const versionSchema = z.object({ version: z.string().optional() });

/** Checks the amount, saves the result, and tells UniBee what it should hear. */
export async function report(
  parts: Parts,
  id: string,
  given: Result,
  { source, step, by }: Origin,
): Promise<ReportOutcome> {
  const { flow, history, outstanding } = parts;
  const asked = statesAmount(given)
    ? ((await history.readIfPossible(id)).money ?? (await flow.read(id)).money)
    : undefined;
  const flaw = amountFlaw(given as AmountPaid, asked?.currency);
  if (flaw) throw new UniBeeKitError("invalid_input", `${flow.names.report}: ${flaw}.`);
  const { result, mismatch } = toSaved(flow, id, given, asked);
  if (mismatch && !mismatch.isShort) await raiseAndContinue(parts, id, { ...mismatch, result });

  // `publish` logs a store that is down, and sends what it can without it.
  await outstanding.add(id).catch((error) => {
    if (result.status === "pending") throw error;
  });
  await history.add(id, { step, by, status: result.status, externalId: flow.externalId(result) });
  const outcome = await publish(parts, id, result, { source });
  if (mismatch?.isShort) throw await raise(parts, id, { ...mismatch, result });

  if (given.status !== "failed") return outcome;
  // A lookup that has found nothing under the key says nothing about a transaction that succeeded.
  if (source === "app" || isNamed(parts.ledgers, id, given))
    await raiseIfReversed(parts, id, given, outcome);
  return outcome;
}

function stateChanged(id: string): UniBeeKitError {
  const message = `${id} has changed since it was shown, so nothing was recorded. Look at it again.`;
  return new UniBeeKitError("state_changed", message);
}

/**
 * A person's decision, which applies to the state that they were shown. Their failure ends every
 * open transaction, since they have checked them all.
 */
async function decide(parts: Parts, id: string, given: Result, version: string): Promise<void> {
  const { flow, ledgers, claims } = parts;
  const shown = await ledgers.read(id);
  // An unfinished call can be repeated at any moment, which no version could show.
  if (versionOf(shown) !== version || ["running", "unfinished"].includes(shown.state))
    throw stateChanged(id);
  const { result } = toSaved(flow, id, given, undefined);
  if (shown.state === "untouched" && result.status === "failed") {
    // Taking the handler's place is the only way to be sure that no call begins meanwhile.
    const claim = await claims.claim(moveKey(flow.kind, id));
    if (claim.state !== "claimed") throw stateChanged(id);
    await (claim.attempt === 1 ? claim.complete(encode(result)) : claim.release());
    if (claim.attempt > 1) throw stateChanged(id);
  }
  if (result.status === "failed") {
    await parts.outstanding.add(id);
    for (const { id: open } of inStatus(shown.transactions, "pending", "redirect"))
      if (open !== undefined) await ledgers.add(id, flow.withExternalId(result, open), "app");
    await ledgers.add(id, flow.nothingMoved(id), "lookup");
  }
}

export async function reportFromApp(
  parts: Parts,
  input: unknown,
  by?: Step["by"],
): Promise<ReportOutcome> {
  const { kind, names, schema } = parts.flow;
  const idName = `${kind}Id`;
  const id = String(parseInput(names.report, z.object({ [idName]: idField }), input)[idName]);
  const given = parseInput(names.report, schema, input);
  const { version } = parseInput(names.report, versionSchema, input);
  if (version !== undefined) await decide(parts, id, given, version);
  return report(parts, id, given, { source: "app", step: "reported", by });
}
