import type { StoreRecord } from "@unibee-kit/core";

/** A text starts with "=" on its way to and from a script, so that an empty one differs from none. */
export const pack = (text: string | undefined): string => (text === undefined ? "" : `=${text}`);

export const unpack = (packed = ""): string | undefined =>
  packed === "" ? undefined : packed.slice(1);

export function toRecord(state?: string, text?: string): StoreRecord | undefined {
  if (state === "completed") return { state, value: unpack(text) };
  return state === "running" || state === "open" ? { state, note: unpack(text) } : undefined;
}
