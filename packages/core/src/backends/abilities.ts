import { OWN_OPERATIONS } from "../idempotency/guard-store.ts";
import type { Store, StoreRecord, Swap } from "../idempotency/store.ts";

/** Whether a swap writes over this record. */
export function canSwap(record: StoreRecord | undefined, { expected, note }: Swap): boolean {
  if (note === undefined) return false;
  return record ? record.state === "open" && record.note === expected : expected === undefined;
}

/**
 * Adds the optional abilities to a store, hidden from `{ ...store }`. An app may wrap the five
 * operations of such a copy, say to change keys, and a copied `swap` would bypass its wrapper.
 */
export function withAbilities<Basic extends Store>(
  store: Basic,
  { swap, schedule }: Required<Pick<Store, "swap" | "schedule">>,
): Basic {
  const hidden = (value: unknown) => ({ value, writable: true, configurable: true });
  return Object.defineProperties(store, {
    swap: hidden(swap),
    schedule: hidden(schedule),
    [OWN_OPERATIONS]: hidden({ ...store }),
  });
}
