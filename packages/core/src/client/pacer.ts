/** Spaces out calls, and bounds how many wait. */
export interface Pacer {
  /** Resolves at the caller's turn, or with false at once if too many are waiting. */
  turn(urgent: boolean, signal: AbortSignal | undefined): Promise<boolean>;
}

export function createPacer(perSecond: number, maxWaiting: number): Pacer {
  if (perSecond === Number.POSITIVE_INFINITY) return { turn: async () => true };

  // A second's calls go in five bursts: one burst, delayed on the way, could meet the next in
  // one of UniBee's windows.
  const burst = Math.ceil(perSecond / 5);
  const burstMs = (1000 * burst) / perSecond;
  const starts: number[] = [];
  const lanes = { urgent: new Set<() => void>(), normal: new Set<() => void>() };
  const waiting = (): number => lanes.urgent.size + lanes.normal.size;
  let timer: NodeJS.Timeout | undefined;

  function nextTurnAt(): number {
    const never = Number.NEGATIVE_INFINITY;
    return Math.max(
      (starts.at(-perSecond) ?? never) + 1000,
      (starts.at(-burst) ?? never) + burstMs,
    );
  }

  function serve(): void {
    clearTimeout(timer);
    while (waiting() > 0) {
      const wait = nextTurnAt() - performance.now();
      if (wait > 0) {
        timer = setTimeout(serve, Math.ceil(wait));
        return;
      }
      if (starts.push(performance.now()) > perSecond) starts.shift();
      const [next] = lanes.urgent.size > 0 ? lanes.urgent : lanes.normal;
      next?.();
    }
  }

  return {
    turn: (urgent, signal) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        const lane = urgent ? lanes.urgent : lanes.normal;
        // Counted for each lane, so that a flood of reads cannot shut out a report.
        if (lane.size >= maxWaiting) return resolve(false);

        function go(): void {
          lane.delete(go);
          signal?.removeEventListener("abort", leave);
          resolve(true);
        }
        function leave(): void {
          lane.delete(go);
          serve();
          reject(signal?.reason);
        }
        signal?.addEventListener("abort", leave, { once: true });
        lane.add(go);
        serve();
      }),
  };
}
