import type { WithLock } from "./lock.ts";
import type { Change, Hook } from "./update.ts";

/** Values that change, kept as the notes of a store's keys. */
export interface Values {
  /** Reads that are made together share a round trip, if the store can swap. */
  read<Value extends object>(key: string): Promise<Value | undefined>;
  /** Like `read`, but gives the same frozen object for as long as the note is unchanged. */
  readShared<Value extends object>(key: string): Promise<Readonly<Value> | undefined>;
  /** Reads many keys, in one round trip if the store can swap. */
  readMany<Value extends object>(keys: string[]): Promise<(Value | undefined)[]>;
  /** Saves what `change` gives, and resolves with the value that then stands. */
  update<Value extends object>(
    key: string,
    change: Change<Value>,
    retentionMs?: number,
    hook?: Hook<Value>,
  ): Promise<Value | undefined>;
  withLock: WithLock;
}
