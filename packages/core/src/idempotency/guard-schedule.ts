import { inTimeOn } from "./guard-store.ts";
import type { Store, StoreSchedule } from "./store.ts";

/**
 * Does for a store's schedule what `guardStore` does for its other operations. It is apart from
 * that, so that an app that takes only webhooks need not bundle it.
 */
export function guardSchedule(store: Store): StoreSchedule | undefined {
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
