// One call of `charge` or `refund`, from top to bottom. By now UniBee's record has been read, and
// rules/next-step.ts has decided that the handler should be called.
import { UniBeeKitError } from "../errors.ts";
import type { Claim, Claims } from "../idempotency/claims.ts";
import { encode } from "../idempotency/encoding.ts";
import { TEN_YEARS_MS } from "../idempotency/notes.ts";
import { messageOf } from "../logging/describe-error.ts";
import { trace } from "../logging/diagnostics.ts";
import type { Log } from "../logging/log.ts";
import {
  type Flow,
  type HandlerCall,
  idempotencyKeyOf,
  type Reservation,
  type Result,
  type UniBeeRecord,
} from "./flow.ts";
import { callKey } from "./keys.ts";
import type { Lookup } from "./look-up.ts";
import type { FollowUps } from "./records/follow-ups.ts";
import type { History } from "./records/history.ts";
import type { Ledgers, Unresolved } from "./records/ledgers.ts";
import type { Outstanding } from "./records/outstanding.ts";
import type { Problems } from "./records/problems.ts";
import type { Reporter } from "./report.ts";
import { forProvider, type Money } from "./rules/amounts.ts";
import { readReturned, toSaved } from "./rules/read-result.ts";
import type { PreviousPayment } from "./types.ts";

/** What the decision to call the handler rested on. */
export interface Attempt {
  /** An earlier call threw or crashed. */
  isRepeat: boolean;
  lookup: Lookup | undefined;
  hasClosedLinks: boolean;
}

export type Move =
  | Exclude<Reservation, { verdict: "reserved" }>
  | { verdict: "returned"; result: Result }
  /** Another call or a report came first, or the handler returned something that is no result. */
  | { verdict: "no_result" };

export type MoveMoney = (atUniBee: UniBeeRecord, attempt: Attempt) => Promise<Move>;

interface Needs {
  flow: Flow;
  claims: Claims;
  ledgers: Ledgers<Result>;
  history: History;
  problems: Problems;
  outstanding: Outstanding;
  followUps: FollowUps;
  reporter: Reporter;
  timeoutMs: number;
  log: Log;
}

