import { configError } from "../input/validation.ts";
import { withDeadline } from "./deadline.ts";
import type { Store } from "./store.ts";

const OPERATIONS = ["claim", "renew", "complete", "release", "read"] as const;

/** Where a store can have a function that says why it may be slow. */
export const WHY_SILENT: unique symbol = Symbol.for("unibee-kit.why-silent");

type InTime = <T>(operation: () => Promise<T>, onLate?: (result: T) => void) => Promise<T>;

type Explaining = Store & { [WHY_SILENT]?: (() => string | undefined) | undefined };

export const inTimeOn =
  (store: Explaining): InTime =>
  (operation, onLate) =>
    withDeadline("store", operation, onLate, store[WHY_SILENT]);

/** Wraps a store so that every operation ends in time and fails with `store_unavailable`. */
export function guardStore(store: Explaining): Store {
  if (OPERATIONS.some((name) => typeof store?.[name] !== "function")) {
    throw configError(
      `store is required: memoryStore() from "unibee-kit/memory", sqliteStore() from "unibee-kit/sqlite", postgresStore() from "unibee-kit/postgres", redisStore() from "unibee-kit/redis", or an object with ${OPERATIONS.join(", ")}.`,
    );
  }

  const inTime = inTimeOn(store);
  const { swap, schedule } = store;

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
    // Only notes use it, and they guard it.
    ...(schedule && { schedule }),
  };
  if (typeof swap === "function") guarded.swap = (swaps) => inTime(() => swap.call(store, swaps));
  return guarded;
}
