/** What a store knows about a key. */
export type StoreRecord =
  /** A live lease holds the key. `note` is what the last release left. */
  | { state: "running"; note?: string | undefined }
  /** Claimed before, then released or abandoned. It can be claimed again. */
  | { state: "open"; note?: string | undefined }
  | { state: "completed"; value?: string | undefined };

export type ClaimResult =
  /** `attempt` is 1 for a key's first claim and one higher for each later one. */
  | { state: "claimed"; attempt: number; note?: string | undefined }
  | { state: "running" }
  | { state: "completed"; value?: string | undefined };

export interface Lease {
  /** A token that is unique to one claim. */
  owner: string;
  /** How long the claim holds without a renewal. */
  leaseMs: number;
  /** How long to keep the record after the lease, the completion or the release. */
  retentionMs: number;
}

export interface Swap {
  key: string;
  /** The note that the key must still have. A key that does not exist has none. */
  expected?: string | undefined;
  /** The note to write. Without one, the key is only read. */
  note?: string | undefined;
  /** How long to keep the record after the write. */
  retentionMs: number;
}

export type SwapResult =
  | { swapped: true }
  /**
   * `record` is what `read` would give. For a key that `read` would fail on, it is `running` with no
   * note, so that the other keys of the call are not affected.
   */
  | { swapped: false; record: StoreRecord | undefined };

export interface ScheduleEntry {
  id: string;
  /** Whole epoch milliseconds, from 1970 to 2200. */
  at: number;
}

/** The entries with times from `from` to `until`, both included, less the first `offset`. */
export interface ScheduleRange {
  from: number;
  until: number;
  offset: number;
  limit: number;
}

/** Named lists of ids, each id with a time. Entries never expire. */
export interface StoreSchedule {
  /** Adds an id, or gives it another time. */
  put(name: string, id: string, at: number): Promise<void>;
  /** Adds an id unless it is there, and gives the time that it then has. */
  add(name: string, id: string, at: number): Promise<number>;
  remove(name: string, id: string): Promise<void>;
  timeOf(name: string, id: string): Promise<number | undefined>;
  /** How many entries have a time up to and including `until`. */
  count(name: string, until: number): Promise<number>;
  /** Oldest first. Entries with the same time come in the same order on every call. */
  range(name: string, range: ScheduleRange): Promise<ScheduleEntry[]>;
}

/**
 * Remembers what has been done. Every operation is atomic. `renew`, `complete` and `release`
 * succeed only for the latest owner, which stays so after its lease until another claims the key.
 * `storeConformance` in `unibee-kit/testing` checks an implementation.
 */
export interface Store {
  /** Takes the key, unless it is completed or another owner's lease is live. */
  claim(key: string, lease: Lease): Promise<ClaimResult>;
  /** Restarts the lease. */
  renew(key: string, lease: Lease): Promise<boolean>;
  /** Marks the key done for good and saves `value` with it. */
  complete(key: string, lease: Lease, value?: string): Promise<boolean>;
  /** Frees the key and keeps its attempt count. Without a `note`, the previous note stays. */
  release(key: string, lease: Lease, note?: string): Promise<boolean>;
  /** Looks at a key without changing it. */
  read(key: string): Promise<StoreRecord | undefined>;
  /**
   * Optional, for speed. Writes each note if the key has the expected one, is not completed and has
   * no live lease. A write ends the ownership of a lease that has run out. Each swap is atomic by
   * itself, no key is written twice in one call, and the results are in the order of `swaps`.
   */
  swap?(swaps: Swap[]): Promise<SwapResult[]>;
  /** Optional, for speed. Without it, the kit keeps its schedules in notes. */
  readonly schedule?: StoreSchedule;
}
