import type { StoreRecord } from "@unibee-kit/core";
import {
  recordOfRow,
  type Swap,
  type SwapResult,
  toColumn,
  toKeyColumn,
} from "@unibee-kit/core/internal";
import type { Run } from "./postgres-schedule.ts";
import type { Operation } from "./statements.ts";

/** One statement writes all notes, and another reads the keys that were not written. */
export function postgresSwap(
  run: Run,
  statements: Record<Operation, string>,
  prefix: string,
): (swaps: Swap[]) => Promise<SwapResult[]> {
  async function write(swaps: Swap[]): Promise<Set<string>> {
    const rows = await run(statements.swap, [
      prefix,
      swaps.map(({ key }) => key),
      swaps.map(({ expected }) => toColumn(expected)),
      swaps.map(({ note }) => toColumn(note)),
      swaps.map(({ retentionMs }) => retentionMs),
    ]);
    return new Set(rows.map(({ key }) => key));
  }

  async function read(keys: string[]): Promise<Map<string, StoreRecord | undefined>> {
    const rows =
      keys.length > 0 ? await run(statements.readMany, [prefix, [...new Set(keys)]]) : [];
    return new Map(rows.map((row) => [row.key, recordOfRow(row)]));
  }

  return async (given) => {
    const swaps = given.map((swap) => ({ ...swap, key: toKeyColumn(swap.key) }));
    const writes = swaps.filter(({ note }) => note !== undefined);
    const written = writes.length > 0 ? await write(writes) : new Set<string>();
    const isSwapped = ({ key, note }: Swap): boolean => note !== undefined && written.has(key);
    // Afterwards, since the first statement cannot see the write that it has lost to.
    const records = await read(swaps.filter((swap) => !isSwapped(swap)).map(({ key }) => key));
    return swaps.map((swap) =>
      isSwapped(swap) ? { swapped: true } : { swapped: false, record: records.get(swap.key) },
    );
  };
}
