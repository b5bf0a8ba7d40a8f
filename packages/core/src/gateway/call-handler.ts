import { trace } from "../diagnostics.ts";
import { UniBeeKitError } from "../errors.ts";
import type { Claim } from "../idempotency/claims.ts";
import { moveKey } from "../idempotency/keys.ts";
import { encode } from "../idempotency/notes.ts";
import { messageOf } from "../logging/describe-error.ts";
import { type HandlerCall, idempotencyKeyOf, type Live, type Result } from "./flow.ts";
import { type Parts, problemFor } from "./parts.ts";
import { readReturned, toSaved } from "./read-result.ts";
import type { Results, Unresolved } from "./results.ts";

export type Called<R> = { kind: "result"; result: R } | { kind: "invalid" } | { kind: "taken" };

/** Calls `charge` or `refund` under the id's claim, and saves what it returns. */
export async function callHandler<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  live: Live<Detail>,
  handler: (call: HandlerCall) => unknown,
  request: Omit<HandlerCall, "idempotencyKey" | "attempt" | "signal">,
): Promise<Called<R>> {
  const { flow, claims, history, problems, timeoutMs, log } = parts;
  const { id } = live;
  const about = { ...live.ids, gatewayId: flow.gatewayId };
  const claim = await claims.claim(moveKey(flow.kind, id), { about });
  if (claim.state !== "claimed") return { kind: "taken" };
  const { attempt } = claim;

  claim.hold();
  if (await wasOvertaken(parts.results, id, claim)) return { kind: "taken" };

  // The handler has a clock of its own: time spent waiting for UniBee must not cut a charge short.
  const timer = setTimeout(timeOut, timeoutMs, claim);
  let returned: unknown;
  try {
    const idempotencyKey = idempotencyKeyOf(flow.kind, id);
    const call = { ...request, idempotencyKey, attempt, signal: claim.abort.signal };
    const channel = flow.kind === "payment" ? "charge" : "refund";
    returned = await trace(
      channel,
      { ...about, attempt },
      () => handler(call),
      (value) => ({ outcome: readReturned(flow, value).result?.status ?? "invalid" }),
    );
  } catch (err) {
    await claim.release();
    const message = `${flow.names.handler} threw for ${flow.kind} ${id} of invoice ${live.ids.invoiceId}, so money may have moved. It is tried again under the same idempotency key.`;
    log.error(message, { ...about, attempt, err });
    await history.add(id, { step: "threw", attempt, error: messageOf(err) }, live);
    throw err;
  } finally {
    clearTimeout(timer);
  }

  const { result: given, flaw } = readReturned(flow, returned);
  if (!given) {
    const cause: Unresolved = { status: "invalid", reason: String(flaw) };
    await claim.complete(encode(cause));
    await history.add(id, { step: "returned", attempt, error: flaw }, live);
    return { kind: "invalid" };
  }

  const { result, mismatch } = toSaved(flow, id, given, live.money);
  await claim.complete(encode(result));
  if (flaw)
    log.error(`${flow.names.handler} returned a bad field, which is left out: ${flaw}.`, about);
  const step = { attempt, status: result.status, externalId: flow.externalId(result) };
  await history.add(id, { step: "returned", ...step }, live);
  if (mismatch)
    await problems.mention(id, await problemFor(parts, id, { ...mismatch, live, result }));
  return { kind: "result", result };

  function timeOut({ abort }: Claim): void {
    const message = `${flow.names.handler} took more than ${timeoutMs} ms (timeoutMs).`;
    abort.abort(new UniBeeKitError("listener_timeout", message));
  }
}

/**
 * Ends the claim if the app has reported a result since the last look. A link or a failure frees
 * the invoice, so another payment may be charged for it already.
 */
async function wasOvertaken<R extends Result>(results: Results<R>, id: string, claim: Claim) {
  const reported = await results.latest(id).catch(async (error) => {
    await claim.release();
    throw error;
  });
  if (!reported) return false;
  // An open claim stands for a call that threw, and only an earlier attempt can have made one.
  await (claim.attempt === 1 ? claim.complete(encode(reported)) : claim.release());
  return true;
}
