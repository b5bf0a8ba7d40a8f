import { randomUUID } from "node:crypto";
import type { Store } from "@unibee-kit/core";
import { STORE_RULES } from "./store-rules.ts";

export interface ConformanceCase {
  name: string;
  /** Rejects with an assertion error if the store breaks the rule. */
  run(): Promise<void>;
}

/**
 * The checks that every store must pass, for any test runner. Each uses keys of its own, so the
 * stores can share a database. A few wait in real time for a lease to end.
 *
 * @example
 * for (const { name, run } of storeConformance(() => myStore(pool))) test(name, run);
 */
export function storeConformance(createStore: () => Store | Promise<Store>): ConformanceCase[] {
  return Object.entries(STORE_RULES).map(([name, rule]) => ({
    name,
    run: async () => rule(await createStore(), `conformance:${randomUUID()}`),
  }));
}
