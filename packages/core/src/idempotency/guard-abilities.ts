// Does for `swap` and `schedule` what `guardStore` does for the five operations. It is apart from
// that, so that an app that takes only webhooks need not bundle it.
import { type GuardedStore, inTimeOn, OPERATIONS, OWN_OPERATIONS } from "./guard-store.ts";
import type { Store, StoreSchedule, Swap, SwapResult } from "./store.ts";

export interface Abilities {
  swap?: ((swaps: Swap[]) => Promise<SwapResult[]>) | undefined;
  schedule?: StoreSchedule | undefined;
}

/**
 * Whether an app has put functions of its own in front of one of the kit's stores, as with a Proxy
 * or an assignment. `swap` and `schedule` would go around them.
 */
function isWrapped(store: Store & { [OWN_OPERATIONS]?: Store }): boolean {
  const own = store[OWN_OPERATIONS];
  return own !== undefined && OPERATIONS.some((name) => store[name] !== own[name]);
}

function guardSwap(guarded: Store, store: Store): Abilities["swap"] {
  const { swap } = store;
  if (typeof swap !== "function") return undefined;
  const inTime = inTimeOn(store);

  /** A write is told that the key is busy, and so its caller takes the lock instead. */
  async function withoutSwapping({ key, note }: Swap): Promise<SwapResult> {
    const record = note === undefined ? await guarded.read(key) : { state: "running" as const };
    return { swapped: false, record };
  }

  // A store can also be wrapped after start-up, as by a spy in an app's test.
  return (swaps) =>
    isWrapped(store)
      ? Promise.all(swaps.map(withoutSwapping))
      : inTime(() => swap.call(store, swaps));
}

function guardSchedule(store: Store): StoreSchedule | undefined {
  const { schedule } = store;
  if (typeof schedule?.range !== "function") return undefined;
  const inTime = inTimeOn(store);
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

/** `guarded` is what `guardStore` gave. */
export function guardAbilities(guarded: Store): Abilities {
  const store = (guarded as GuardedStore).unguarded;
  if (isWrapped(store)) return {};
  return { swap: guardSwap(guarded, store), schedule: guardSchedule(store) };
}
