// What features keep in the store: values that change, locks, and schedules. They work the same on
// a store that has only the five operations.
import { inBatches } from "../runtime/batching.ts";
import { DAY_MS } from "../runtime/timing.ts";
import type { ClaimSettings } from "./claims.ts";
import { decode, textOf } from "./encoding.ts";
import { guardAbilities } from "./guard-abilities.ts";
import { createLastSeen, type LastSeen } from "./last-seen.ts";
import { createWithLock } from "./lock.ts";
import { createSchedules, type Schedule, type Schedules } from "./schedule.ts";
import type { Store, StoreRecord, StoreSchedule, Swap, SwapResult } from "./store.ts";
import { createUpdate, type Update } from "./update.ts";
import type { Values } from "./values.ts";

/** For what must outlive every retention period. A store cannot be told "for ever". */
export const TEN_YEARS_MS: number = 3650 * DAY_MS;

const MAX_SWAPS_IN_A_CALL = 500;

export interface Notes extends Values {
  /**
   * For a feature that keeps its own parsed copy of a note. Swaps that are made together share a
   * round trip. It is missing if the store cannot swap.
   */
  readonly swap: ((swap: Swap) => Promise<SwapResult>) | undefined;
  /** Whether the store has the key, with a value or without. */
  exists(key: string): Promise<boolean>;
  schedule(name: string): Schedule;
  /**
   * Takes over what servers of earlier releases have added to any of the schedules.
   * It throws if other servers keep their schedules where this one cannot see them.
   */
  migrateSchedules(): Promise<void>;
  /** Copies every schedule to where earlier releases look. */
  copySchedulesBack(): Promise<void>;
}

/** What all features on one store share, so that their calls can go in one round trip. */
interface Shared {
  seen: LastSeen;
  swap: Notes["swap"];
  update: Update;
  readInBatch(key: string): Promise<StoreRecord | undefined>;
  ownSchedule: StoreSchedule | undefined;
  schedules?: Schedules;
}

const sharedByStore = new WeakMap<Store, Shared>();

function share(store: Store): Shared {
  const abilities = guardAbilities(store);
  const seen = createLastSeen();
  // Reads never share a call with writes. A store that is full or read-only still answers them, and
  // saved access depends on that.
  const write = abilities.swap && inBatches(MAX_SWAPS_IN_A_CALL, abilities.swap);
  const read = abilities.swap && inBatches(MAX_SWAPS_IN_A_CALL, abilities.swap);
  const swap = write && read && ((one: Swap) => (one.note === undefined ? read(one) : write(one)));
  const shared: Shared = {
    seen,
    swap,
    ownSchedule: abilities.schedule,
    update: createUpdate(swap, seen),
    async readInBatch(key) {
      const result = await read?.({ key, retentionMs: 0 });
      if (!result || result.swapped) return store.read(key);
      const { record } = result;
      // This is also what a swap gives for a record that it cannot read. `read` throws then.
      const mayBeUnreadable = record?.state === "running" && record.note === undefined;
      return mayBeUnreadable ? store.read(key) : record;
    },
  };
  sharedByStore.set(store, shared);
  return shared;
}

/** So that a store with a small pool of connections is not flooded. */
const READS_AT_ONCE = 4;

/** `store` must be guarded, so that no operation hangs. */
export function createNotes(store: Store, settings: ClaimSettings): Notes {
  const shared = sharedByStore.get(store) ?? share(store);
  const { seen } = shared;
  const withLock = createWithLock(store, settings, seen);

  function valueIn<Value extends object>(key: string, record: StoreRecord | undefined) {
    const text = textOf(record);
    seen.remember(key, text);
    return decode<Value>(text);
  }

  function schedules(): Schedules {
    shared.schedules ??= createSchedules(shared.ownSchedule, notes, settings.log);
    return shared.schedules;
  }

  const notes: Notes = {
    read: async (key) => valueIn(key, await shared.readInBatch(key)),
    readShared: async (key) => seen.parse(key, textOf(await shared.readInBatch(key))),
    async readMany<Value extends object>(keys: string[]) {
      const atOnce = shared.swap ? MAX_SWAPS_IN_A_CALL : READS_AT_ONCE;
      const read = async (key: string) => valueIn<Value>(key, await shared.readInBatch(key));
      const values: (Value | undefined)[] = [];
      for (let first = 0; first < keys.length; first += atOnce)
        values.push(...(await Promise.all(keys.slice(first, first + atOnce).map(read))));
      return values;
    },
    update: (key, change, retentionMs = settings.retentionMs, hook = undefined) =>
      shared.update(key, change, { retentionMs, withLock, hook }),
    withLock,
    swap: shared.swap,
    exists: async (key) => (await shared.readInBatch(key)) !== undefined,
    schedule: (name) => schedules().named(name),
    migrateSchedules: () => schedules().migrate(),
    copySchedulesBack: () => schedules().copyBack(),
  };
  return notes;
}
