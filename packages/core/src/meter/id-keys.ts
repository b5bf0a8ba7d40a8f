// Moves ids out of a counter into keys of their own, so that the counter stays small.
import { randomUUID } from "node:crypto";
import { type Notes, TEN_YEARS_MS } from "../idempotency/notes.ts";
import { DAY_MS, MINUTE_MS } from "../runtime/timing.ts";
import type { Counter } from "./counter.ts";
import { countedKey, idPageKey, isUniqueHash } from "./keys.ts";

/** Unique ids that wait to be sent, and the page that was filled before this one. */
export interface IdPage {
  ids: string[];
  older?: string | undefined;
}

export interface IdKeys {
  /** The hashes in the counter, and those among `hashes` that have a key. */
  findCounted(name: string, counter: Counter | undefined, hashes: string[]): Promise<Set<string>>;
  /** Gives each hash a key. The caller then takes them off the counter. */
  markCounted(name: string, hashes: string[]): Promise<void>;
  /** Takes ids off a copy of a stored counter that has too many. */
  makeRoom(name: string, counter: Counter): Promise<void>;
  readPage(pageId: string): Promise<IdPage | undefined>;
  dropPage(pageId: string): Promise<void>;
  /** Drops a page and all that are older. */
  dropPages(newest: string): Promise<void>;
}

export const KEEP_COUNTER_MS: number = 400 * DAY_MS;

/** How many store operations on ids run together. */
export const IDS_AT_ONCE = 64;

const MOST_HASHES = 16;
const MOST_UNSENT_IDS = 32;

export const isCrowded = ({ ids, unsentIds }: Counter): boolean =>
  ids.length >= MOST_HASHES || unsentIds.length >= MOST_UNSENT_IDS;

/** Moves the newest page back into its counter. */
export function takePage(counter: Counter, { ids, older }: IdPage): void {
  const left = (counter.idPages?.count ?? 0) - ids.length;
  counter.idPages = older === undefined ? undefined : { newest: older, count: left };
  counter.unsent = (counter.unsent ?? 0) + ids.length;
  counter.unsentIds = [...counter.unsentIds, ...ids];
}

async function inChunks(hashes: string[], work: (hash: string) => Promise<unknown>) {
  for (let first = 0; first < hashes.length; first += IDS_AT_ONCE)
    await Promise.all(hashes.slice(first, first + IDS_AT_ONCE).map(work));
}

/** `retentionMs` is how long an event id is remembered. */
export function createIdKeys(notes: Notes, retentionMs: number): IdKeys {
  const markCounted: IdKeys["markCounted"] = (name, hashes) =>
    inChunks(hashes, (hash) => {
      // UniBee never counts a unique id again.
      const keepMs = isUniqueHash(hash) ? TEN_YEARS_MS : retentionMs;
      return notes.update(countedKey(name, hash), () => ({}), keepMs);
    });

  const readPage: IdKeys["readPage"] = (pageId) => notes.read<IdPage>(idPageKey(pageId));

  async function dropPage(pageId: string): Promise<void> {
    await notes.update<IdPage>(idPageKey(pageId), () => ({ ids: [] }), MINUTE_MS);
  }

  return {
    markCounted,

    async findCounted(name, counter, hashes) {
      const counted = new Set(counter?.ids);
      const unknown = [...new Set(hashes)].filter((hash) => !counted.has(hash));
      // Version 0.2.0 left these keys without a value, so reading their notes would not tell.
      const exists = await Promise.all(unknown.map((hash) => notes.exists(countedKey(name, hash))));
      for (const [index, hash] of unknown.entries()) if (exists[index]) counted.add(hash);
      return counted;
    },

    async makeRoom(name, counter) {
      await markCounted(name, counter.ids);
      counter.ids = [];

      const { unsentIds: ids, idPages } = counter;
      if (ids.length < MOST_UNSENT_IDS) return;
      // If the counter's write fails, nothing points to this page and it expires.
      const pageId = randomUUID();
      const page: IdPage = { ids, older: idPages?.newest };
      await notes.update(idPageKey(pageId), () => page, KEEP_COUNTER_MS);
      counter.idPages = { newest: pageId, count: (idPages?.count ?? 0) + ids.length };
      counter.unsent = undefined;
      counter.unsentIds = [];
    },

    readPage,
    dropPage,

    async dropPages(newest) {
      for (let pageId: string | undefined = newest; pageId !== undefined; ) {
        const page: IdPage | undefined = await readPage(pageId);
        await dropPage(pageId);
        pageId = page?.older;
      }
    },
  };
}
