import { UniBeeKitError } from "@unibee-kit/core";

/** What UniBee answers with HTTP 400 and code 51. From a scenario it is thrown to the caller. */
export function refusal(message: string): UniBeeKitError {
  return new UniBeeKitError("invalid_input", message);
}

export function check(condition: unknown, message: string): asserts condition {
  if (!condition) throw refusal(message);
}

export function found<Key, Value>(
  records: ReadonlyMap<Key, Value>,
  key: unknown,
  what: string,
): Value {
  const record = records.get(key as Key);
  check(record, `${what} not found`);
  return record;
}

export const isPositive = (value: unknown): value is number =>
  Number.isSafeInteger(value) && Number(value) > 0;

/** What UniBee answers with `Server Error-…-68`. */
export class Panic extends Error {}
