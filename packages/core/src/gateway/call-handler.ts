import { UniBeeKitError } from "../errors.ts";
import type { Claim } from "../idempotency/claims.ts";
import { moveKey } from "../idempotency/keys.ts";
import { encode, TEN_YEARS_MS } from "../idempotency/notes.ts";
import { messageOf } from "../logging/describe-error.ts";
import { trace } from "../logging/diagnostics.ts";
import { type HandlerCall, idempotencyKeyOf, type Live, type Result } from "./flow.ts";
import { mention, type Parts } from "./parts.ts";
import type { Unresolved } from "./records/ledgers.ts";
import type { Money } from "./rules/amounts.ts";
import { readReturned, toSaved } from "./rules/read-result.ts";
import type { PreviousPayment } from "./types.ts";

type Handler = (call: HandlerCall) => unknown;

/**
 * Calls `charge` or `refund` under the id's claim, and saves what it returns. Gives nothing if
 * another has the claim, a report has come first, or what it returned is no result.
 */
export async function callHandler<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  live: Live<Detail>,
  handler: Handler,
  previous: PreviousPayment | undefined,
): Promise<R | undefined> {
  const { flow, claims, history, log } = parts;
  const { id } = live;
  const about = { ...live.ids, gatewayId: flow.gatewayId };
  const claim = await claims.claim(moveKey(flow.kind, id), { about });
  if (claim.state !== "claimed") return undefined;
  const { attempt } = claim;
  claim.hold();
  if (!(await mayBegin(parts, id, claim))) return undefined;

  const returned = await run(parts, live, claim, (call) =>
    handler({ ...call, ...(previous && { previous }) }),
  );
  const { result: given, flaw } = readReturned(flow, returned);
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
  if (mismatch) await mention(parts, id, { ...mismatch, live, result });
  return result;
}

/**
 * Ends the claim if the app has reported a result since the last look. A link or a failure frees
 * the invoice, so another payment may be charged for it already.
 */
async function mayBegin<R extends Result, D>(
  { ledgers, inquiries }: Parts<R, D>,
  id: string,
  claim: Claim,
) {
  try {
    const { standing } = await ledgers.read(id);
    const isFirst = claim.attempt === 1;
    // An open claim stands for a call that threw, and only an earlier attempt can have made one.
    if (standing) await (isFirst ? claim.complete(encode(standing.result)) : claim.release());
    // `not_found` counts from the last call, even from one that crashes.
    else if (!isFirst) await inquiries.update(id, () => ({ calledAt: Date.now() }));
    return !standing;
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
    const call = { ...(live.money as Money), idempotencyKey, attempt, signal: abort.signal };
    return await trace(
      flow.kind === "payment" ? "charge" : "refund",
      { ...about },
      () => handler(call),
      (value) => ({ outcome: readReturned(flow, value).result?.status ?? "invalid" }),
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
