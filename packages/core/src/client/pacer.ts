/**
 * Who waits for a call. A `request` has a person waiting. `urgent` is a report, whose money has
 * moved, or a read under a user's lock. `bulk` is the rest of the work on money.
 */
export type Lane = "request" | "urgent" | "bulk" | "background";

/** Spaces out calls, and bounds how many wait. */
export interface Pacer {
  /**
   * Resolves at the caller's turn, or with false at once if too many are waiting. After
   * `urgentAfterMs` it counts as urgent.
   */
  turn(lane: Lane, signal: AbortSignal | undefined, urgentAfterMs?: number): Promise<boolean>;
}

/** How much of a second's calls may be gone when a lane starts one. The rest is left for requests. */
const SHARES: Record<Lane, number> = { request: 1, urgent: 0.8, bulk: 0.8, background: 0.5 };

export function createPacer(perSecond: number, maxWaiting: number): Pacer {
  if (perSecond === Number.POSITIVE_INFINITY) return { turn: async () => true };

  // A second's calls go in five bursts: one burst, delayed on the way, could meet the next in
  // one of UniBee's windows.
  const burst = Math.ceil(perSecond / 5);
  const burstMs = (1000 * burst) / perSecond;
  const starts = { all: [] as number[], requests: [] as number[], others: [] as number[] };
  const lanes: Record<Lane, Set<() => void>> = {
    request: new Set(),
    urgent: new Set(),
    bulk: new Set(),
    background: new Set(),
  };
  const startsOf = (lane: Lane) => (lane === "request" ? starts.requests : starts.others);
  let wasRequest = false;
  let timer: NodeJS.Timeout | undefined;

  function nextTurnAt(lane: Lane, share: number): number {
    const startOf = (list: number[], calls: number): number =>
      list.at(-Math.ceil(calls * share)) ?? Number.NEGATIVE_INFINITY;
    return Math.max(
      startOf(starts.all, perSecond) + 1000,
      startOf(startsOf(lane), burst) + burstMs,
    );
  }

  function next(): { lane: Lane; at: number } | undefined {
    const money = (["urgent", "bulk"] as const).find((name) => lanes[name].size > 0);
    if (lanes.request.size === 0) {
      const lane = money ?? "background";
      return lanes[lane].size > 0 ? { lane, at: nextTurnAt(lane, SHARES[lane]) } : undefined;
    }
    const request = { lane: "request" as const, at: nextTurnAt("request", 1) };
    // When requests have to wait too, money gets every other turn.
    const isMoneyNext =
      money && wasRequest && (lanes.request.size > 1 || request.at > performance.now());
    const at = isMoneyNext ? nextTurnAt(money, 1) : Number.POSITIVE_INFINITY;
    return money && at <= Math.max(request.at, performance.now()) ? { lane: money, at } : request;
  }

  function serve(): void {
    clearTimeout(timer);
    for (let turn = next(); turn; turn = next()) {
      const now = performance.now();
      if (turn.at > now) {
        timer = setTimeout(serve, Math.ceil(turn.at - now));
        return;
      }
      for (const list of [starts.all, startsOf(turn.lane)])
        if (list.push(now) > perSecond) list.shift();
      wasRequest = turn.lane === "request";
      const [first] = lanes[turn.lane];
      first?.();
    }
  }

  return {
    turn: (name, signal, urgentAfterMs) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        let lane = lanes[name];
        // Counted for each lane, so that a flood of reads cannot shut out a report.
        if (lane.size >= maxWaiting) return resolve(false);
        const promotion =
          urgentAfterMs === undefined ? undefined : setTimeout(promote, urgentAfterMs);

        function promote(): void {
          lane.delete(go);
          lane = lanes.urgent.add(go);
          serve();
        }
        function go(): void {
          lane.delete(go);
          clearTimeout(promotion);
          signal?.removeEventListener("abort", leave);
          resolve(true);
        }
        function leave(): void {
          lane.delete(go);
          clearTimeout(promotion);
          serve();
          reject(signal?.reason);
        }
        signal?.addEventListener("abort", leave, { once: true });
        lane.add(go);
        serve();
      }),
  };
}
