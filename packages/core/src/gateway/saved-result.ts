import { checkFormat } from "../queue/queue.ts";
import type { Result } from "./flow.ts";

/** What a charge or refund left behind when there is nothing to report. */
export type Unresolved = { status: "unknown" } | { status: "invalid"; reason: string };

export function encodeResult(result: Result | Unresolved): string {
  return JSON.stringify({ v: 1, ...result });
}

export function decodeResult<R extends Result>(saved: string | undefined): R | undefined {
  if (saved === undefined) return undefined;
  const { v, ...result } = JSON.parse(saved);
  checkFormat("result", { v });
  return result;
}
