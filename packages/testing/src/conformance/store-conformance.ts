import { randomUUID } from "node:crypto";
import type { Store } from "@unibee-kit/core";
import { SCHEDULE_RULES, SWAP_RULES } from "./store-ability-rules.ts";
import { STORE_RULES } from "./store-rules.ts";

export interface ConformanceCase {
  name: string;
  /** Rejects with an assertion error if the store breaks the rule. */
  run(): Promise<void>;
}

/**
 * The checks that every store must pass, for any test runner. Each uses keys of its own, so the
 * stores can share a database. A few wait in real time for a lease to end. The checks of `swap`
 * and `schedule` apply only to a store that has them.
 *
 * @example
 * for (const { name, run } of storeConformance(() => myStore(pool))) test(name, run);
 */
export function storeConformance(createStore: () => Store | Promise<Store>): ConformanceCase[] {
  const toCase = (name: string, rule: (store: Store, key: string) => unknown): ConformanceCase => ({
    name,
    run: async () => void (await rule(await createStore(), `conformance:${randomUUID()}`)),
  });
  const canSwap = (store: Store): store is Store & Required<Pick<Store, "swap">> =>
    store.swap !== undefined;

  return [
    ...Object.entries(STORE_RULES).map(([name, rule]) => toCase(name, rule)),
    ...Object.entries(SWAP_RULES).map(([name, rule]) =>
      toCase(
        `swap, if the store has it, ${name}`,
        (store, key) => canSwap(store) && rule(store, key),
      ),
    ),
    ...Object.entries(SCHEDULE_RULES).map(([name, rule]) =>
      toCase(
        `in a schedule, if the store has one, ${name}`,
        ({ schedule }, key) => schedule && rule(schedule, key),
      ),
    ),
  ];
}
