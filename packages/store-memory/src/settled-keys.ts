import { AgingMap } from "./aging-map.ts";

export interface Unfinished {
  attempt: number;
  note: string | undefined;
  expiresAt: number;
}

/** A bare number is the expiry of a completed key with no value, which nearly all keys are. */
export type Settled = number | { value: string; expiresAt: number } | Unfinished;

export const expiryOf = (entry: Settled): number =>
  typeof entry === "number" ? entry : entry.expiresAt;

interface Group {
  retentionMs: number;
  isBare: boolean;
  entries: AgingMap<Settled>;
}

/** Keys that nobody holds. They are grouped by retention, so that each group expires in order. */
export class SettledKeys {
  /** In the order of eviction: a forgotten event costs less than a forgotten charge. */
  #groups: Group[] = [];

  get size(): number {
    return this.#groups.reduce((sum, { entries }) => sum + entries.size, 0);
  }

  get(key: string): Settled | undefined {
    for (const { entries } of this.#groups) {
      const entry = entries.get(key);
      if (entry !== undefined) return entry;
    }
    return undefined;
  }

  delete(key: string): boolean {
    return this.#groups.some(({ entries }) => entries.delete(key));
  }

  add(key: string, entry: Settled, retentionMs: number): void {
    const isBare = typeof entry === "number";
    let group = this.#groups.find(
      (one) => one.retentionMs === retentionMs && one.isBare === isBare,
    );
    if (!group) {
      group = { retentionMs, isBare, entries: new AgingMap() };
      this.#groups.push(group);
      this.#groups.sort(
        (a, b) => Number(b.isBare) - Number(a.isBare) || a.retentionMs - b.retentionMs,
      );
    }
    group.entries.set(key, entry);
  }

  dropExpired(now: number): void {
    for (const { entries } of this.#groups) {
      for (
        let oldest = entries.oldest();
        oldest && expiryOf(oldest[1]) <= now;
        oldest = entries.oldest()
      )
        entries.delete(oldest[0]);
    }
  }

  /** Drops a key that has not expired. Gives whether there was one. */
  evict(): boolean {
    return this.#groups.some(({ entries }) => {
      const oldest = entries.oldest();
      return oldest !== undefined && entries.delete(oldest[0]);
    });
  }

  compact(): void {
    this.#groups = this.#groups.filter(({ entries }) => entries.size > 0);
    for (const { entries } of this.#groups) entries.rewind();
  }
}
