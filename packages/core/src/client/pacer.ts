/** Reports go first, since their money has moved. Background reads go last. */
export type Lane = "urgent" | "normal" | "background";

/** Spaces out calls, and bounds how many wait. */
export interface Pacer {
  /** Resolves at the caller's turn, or with false at once if too many are waiting. */
  turn(lane: Lane, signal: AbortSignal | undefined): Promise<boolean>;
}

export function createPacer(perSecond: number, maxWaiting: number): Pacer {
  if (perSecond === Number.POSITIVE_INFINITY) return { turn: async () => true };

  // A second's calls go in five bursts: one burst, delayed on the way, could meet the next in
  // one of UniBee's windows.
  const burst = Math.ceil(perSecond / 5);
  const burstMs = (1000 * burst) / perSecond;
  const starts: number[] = [];
  const lanes: Record<Lane, Set<() => void>> = {
    urgent: new Set(),
    normal: new Set(),
    background: new Set(),
  };
  let timer: NodeJS.Timeout | undefined;

  function nextTurnAt(share: number): number {
    const startOf = (calls: number): number =>
      starts.at(-Math.ceil(calls * share)) ?? Number.NEGATIVE_INFINITY;
    return Math.max(startOf(perSecond) + 1000, startOf(burst) + burstMs);
  }

  function serve(): void {
    clearTimeout(timer);
    for (;;) {
      const lane = Object.values(lanes).find(({ size }) => size > 0);
      if (!lane) return;
      // Background calls leave half of the room free, so that another call finds it at once.
      const wait = nextTurnAt(lane === lanes.background ? 0.5 : 1) - performance.now();
      if (wait > 0) {
        timer = setTimeout(serve, Math.ceil(wait));
        return;
      }
      if (starts.push(performance.now()) > perSecond) starts.shift();
      const [next] = lane;
      next?.();
    }
  }

  return {
    turn: (name, signal) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        const lane = lanes[name];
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
