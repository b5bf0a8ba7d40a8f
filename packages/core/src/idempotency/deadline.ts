import { UniBeeKitError } from "../errors.ts";
import { messageOf } from "../logging/describe-error.ts";

const DEADLINE_MS = 2000;
const NOW = Promise.resolve();

/**
 * Runs one operation on a store or queue, turning failure and silence into one error. Redis
 * clients hold commands while they reconnect, so silence is how an outage usually looks.
 */
export function withDeadline<T>(
  service: "store" | "queue",
  operation: () => Promise<T>,
  onLate?: (result: T) => void,
  whySilent?: () => string | undefined,
): Promise<T> {
  return new Promise((resolve, reject) => {
    let state: "waiting" | "answered" | "late" = "waiting";
    let timer: NodeJS.Timeout | undefined;

    function succeed(result: T): void {
      if (state === "late") onLate?.(result);
      state = "answered";
      clearTimeout(timer);
      resolve(result);
    }
    function fail(cause: unknown): void {
      state = "answered";
      clearTimeout(timer);
      reject(unavailable(service, `failed: ${messageOf(cause)}`, { cause }));
    }
    function giveUp(): void {
      state = "late";
      reject(unavailable(service, `was silent for ${DEADLINE_MS} ms`, {}, whySilent?.()));
    }

    try {
      Promise.resolve(operation()).then(succeed, fail);
    } catch (error) {
      fail(error);
    }
    // A store in this process has answered by the next microtask, and then needs no timer.
    void NOW.then(() => {
      if (state === "waiting") timer = setTimeout(giveUp, DEADLINE_MS);
    });
  });
}

function unavailable(
  service: "store" | "queue",
  reason: string,
  options: ErrorOptions,
  advice = "Check that it is up and reachable.",
): Error {
  const message = `The ${service} ${reason.replace(/\.$/, "")}. ${advice}`;
  return new UniBeeKitError(`${service}_unavailable`, message, options);
}
