// How a value is written into a note: as JSON, with the version of the stored format.
import { checkFormat } from "../queue/queue.ts";
import type { StoreRecord } from "./store.ts";

export function encode(value: object): string {
  return JSON.stringify({ v: 1, ...value });
}

export function decode<Value extends object>(saved: string | undefined): Value | undefined {
  if (saved === undefined) return undefined;
  const { v, ...value } = JSON.parse(saved);
  checkFormat("record", { v });
  return value;
}

export const textOf = (record: StoreRecord | undefined): string | undefined =>
  record?.state === "completed" ? record.value : record?.note;
