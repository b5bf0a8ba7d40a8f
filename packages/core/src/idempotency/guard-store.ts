import { configError } from "../input/validation.ts";
import { withDeadline } from "./deadline.ts";
import type { Store, StoreSchedule } from "./store.ts";

const OPERATIONS = ["claim", "renew", "complete", "release", "read"] as const;

/** Where a store can have a function that says why it may be slow. */
export const WHY_SILENT: unique symbol = Symbol.for("unibee-kit.why-silent");

type InTime = <T>(operation: () => Promise<T>, onLate?: (result: T) => void) => Promise<T>;

function guardSchedule(schedule: StoreSchedule, inTime: InTime): StoreSchedule {
  const add: StoreSchedule["add"] = (name, id, at) => inTime(() => schedule.add(name, id, at));
  return {
    add,
    put: (name, id, at) => inTime(() => schedule.put(name, id, at)),
    remove: (name, id) =>
      inTime(
        () => schedule.remove(name, id),
        // The id may have got new work while the removal was on its way, so it is put back.
        () => add(name, id, Date.now()).catch(() => {}),
      ),
    timeOf: (name, id) => inTime(() => schedule.timeOf(name, id)),
    count: (name, until) => inTime(() => schedule.count(name, until)),
    range: (name, range) => inTime(() => schedule.range(name, range)),
  };
}

/** Wraps a store so that every operation ends in time and fails with `store_unavailable`. */
export function guardStore(store: Store): Store {
  if (OPERATIONS.some((name) => typeof store?.[name] !== "function")) {
    throw configError(
      `store is required: memoryStore() from "unibee-kit/memory", sqliteStore() from "unibee-kit/sqlite", postgresStore() from "unibee-kit/postgres", redisStore() from "unibee-kit/redis", or an object with ${OPERATIONS.join(", ")}.`,
    );
  }

  const whySilent = (store as { [WHY_SILENT]?: () => string | undefined })[WHY_SILENT];
  const inTime: InTime = (operation, onLate) => withDeadline("store", operation, onLate, whySilent);
  const { swap, schedule } = store;

  const guarded: Store = {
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
    ...(typeof schedule?.range === "function" && { schedule: guardSchedule(schedule, inTime) }),
  };
  if (typeof swap === "function") guarded.swap = (swaps) => inTime(() => swap.call(store, swaps));
  return guarded;
}
