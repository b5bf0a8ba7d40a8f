import type { GatewayHandlers } from "@unibee-kit/core";

/**
 * - `pays`: has a saved method that works.
 * - `declines`: has a saved method that is declined.
 * - `slow`: has a saved method whose debits stay pending until `finish`.
 * - `no_method`: has nothing saved, and can pay only by a link.
 */
export type CustomerKind = "pays" | "declines" | "slow" | "no_method";

/**
 * Your handlers, and the controls of the fake or sandbox behind them. Each control may be async.
 * A rule that needs something absent is skipped.
 */
export interface ProviderUnderTest {
  /** As for `createGateway`. */
  handlers: GatewayHandlers;
  /** Makes a new customer and gives their `externalUserId`, or undefined if you have no such kind. */
  newCustomer(kind: CustomerKind): string | undefined | Promise<string | undefined>;
  /**
   * What the provider has taken from this user in this currency, less refunds and chargebacks, such
   * as `"49.00"`. A pending debit is not taken yet. A pending refund is gone already.
   */
  balanceOf(externalUserId: string, currency: string): string | Promise<string>;
  /** Ends a debit or a link. One that has ended already stays as it is. */
  finish?(externalTransactionId: string, outcome: "paid" | "failed"): unknown;
  /** Ends a pending refund. One that has ended already stays as it is. */
  finishRefund?(externalRefundId: string, outcome: "refunded" | "failed"): unknown;
  /** The customer's bank takes a paid transaction back. */
  chargeBack?(externalTransactionId: string): unknown;
  /** The provider carries out its next write, and the caller gets an error. */
  loseNextAnswer?(): unknown;
  /** The provider's next call of any kind is an error, and does nothing. */
  failNextCall?(): unknown;
  /** Moves the provider's clock on, so that it forgets idempotency keys as the real one does. */
  advance?(ms: number): unknown;
  /** The currencies that you bill in. One rule tries each, and the others use the first. Default: EUR. */
  currencies?: readonly string[] | undefined;
  /** Is called when the rule has ended, however it ended. */
  close?(): unknown;
}

export interface ProviderConformanceCase {
  name: string;
  /**
   * Rejects with an assertion error that names the mistake and the fix. A rule that cannot run says
   * why through the `skip` that Vitest and node:test pass, and otherwise on the console.
   */
  run(context?: { skip?(reason: string): unknown }): Promise<void>;
}
