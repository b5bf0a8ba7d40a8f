import { UniBeeKitError } from "../errors.ts";
import type { Claim } from "../idempotency/claims.ts";
import { encode, TEN_YEARS_MS } from "../idempotency/notes.ts";
import { messageOf } from "../logging/describe-error.ts";
import { trace } from "../logging/diagnostics.ts";
import { type HandlerCall, idempotencyKeyOf, type Live, type Result } from "./flow.ts";
import { moveKey } from "./keys.ts";
import { type Parts, raiseAndContinue } from "./parts.ts";
import type { Unresolved } from "./records/ledgers.ts";
import { forProvider, type Money } from "./rules/amounts.ts";
import { readReturned, toSaved } from "./rules/read-result.ts";
import type { PreviousPayment } from "./types.ts";

type Handler = (call: HandlerCall) => unknown;

interface CallOptions {
  previous: PreviousPayment | undefined;
  /** Whether the decision to call still holds, given the last repeat that anyone has made. */
  mayRepeat(lastAttempt: number | undefined): boolean;
}

/**
 * Calls `charge` or `refund` under the id's claim, and saves what it returns. Gives nothing if
 * another has the claim, a report has come first, or what it returned is no result.
 */
export async function callHandler<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  live: Live<Detail>,
  handler: Handler,
  { previous, mayRepeat }: CallOptions,
): Promise<R | undefined> {
  const { flow, claims, history, log } = parts;
  const { id } = live;
  const about = { ...live.ids, gatewayId: flow.gatewayId };
  const claim = await claims.claim(moveKey(flow.kind, id), { about });
  if (claim.state !== "claimed") return undefined;
  const { attempt } = claim;
  claim.hold();
  if (!(await mayBegin(parts, id, claim, mayRepeat))) return undefined;
  // `refresh` goes by the history, and must know this payment even if the process dies in the call.
  if (flow.canLookUp) await history.begin(live);

  const returned = await run(parts, live, claim, (call) =>
    handler({ ...call, ...(previous && { previous }) }),
  );
  const { result: given, flaw } = readReturned(flow, returned, live.money);
  if (!given) {
    const cause: Unresolved = { status: "invalid", reason: String(flaw) };
    await claim.complete(encode(cause), TEN_YEARS_MS);
    await history.add(id, { step: "returned", attempt, error: flaw }, live);
    return undefined;
  }

  const { result, mismatch } = toSaved(flow, id, given, live.money);
  await claim.complete(encode(result));
  if (flaw)
    log.error(`${flow.names.handler} returned a bad field, which is left out: ${flaw}.`, about);
  const step = { attempt, status: result.status, externalId: flow.externalId(result) };
  await history.add(id, { step: "returned", ...step }, live);
  if (mismatch) await raiseAndContinue(parts, id, { ...mismatch, live, result });
  return result;
}

/**
 * Ends the claim if something has happened since the decision to call. A link or a failure that the
 * app has reported frees the period, so another payment may be charged for it already. And a call
 * that another server has made since was not covered by the lookup.
 */
async function mayBegin<R extends Result, D>(
  { ledgers, inquiries }: Pick<Parts<R, D>, "ledgers" | "inquiries">,
  id: string,
  claim: Claim,
  mayRepeat: CallOptions["mayRepeat"],
): Promise<boolean> {
  const { attempt } = claim;
  try {
    const { current } = await ledgers.read(id);
    if (attempt === 1) {
      // A claim that is only released would stand for a call that threw.
      if (current) await claim.complete(encode(current.result));
      return !current;
    }
    if (current || !mayRepeat((await inquiries.read(id)).attempt)) {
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

async function run<R extends Result, D>(
  parts: Parts<R, D>,
  live: Live<D>,
  claim: Claim,
  handler: Handler,
) {
  const { flow, history, timeoutMs, log } = parts;
  const { id } = live;
  const { attempt, abort } = claim;
  const about = { ...live.ids, gatewayId: flow.gatewayId, attempt };
  // The handler has a clock of its own: time spent waiting for UniBee must not cut a charge short.
  const timer = setTimeout(() => {
    const message = `${flow.names.handler} took more than ${timeoutMs} ms (timeoutMs).`;
    abort.abort(new UniBeeKitError("listener_timeout", message));
  }, timeoutMs);
  try {
    const idempotencyKey = idempotencyKeyOf(flow.kind, id);
    const call = {
      ...forProvider(live.money as Money),
      idempotencyKey,
      attempt,
      signal: abort.signal,
    };
    return await trace(
      flow.kind === "payment" ? "charge" : "refund",
      { ...about },
      () => handler(call),
      (value) => ({ outcome: readReturned(flow, value, live.money).result?.status ?? "invalid" }),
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
