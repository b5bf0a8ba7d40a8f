// Payments and refunds run through the same code. A `Flow` holds the little that differs.
import type { ZodType } from "zod";
import type { GatewayErrorCode, GatewayErrorDetails } from "../errors.ts";
import type { MoneyKind } from "./keys.ts";
import type { Money, ProviderMoney } from "./rules/amounts.ts";
import type { State } from "./rules/ledger.ts";
import type { DueStatus } from "./rules/next-step.ts";
import type { ChargeResult, PreviousPayment, RefundResult } from "./types.ts";

export type Result = ChargeResult | RefundResult;

export type RecordIds = { paymentId: string; invoiceId: string; refundId?: string };

/** A payment or refund as UniBee had it at `readAt`. */
export interface UniBeeRecord<Detail = unknown> {
  id: string;
  ids: RecordIds;
  gatewayId: number;
  status: "pending" | "succeeded" | "failed" | "cancelled";
  dueStatus: DueStatus;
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

export interface LookupCall {
  /** Without it, the provider is asked for whatever it has under the idempotency key. */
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

/** What came of a payment's attempt to reserve its period. */
export type Reservation =
  | { verdict: "reserved"; previous?: PreviousPayment | undefined }
  | { verdict: "blocked"; by: Blocker }
  | { verdict: "links_open"; links: OpenLink[] }
  /** The app may be cancelling the invoice. */
  | { verdict: "paused" };

/** Where UniBee should book a payment's money. */
export type Destination =
  /** With a `finding`, a person has to hear of it, as when it belongs on a newer payment. */
  | { to: "own"; finding?: Finding }
  | { to: "newer"; id: string }
  /** UniBee has it on that payment already. */
  | { to: "booked"; id: string }
  /** The invoice that has replaced its own has no payment yet. */
  | { to: "later"; invoiceId: string }
  /** Booking it would take away time that the customer has paid for. */
  | { to: "nowhere"; finding: Finding };

/** A problem before it is raised. Its message is the summary, and then the advice. */
export interface Finding {
  code: GatewayErrorCode;
  summary: string;
  advice: string;
  newerPaymentId?: string;
}

/** Each says whether the provider has taken a success back. Call it once `result` is saved. */
export interface Reversals<R> {
  ofFailure(id: string, result: R, wasSuperseded: boolean): Promise<Finding | undefined>;
  ofSuccess?(id: string, result: R): Promise<Finding | undefined>;
}

/** The steps that only payments have, because several of them can bill one period. */
export interface PeriodSteps<R, Detail> {
  /** Enters the payment in its period's record, unless another payment holds the period. */
  reserve(payment: UniBeeRecord<Detail>, options: { stopAtLinks: boolean }): Promise<Reservation>;
  /** The payment that `reserve` would wait for. It writes nothing. */
  blockerOf(payment: UniBeeRecord<Detail>): Promise<Blocker | undefined>;
  /** Enters a payment that has a result, and says what is wrong beside the period's other money. */
  review(payment: UniBeeRecord<Detail>, result: R): Promise<Finding[]>;
  destinationOf(payment: UniBeeRecord<Detail>, transactionId: string): Promise<Destination>;
  /** Whether even a quick charge needs a new read before its report. */
  needsNewRead(payment: UniBeeRecord<Detail>): boolean;
  /** Whether UniBee has this transaction on the payment, or on another of its period. */
  hasBooked(payment: UniBeeRecord<Detail>, transactionId: string): Promise<boolean>;
  /** The pending payment that has taken this one's place. */
  successorOf(payment: UniBeeRecord<Detail>): Promise<string | undefined>;
  /** The links that would pay for the same thing as this payment. */
  linksBeside(payment: UniBeeRecord<Detail>): Promise<OpenLink[]>;
  /** As much of the record as `review` needs, so that a queued report need not read it again. */
  pack(payment: UniBeeRecord<Detail>): unknown;
  unpack(packed: unknown): UniBeeRecord<Detail>;
}

export interface Flow<R extends Result = Result, Detail = unknown> {
  kind: MoneyKind;
  gatewayId: number;
  /** The names that users know, for messages. */
  names: { handler: string; report: string; settle: string; lookup: string };
  hasHandler: boolean;
  canLookUp: boolean;
  /** `paid` or `refunded`. No later result overrides it. */
  successStatus: R["status"];
  schema: ZodType<R>;
  /** Fields that a report can do without. */
  optionalFields: readonly string[];
  externalId(result: R): string | undefined;
  withExternalId(result: R, externalId: string): R;
  /** The failure that says that the provider has nothing under the idempotency key. */
  nothingMoved(id: string): R;
  /** Calls the app's lookup. `atUniBee` is missing if UniBee could not be read. */
  lookUp(id: string, call: LookupCall, atUniBee: UniBeeRecord<Detail> | undefined): unknown;
  cancelLink?: ((link: OpenLink, signal: AbortSignal) => unknown) | undefined;
  /** The gateway whose provider has been asked to move the money, or would be. */
  gatewayOf(
    id: string,
    ids: RecordIds | undefined,
  ): Promise<{ gatewayId: number; isCertain: boolean }>;
  ids(id: string, result?: R): GatewayErrorDetails;
  read(id: string): Promise<UniBeeRecord<Detail>>;
  pending(signal?: AbortSignal): AsyncIterable<UniBeeRecord<Detail>>;
  /** A result that needs no call, because the provider has moved the money already. */
  knownResult?(atUniBee: UniBeeRecord<Detail>): Promise<R | undefined>;
  /** Reads all that the app's handler needs, and gives a function that calls it. */
  prepare(atUniBee: UniBeeRecord<Detail>): Promise<(call: HandlerCall) => unknown>;
  /** Makes the signed call to UniBee. */
  send(id: string, result: R): Promise<unknown>;
  /** What UniBee's record alone shows to be wrong with a success. It needs no store. */
  findingsOf(atUniBee: UniBeeRecord<Detail>, result: R): Finding[];
  reversals: Reversals<R>;
  period?: PeriodSteps<R, Detail>;
}

/**
 * The gateways of one receiver. A customer can change gateway in the middle of a period, so one
 * gateway sometimes has work for another. `Wanted` names what the caller needs of them.
 */
export interface Gateways<Wanted> {
  withId(gatewayId: number): Wanted | undefined;
  /** All but the caller's own. */
  others(): Wanted[];
}

export const idempotencyKeyOf = (kind: MoneyKind, id: string): string => `unibee-${kind}-${id}`;

const STATUSES = { 10: "pending", 20: "succeeded", 30: "failed" } as const;

/** Payments and refunds number their statuses alike. */
export const statusOf = (status: number): UniBeeRecord["status"] =>
  STATUSES[status as keyof typeof STATUSES] ?? "cancelled";

export const NOTHING_MOVED = "The provider has no such transaction.";
