// The life of a hold after it has been granted: its end, and what `close()` waits for.
import { HOUR_MS, sleep } from "../runtime/timing.ts";
import type { Receiver } from "../webhooks/feature.ts";
import { createInFlight } from "../webhooks/in-flight.ts";
import type { Decided } from "./allowances.ts";
import type { Counters } from "./counters.ts";
import { correctUse, countUse, NO_HASHES } from "./decide.ts";
import { newCounter } from "./follow.ts";
import type { Ending, Holds } from "./holds.ts";
import { isAmount } from "./inputs.ts";
import type { Allowance, Hold } from "./types.ts";

/** Registered, so that the guards of a second copy of the kit find it too. */
export const END_BY_GUARD: unique symbol = Symbol.for("unibee-kit.end-by-guard");

/**
 * A guard calls this when it lets a request in, and gets the function that ends the hold once the
 * answer is known. That ending is only a default: a later `commit` by the handler replaces it.
 */
export type GuardedHold = Hold & { [END_BY_GUARD]?(): (isUse: boolean) => void };

export interface Reservations {
  toHold(allowance: Allowance, decided: Decided | undefined): GuardedHold;
  /** Ends a granted hold with `apply`. It never rejects, and goes on trying if the store is down. */
  end(decided: Decided, apply?: Ending["apply"]): Promise<void>;
  repair(name: string): void;
  /** Waits for the holds that are open, for `limitMs` at most. */
  close(limitMs: number): Promise<void>;
}

/** Nothing says that a hold outside a request will ever be ended, so `close()` waits only so long. */
const OTHER_HOLDS_MS = 5000;
const RETRY_MS = 1000;
const CORRECTION_HOLD_MS = 60_000;

const DONE = Promise.resolve();
const doNothing = (): Promise<void> => DONE;
const RELEASE: Ending = { hashes: NO_HASHES, apply() {} };

export function createReservations(
  counters: Counters,
  holds: Holds,
  receiver: Receiver,
): Reservations {
  const { log } = receiver.settings;
  const requests = createInFlight();
  const otherHolds = createInFlight();
  const writes = createInFlight();
  const retrying = new Set<string>();

  /** Any write to a counter saves the ends of this process's holds. */
  const write = (name: string) => counters.change(name, () => {});

  async function keepTrying(name: string): Promise<void> {
    const giveUpAt = Date.now() + HOUR_MS;
    for (;;) {
      await sleep(RETRY_MS, { signal: receiver.closing, ref: false });
      try {
        return await write(name);
      } catch (err) {
        if (!receiver.isClosing() && Date.now() < giveUpAt) continue;
        return log.error("The store has not taken the end of a hold. It is given up.", {
          counter: name,
          err,
        });
      }
    }
  }

  function repair(name: string): void {
    if (retrying.has(name)) return;
    retrying.add(name);
    writes.enter();
    void keepTrying(name).then(() => {
      retrying.delete(name);
      writes.leave();
    });
  }

  function save(name: string): Promise<void> {
    writes.enter();
    return write(name).then(writes.leave, (err) => {
      const message = "The store has not taken the end of a hold. The kit keeps trying.";
      log.error(message, { counter: name, err });
      repair(name);
      writes.leave();
    });
  }

  function endingOf({ use, terms, metric }: Decided, apply: Ending["apply"] | undefined): Ending {
    if (!apply) return RELEASE;
    return { hashes: use.hashes, apply, newCounter: () => newCounter(terms, metric) };
  }

  const end: Reservations["end"] = (decided, apply) => {
    const { name, hold } = decided;
    if (!hold) return DONE;
    holds.end(name, hold.group, hold.value, endingOf(decided, apply));
    return save(name);
  };

  /** The correction ends an empty hold of its own, which makes it count exactly once. */
  function correct(decided: Decided, value: number, estimate: number): Promise<void> {
    const hold = { group: holds.join(decided.name, CORRECTION_HOLD_MS, undefined), value: 0 };
    const use = { ...decided.use, value };
    return end({ ...decided, hold }, (counter, counted) =>
      correctUse(counter, use, counted, estimate),
    );
  }

  function toOpenHold(
    { allowed, used, limit, resetsAt }: Allowance,
    decided: Decided,
  ): GuardedHold {
    const { use, metric } = decided;
    let openIn: typeof requests | undefined = otherHolds;
    let countedByGuard = 0;
    let endedByApp: Promise<void> | undefined;
    openIn.enter();

    function endWith(value: number | undefined): Promise<void> {
      const ended = end(
        decided,
        value === undefined
          ? undefined
          : (counter, counted) => countUse(counter, { ...use, value }, counted),
      );
      openIn?.leave();
      openIn = undefined;
      return ended;
    }

    function endByGuard(isUse: boolean): void {
      if (!openIn) return;
      countedByGuard = isUse ? use.value : 0;
      void endWith(isUse ? use.value : undefined);
    }

    return {
      allowed,
      used,
      limit,
      resetsAt,
      commit(given = use.value) {
        const value = isAmount(given) ? given : use.value;
        if (!isAmount(given)) {
          const message =
            "commit was given no whole number of 0 or more, so what was held is counted.";
          log.error(message, { code: "invalid_input", metric: metric.code });
        }
        endedByApp ??= openIn ? endWith(value) : correct(decided, value, countedByGuard);
        return endedByApp;
      },
      release() {
        endedByApp ??= openIn ? endWith(undefined) : DONE;
        return endedByApp;
      },
      [END_BY_GUARD]() {
        if (openIn === otherHolds) {
          requests.enter();
          otherHolds.leave();
          openIn = requests;
        }
        return endByGuard;
      },
    };
  }

  return {
    end,
    repair,
    toHold: (allowance, decided) =>
      decided?.hold
        ? toOpenHold(allowance, decided)
        : { ...allowance, commit: doNothing, release: doNothing },
    async close(limitMs) {
      await Promise.all([
        requests.idle(limitMs),
        otherHolds.idle(Math.min(limitMs, OTHER_HOLDS_MS)),
      ]);
      await writes.idle(OTHER_HOLDS_MS);
    },
  };
}
