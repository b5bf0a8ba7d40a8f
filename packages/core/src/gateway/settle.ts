// The one way to move money. Webhooks, jobs, replays, the reconciler and people all end here.
import { isUnknownId } from "../client/envelope.ts";
import { hasCode } from "../errors.ts";
import { predates } from "../idempotency/first-use.ts";
import { moveKey } from "../idempotency/keys.ts";
import { encode } from "../idempotency/notes.ts";
import { callHandler } from "./call-handler.ts";
import { idempotencyKeyOf, type Live, type Result, type Rival } from "./flow.ts";
import { type Parts, problemFor } from "./parts.ts";
import { type Refusal, raiseRefusal } from "./refusals.ts";
import type { Reporter } from "./reporter.ts";
import type { Progress, Unresolved } from "./results.ts";
import type { Settlement } from "./types.ts";

export interface Cause {
  /** Nobody has asked for this one: the kit came across it by itself. */
  isAutomatic?: boolean;
  /** Asks UniBee whether it has a saved result, in place of trusting that it was sent or queued. */
  verify?: boolean;
  /** A later payment of the same invoice is due, and waits for this one. */
  forSuccessor?: boolean;
}

export type Settle<R extends Result> = (id: string, cause: Cause) => Promise<Settlement<R>>;

const NOT_DUE = { outcome: "not_due" } as const;
const IN_PROGRESS = { outcome: "in_progress" } as const;