export function createMoveMoney(needs: Needs): MoveMoney {
  const { flow, claims, ledgers, history, problems, outstanding, followUps } = needs;
  const { reporter, timeoutMs, log } = needs;

  async function moveMoney(atUniBee: UniBeeRecord, planned: Attempt): Promise<Move> {
    const { id, money } = atUniBee;
    const { isRepeat, hasClosedLinks } = planned;
    const about = { ...atUniBee.ids, gatewayId: flow.gatewayId };

    // Whatever can fail comes before the claim, because a failure after it counts as an attempt.
    const handler = await flow.prepare(atUniBee);

    // 1. Reserve the period. Without this, the payment that UniBee makes to replace this one would
    // be charged too, under another idempotency key. A refund has no period.
    // An older link that can still be paid is closed first, which takes a `lookup`.
    const stopAtLinks = flow.canLookUp && !isRepeat && !hasClosedLinks;
    const reservation = await flow.period?.reserve(atUniBee, { stopAtLinks });
    if (reservation && reservation.verdict !== "reserved") return reservation;

    // 2. List it for the reconciler. Without this, a crash in the call would be forgotten once
    // UniBee has replaced the payment. The listed time tells how old the idempotency key is, so a
    // repeat must not make it later.
    const now = Date.now();
    const listedAt = await outstanding.add(id, isRepeat ? atUniBee.createdAt : now);
    // An earlier try got this far and no further, so the list's time is not that of this call.
    if (!isRepeat && listedAt < now) await followUps.update(id, () => ({ calledAt: now }));

    // 3. Claim the call. Without this, two servers with the same event would both make it.
    const claim = await claims.claim(callKey(flow.kind, id), { about });
    if (claim.state !== "claimed") return { verdict: "no_result" };
    claim.hold();
    if (!(await keepClaimIfStillWanted(id, claim, planned))) return { verdict: "no_result" };

    // 4. Call the app's handler. `refresh` asks only about payments that have a history, and must
    // know this one even if the process dies in the call.
    if (flow.canLookUp) await history.begin(atUniBee);
    const returned = await callHandler(handler, atUniBee, claim, reservation?.previous);

    // 5. Save the answer before UniBee is told. Without this, a report that fails would lead to a
    // second call. Even a flawed answer completes the claim, because money may have moved.
    const { attempt } = claim;
    const { result: given, flaw } = readReturned(flow, returned, money);
    if (!given) {
      const unresolved: Unresolved = { status: "invalid", reason: String(flaw) };
      await claim.complete(encode(unresolved), TEN_YEARS_MS);
      await history.add(id, { step: "returned", attempt, error: flaw }, atUniBee);
      return { verdict: "no_result" };
    }
    const { result, mismatch } = toSaved(flow, id, given, money);
    await claim.complete(encode(result));

    const { status } = result;
    const externalId = flow.externalId(result);
    await history.add(id, { step: "returned", attempt, status, externalId }, atUniBee);
    if (flaw)
      log.error(`${flow.names.handler} returned a bad field, which is left out: ${flaw}.`, about);
    if (mismatch) await problems.raiseAndContinue(id, { ...mismatch, atUniBee, result });

    // 6. Tell UniBee. If this throws, the event comes again and finds the saved result.
    await reporter.reportHandlerResult(id, result, atUniBee);
    return { verdict: "returned", result };
  }

  /** Ends the claim, and gives false, if something has happened since the decision to call. */
  async function keepClaimIfStillWanted(id: string, claim: Claim, { isRepeat, lookup }: Attempt) {
    const { attempt } = claim;
    try {
      // A link or a failure that the app has reported frees the period, so another payment may have
      // been charged for it already.
      const reported = await ledgers.readReported(id);
      if (attempt === 1) {
        // The claim is completed, because one that is only released looks like a call that threw.
        if (reported) await claim.complete(encode(reported));
        return !reported;
      }

      // Another server may have made a call that neither the decision nor its lookup knew of.
      const lastAttempt = (await followUps.read(id)).attempt;
      const hasMissedACall = !isRepeat || (lookup && lookup.lastAttempt !== lastAttempt);
      if (reported || hasMissedACall) {
        await claim.release();
        return false;
      }
      // `notFoundAfterMs` counts from the last call, so its time is saved in case it crashes.
      await followUps.update(id, () => ({ calledAt: Date.now(), attempt }));
      return true;
    } catch (error) {
      await claim.release();
      throw error;
    }
  }

  /** A throw releases the claim, which leaves the payment or refund `unfinished`. */
  async function callHandler(
    handler: (call: HandlerCall) => unknown,
    atUniBee: UniBeeRecord,
    claim: Claim,
    previous: PreviousPayment | undefined,
  ): Promise<unknown> {
    const { id, ids, money } = atUniBee;
    const { attempt, abort } = claim;
    const about = { ...ids, gatewayId: flow.gatewayId, attempt };
    const call: HandlerCall = {
      ...forProvider(money as Money),
      idempotencyKey: idempotencyKeyOf(flow.kind, id),
      attempt,
      signal: abort.signal,
    };
    if (previous) call.previous = previous;

    // The handler's time starts here, so that a wait for UniBee does not cut a charge short.
    const timer = setTimeout(() => {
      const message = `${flow.names.handler} took more than ${timeoutMs} ms (timeoutMs).`;
      abort.abort(new UniBeeKitError("listener_timeout", message));
    }, timeoutMs);
    try {
      return await trace(
        flow.kind === "payment" ? "charge" : "refund",
        // The trace adds its own fields to this object, so it gets a copy.
        { ...about },
        () => handler(call),
        (value) => ({ outcome: readReturned(flow, value, money).result?.status ?? "invalid" }),
      );
    } catch (err) {
      await claim.release();
      const message = `${flow.names.handler} threw for ${flow.kind} ${id} of invoice ${ids.invoiceId}, so money may have moved. It is tried again under the same idempotency key.`;
      log.error(message, { ...about, err });
      await history.add(id, { step: "threw", attempt, error: messageOf(err) }, atUniBee);
      throw err;
    } finally {
      clearTimeout(timer);
    }
  }

  return moveMoney;
}
