import { UniBeeKitError } from "../errors.ts";

export const MINUTE_MS: number = 60_000;
export const HOUR_MS: number = 60 * MINUTE_MS;
export const DAY_MS: number = 24 * HOUR_MS;

interface SleepOptions {
  signal?: AbortSignal | undefined;
  /** False lets the process exit meanwhile. */
  ref?: boolean;
}

/** Uses the global timers, which an app's fake timers can replace. It ends early on `signal`. */
export function sleep(ms: number, { signal, ref = true }: SleepOptions = {}): Promise<void> {
  return new Promise((resolve) => {
    if (signal?.aborted) return resolve();
    const timer = setTimeout(wake, ms);
    if (!ref) timer.unref();
    signal?.addEventListener("abort", wake);

    function wake(): void {
      clearTimeout(timer);
      signal?.removeEventListener("abort", wake);
      resolve();
    }
  });
}

/** Waits for `work`, but after `ms` gives what `late` returns or throws. The work runs on. */
export async function waitAtMost<T>(ms: number, work: Promise<T>, late: () => T): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const timeUp = new Promise((resolve) => {
    timer = setTimeout(resolve, ms);
  });
  try {
    return await Promise.race([work, timeUp.then(late)]);
  } finally {
    clearTimeout(timer);
  }
}

/** How long to leave work that has been failing since `firstAt`. It grows to `longestMs`. */
export function retryPauseMs(
  firstAt: number,
  now: number = Date.now(),
  longestMs: number = HOUR_MS,
): number {
  const pauseMs = Math.min(longestMs, (now - firstAt) / 10);
  return pauseMs < MINUTE_MS ? 0 : pauseMs;
}

export function isDueAgain(firstAt: number, lastAt: number): boolean {
  const pauseMs = retryPauseMs(firstAt, lastAt);
  return pauseMs === 0 || Date.now() - lastAt >= pauseMs;
}

/** Runs a callback of the app, and stops waiting for it after `ms`. */
export function withTimeLimit<T>(
  name: string,
  ms: number,
  callback: (signal: AbortSignal) => T,
): Promise<Awaited<T>> {
  const controller = new AbortController();
  const running = (async () => callback(controller.signal))() as Promise<Awaited<T>>;
  return waitAtMost(ms, running, () => {
    const message = `${name} took more than ${ms} ms (timeoutMs).`;
    controller.abort(new UniBeeKitError("listener_timeout", message));
    throw controller.signal.reason;
  });
}
