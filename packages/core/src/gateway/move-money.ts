// One call of `charge` or `refund`, from top to bottom. By now UniBee's live record has been read,
// and rules/next-step.ts has decided that the handler should be called.
import { UniBeeKitError } from "../errors.ts";
import type { Claim } from "../idempotency/claims.ts";
import { encode } from "../idempotency/encoding.ts";
import { TEN_YEARS_MS } from "../idempotency/notes.ts";
import { messageOf } from "../logging/describe-error.ts";
import { trace } from "../logging/diagnostics.ts";
import {
  type Admission,
  type HandlerCall,
  idempotencyKeyOf,
  type Live,
  type Result,
} from "./flow.ts";
import type { Case } from "./gather.ts";
import { moveKey } from "./keys.ts";
import type { Parts } from "./parts.ts";
import { publishReturned } from "./publish.ts";
import { raiseAndContinue } from "./raise.ts";
import type { Unresolved } from "./records/ledgers.ts";
import { forProvider, type Money } from "./rules/amounts.ts";
import { readReturned, toSaved } from "./rules/read-result.ts";

export type Move =
  | Exclude<Admission, { verdict: "clear" }>
  | { verdict: "returned"; result: Result }
  /** Another call or a report came first, or the handler returned something that is no result. */
  | { verdict: "no_result" };

export async function moveMoney(parts: Parts, found: Case, live: Live): Promise<Move> {
  const { flow, claims, outstanding, history, log } = parts;
  const { id, cause, ledger } = found;
  const about = { ...live.ids, gatewayId: flow.gatewayId };
  const isRepeat = ledger.state === "unfinished";

  // Whatever can fail comes before the claim, because a failure after it counts as an attempt.
  const handler = await flow.prepare(live);

  // Enter the payment in its period's record. Without this, the payment that UniBee makes to
  // replace this one would be charged too, under another idempotency key.
  const stopAtLinks = flow.canLookUp && !isRepeat && !cause.hasClosedLinks;
  const admission = (await flow.period?.admit(live, { stopAtLinks })) ?? { verdict: "clear" };
  if (admission.verdict !== "clear") return admission;

  // List it for the reconciler. Without this, a crash in the call would be forgotten once UniBee
  // has cancelled the payment. The time stays that of the first call, since it is the key's age.
  await outstanding.add(id, isRepeat ? live.createdAt : Date.now());

  // Claim the call. Without this, two servers with the same event would both make it.
  const claim = await claims.claim(moveKey(flow.kind, id), { about });
  if (claim.state !== "claimed") return { verdict: "no_result" };
  claim.hold();
  if (!(await isStillWanted(parts, found, claim))) return { verdict: "no_result" };

  // `refresh` goes by the history, and must know this payment even if the process dies in the call.
  if (flow.canLookUp) await history.begin(live);
  const { previous } = admission;
  const returned = await callHandler(parts, live, claim, (call) =>
    handler(previous ? { ...call, previous } : call),
  );

  // Save the answer before UniBee hears of it. Without this, a report that fails would lead to a
  // second call. Even a flawed answer completes the claim, because money may have moved.
  const { attempt } = claim;
  const { result: given, flaw } = readReturned(flow, returned, live.money);
  if (!given) {
    const unresolved: Unresolved = { status: "invalid", reason: String(flaw) };
    await claim.complete(encode(unresolved), TEN_YEARS_MS);
    await history.add(id, { step: "returned", attempt, error: flaw }, live);
    return { verdict: "no_result" };
  }
  const { result, mismatch } = toSaved(flow, id, given, live.money);
  await claim.complete(encode(result));

  const externalId = flow.externalId(result);
  await history.add(id, { step: "returned", attempt, status: result.status, externalId }, live);
  if (flaw)
    log.error(`${flow.names.handler} returned a bad field, which is left out: ${flaw}.`, about);
  if (mismatch) await raiseAndContinue(parts, id, { ...mismatch, live, result });

  // Tell UniBee. If this throws, the event comes again and finds the saved result.
  await publishReturned(parts, id, result, live);
  return { verdict: "returned", result };
}

/**
 * Ends the claim if something has happened since the decision to call. A link or a failure that the
 * app has reported frees the period, so another payment may be charged for it already. And the
 * lookup knew nothing of a call that another server has made since.
 */
async function isStillWanted(
  { ledgers, inquiries }: Pick<Parts, "ledgers" | "inquiries">,
  { id, ledger, cause: { answer } }: Case,
  claim: Claim,
): Promise<boolean> {
  const { attempt } = claim;
  try {
    const reported = await ledgers.readReported(id);
    if (attempt === 1) {
      // A claim that is only released would stand for a call that threw.
      if (reported) await claim.complete(encode(reported));
      return !reported;
    }
    const lastAttempt = (await inquiries.read(id)).attempt;
    const hasMissedACall =
      ledger.state !== "unfinished" || (answer !== undefined && answer.lastAttempt !== lastAttempt);
    if (reported || hasMissedACall) {
      await claim.release();
      return false;
    }
    // `not_found` counts from the last call, even from one that crashes.
    await inquiries.update(id, () => ({ calledAt: Date.now(), attempt }));
    return true;
  } catch (error) {
    await claim.release();
    throw error;
  }
}

/** A throw releases the claim, which leaves the payment or refund `unfinished`. */
async function callHandler(
  { flow, history, timeoutMs, log }: Pick<Parts, "flow" | "history" | "timeoutMs" | "log">,
  live: Live,
  claim: Claim,
  handler: (call: HandlerCall) => unknown,
): Promise<unknown> {
  const { id, money } = live;
  const { attempt, abort } = claim;
  const about = { ...live.ids, gatewayId: flow.gatewayId, attempt };
  // The handler has a clock of its own: time spent waiting for UniBee must not cut a charge short.
  const timer = setTimeout(() => {
    const message = `${flow.names.handler} took more than ${timeoutMs} ms (timeoutMs).`;
    abort.abort(new UniBeeKitError("listener_timeout", message));
  }, timeoutMs);
  try {
    const idempotencyKey = idempotencyKeyOf(flow.kind, id);
    const call = { ...forProvider(money as Money), idempotencyKey, attempt, signal: abort.signal };
    return await trace(
      flow.kind === "payment" ? "charge" : "refund",
      { ...about },
      () => handler(call),
      (value) => ({ outcome: readReturned(flow, value, money).result?.status ?? "invalid" }),
    );
  } catch (err) {
    await claim.release();
    const message = `${flow.names.handler} threw for ${flow.kind} ${id} of invoice ${live.ids.invoiceId}, so money may have moved. It is tried again under the same idempotency key.`;
    log.error(message, { ...about, err });
    await history.add(id, { step: "threw", attempt, error: messageOf(err) }, live);
    throw err;
  } finally {
    clearTimeout(timer);
  }
}
