import type { ZodType } from "zod";
import type { GatewayErrorCode, GatewayErrorDetails } from "../errors.ts";
import type { MoneyKind } from "./keys.ts";
import type { Money, ProviderMoney } from "./rules/amounts.ts";
import type { State } from "./rules/ledger.ts";
import type { Demand } from "./rules/next-step.ts";
import type { ChargeResult, PreviousPayment, RefundResult } from "./types.ts";

/** Payments and refunds run through the same code, which a `Flow` adapts to each. */
export type Result = ChargeResult | RefundResult;

/** A payment or refund as UniBee has it now. */
export interface Live<Detail = unknown> {
  id: string;
  ids: { paymentId: string; invoiceId: string; refundId?: string };
  gatewayId: number;
  status: "pending" | "succeeded" | "failed" | "cancelled";
  demand: Demand;
  /** Undefined if UniBee gives no usable amount. */
  money: Money | undefined;
  userId: number;
  /** Epoch milliseconds. */
  createdAt: number;
  readAt: number;
  detail: Detail;
}

export interface HandlerCall extends ProviderMoney {
  idempotencyKey: string;
  attempt: number;
  signal: AbortSignal;
  previous?: PreviousPayment | undefined;
}

export interface Question {
  /** Without it, the question is about whatever is under the idempotency key. */
  externalId: string | undefined;
  idempotencyKey: string;
  signal: AbortSignal;
}

/** Another payment of the same period that has, or may have, taken the money. */
export interface Blocker {
  id: string;
  gatewayId: number;
  state: State;
  isOnOtherInvoice: boolean;
  /** The transaction that UniBee has booked on it, if the kit did not report that one. */
  paidAs: string | undefined;
}

/** A payment link that the customer can still pay. */
export interface OpenLink {
  id: string;
  gatewayId: number;
  externalId: string;
}

export type Admission =
  | { verdict: "clear"; previous?: PreviousPayment | undefined }
  | { verdict: "blocked"; by: Blocker }
  | { verdict: "links_open"; links: OpenLink[] }
  /** The app may be cancelling the invoice. */
  | { verdict: "paused" };

/** Where UniBee should book a payment's money. */
export type Destination =
  /** With a `finding`, it belongs on a newer payment and cannot go there. */
  | { to: "own"; finding?: Finding }
  | { to: "newer"; id: string }
  /** UniBee has it on that payment already. */
  | { to: "booked"; id: string }
  /** The invoice that has replaced its own has no payment yet. */
  | { to: "later"; invoiceId: string };

/** A problem before it is raised. Its message is the summary, and then the advice. */
export interface Finding {
  code: GatewayErrorCode;
  summary: string;
  advice: string;
  newerPaymentId?: string;
}

/** Each says whether the provider has taken a success back, once `result` has been saved. */
export interface Reversals<R> {
  ofFailure(id: string, result: R, wasSuperseded: boolean): Promise<Finding | undefined>;
  ofSuccess?(id: string, result: R): Promise<Finding | undefined>;
}

/** What payments have because several of them can bill one period. */
export interface PeriodSteps<R, Detail> {
  admit(live: Live<Detail>, options: { stopAtLinks: boolean }): Promise<Admission>;
  /** The payment that `admit` would wait for. It writes nothing. */
  blockerOf(live: Live<Detail>): Promise<Blocker | undefined>;
  /** Enters a payment that has a result, and says what is wrong beside the period's other money. */
  review(live: Live<Detail>, result: R): Promise<Finding[]>;
  destinationOf(live: Live<Detail>, transactionId: string): Promise<Destination>;
  /** The pending payment that has taken this one's place. */
  successorOf(live: Live<Detail>): Promise<string | undefined>;
  /** The links that would pay for the same thing as this payment. */
  linksBeside(live: Live<Detail>): Promise<OpenLink[]>;
  /** As much of a live record as `review` needs, so that a queued report need not read it again. */
  pack(live: Live<Detail>): unknown;
  unpack(packed: unknown): Live<Detail>;
}

/** What differs between payments and refunds. The rules are the same for both. */
export interface Flow<R extends Result = Result, Detail = unknown> {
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
  /** `live` is missing if UniBee could not be read. */
  lookUp(id: string, question: Question, live: Live<Detail> | undefined): unknown;
  cancelLink?: ((link: OpenLink, signal: AbortSignal) => unknown) | undefined;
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
  /** What UniBee's record alone shows to be wrong with a success. It needs no store. */
  findingsOf(live: Live<Detail>, result: R): Finding[];
  reversals: Reversals<R>;
  /** Refunds have none. */
  period?: PeriodSteps<R, Detail>;
}

export const idempotencyKeyOf = (kind: MoneyKind, id: string): string => `unibee-${kind}-${id}`;

const STATUSES = { 10: "pending", 20: "succeeded", 30: "failed" } as const;

/** Payments and refunds number their statuses alike. */
export const statusOf = (status: number): Live<unknown>["status"] =>
  STATUSES[status as keyof typeof STATUSES] ?? "cancelled";

export const NOTHING_MOVED = "The provider has no such transaction.";
