import { configError } from "../validation.ts";
import { withDeadline } from "./deadline.ts";
import type { Store } from "./store.ts";

const OPERATIONS = ["claim", "renew", "complete", "release", "read"] as const;

/** Wraps a store so that every operation ends in time and fails with `store_unavailable`. */
export function guardStore(store: Store): Store {
  if (OPERATIONS.some((name) => typeof store?.[name] !== "function")) {
    throw configError(
      `store is required: memoryStore() from "unibee-kit/memory", postgresStore() from "unibee-kit/postgres", redisStore() from "unibee-kit/redis", or an object with ${OPERATIONS.join(", ")}.`,
    );
  }

  const guarded: Store = {
    claim: (key, lease) =>
      withDeadline(
        "store",
        () => store.claim(key, lease),
        (late) => {
          // Nobody works under this claim. If freeing it fails too, its lease runs out.
          if (late.state === "claimed") guarded.release(key, lease).catch(() => {});
        },
      ),
    renew: (key, lease) => withDeadline("store", () => store.renew(key, lease)),
    complete: (key, lease, value) => withDeadline("store", () => store.complete(key, lease, value)),
    release: (key, lease, note) => withDeadline("store", () => store.release(key, lease, note)),
    read: (key) => withDeadline("store", () => store.read(key)),
  };
  return guarded;
}
