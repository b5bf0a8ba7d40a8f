import { configError } from "../input/validation.ts";
import { withDeadline } from "./deadline.ts";
import type { Store } from "./store.ts";

export const OPERATIONS = ["claim", "renew", "complete", "release", "read"] as const;

/** Where a store can have a function that says why it may be slow. */
export const WHY_SILENT: unique symbol = Symbol.for("unibee-kit.why-silent");

/** Where one of the kit's stores keeps its five operations as it made them. */
export const OWN_OPERATIONS: unique symbol = Symbol.for("unibee-kit.own-operations");

type InTime = <T>(operation: () => Promise<T>, onLate?: (result: T) => void) => Promise<T>;

type Explaining = Store & { [WHY_SILENT]?: (() => string | undefined) | undefined };

/** It has only the five operations. `guardAbilities` gives the rest. */
export interface GuardedStore extends Store {
  readonly unguarded: Store;
}

export const inTimeOn =
  (store: Explaining): InTime =>
  (operation, onLate) =>
    withDeadline("store", operation, onLate, store[WHY_SILENT]);

/** Wraps a store so that every operation ends in time and fails with `store_unavailable`. */
export function guardStore(store: Store): GuardedStore {
  if (OPERATIONS.some((name) => typeof store?.[name] !== "function")) {
    throw configError(
      `store is required: memoryStore() from "unibee-kit/memory", sqliteStore() from "unibee-kit/sqlite", postgresStore() from "unibee-kit/postgres", redisStore() from "unibee-kit/redis", or an object with ${OPERATIONS.join(", ")}.`,
    );
  }

  const inTime = inTimeOn(store);
  const guarded: GuardedStore = {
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
    unguarded: store,
  };
  return guarded;
}