export function createSettle<R extends Result, Detail>(
  parts: Parts<R, Detail>,
  reporter: Reporter<R, Detail>,
  /** Finds this function at any gateway of the same receiver. */
  settleAt: (gatewayId: number) => Settle<R> | undefined,
): Settle<R> {
  const { flow, results, problems, unsettled, claims, log } = parts;
  const { kind, names } = flow;

  async function settle(id: string, cause: Cause): Promise<Settlement<R>> {
    const known = await finishKnown(id, await results.progress(id), cause);
    if (known) return known;

    // Money moves only on UniBee's live record. The read can wait long, so the store is asked again.
    const live = await readLive(id, cause);
    const progress = await results.progress(id);
    const meanwhile = await finishKnown(id, progress, cause);
    if (meanwhile) return meanwhile;

    if (progress.state === "unfinished") {
      const obstacle = await whyNotRetry(live, progress.hasLink, cause);
      if (obstacle) return giveUp(live, obstacle);
    } else {
      if (live.gatewayId !== flow.gatewayId) return handOver(live, cause);
      if (!live.isDue && !cause.forSuccessor) return problems.cure(id).then(() => NOT_DUE);
      const made = await flow.knownResult?.(live);
      if (made) return reporter.report(id, made, { live }).then(() => decided(made));
      if (cause.isAutomatic && predates(live.createdAt, await parts.firstUse()))
        return refuse(live, "older_than_store");
    }
    if (!flow.hasHandler) return refuse(live, "handler_missing");
    if (!live.money) return refuse(live, "invalid_amount");

    // What can fail comes before the handler's claim, where a failure would count as an attempt.
    const handler = await flow.prepare(live);
    const admission = (await flow.invoices?.admit(live)) ?? { verdict: "clear" };
    if (admission.verdict === "paused") return IN_PROGRESS;
    if (admission.verdict === "blocked") return yieldTo(admission.by, live, progress, cause);
    await unsettled.add(id, progress.state === "unfinished" ? live.createdAt : Date.now());

    const { previous } = admission;
    const called = await callHandler(parts, live, handler, {
      ...live.money,
      ...(previous && { previous }),
    });
    if (called.kind !== "result")
      return (await finishKnown(id, await results.progress(id), cause)) ?? IN_PROGRESS;
    await reporter.reportReturned(id, called.result, live);
    return decided(called.result);
  }

  /** Ends an id whose handler is not to be called. Gives nothing if it may be. */
  async function finishKnown(id: string, progress: Progress<R>, { verify }: Cause) {
    if (progress.state === "running") return IN_PROGRESS;
    if (progress.state === "unresolved") return unresolved(id, progress.cause);
    if (progress.state !== "decided") return undefined;

    const { result, returned } = progress;
    if (returned && !verify) await reporter.reportReturned(id, returned);
    else if (verify) await reporter.verify(id, result, returned);
    else if ((await unsettled.addedAt(id)) !== undefined)
      await reporter.report(id, result, { late: true });
    return decided(result);
  }

  async function readLive(id: string, { verify, isAutomatic }: Cause): Promise<Live<Detail>> {
    try {
      return await flow.read(id);
    } catch (cause) {
      // A person who has mistyped an id needs the error, and no problem to dismiss.
      if (!isUnknownId(cause) || (verify && !isAutomatic)) throw cause;
      const message = `UniBee announced ${kind} ${id}, but does not know it now, so no money moves. Check that baseUrl is the server that sent the event, then call ${names.settle}.`;
      throw await problems.raise(
        id,
        await problemFor(parts, id, { code: "unknown_record", message, cause }),
      );
    }
  }

  async function whyNotRetry(live: Live<Detail>, hasLink: boolean, { forSuccessor }: Cause) {
    if (live.gatewayId !== flow.gatewayId) return `it has moved to gateway ${live.gatewayId}`;
    if (!live.isDue && !live.isReplaced && !forSuccessor) return "it is no longer due";
    if (hasLink) return "a link has been reported for it since";
    // Earlier releases did not note the first call's time, and it cannot be before the record's.
    const firstCallAt = (await unsettled.addedAt(live.id)) ?? live.createdAt;
    const mayBeForgotten = Date.now() - firstCallAt > parts.idempotencyWindowMs;
    return mayBeForgotten
      ? "the provider may have forgotten its key (idempotencyWindowMs)"
      : undefined;
  }

  async function handOver(live: Live<Detail>, cause: Cause): Promise<Settlement<R>> {
    const other = settleAt(live.gatewayId);
    if (other) return other(live.id, cause);
    log.warn(`${live.id} is left alone: it belongs to gateway ${live.gatewayId}.`, live.ids);
    return NOT_DUE;
  }

  async function yieldTo(rival: Rival, live: Live<Detail>, own: Progress<R>, cause: Cause) {
    const { id } = live;
    const waiting = { outcome: "waiting", waitingFor: rival.id } as const;
    if (rival.id === id) return giveUp(live, `that was at gateway ${rival.gatewayId}`);
    if (rival.state === "running") return IN_PROGRESS;
    if (rival.state === "undecided") return waiting;
    if (own.state === "unfinished" && (rival.state === "paid" || cause.forSuccessor))
      return giveUp(live, `payment ${rival.id} of its invoice may have been charged too`);
    if (cause.forSuccessor) return waiting;

    // The earlier payment is settled under its own key: by reporting it, or by calling again.
    const settleRival = settleAt(rival.gatewayId);
    const ending = await settleRival?.(rival.id, {
      forSuccessor: true,
      isAutomatic: cause.isAutomatic,
    });
    if (rival.state === "paid" || ending?.outcome === "paid") return NOT_DUE;
    if (ending?.outcome === "failed" || ending?.outcome === "redirect") return settle(id, cause);
    return ending?.outcome === "in_progress" ? IN_PROGRESS : waiting;
  }

  /** Takes the handler's claim, so that no other server calls it after a person has been told. */
  async function giveUp(live: Live<Detail>, reason: string): Promise<Settlement<R>> {
    const { id } = live;
    const message = `${names.handler} threw or crashed for ${kind} ${id}, and is not called again because ${reason}. Look up idempotency key ${idempotencyKeyOf(kind, id)} at the provider, and call ${names.report} with what you find: failed if no money moved.`;
    const tell = async (): Promise<string> => {
      await unsettled.add(id, live.createdAt);
      // This replaces a problem that said to wait for the retries.
      await problems.cure(id);
      await problems.raise(
        id,
        await problemFor(parts, id, { code: "outcome_unknown", message, live }),
      );
      return encode({ status: "unknown" });
    };
    try {
      await claims.once(moveKey(kind, id), tell, { about: live.ids });
    } catch (error) {
      if (!hasCode(error, "in_progress")) throw error;
    }
    return (await finishKnown(id, await results.progress(id), {})) ?? IN_PROGRESS;
  }

  async function unresolved(id: string, cause: Unresolved): Promise<Settlement<R>> {
    if (cause.status === "unknown") return { outcome: "problem", code: "outcome_unknown" };
    const message = `${names.handler} for ${id} returned no valid result (${cause.reason}). It may have moved money, so it is not called again. Fix it, and call ${names.report} with what happened.`;
    throw await problems.raise(
      id,
      await problemFor(parts, id, { code: "invalid_result", message }),
    );
  }

  async function refuse(live: Live<Detail>, code: Refusal): Promise<Settlement<R>> {
    await raiseRefusal(parts, live, code);
    return { outcome: "problem", code };
  }

  return settle;
}

const decided = <R extends Result>(result: R): Settlement<R> => ({
  outcome: result.status,
  result,
});
