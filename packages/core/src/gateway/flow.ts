import type { ZodType } from "zod";
import type { GatewayErrorCode, GatewayErrorDetails } from "../errors.ts";
import type { MoneyKind } from "../idempotency/keys.ts";
import type { Money } from "./rules/amounts.ts";
import type { State } from "./rules/ledger.ts";
import type { LiveFacts } from "./rules/next-step.ts";
import type { PreviousPayment } from "./types.ts";

export interface Result {
  status: string;
}

/** A payment or refund as UniBee has it now. */
export interface Live<Detail> {
  id: string;
  ids: { paymentId: string; invoiceId: string; refundId?: string };
  gatewayId: number;
  status: "pending" | "succeeded" | "failed" | "cancelled";
  /** Whether money is owed under this id, or for its invoice under another. */
  demand: LiveFacts["demand"];
  /** The payment that has taken its place, if UniBee names one. */
  successorId?: string | undefined;
  /** Undefined if UniBee gives no usable amount. */
  money: Money | undefined;
  /** Epoch milliseconds. */
  createdAt: number;
  readAt: number;
  detail: Detail;
}

export interface HandlerCall extends Money {
  idempotencyKey: string;
  attempt: number;
  signal: AbortSignal;
  previous?: PreviousPayment | undefined;
}

/** Another payment of the same invoice that has, or may have, taken the money. */
export interface Rival {
  id: string;
  gatewayId: number;
  state: State;
}

export type Admission =
  { verdict: "clear"; previous?: PreviousPayment | undefined } | { verdict: "blocked"; by: Rival };

export interface Finding {
  code: GatewayErrorCode;
  message: string;
}

/** Each says whether the provider has taken a success back, once `result` has been saved. */
export interface Reversals<R> {
  ofFailure(id: string, result: R, wasSuperseded: boolean): Promise<Finding | undefined>;
  ofSuccess(id: string, result: R): Promise<Finding | undefined>;
}

/** What differs between payments and refunds. The rules are the same for both. */
export interface Flow<R extends Result, Detail> {
  kind: MoneyKind;
  gatewayId: number;
  /** The names that users know, for messages. */
  names: { handler: string; report: string; settle: string; lookup: string };
  hasHandler: boolean;
  canLookUp: boolean;
  /** The status that no later result overrides. */
  finalStatus: R["status"];
  schema: ZodType<R>;
  /** Fields that a report can do without. */
  optionalFields: readonly string[];
  externalId(result: R): string | undefined;
  withExternalId(result: R, externalId: string): R;
  /** The failure that says that the provider has nothing under the idempotency key. */
  nothingMoved(id: string): R;
  lookUp(question: {
    id: string;
    externalId: string | undefined;
    idempotencyKey: string;
    signal: AbortSignal;
  }): unknown;
  /** The gateway whose provider has been asked to move the money, or would be. */
  gatewayOf(
    id: string,
    ids: Live<Detail>["ids"] | undefined,
  ): Promise<{ gatewayId: number; isCertain: boolean }>;
  ids(id: string, result?: R): GatewayErrorDetails;
  read(id: string): Promise<Live<Detail>>;
  pending(signal?: AbortSignal): AsyncIterable<Live<Detail>>;
  /** A result that needs no call, because the provider has moved the money already. */
  knownResult?(live: Live<Detail>): Promise<R | undefined>;
  /** Gathers all that the handler needs, before its claim is taken. */
  prepare(live: Live<Detail>): Promise<(call: HandlerCall) => unknown>;
  send(id: string, result: R): Promise<unknown>;
  /** Only a refund can fail after it has succeeded. */
  reversals?: Reversals<R>;
  /** Only payments share an invoice. */
  invoices?: {
    /** Takes this payment's place on its invoice, unless another holds it. */
    admit(live: Live<Detail>): Promise<Admission | { verdict: "paused" }>;
    /** The same answer, with nothing written. */
    rivalOf(live: Live<Detail>): Promise<Rival | undefined>;
    /** Enters a payment whose result the app has reported, and says what is wrong with it. */
    review(live: Live<Detail>, result: R): Promise<Finding[]>;
    /** What the live record alone shows to be wrong with paying it, for when the store is down. */
    plainFindings(live: Live<Detail>, result: R): Finding[];
    /** As much of a live record as `review` needs, so that a queued report need not read it again. */
    pack(live: Live<Detail>): unknown;
    unpack(packed: unknown): Live<Detail>;
  };
}

export const idempotencyKeyOf = (kind: MoneyKind, id: string): string => `unibee-${kind}-${id}`;

const STATUSES = { 10: "pending", 20: "succeeded", 30: "failed" } as const;

/** Payments and refunds number their statuses alike. */
export const statusOf = (status: number): Live<unknown>["status"] =>
  STATUSES[status as keyof typeof STATUSES] ?? "cancelled";

export const NOTHING_MOVED = "The provider has no such transaction.";
