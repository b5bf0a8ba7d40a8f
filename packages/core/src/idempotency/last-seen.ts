import { LRUCache } from "lru-cache";
import { decode } from "./encoding.ts";

/**
 * The notes that this process last read or wrote. They may be out of date, so they serve only as
 * the guess that a swap starts from, and to avoid parsing the same text twice.
 */
export interface LastSeen {
  textOf(key: string): string | undefined;
  remember(key: string, text: string | undefined): void;
  /** Remembers `text`, and gives its value. That is frozen, because other callers get it too. */
  parse<Value extends object>(key: string, text: string | undefined): Value | undefined;
}

/** Room for some 30,000 counters or users. */
const MAX_CHARACTERS = 16_000_000;
const CHARACTERS_FOR_AN_ENTRY = 100;

function deepFreeze<Value>(value: Value): Value {
  if (typeof value !== "object" || value === null) return value;
  for (const field of Object.values(value)) deepFreeze(field);
  return Object.freeze(value);
}

export function createLastSeen(): LastSeen {
  const seen = new LRUCache<string, { text: string; value?: object | undefined }>({
    maxSize: MAX_CHARACTERS,
    sizeCalculation: ({ text }, key) => CHARACTERS_FOR_AN_ENTRY + key.length + text.length,
  });

  function remember(key: string, text: string | undefined) {
    if (text === undefined) return void seen.delete(key);
    const known = seen.get(key);
    if (known?.text === text) return known;
    const entry: { text: string; value?: object | undefined } = { text };
    seen.set(key, entry);
    return entry;
  }

  return {
    textOf: (key) => seen.get(key)?.text,
    remember,
    parse<Value extends object>(key: string, text: string | undefined) {
      const entry = remember(key, text);
      if (entry) entry.value ??= deepFreeze(decode(text));
      return entry?.value as Value | undefined;
    },
  };
}
