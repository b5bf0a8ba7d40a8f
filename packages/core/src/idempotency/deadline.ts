import { UniBeeKitError } from "../errors.ts";
import { messageOf } from "../logging/redact.ts";

const DEADLINE_MS = 2000;

/**
 * Runs one operation on a store or queue, turning failure and silence into one error. Redis
 * clients hold commands while they reconnect, so silence is how an outage usually looks.
 */
export function withDeadline<T>(
  service: "store" | "queue",
  operation: () => Promise<T>,
  onLate?: (result: T) => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    let late = false;
    const fail = (reason: string, options?: ErrorOptions): void => {
      clearTimeout(timer);
      const message = `The ${service} ${reason}. Check that it is up and reachable.`;
      reject(new UniBeeKitError(`${service}_unavailable`, message, options));
    };
    const failed = (cause: unknown): void => fail(`failed: ${messageOf(cause)}`, { cause });
    const timer = setTimeout(() => {
      late = true;
      fail(`was silent for ${DEADLINE_MS} ms`);
    }, DEADLINE_MS);

    try {
      Promise.resolve(operation()).then((result) => {
        clearTimeout(timer);
        if (late) onLate?.(result);
        else resolve(result);
      }, failed);
    } catch (error) {
      failed(error);
    }
  });
}
