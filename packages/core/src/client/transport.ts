import { UniBeeApiError } from "../errors.ts";
import { timerOption, wholeNumberOption } from "../input/validation.ts";
import { trace } from "../logging/diagnostics.ts";
import { backoffMs } from "../runtime/backoff.ts";
import { sleep } from "../runtime/timing.ts";
import { checkApiKeys } from "../signing/keys.ts";
import { merchantUrl, SANDBOX_HOST } from "./base-url.ts";
import { unwrap } from "./envelope.ts";
import { abortedError, type Connection, exchange, labelOf, wasNeverSent } from "./exchange.ts";
import { createPacer, type Lane } from "./pacer.ts";
import type { Call, ClientOptions, Pacing, Send } from "./types.ts";

const MAX_DELAY_MS = 30_000;

/** Paces, sends and retries calls. */
export function createTransport(options: ClientOptions): Send {
  const connection: Connection = {
    apiKey: checkApiKeys(options?.apiKey)[0],
    base: merchantUrl(options.baseUrl),
    timeoutMs: timerOption("timeoutMs", options.timeoutMs ?? 15_000),
    fetch: options.fetch,
  };
  const maxRetries = wholeNumberOption("maxRetries", options.maxRetries ?? 3, { min: 0 });
  const retryDelayMs = wholeNumberOption("retryDelayMs", options.retryDelayMs ?? 250, { min: 0 });
  const maxWaiting = wholeNumberOption("maxWaiting", options.maxWaiting ?? 10_000);
  // Four fifths of UniBee's limits, which are 50 a second and 20 on the sandbox.
  const perSecond = options.requestsPerSecond ?? (connection.base.host === SANDBOX_HOST ? 16 : 40);
  if (perSecond !== Number.POSITIVE_INFINITY) wholeNumberOption("requestsPerSecond", perSecond);
  const pacer = createPacer(perSecond, maxWaiting);

  async function waitForTurn(call: Call, delayMs: number): Promise<void> {
    try {
      call.signal?.throwIfAborted();
      if (delayMs > 0) await sleep(delayMs, { signal: call.signal });
      if (await pacer.turn(laneOf(call), call.signal, call.urgentAfterMs)) return;
    } catch {
      throw abortedError(call);
    }
    const message = `${labelOf(call)} was not sent: ${maxWaiting} calls are waiting already. Slow down, or raise maxWaiting.`;
    throw new UniBeeApiError("client_overloaded", message, { retryable: true });
  }

  function backoff(error: UniBeeApiError, retries: number, retryAfterMs: number): number {
    // By default four base delays are a second, which is when the rate limit's window reopens.
    const floor = error.code === "rate_limited" ? 4 * retryDelayMs : 0;
    const jittered = backoffMs(retries + 1, { firstMs: retryDelayMs, jitter: true });
    return Math.min(MAX_DELAY_MS, Math.max(floor + jittered, retryAfterMs));
  }

  async function sendWithRetries<Data>(call: Call): Promise<Data> {
    for (let retries = 0, delayMs = 0; ; retries++) {
      await waitForTurn(call, delayMs);
      let retryAfterMs = 0;
      try {
        const answer = await exchange(connection, call);
        retryAfterMs = answer.retryAfterMs;
        return unwrap(labelOf(call), answer.status, answer.body, call.notFound) as Data;
      } catch (error) {
        if (!(error instanceof UniBeeApiError)) throw error;
        if (call.howToCheck && mayHaveRun(error)) throw outcomeUnknown(error, call.howToCheck);
        if (!error.retryable || retries >= maxRetries) throw error;
        delayMs = backoff(error, retries, retryAfterMs);
      }
    }
  }

  return async <Data>(request: Call, options?: Pacing): Promise<Data> => {
    const { signal, background, lane, urgentAfterMs } = options ?? {};
    const call = { ...request, signal, background, lane, urgentAfterMs };
    return trace("api", { method: call.method, path: call.path }, () =>
      sendWithRetries<Data>(call),
    );
  };
}

function laneOf({ urgent, background, lane = "request" }: Call): Lane {
  if (urgent) return "urgent";
  return background ? "background" : lane;
}

function mayHaveRun(error: UniBeeApiError): boolean {
  const refusals = ["rate_limited", "unauthorized", "not_found", "rejected"];
  return !refusals.includes(error.code) && !wasNeverSent(error);
}

function outcomeUnknown(cause: UniBeeApiError, howToCheck: string): UniBeeApiError {
  const message = `${cause.message} UniBee may have carried the call out, so it was not repeated. ${howToCheck}`;
  const { status, unibeeCode, unibeeMessage, requestId } = cause;
  const details = { retryable: false, status, unibeeCode, unibeeMessage, requestId, cause };
  return new UniBeeApiError("outcome_unknown", message, details);
}
