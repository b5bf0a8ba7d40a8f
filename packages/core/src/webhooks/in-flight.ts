/** Counts running work, so that `close()` can wait for it. */
export interface InFlight {
  enter(): void;
  leave(): void;
  /** Resolves when nothing is running, or after `limitMs`. */
  idle(limitMs: number): Promise<void>;
}

export function createInFlight(): InFlight {
  let running = 0;
  let onIdle: (() => void) | undefined;

  return {
    enter() {
      running++;
    },
    leave() {
      if (--running === 0) onIdle?.();
    },
    idle: (limitMs) =>
      new Promise((resolve) => {
        if (running === 0) return resolve();
        const timer = setTimeout(resolve, limitMs);
        onIdle = () => {
          clearTimeout(timer);
          resolve();
        };
      }),
  };
}
