import { GatewayError, hasCode } from "../errors.ts";
import { type Claims, inProgress } from "../idempotency/claims.ts";
import { moveKey, reportKey } from "../idempotency/keys.ts";
import type { LazyAbort } from "../idempotency/lazy-abort.ts";
import { describeIssues } from "../validation.ts";
import type { Flow, Result } from "./flow.ts";
import type { Reporter, ReporterParts } from "./reporter.ts";
import { decodeResult, encodeResult, type Unresolved } from "./saved-result.ts";

/** Takes one announced payment or refund from the live check to its report. */
export type Settle = (id: string, abort: LazyAbort) => Promise<void>;

interface SettleParts<R extends Result> extends ReporterParts<R> {
  claims: Claims;
  reporter: Reporter<R>;
}

export function createSettle<R extends Result>(parts: SettleParts<R>): Settle {
  const { flow, results, claims, reporter, raise, log } = parts;

  /** Gives the result to report, calling the handler only if no call has returned before. */
  async function decide(id: string, abort: LazyAbort): Promise<R | Unresolved | undefined> {
    const key = moveKey(flow.kind, id);
    const earlier = await claims.read(key);
    if (earlier?.state === "completed") return decodeResult(earlier.value);
    if (earlier?.state === "running") throw inProgress(key);

    // All that can fail comes before the claim, so that `attempt` counts calls of the handler.
    const live = await flow.read(id, abort.signal);
    const ours = live.gatewayId === flow.gatewayId;
    if (!ours) log.warn(`${id} is left alone: it has moved to gateway ${live.gatewayId}.`);
    const handler = ours && live.pending ? await live.prepare() : undefined;
    // The app has reported this one itself, though UniBee may not have heard yet.
    const reported = await results.read(id);
    if (reported) return live.succeeded ? undefined : reported;
    if (!handler && !earlier) return undefined;
    abort.signal.throwIfAborted();

    const idempotencyKey = `unibee-${flow.kind}-${id}`;
    const saved = await claims.once(
      key,
      async ({ attempt }) => {
        if (!handler) return encodeResult(await giveUp(id, idempotencyKey));
        const call = { idempotencyKey, attempt, signal: abort.signal };
        return encodeResult(readReturned(id, await handler(call)));
      },
      abort,
    );
    return decodeResult(saved);
  }

  async function giveUp(id: string, idempotencyKey: string): Promise<Unresolved> {
    const message = `A ${flow.handlerName} for ${id} threw or crashed, and the ${flow.kind} is no longer pending here, so it is not tried again. Look up idempotency key ${idempotencyKey} at the provider, and call ${flow.reportName} if money moved.`;
    await raise(new GatewayError("outcome_unknown", message, flow.ids(id)));
    return { status: "unknown" };
  }

  /** The handler has run, so a flaw in what it returned must never make it run again. */
  function readReturned(id: string, returned: unknown): R | Unresolved {
    const parsed = flow.schema.safeParse(returned);
    if (parsed.success) return parsed.data;
    const reason = describeIssues(parsed.error);
    const salvaged = withoutFlawedExtras(flow, returned, parsed.error.issues);
    if (!salvaged) return { status: "invalid", reason };
    log.error(`${flow.handlerName} returned a bad field, which is left out: ${reason}.`, { id });
    return salvaged;
  }

  async function deliver(id: string, result: R): Promise<void> {
    let started = false;
    async function report(): Promise<undefined> {
      started = true;
      await reporter.report(id, result, true).catch((error) => {
        // The app has heard of the conflict, and no retry could resolve it.
        if (!hasCode(error, "report_conflict")) throw error;
      });
    }

    const key = reportKey(flow.kind, id, result.status, flow.externalId(result) ?? "");
    await claims.once(key, report).catch((error) => {
      // Reporting twice is harmless. Not reporting is not.
      if (!started && hasCode(error, "store_unavailable")) return report();
      throw error;
    });
  }

  return async (id, abort) => {
    const result = await decide(id, abort);
    if (!result || result.status === "unknown" || result.status === "pending") return;
    if (!("reason" in result)) return deliver(id, result as R);

    if (await results.read(id)) return;
    const message = `${flow.handlerName} for ${id} returned no valid result (${result.reason}). It may have moved money, so it is not called again. Fix it, and call ${flow.reportName} with what happened.`;
    throw await raise(new GatewayError("invalid_result", message, flow.ids(id)));
  };
}

function withoutFlawedExtras<R extends Result>(
  flow: Flow<R>,
  returned: unknown,
  issues: readonly { path: PropertyKey[] }[],
): R | undefined {
  const flawed = issues.map(({ path }) => String(path[0]));
  if (!flawed.every((field) => flow.optionalFields.includes(field))) return undefined;
  const kept = Object.entries(returned as object).filter(([field]) => !flawed.includes(field));
  return flow.schema.safeParse(Object.fromEntries(kept)).data;
}
