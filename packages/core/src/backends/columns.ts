// A database's text takes neither NUL nor half a surrogate pair, and an index takes no long key.
import { createHash } from "node:crypto";
import type { StoreRecord } from "../idempotency/store.ts";

const MARK = "\u0001";
const MAX_KEY_LENGTH = 400;

const needsEscaping = (text: string): boolean =>
  text.startsWith(MARK) || text.includes("\0") || /\p{Cs}/u.test(text);

export function toColumn(text: string | undefined): string | null {
  if (text === undefined) return null;
  return needsEscaping(text) ? MARK + JSON.stringify(text) : text;
}

export function fromColumn(saved: string | null): string | undefined {
  return saved?.startsWith(MARK) ? JSON.parse(saved.slice(1)) : (saved ?? undefined);
}

export function toKeyColumn(key: string): string {
  const text = String(toColumn(key));
  return text.length <= MAX_KEY_LENGTH
    ? text
    : MARK + createHash("sha256").update(text).digest("hex");
}

export interface RecordRow {
  state: StoreRecord["state"];
  saved: string | null;
}

export function recordOfRow(row: RecordRow | undefined): StoreRecord | undefined {
  if (row?.state === "completed") return { state: "completed", value: fromColumn(row.saved) };
  return row && { state: row.state, note: fromColumn(row.saved) };
}
