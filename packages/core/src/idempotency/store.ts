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
}
