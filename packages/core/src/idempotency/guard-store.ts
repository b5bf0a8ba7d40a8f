import { configError } from "../input/validation.ts";
import { withDeadline } from "./deadline.ts";
import type { Store, Swap, SwapResult } from "./store.ts";

const OPERATIONS = ["claim", "renew", "complete", "release", "read"] as const;

/** Where a store can have a function that says why it may be slow. */
export const WHY_SILENT: unique symbol = Symbol.for("unibee-kit.why-silent");

/** Where one of the kit's stores keeps its five operations as it made them. */
export const OWN_OPERATIONS: unique symbol = Symbol.for("unibee-kit.own-operations");

type InTime = <T>(operation: () => Promise<T>, onLate?: (result: T) => void) => Promise<T>;

type Explaining = Store & { [WHY_SILENT]?: (() => string | undefined) | undefined };

export const inTimeOn =
  (store: Explaining): InTime =>
  (operation, onLate) =>
    withDeadline("store", operation, onLate, store[WHY_SILENT]);

/**
 * Whether an app has put functions of its own in front of one of the kit's stores, as with a Proxy
 * or an assignment. `swap` and `schedule` would go around them.
 */
function isWrapped(store: Store & { [OWN_OPERATIONS]?: Store }): boolean {
  const own = store[OWN_OPERATIONS];
  return own !== undefined && OPERATIONS.some((name) => store[name] !== own[name]);
}

/** Wraps a store so that every operation ends in time and fails with `store_unavailable`. */
export function guardStore(store: Explaining): Store {
  if (OPERATIONS.some((name) => typeof store?.[name] !== "function")) {
    throw configError(
      `store is required: memoryStore() from "unibee-kit/memory", sqliteStore() from "unibee-kit/sqlite", postgresStore() from "unibee-kit/postgres", redisStore() from "unibee-kit/redis", or an object with ${OPERATIONS.join(", ")}.`,
    );
  }

  const inTime = inTimeOn(store);
  const guarded: Explaining = {
    claim: (key, lease) =>
      inTime(
        () => store.claim(key, lease),
        (late) => {
          // Nobody works under this claim. If freeing it fails too, its lease runs out.
          if (late.state === "claimed") guarded.release(key, lease).catch(() => {});
        },
      ),
    renew: (key, lease) => inTime(() => store.renew(key, lease)),
    complete: (key, lease, value) => inTime(() => store.complete(key, lease, value)),
    release: (key, lease, note) => inTime(() => store.release(key, lease, note)),
    read: (key) => inTime(() => store.read(key)),
    [WHY_SILENT]: store[WHY_SILENT],
  };
  if (isWrapped(store)) return guarded;

  /** A write is told that the key is busy, and so its caller takes the lock instead. */
  async function withoutSwapping({ key, note }: Swap): Promise<SwapResult> {
    const record = note === undefined ? await guarded.read(key) : { state: "running" as const };
    return { swapped: false, record };
  }

  const { swap, schedule } = store;
  if (typeof swap === "function") {
    // A store can also be wrapped later, as by a spy in an app's test.
    guarded.swap = (swaps) =>
      isWrapped(store)
        ? Promise.all(swaps.map(withoutSwapping))
        : inTime(() => swap.call(store, swaps));
  }
  // Only notes use the schedule, and they guard it.
  return schedule ? { ...guarded, schedule } : guarded;
}
