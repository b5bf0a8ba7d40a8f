// Sends usage while someone waits: `flush`, the reconciler, `close`, and a change of plan.
import { eachAtOnce } from "../runtime/each-at-once.ts";
import { MINUTE_MS } from "../runtime/timing.ts";
import type { Pass } from "../webhooks/feature.ts";
import type { Counters } from "./counters.ts";
import type { TakeTurn, TurnOptions } from "./turn.ts";

export interface SendNow {
  /** Sends what these counters have waiting. It tries them all, and then throws the first error. */
  send(names: string[], options: TurnOptions): Promise<void>;
  /** The same for every counter in the store. */
  flush(): Promise<void>;
  reconcile(pass: Pass): Promise<void>;
}

type Pages = Iterable<{ id: string }[]> | AsyncIterable<{ id: string }[]>;

/** Allows for turns that have to start again because another server got in between. */
const SPARE_TURNS = 4;

export function createSendNow(takeTurn: TakeTurn, counters: Counters): SendNow {
  /** Every counter has one turn before any has its second, so a backlog holds up nobody. */
  async function sendInRounds(
    pages: Pages,
    options: TurnOptions,
    onError: (name: string, error: unknown) => void,
  ): Promise<void> {
    const { signal } = options.pacing;
    // Fixed at a counter's first turn, or a busy user's uses would be sent without end.
    const turnsLeft = new Map<string, number>();

    async function turn(name: string): Promise<void> {
      const allowed = turnsLeft.get(name);
      turnsLeft.delete(name);
      try {
        const needed = await takeTurn(name, options);
        if (needed === "idle") await counters.reschedule(name);
        if (typeof needed !== "number" || needed === 0 || allowed === 1) return;
        turnsLeft.set(name, allowed === undefined ? needed + SPARE_TURNS : allowed - 1);
      } catch (error) {
        onError(name, error);
      }
    }

    for await (const page of pages) {
      await eachAtOnce(page, ({ id }) => turn(id), signal);
      if (signal?.aborted) return;
    }
    while (turnsLeft.size > 0 && !signal?.aborted)
      await eachAtOnce([...turnsLeft.keys()], turn, signal);
  }

  async function sendOrThrow(pages: Pages, options: TurnOptions): Promise<void> {
    const errors: unknown[] = [];
    await sendInRounds(pages, options, (_, error) => errors.push(error));
    options.pacing.signal?.throwIfAborted();
    if (errors.length > 0) throw errors[0];
  }

  return {
    send: (names, options) => sendOrThrow([names.map((id) => ({ id }))], options),
    async flush() {
      // A guard counts its use after the answer has gone, so the app cannot await that write.
      await counters.written();
      await sendOrThrow(counters.waiting.due(), { pacing: { lane: "bulk" }, insists: true });
    },
    reconcile: (pass) =>
      pass.within("usage", MINUTE_MS, ({ signal, fail }) =>
        sendInRounds(
          counters.waiting.due(),
          { pacing: { background: true, signal } },
          (name, error) => fail(`usage ${name}`, error),
        ),
      ),
  };
}
